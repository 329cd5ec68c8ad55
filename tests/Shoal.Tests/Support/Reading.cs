using System.Globalization;
using Shoal.Data;
using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Tests.Support;

/// <summary>Reads data files as the command would, and writes what came of them in one line.</summary>
internal static class Reading
{
    public static ModelSource Load(string[] paths, params string[] settings) =>
        ModelSource.Load(paths, [.. settings.Select(setting => new Override($"data.{setting}", "--set"))]);

    /// <summary>What the results will say of the data, a line each.</summary>
    public static string Warnings(this ModelSource source) =>
        string.Join('\n', source.Problem.Data.Caveats.In(Language.English));

    /// <summary>Such as "2001 Catch=5 6 | Survey=1~0.2 _", with ~ before a standard error and _ for no value.</summary>
    public static string Line(this ModelSource source, bool withNames = true)
    {
        StockData data = source.Problem.Data;
        return $"{data.FirstYear} {Of(data.Catches)} | {Of(data.Indices)}".TrimEnd();

        string Of(IEnumerable<Series> all) =>
            string.Join(
                "; ",
                all.Select(series =>
                    (withNames ? series.Name + "=" : "")
                    + string.Join(
                        ' ',
                        Enumerable
                            .Range(data.FirstYear, Math.Max(data.LastYear, series.LastYear) - data.FirstYear + 1)
                            .Select(year =>
                                double.IsNaN(series[year])
                                    ? "_"
                                    : Short(series[year])
                                        + (series.HasStandardErrors ? "~" + Short(series.StandardError(year)) : "")
                            )
                    )
                )
            );

        static string Short(double value) => value.ToString("0.####", CultureInfo.InvariantCulture);
    }
}

using Shoal.Data;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>A results folder's data/: the data as they were read, in clean form.</summary>
internal static class DataFiles
{
    public const string Catch = "data/catch.csv",
        Index = "data/index.csv",
        Se = "data/se.csv";
    public const string Auxiliary = "data/auxiliary.csv",
        AuxiliarySe = "data/auxiliary_se.csv",
        CatchSd = "data/catch_sdlog.csv";

    public static IEnumerable<OutputFile> Of(ProductionModel model)
    {
        StockData data = model.Data;
        (string Path, IReadOnlyList<Series> Series, bool Errors)[] tables =
        [
            (Catch, data.Catches, false),
            (Index, data.Indices, false),
            (Se, data.Indices, true),
            (Auxiliary, data.Auxiliary, false),
            (AuxiliarySe, data.Auxiliary, true),
            (CatchSd, model.CatchSdLogByYear is { } sds ? [sds] : [], false),
        ];
        return tables
            .Where(table => table.Series.Any(series => !table.Errors || series.HasStandardErrors))
            .Select(table => new OutputFile(table.Path, stream => Write(stream, data, table.Series, table.Errors)));
    }

    private static void Write(Stream stream, StockData data, IReadOnlyList<Series> columns, bool errors)
    {
        using var csv = new CsvOutput(stream, ["Year", .. columns.Select(series => series.Name)]);
        foreach (int year in data.Years)
        {
            csv.Number(year);
            foreach (Series series in columns)
            {
                csv.Number(errors && !double.IsNaN(series[year]) ? series.StandardError(year) : series[year]);
            }

            csv.EndRow();
        }
    }
}

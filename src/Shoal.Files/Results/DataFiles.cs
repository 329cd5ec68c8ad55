using Shoal.Data;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>A results folder's data/: the data as they were read, in clean form.</summary>
internal static class DataFiles
{
    public const string Catch = "data/catch.csv",
        Index = "data/index.csv",
        Se = "data/se.csv",
        Covariance = "data/covariance.csv";
    public const string Auxiliary = "data/auxiliary.csv",
        AuxiliarySe = "data/auxiliary_se.csv",
        CatchSd = "data/catch_sdlog.csv";

    public static string Share(int stock) => Numbered("share", stock);

    public static string Exchange(int flow) => Numbered("exchange", flow);

    public static string Covariate(int covariate) => Numbered("covariate", covariate);

    public static string Scenario(int covariate) => Numbered("scenario", covariate);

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
        (string Path, Series? Series)[] columns =
        [
            .. model.Stocks.Select((stock, i) => (Share(i), stock.Share?.ByYear)),
            .. model.Flows.Select((flow, i) => (Exchange(i), flow.RateByYear)),
            .. model.Covariates.Select((covariate, i) => (Covariate(i), (Series?)covariate.Values)),
            .. model.Projection.Covariates.Select((entry, i) => (Scenario(i), entry.Value.ByYear)),
        ];
        return tables
            .Where(table => table.Series.Any(series => !table.Errors || series.HasStandardErrors))
            .Select(table => new OutputFile(table.Path, stream => Write(stream, YearsOf(table.Path), table.Series, table.Errors)))
            .Concat(
                from column in columns
                where column.Series is not null
                select new OutputFile(column.Path, stream => Write(stream, column.Series!.ObservedYears, [column.Series], errors: false))
            )
            .Concat(data.Indices.Any(index => index.HasCovariance) ? [CsvOutput.File(SeriesTables.Covariance("data/covariance", data.Indices))] : []);

        IEnumerable<int> YearsOf(string path) => path is Index or Se ? data.IndexYears : data.Years;
    }

    private static string Numbered(string name, int place) => $"data/{name}_{Wording.Plain(place + 1)}.csv";

    private static void Write(Stream stream, IEnumerable<int> years, IReadOnlyList<Series> columns, bool errors)
    {
        using var csv = new CsvOutput(stream, ["Year", .. columns.Select(series => series.Name)]);
        foreach (int year in years)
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

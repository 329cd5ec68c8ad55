namespace Shoal.Data;

/// <summary>The keys of [data] for yearly catches and indices. <see cref="IDataSource.Stock"/> reads them, and they are written as plain tables.</summary>
internal static class StockKeys
{
    public static readonly Key Stock = new("stock", Shape.Name, "The stock to take from a table of many.");
    public static readonly Key Caveats = new(
        "caveats",
        Shape.Text.OneOrList,
        "Sentences about the data, which every result repeats among its warnings."
    );
    public static readonly Key Unit = new("unit", Shape.Text, "The unit of catch, for labels.") { Label = Say("Unit") };

    public static readonly KeyTable<StockData> All = new KeyTable<StockData>()
        .Section("data", "The data files. Paths are relative to this file.")
        .Declare("data.file", TableKeys.Files)
        .Help("One table or workbook with everything, or an ASPIC file.")
        .Usual(Say("One file with everything"))
        .Declare("data.catch", TableKeys.Files, (d, scope) => Values(scope, "catch", d.Catches, d.Years))
        .Help("The catches, in place of `file`. Fleets are added up.")
        .Usual(Say("File of catches"))
        .Declare("data.index", TableKeys.Files, (d, scope) => Values(scope, "index", d.Indices, d.IndexYears))
        .Help(
            "The indices of abundance, or the files of [CPUE models](cpue.md#into-an-assessment) that make them.",
            "The fit is catch-only"
        )
        .Usual(Say("File of indices"))
        .Declare("data.se", TableKeys.Files, (d, scope) => Errors(scope, "se", d.Indices, d.IndexYears))
        .Help("The standard errors of the log indices, under the same names.")
        .Usual(Say("File of standard errors"))
        .Declare("data.covariance", TableKeys.Files, (d, scope) =>
            scope.Write(SeriesTables.Covariance("covariance", d.Indices))
        )
        .Help(
            "For an index whose errors are correlated between years, a table like a [CPUE model's](cpue.md#results). It replaces that index's errors."
        )
        .WrittenIf(d => d.Indices.Any(index => index.HasCovariance))
        .Declare("data.effort", TableKeys.Files)
        .Help(
            "Effort, which may be a column of days, hours or trips in the table of catches. Catch over effort becomes an index."
        )
        .Declare("data.auxiliary", TableKeys.Files, (d, scope) => Values(scope, "auxiliary", d.Auxiliary, d.Years))
        .Help("Series of effort, mortality or status, for the [auxiliary table](model-file.md#auxiliary).")
        .Declare("data.auxiliary_se", TableKeys.Files, (d, scope) =>
            Errors(scope, "auxiliary_se", d.Auxiliary, d.Years)
        )
        .Help("The standard errors of the log auxiliary series.")
        .Declare("data.fleets", Shape.Name.OneOrList)
        .Help("The columns of catch to add up.", "All")
        .Declare("data.indices", Shape.Name.OneOrList)
        .Help("The indices to use. Settings for an index that is left out are left out with it.", "All")
        .Declare("data.se_columns", Shape.ByName(Shape.Name).Whole)
        .Help("For each index, the column of its errors, where names do not show it.")
        .Declare("data.absent_stock", Shape.OneOf("missing"))
        .Help(
            "Lets a table of indices or errors lack the chosen stock, and go unused. An [experiment](experiments.md) over all stocks sets this."
        )
        .Idle((_, _, data) => data["stock"] is null ? Say("data.stock chooses none") : null)
        .Declare("data", [Stock, Unit, Caveats, .. DataRules.Keys.Shape.Keys!, .. TableKeys.Reading])
        .Written("data.unit", (d, _) => d.Unit)
        .Written("data.caveats", (d, _) => Written(d.Caveats))
        .Written("data.layout", (_, _) => "plain")
        .Written("data.se_scale", (d, _) => HasErrors(d) ? "log" : null)
        .Idle((model, _, _) => HasErrors(((IStockModel)model).Data) ? null : Say("no series has standard errors"));

    public static Setting? Written(IEnumerable<Message> caveats) =>
        Codecs.Text.Many().Write(caveats.In(Language.English), new());

    private static bool HasErrors(StockData data) =>
        data.Indices.Concat(data.Auxiliary).Any(series => series.HasStandardErrors);

    private static Setting? Values(Scope scope, string name, IReadOnlyList<Series> all, IEnumerable<int> years) =>
        all.Count == 0 ? null : scope.Write(SeriesTables.Values(name, all, years));

    private static Setting? Errors(Scope scope, string name, IReadOnlyList<Series> all, IEnumerable<int> years) =>
        all.Any(series => series.HasStandardErrors)
            ? scope.Write(
                SeriesTables.Of(name, all, years, (series, year) =>
                    double.IsNaN(series[year]) ? double.NaN : series.StandardError(year)
                )
            )
            : null;
}

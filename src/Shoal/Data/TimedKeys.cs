using Shoal.Cpue;

namespace Shoal.Data;

/// <summary>The keys of [data] for observations at their own times. They are written as one long table, which reads back exactly.</summary>
internal static class TimedKeys
{
    private const string Table = "series";
    private static readonly string[] Columns = [Table, "time", "interval", "value", "sd_factor"];
    private static readonly string[] OnlyYearly = ["auxiliary", "auxiliary_se", "incomplete_years"];

    public static readonly KeyTable<TimedData> All = new KeyTable<TimedData>()
        .Section("data", "The data files. Paths are relative to this file.")
        .Declare(
            "data",
            StockKeys
                .All.Shape.Child("data")!
                .Keys!.Where(key => !OnlyYearly.Contains(key.Name))
                .Select(key => key.Name == "se_scale" ? key with { Idle = null } : key)
        )
        .At("data.index")
        .Help("The indices of abundance, or the files of [CPUE models](cpue.md#into-an-assessment) that make them.")
        .At("data.effort")
        .Help("The effort that took the catch. The model needs this or an index.")
        .At("data.missing_catch")
        .Help("`zero` takes a missing catch as a closure.", "The model estimates it, with a warning")
        .Declare($"data.{Table}", Shape.Path, (data, scope) => scope.Write(TableOf(data)))
        .Help(
            "In place of the other files, one table with the columns `series`, `time`, `interval`, `value` and `sd_factor`. Any series but `catch`, `effort` and `covariate` is an index."
        )
        .Written("data.unit", (data, _) => data.Unit)
        .Written("data.caveats", (data, _) => StockKeys.Written(data.Caveats));

    /// <param name="table">[data].</param>
    /// <param name="source">Its files.</param>
    /// <param name="known">The data of another program's file, which serve unless the table names files.</param>
    /// <param name="spellings">Names of indices as the rest of the model file spells them.</param>
    public static TimedData Read(Setting table, IDataSource source, TimedData? known, IReadOnlyList<string> spellings)
    {
        if (table[Table] is null && (known is null || (table["file"] ?? table["catch"]) is not null))
        {
            return source.Timed(spellings) with { Covariate = known?.Covariate };
        }

        table.RefuseOthers(
            [Table, "unit", "caveats", "indices", "first_year", "last_year", .. TableKeys.Form.Select(key => key.Name)],
            Say("this does not go with data.series, or with the data of a base")
        );
        TimedData data = table[Table] is { } file ? ReadTable(file, source) : known!;
        DataRules rules = DataRules.Keys.Read(table, new(), new());
        string[] names = [.. data.Indices.Select(index => index.Name)];
        string[] chosen = table["indices"] is { } listed ? [.. listed.Items.Select(name => name.Word(names))] : names;
        data = data.Changed(series => series.Where(one => rules.Covers(one.Year)));
        data = data with
        {
            Indices = Array.FindAll(data.Indices, index => chosen.Contains(index.Name)),
            Unit = table["unit"]?.Scalar() ?? data.Unit,
            Caveats = [.. table["caveats"]?.Items.Select(item => (Message)item.Text()) ?? [], .. data.Caveats],
        };
        data.Check((series, cause) => (table[Table] ?? table).Fault(Say($"{series.Name}: {cause}")));
        return data;
    }

    private static Table TableOf(TimedData data) =>
        new(
            Table,
            [.. Columns],
            from series in data.All.Append(data.Covariate).OfType<TimedSeries>()
            from one in series.Values
            select new Cell[] { series.Name, one.Time, one.Length, one.Value, one.SdFactor }
        );

    private static TimedData ReadTable(Setting file, IDataSource source)
    {
        Logbook rows = source.Records(file, needsYears: false);
        LogbookColumn[] columns = Array.ConvertAll(Columns, name =>
            rows.Find(name) ?? throw file.Fault(rows.NoSuchColumn(name))
        );
        if (Array.Find(columns[1..], column => column.Labels is not null) is { } words)
        {
            throw words.Stray?.Invoke() ?? file.Fault(Say($"the column '{words.Name}' must hold numbers."));
        }

        int[] blank =
        [
            .. Enumerable.Range(0, rows.Count).Where(row => double.IsNaN(columns.Sum(column => column.Values[row]))),
        ];
        file.RefuseIf(blank.Length > 0, Say($"a cell is empty in {rows.Places(blank)}."));
        source.FinishRecords(Columns);
        var all = new OrderedDictionary<string, TimedSeries>(
            from row in Enumerable.Range(0, rows.Count)
            group new TimedValue(
                columns[1].Values[row],
                columns[2].Values[row],
                columns[3].Values[row],
                columns[4].Values[row]
            ) by columns[0].LabelOf(columns[0].Values[row]) into series
            select KeyValuePair.Create(series.Key, new TimedSeries(series.Key, [.. series.OrderBy(one => one.Time)]))
        );
        all.Remove(TimedData.CatchName, out TimedSeries? catches);
        all.Remove(TimedData.EffortName, out TimedSeries? effort);
        all.Remove(TimedData.CovariateName, out TimedSeries? covariate);
        return new(catches ?? new(TimedData.CatchName, []), [.. all.Values], effort) { Covariate = covariate };
    }
}

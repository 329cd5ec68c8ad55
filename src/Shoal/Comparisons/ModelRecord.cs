using System.Text.RegularExpressions;

namespace Shoal.Comparisons;

/// <summary>
/// A model's settings and data as Shoal writes them, with every default filled in. Two models that say the same in other words
/// therefore have the same record.
/// </summary>
internal sealed partial class ModelRecord
{
    /// <summary>The keys that decide no fit.</summary>
    private static readonly string[] Ignored = ["format", "title", "report", .. CommonKeys.TablesOfCommands];

    public ModelRecord(IModel model)
    {
        var scope = new Scope();
        Points = model.Common.Points;
        foreach (
            (string name, Setting value) in model
                .Write(model.Common, scope)
                .Entries.Where(entry => !Ignored.Contains(entry.Key))
        )
        {
            Add(name, value);
        }

        scope.Tables.ForEach(Add);
    }

    public ReferencePoints Points { get; }

    /// <summary>By dotted key, each value as TOML.</summary>
    public OrderedDictionary<string, string> Settings { get; } = [];

    /// <summary>A catch or an index has its own name. Any other series is its table and its column, such as "se[Survey]".</summary>
    public OrderedDictionary<(string Series, int Year), double> Data { get; } = [];

    /// <summary>The keys that differ from an earlier model's. A value is empty where a model has no such key.</summary>
    public IEnumerable<(string Key, string Before, string After)> SettingsChangedFrom(ModelRecord earlier) =>
        [
            .. from key in earlier.Settings.Keys.Union(Settings.Keys)
            let before = earlier.Settings.GetValueOrDefault(key, "")
            let after = Settings.GetValueOrDefault(key, "")
            where before != after
            select (key, before, after),
            .. from weight in Reweighted(earlier) select (weight.Key, "× 1", $"× {Number(weight.Value)}"),
        ];

    /// <summary>The values that were revised, added or removed, by series and then by year. NaN stands for none.</summary>
    public IEnumerable<(string Series, int Year, double Before, double After)> DataChangedFrom(ModelRecord earlier)
    {
        Dictionary<string, double> factors = Reweighted(earlier);
        return from series in earlier.Data.Keys.Union(Data.Keys).GroupBy(key => key.Series)
            from key in series.OrderBy(key => key.Year)
            let before = earlier.Data.GetValueOrDefault(key, double.NaN)
            let after = Data.GetValueOrDefault(key, double.NaN)
            where !AreSame(after, factors.GetValueOrDefault(key.Series, 1) * before)
            select (key.Series, key.Year, before, after);
    }

    /// <summary>A number that may have more digits than a reader needs.</summary>
    [GeneratedRegex(@"\b(?=[\d.]{9})\d+\.\d+(e[+-]?\d+)?")]
    private static partial Regex LongNumber();

    private static bool AreSame(double a, double b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(b);

    /// <summary>Sample sizes that are all one multiple of the earlier ones were weighted anew, and were not revised.</summary>
    private Dictionary<string, double> Reweighted(ModelRecord earlier) =>
        (
            from key in Data.Keys
            where
                key.Series.EndsWith("[sample_size]", StringComparison.Ordinal)
                && earlier.Data.GetValueOrDefault(key) > 0
            group Data[key] / earlier.Data[key] by key.Series into factors
            let first = factors.First()
            where !AreSame(first, 1) && factors.All(factor => AreSame(factor, first))
            select (factors.Key, first)
        ).ToDictionary();

    private void Add(string key, Setting value)
    {
        if (value.AsTable is { } table && !table.ContainsKey("prior"))
        {
            table.ToList().ForEach(entry => Add($"{key}.{TomlText.Key(entry.Key)}", entry.Value));
        }
        else
        {
            Settings[key] = LongNumber()
                .Replace(TomlText.Of(value), number =>
                    TomlText.Of(
                        ToFigures(double.Parse(number.Value, System.Globalization.CultureInfo.InvariantCulture), 7)
                    )
                );
        }
    }

    /// <summary>A table that has several rows in a year, such as a logbook, is only known to be the same or not.</summary>
    private void Add(Table table)
    {
        string name = table.Name[(table.Name.IndexOf('/', StringComparison.Ordinal) + 1)..];

        // A table that is only numbered is better known by the key that names it, such as fleets.Trawl.ages.
        string file = $"\"{table.Name}.csv\"";
        name =
            char.IsDigit(name[^1]) && Settings.FirstOrDefault(entry => entry.Value == file).Key is { } owner
                ? owner
                : name;
        Cell[][] rows = [.. table.Rows];
        if (table.Columns is [{ English: "series" }, { English: "time" }, ..])
        {
            AddTimed(rows);
            return;
        }

        if (
            !table.Columns[0].English.Equals("year", StringComparison.OrdinalIgnoreCase)
            || rows.DistinctBy(row => row[0].Number).Count() < rows.Length
        )
        {
            string text = string.Join(
                '\n',
                rows.Select(row => string.Join(',', row.Select(cell => cell.Text?.English ?? TomlText.Of(cell.Number))))
            );
            Settings[name.Contains('.', StringComparison.Ordinal) ? name : $"data.{name}"] =
                $"{Count(rows.Length, "row").English}, checksum {Experiments.FitStatistics.HashOf(System.Text.Encoding.UTF8.GetBytes(text))[..8]}";
            return;
        }

        foreach ((int column, Message heading) in table.Columns.Index().Skip(1))
        {
            bool isPlain = name is "catch" or "index" && !Data.Keys.Any(key => key.Series == heading.English);
            foreach (Cell[] row in rows.Where(row => double.IsFinite(row[column].Number)))
            {
                Data[(isPlain ? heading.English : $"{name}[{heading.English}]", (int)row[0].Number)] = row[
                    column
                ].Number;
            }
        }
    }

    /// <summary>A value that is not at the start of its year has its time in the name of its series, as in "catch + 0.25".</summary>
    private void AddTimed(Cell[][] rows)
    {
        foreach (Cell[] row in rows)
        {
            int year = Shoal.Data.TimedValue.YearOf(row[1].Number);
            double within = Math.Round(row[1].Number - year, 4);
            string series = row[0].Text!.English + (within == 0 ? "" : $" + {Plain(within)}");
            Data[(series, year)] = row[3].Number;
            if (row[4].Number != 1)
            {
                Data[($"sd_factor[{series}]", year)] = row[4].Number;
            }
        }
    }
}

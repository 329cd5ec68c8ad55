using Shoal.Data;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>A series' numbers by year and by part of the year, with negatives, zeros and repeats dealt with as the user has said.</summary>
internal sealed class YearlyValues
{
    /// <summary>A catch such as "&lt;1" is negligible if that limit is within this share of the series' largest.</summary>
    private const double Negligible = 0.05;

    private readonly SortedDictionary<int, SortedDictionary<(int Month, int Day), double>> _years = [];
    private readonly bool _inPercent;

    /// <param name="series">The series.</param>
    /// <param name="rules">What doubtful values mean.</param>
    /// <param name="role">Catches and efforts add up; an index must be above zero; a variable of no known role has any sign and any years.</param>
    /// <param name="needed">Which periods to read, if not all.</param>
    /// <param name="inPercent">Whether the numbers are percentages, so that a cell that shows 12% is 12.</param>
    public YearlyValues(
        RawSeries series,
        DataRules rules,
        Role role,
        Func<Period, bool>? needed = null,
        bool inPercent = false
    )
    {
        Series = series;
        _inPercent = inPercent;
        List<Period> observed = [];
        var repeats = new Dictionary<Period, List<(Entry Entry, double Value)>>();
        foreach (
            Entry entry in series.Entries.Where(entry =>
                (role == Role.Unknown || rules.Covers(entry.Period.Year)) && needed?.Invoke(entry.Period) != false
            )
        )
        {
            repeats.GetOrMake(entry.Period, _ => []).Add((entry, Read(entry, rules, role)));
        }

        foreach ((Period period, List<(Entry Entry, double Value)> all) in repeats)
        {
            double value = all.Count == 1 ? all[0].Value : Merge(all, rules, adds: role is Role.Catch or Role.Effort);
            if (double.IsNaN(value))
            {
                continue;
            }

            observed.Add(period);
            var parts = _years.GetOrMake(period.Year, _ => []);
            parts[(period.Month, period.Day)] = value;
            if (parts.Count > 1 && parts.ContainsKey((0, 0)))
            {
                throw series.Fault(
                    all[0].Entry,
                    Say(
                        $"{period.Year} has both a value for the whole year and values for parts of it. Delete one or the other."
                    )
                );
            }
        }

        Coverage = new(repeats.Keys, observed, adds: role is Role.Catch or Role.Effort);
    }

    public RawSeries Series { get; }

    public bool IsSubannual => Coverage.IsSubannual;

    public Coverage Coverage { get; }

    /// <summary>The years with a catch that is given only as less than some limit, and is taken as half of that.</summary>
    public SortedSet<int> BelowLimit { get; } = [];

    public IEnumerable<int> Years => _years.Keys;

    public IEnumerable<int> IncompleteYears => Coverage.Incomplete.Select(one => one.Year);

    public int Count => _years.Values.Sum(parts => parts.Count);

    /// <summary>Zeros and negatives that were taken as missing, at the user's word.</summary>
    public int Dropped { get; private set; }

    /// <summary>A year's values, in order of time.</summary>
    public IReadOnlyDictionary<(int Month, int Day), double> this[int year] => _years.GetValueOrDefault(year) ?? [];

    public static InputException ZeroIndex(InputException error) =>
        error.Guessing("zero_index", "\"missing\"", Say("an index of 0 means that there was no observation"));

    public IEnumerable<int> MonthsOf(int year) => this[year].Keys.Select(part => part.Month).Distinct();

    /// <summary>What an incomplete year's parts come to in the complete years, as a share of what all the parts do.</summary>
    /// <param name="year">The incomplete year.</param>
    /// <param name="combine">Makes one value of several parts.</param>
    public double SeasonalShare(int year, Func<IEnumerable<double>, double> combine)
    {
        HashSet<int> months = [.. MonthsOf(year)];
        int[] complete = [.. Years.Except(IncompleteYears).Where(other => MonthsOf(other).Any(months.Contains))];

        // share = Σ combine(the parts in these months) / Σ combine(all parts), with both sums over complete years.
        double share =
            complete.Sum(other =>
                combine(this[other].Where(part => months.Contains(part.Key.Month)).Select(part => part.Value))
            )
            / Years
                .Except(IncompleteYears)
                .Where(other => complete.Contains(other) || !this[other].ContainsKey((0, 0)))
                .Sum(other => combine(this[other].Values));
        return share > 0
            ? share
            : throw Series.Fault(
                year,
                Say(
                    $"{year} cannot be scaled, since no complete year has values for its months. Set data.incomplete_years = \"missing\" instead."
                )
            );
    }

    private double Number(Entry entry, Role role)
    {
        Table table = Series.Table;
        ReadOnlySpan<char> cell = table.Grid[entry.Row, entry.Column];
        if (Series.IsMargin)
        {
            ReadOnlySpan<char> margin = Numerals.Margin(cell);
            double error = table.Read(entry.Row, entry.Column, margin);
            return !Numerals.IsPercent(margin) ? error
                : Series.Role == Role.Cv ? error * (_inPercent ? 100 : 1)
                : error * table.Read(entry.Row, entry.Column, cell);
        }

        if (
            role == Role.Catch
            && Numerals.IsLessThan(cell)
            && Numerals.RoughValue(cell) <= Math.Max(1, Negligible * Series.RoughValues.DefaultIfEmpty().Max())
        )
        {
            BelowLimit.Add(entry.Period.Year);
            return table.Read(entry.Row, entry.Column, cell) / 2;
        }

        return table.Number(entry.Row, entry.Column, canBeNegative: false)
            * (_inPercent && Numerals.IsPercent(cell) ? 100 : 1);
    }

    private double Read(Entry entry, DataRules rules, Role role)
    {
        double value = Number(entry, role);
        if (role == Role.Unknown && !(Math.Abs(value) > 1e30))
        {
            return value;
        }

        if (value < 0 && !Series.NegativeIsMissing && !rules.NegativeIsMissing)
        {
            // A code for a missing value is always the same number. Several mean logarithms or anomalies, and dropping them would bias the rest.
            throw Series.RoughValues.Where(other => other < 0).Distinct().Count() > 1
                ? Series.Fault(
                    entry,
                    Say(
                        $"{Wording.Plain(value)} is negative, as are other values. Shoal needs them on their natural scale, and not logged or centred."
                    )
                )
                : Series
                    .Fault(
                        entry,
                        Say(
                            $"{Wording.Plain(value)} is negative. Correct it, or if it marks a missing value, set data.negative_values = \"missing\"."
                        )
                    )
                    .Guessing("negative_values", "\"missing\"", Say("negative numbers mark missing values"));
        }

        if (value == 0 && role == Role.Index && !rules.ZeroIndexIsMissing)
        {
            throw ZeroIndex(
                Series.Fault(
                    entry,
                    Say(
                        "an index of zero has no logarithm. If zero means no observation, set data.zero_index = \"missing\". If the survey ran and found no fish, that leaves out a low year, so say so in data.caveats."
                    )
                )
            );
        }

        if (value is > 1e30 or (> 0 and < 1e-30))
        {
            throw Series.Fault(
                entry,
                Say("this number is outside the limits of 1e-30 to 1e30. Correct it, or change the unit.")
            );
        }

        bool dropped = value < 0 || (value == 0 && role == Role.Index);
        Dropped += dropped && !(value < 0 && Series.NegativeIsMissing) ? 1 : 0;
        return dropped ? double.NaN : value;
    }

    private double Merge(List<(Entry Entry, double Value)> all, DataRules rules, bool adds)
    {
        double[] values = [.. all.Select(one => one.Value).Where(value => !double.IsNaN(value))];
        return rules.Repeated switch
        {
            null => throw Repeat(all[0].Entry, all[1].Entry, areEqual: values.Distinct().Count() <= 1),
            _ when values.Length == 0 => double.NaN,
            RepeatRule.First => values[0],
            RepeatRule.Last => values[^1],
            RepeatRule.Sum when adds => values.Order().Sum(),
            _ => values.Order().Average(),
        };
    }

    /// <summary>Offers only the remedy that suits the two rows: adding a copy, or two surveys, would give a wrong number.</summary>
    private InputException Repeat(Entry first, Entry second, bool areEqual)
    {
        Table table = Series.Table;
        Message place = Say(
            $"{second.Period.ToString()} is also {(first.Row == second.Row ? Say("in another column") : Say($"on {table.Grid.LineOf(first.Row)}"))}"
        );
        string[] header = table.Grid.Cells(table.HeaderRow);
        if (
            Enumerable
                .Range(first.Row, Math.Max(0, second.Row - first.Row))
                .Any(row => table.Grid.Cells(row).SequenceEqual(header))
        )
        {
            return Series.Fault(
                second,
                Say(
                    $"{place}, in a table above. Give each table its own file or sheet, or add a column that names the series."
                )
            );
        }

        string? label = table.OtherColumns.Where(TellsApart).Select(column => table.Names[column]).FirstOrDefault();
        return label is not null
                ? Series
                    .Fault(
                        second,
                        Say(
                            $"{place}, with another '{label}'. If that column tells series apart, set data.series_column = {TomlText.Of(label)}. If the rows are parts of one value, set data.repeated_years."
                        )
                    )
                    .Guessing("series_column", TomlText.Of(label), Say($"'{label}' tells series apart"))
            : areEqual
                ? Series
                    .Fault(
                        second,
                        Say($"{place}, with the same value. Delete the copy, or set data.repeated_years = \"first\".")
                    )
                    .Guessing(
                        "repeated_years",
                        "\"first\"",
                        Say($"{second.Period.ToString()} is given twice; the choices are first, last, sum and mean")
                    )
            : Series
                .Fault(
                    second,
                    Say(
                        $"{place}. Correct the year if it is a slip. Set data.repeated_years to \"sum\" if the rows are parts of one value, or to \"last\" if the later one replaces the earlier."
                    )
                )
                .Guessing(
                    "repeated_years",
                    "\"sum\"",
                    Say($"{second.Period.ToString()} is repeated; the choices are sum, mean, first and last")
                );

        bool TellsApart(int column) =>
            table.Options.SeriesColumn is null
            && column != first.Column
            && table.Names[column].Length > 0
            && !table.Grid.Shown(first.Row, column).SequenceEqual(table.Grid.Shown(second.Row, column))
            && Series.Entries.Select(entry => table.Grid.Shown(entry.Row, column).ToString()).Distinct().ToArray()
                is var levels
            && 2 * levels.Length <= Series.Entries.Count
            && levels.All(level => level.Length > 0 && LabelColumns.IsCode(level));
    }
}

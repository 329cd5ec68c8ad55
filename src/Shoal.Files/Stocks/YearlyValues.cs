using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>A series' numbers by year and by part of the year, with negatives, zeros and repeats dealt with as the user has said.</summary>
internal sealed class YearlyValues
{
    private readonly SortedDictionary<int, SortedDictionary<(int Month, int Day), double>> _years = [];

    /// <param name="series">The series.</param>
    /// <param name="rules">What doubtful values mean.</param>
    /// <param name="role">Catches and efforts add up; an index must be above zero; a variable of no known role has any sign and any years.</param>
    /// <param name="needed">Which periods to read, if not all.</param>
    public YearlyValues(RawSeries series, DataRules rules, Role role, Func<Period, bool>? needed = null)
    {
        Series = series;
        var repeats = new Dictionary<Period, List<(Entry Entry, double Value)>>();
        foreach (
            Entry entry in series.Entries.Where(entry =>
                (role == Role.Unknown || rules.Covers(entry.Period.Year)) && needed?.Invoke(entry.Period) != false
            )
        )
        {
            (repeats.TryGetValue(entry.Period, out var own) ? own : repeats[entry.Period] = []).Add((entry, Read(entry, rules, role)));
        }

        foreach ((Period period, List<(Entry Entry, double Value)> all) in repeats)
        {
            double value = all.Count == 1 ? all[0].Value : Merge(all, rules, adds: role is Role.Catch or Role.Effort);
            if (double.IsNaN(value))
            {
                continue;
            }

            var parts = _years.TryGetValue(period.Year, out var known) ? known : _years[period.Year] = [];
            parts[(period.Month, period.Day)] = value;
            if (parts.Count > 1 && parts.ContainsKey((0, 0)))
            {
                throw series.Fault(
                    all[0].Entry,
                    $"{period.Year} has both a value for the whole year and values for parts of it. Delete one or the other."
                );
            }
        }

        // With one row a year, a month only says when the value was taken.
        IsSubannual = repeats.Keys.DistinctBy(period => period.Year).Count() < repeats.Count;
        Months = IsSubannual ? [.. repeats.Keys.Select(period => period.Month).Where(month => month > 0).Distinct().Order()] : [];
    }

    public RawSeries Series { get; }

    public bool IsSubannual { get; }

    /// <summary>The months, or first months of quarters, that a complete year has.</summary>
    public int[] Months { get; }

    public IEnumerable<int> Years => _years.Keys;

    public IEnumerable<int> IncompleteYears => Years.Where(year => !_years[year].ContainsKey((0, 0)) && MonthsOf(year).Count() < Months.Length);

    public int Count => _years.Values.Sum(parts => parts.Count);

    /// <summary>Zeros and negatives that were taken as missing, at the user's word.</summary>
    public int Dropped { get; private set; }

    /// <summary>A year's values, in order of time.</summary>
    public IReadOnlyDictionary<(int Month, int Day), double> this[int year] => _years.GetValueOrDefault(year) ?? [];

    public static InputException ZeroIndex(InputException error) =>
        error.Guessing("zero_index", "\"missing\"", "an index of 0 means that there was no observation");

    public IEnumerable<int> MonthsOf(int year) => this[year].Keys.Select(part => part.Month).Distinct();

    private double Read(Entry entry, DataRules rules, Role role)
    {
        double value = Series.Table.Number(entry.Row, entry.Column, canBeNegative: false);
        if (role == Role.Unknown && !(Math.Abs(value) > 1e30))
        {
            return value;
        }

        if (value < 0 && !Series.NegativeIsMissing && !rules.NegativeIsMissing)
        {
            throw Series
                .Fault(
                    entry,
                    $"{Wording.Plain(value)} is negative. Correct it, or if it marks a missing value, set data.negative_values = \"missing\".{(role == Role.Index ? " An index must be on its natural scale, and not logged." : "")}"
                )
                .Guessing("negative_values", "\"missing\"", "negative numbers mark missing values");
        }

        if (value == 0 && role == Role.Index && !rules.ZeroIndexIsMissing)
        {
            throw ZeroIndex(
                Series.Fault(
                    entry,
                    "an index of zero has no logarithm. If zero means no observation, set data.zero_index = \"missing\"; otherwise replace it with a small value."
                )
            );
        }

        if (value is > 1e30 or (> 0 and < 1e-30))
        {
            throw Series.Fault(entry, "this number is outside the limits of 1e-30 to 1e30. Correct it, or change the unit.");
        }

        bool dropped = value < 0 || (value == 0 && role == Role.Index);
        Dropped += dropped && !(value < 0 && Series.NegativeIsMissing) ? 1 : 0;
        return dropped ? double.NaN : value;
    }

    private double Merge(List<(Entry Entry, double Value)> all, DataRules rules, bool adds)
    {
        double[] values = [.. all.Select(one => one.Value).Where(value => !double.IsNaN(value))];
        (Entry first, Entry second) = (all[0].Entry, all[1].Entry);
        return rules.Repeated switch
        {
            null => throw Series
                .Fault(
                    second,
                    $"{second.Period} is also {(first.Row == second.Row ? "in another column" : $"on {Series.Table.Grid.LineOf(first.Row)}")}. "
                        + "Correct it, or set data.repeated_years to \"sum\", \"mean\", \"first\" or \"last\". If the rows are different series, name the column that tells them apart in data.series_column."
                )
                .Guessing(
                    "repeated_years",
                    values.Distinct().Count() > 1 ? "\"sum\"" : "\"first\"",
                    $"{second.Period} is repeated; the choices are sum, mean, first and last"
                ),
            _ when values.Length == 0 => double.NaN,
            RepeatRule.First => values[0],
            RepeatRule.Last => values[^1],
            RepeatRule.Sum when adds => values.Order().Sum(),
            _ => values.Order().Average(),
        };
    }
}

using Shoal.Data;
using static Shoal.Wording;

namespace Shoal.Files.Stocks;

/// <summary>From the fleets' raw series to a catch for every year.</summary>
internal sealed class CatchReader
{
    private readonly DataRules _rules;

    public CatchReader(IReadOnlyList<RawSeries> fleets, DataRules rules)
    {
        _rules = rules;
        YearlyValues[] values = [.. fleets.Select(fleet => new YearlyValues(fleet, rules, Role.Catch))];
        SortedDictionary<int, double>[] totals = [.. values.Select(Totals)];
        int[] known = [.. totals.SelectMany(total => total.Keys)],
            listed = [.. fleets.SelectMany(fleet => fleet.Entries).Select(entry => entry.Period.Year).Distinct()];
        foreach (
            (string key, int? year) in new[] { ("first_year", rules.FirstYear), ("last_year", rules.LastYear) }.Where(limit =>
                limit.Item2 < listed.Min() || limit.Item2 > listed.Max()
            )
        )
        {
            throw new InputException(["data", key], $"{year} is outside the years of catch, {listed.Min()} to {listed.Max()}.");
        }

        if (known.Length == 0)
        {
            throw new InputException(
                $"{fleets[0].Table.Grid.Place}: there are no catches{(rules.FirstYear is null && rules.LastYear is null ? "" : " from data.first_year to data.last_year")}."
            );
        }

        (FirstYear, LastYear) = (rules.FirstYear ?? known.Min(), rules.LastYear ?? known.Max());
        if (LastYear - FirstYear >= Limits.Years)
        {
            throw fleets[0]
                .Fault(
                    FirstYear,
                    $"the years run from {FirstYear} to {LastYear}, which passes the limit of {Decimals(Limits.Years, 0)}. Check them."
                );
        }

        Fleets = [.. fleets.Zip(totals, (fleet, total) => new Series(fleet.Name, FirstYear, Filled(fleet, total, fleets.Count)))];
        int[] blank = [.. listed.Where(year => rules.Covers(year) && (year < FirstYear || year > LastYear)).Order()];
        string parts = values.FirstOrDefault(one => one.IsSubannual) is { } split
            ? $", summed from {Count(split.Count, split.Months.Length == 4 ? "quarter" : "part")}"
            : "";
        Note =
            $"Catch: {Count(LastYear - FirstYear + 1, "year")}, {Plain(FirstYear)} to {Plain(LastYear)}, of {List(fleets.Select(fleet => fleet.Name))}{parts}; "
            + $"{Number(totals.Sum(total => total.Values.Sum()))} in all.{(blank.Length == 0 ? "" : $" Left out, with no catch given: {Spans(blank)}.")}";
    }

    public int FirstYear { get; }

    public int LastYear { get; }

    public Series[] Fleets { get; }

    public string Note { get; }

    /// <summary>Catches that are not what the files say, or not whole.</summary>
    public List<Caveat> Caveats { get; } = [];

    /// <summary>Whether a year lacks some of its months or quarters.</summary>
    public bool HasIncompleteYears { get; private set; }

    private SortedDictionary<int, double> Totals(YearlyValues values)
    {
        SortedDictionary<int, double> totals = new(values.Years.ToDictionary(year => year, year => values[year].Values.Sum()));
        int[] incomplete = [.. values.IncompleteYears];
        if (incomplete.Length == 0)
        {
            return totals;
        }

        int[] complete = [.. values.Years.Except(incomplete).Where(year => !values[year].ContainsKey((0, 0)))];
        foreach (int year in incomplete)
        {
            if (_rules.Incomplete == IncompleteRule.Missing)
            {
                totals.Remove(year);
            }
            else if (_rules.Incomplete == IncompleteRule.Scale)
            {
                HashSet<int> months = [.. values.MonthsOf(year)];
                double share =
                    complete.Sum(other => values[other].Where(part => months.Contains(part.Key.Month)).Sum(part => part.Value))
                    / complete.Sum(other => totals[other]);
                totals[year] /=
                    share > 0
                        ? share
                        : throw values.Series.Fault(year, $"{year} cannot be scaled up, since no complete year has any catch in its months.");
            }
        }

        HasIncompleteYears = true;
        (int Year, int Parts)[] counts = [.. incomplete.Select(year => (year, values.MonthsOf(year).Count()))];
        Caveats.Add(
            new(() =>
                Sentences(
                    Say(
                        $"The catch of '{values.Series.Name}' is incomplete in {List(counts.Select(count => Share(count.Year, count.Parts, values.Months.Length)), most: 5)}."
                    ),
                    _rules.Incomplete switch
                    {
                        IncompleteRule.Scale => Say("It is scaled up by the seasonal pattern of the complete years."),
                        IncompleteRule.Missing => Say("It is taken as missing."),
                        _ => Say(
                            "It is used as it stands, so F is too low there unless there was no fishing. To change that, set data.incomplete_years to \"scale\" or \"missing\", or set data.last_year."
                        ),
                    }
                )
            )
        );
        return totals;
    }

    private static string Share(int year, int parts, int all) =>
        all == 4 ? Say($"{year} ({parts} of 4 quarters)")
        : all > 4 ? Say($"{year} ({parts} of {all} months)")
        : Say($"{year} ({parts} of {all} parts)");

    private double[] Filled(RawSeries fleet, SortedDictionary<int, double> total, int fleetCount)
    {
        int[] gaps = [.. Enumerable.Range(FirstYear, LastYear - FirstYear + 1).Where(year => !total.ContainsKey(year))],
            known = [.. total.Keys];
        if (gaps.Length > 0)
        {
            bool canInterpolate = known.Length > 0 && gaps[0] > known[0] && gaps[^1] < known[^1];
            if (_rules.MissingCatch is null)
            {
                throw fleet
                    .Fault(
                        gaps[0],
                        $"the catch of '{fleet.Name}' is missing in {Spans(gaps)}. Write 0 where there was none, or set data.missing_catch to \"zero\" or \"interpolate\"."
                    )
                    .Guessing(
                        "missing_catch",
                        fleetCount == 1 && canInterpolate ? "\"interpolate\"" : "\"zero\"",
                        $"the catch of '{fleet.Name}' is missing in {Spans(gaps)}; the choices are zero and interpolate"
                    );
            }

            if (_rules.MissingCatch == GapRule.Interpolate && !canInterpolate)
            {
                throw fleet.Fault(
                    gaps[0],
                    $"the catch of '{fleet.Name}' cannot be interpolated before its first value or after its last. Write those years in, or set data.missing_catch = \"zero\"."
                );
            }

            Caveats.Add(
                new(() =>
                    _rules.MissingCatch == GapRule.Zero
                        ? Say($"The catch of '{fleet.Name}' is missing in {Spans(gaps)}, and is taken as zero.")
                        : Say($"The catch of '{fleet.Name}' is missing in {Spans(gaps)}, and is interpolated.")
                )
            );
        }

        return
        [
            .. Enumerable
                .Range(FirstYear, LastYear - FirstYear + 1)
                .Select(year =>
                    total.TryGetValue(year, out double value) ? value
                    : _rules.MissingCatch == GapRule.Zero ? 0
                    : Between(year)
                ),
        ];

        double Between(int year)
        {
            int next = ~Array.BinarySearch(known, year);
            return double.Lerp(total[known[next - 1]], total[known[next]], (double)(year - known[next - 1]) / (known[next] - known[next - 1]));
        }
    }
}

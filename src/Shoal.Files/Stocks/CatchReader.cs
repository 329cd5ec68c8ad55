using Shoal.Data;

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
        int[] known = [.. totals.SelectMany(total => total.Keys)];
        int[] listed = [.. fleets.SelectMany(fleet => fleet.Entries).Select(entry => entry.Period.Year).Distinct()];
        foreach ((string key, int? year) in new[] { ("first_year", rules.FirstYear), ("last_year", rules.LastYear) })
        {
            bool isOutside = year < listed.Min() || year > listed.Max();
            Refusals.Require(
                !isOutside,
                ["data", key],
                $"{year} is outside the years of catch, {listed.Min()} to {listed.Max()}."
            );
        }

        if (known.Length == 0)
        {
            throw new InputException(
                Say(
                    $"{fleets[0].Table.Grid.Place}: there are no catches{(rules.FirstYear is null && rules.LastYear is null ? "" : Say(" from data.first_year to data.last_year"))}."
                )
            );
        }

        FirstYear = rules.FirstYear ?? known.Min();
        LastYear = rules.LastYear ?? known.Max();
        if (LastYear - FirstYear >= Limits.Years)
        {
            throw fleets[0]
                .Fault(
                    FirstYear,
                    Say(
                        $"the years run from {FirstYear} to {LastYear}, which passes the limit of {Decimals(Limits.Years, 0)}. Check them."
                    )
                );
        }

        Fleets =
        [
            .. fleets.Zip(totals, (fleet, total) =>
                new Series(fleet.Name, FirstYear, Filled(fleet, total, fleets.Count))
            ),
        ];
        int[] outside = [.. listed.Where(year => year < FirstYear || year > LastYear)];
        int[] blank = [.. outside.Where(rules.Covers)];
        Message parts = values.FirstOrDefault(one => one.IsSubannual) is { } split
            ? Say(
                $", summed from {(split.Coverage.Parts == 4 ? Count(split.Count, "quarter") : Count(split.Count, "part"))}"
            )
            : "";
        Note =
            Say(
                $"Catch: {Count(LastYear - FirstYear + 1, "year")}, {Plain(FirstYear)} to {Plain(LastYear)}, of {List(fleets.Select(fleet => fleet.Name))}{parts}; "
                    + $"{Number(totals.Sum(total => total.Values.Sum()))} in all."
            )
            + (blank.Length == 0 ? "" : Say($" There is no catch for {Spans(blank)}."))
            + (
                blank.Length == outside.Length
                    ? ""
                    : Say($" Left out by data.first_year or data.last_year: {Spans(outside.Except(blank))}.")
            );
    }

    public int FirstYear { get; }

    public int LastYear { get; }

    public Series[] Fleets { get; }

    public Message Note { get; }

    /// <summary>Catches that are not what the files say, or not whole.</summary>
    public List<Message> Caveats { get; } = [];

    /// <summary>Whether a year lacks some of its months or quarters.</summary>
    public bool HasIncompleteYears { get; private set; }

    private SortedDictionary<int, double> Totals(YearlyValues values)
    {
        SortedDictionary<int, double> totals = new(
            values.Years.ToDictionary(year => year, year => values[year].Values.Sum())
        );
        int[] incomplete = [.. values.IncompleteYears];
        Caveats.AddIf(
            values.BelowLimit.Count > 0,
            Say(
                $"The catch of '{values.Series.Name}' in {Spans(values.BelowLimit)} is given only as less than a limit, and is taken as half of that limit."
            )
        );

        if (incomplete.Length == 0)
        {
            return totals;
        }

        foreach (int year in incomplete)
        {
            if (_rules.Incomplete == IncompleteRule.Missing)
            {
                totals.Remove(year);
            }
            else if (_rules.Incomplete == IncompleteRule.Scale)
            {
                totals[year] /= values.SeasonalShare(year, Enumerable.Sum);
            }
        }

        HasIncompleteYears = true;
        Caveats.Add(
            Sentences(
                Say($"The catch of '{values.Series.Name}' is incomplete in {values.Coverage.DescribeIncomplete()}."),
                _rules.Incomplete switch
                {
                    IncompleteRule.Scale => Say("It is scaled up by the seasonal pattern of the complete years."),
                    IncompleteRule.Missing => Say("It is taken as missing."),
                    _ => Say(
                        "It is used as it stands, so F is too low there unless there was no fishing. To change that, set data.incomplete_years to \"scale\" or \"missing\", or set data.last_year."
                    ),
                }
            )
        );
        return totals;
    }

    private double[] Filled(RawSeries fleet, SortedDictionary<int, double> total, int fleetCount)
    {
        int[] gaps = [.. Enumerable.Range(FirstYear, LastYear - FirstYear + 1).Where(year => !total.ContainsKey(year))];
        int[] known = [.. total.Keys];
        if (gaps.Length > 0)
        {
            bool canInterpolate = known.Length > 0 && gaps[0] > known[0] && gaps[^1] < known[^1];

            // A fleet that lacks only the last year has most likely not reported yet, and a zero would make F too low.
            if (
                _rules.MissingCatch is null
                && gaps[^1] == LastYear
                && known.Contains(LastYear - 1)
                && total[LastYear - 1] > 0
            )
            {
                throw fleet
                    .Fault(
                        LastYear,
                        Say(
                            $"the catch of '{fleet.Name}' is missing in {LastYear}. If it is not known yet, set data.last_year = {LastYear - 1}. Write 0, or set data.missing_catch = \"zero\", only if there was none."
                        )
                    )
                    .Guessing(
                        "last_year",
                        Plain(LastYear - 1),
                        Say($"the catch of '{fleet.Name}' is missing in {LastYear}")
                    );
            }

            if (_rules.MissingCatch is null)
            {
                throw fleet
                    .Fault(
                        gaps[0],
                        Say(
                            $"the catch of '{fleet.Name}' is missing in {Spans(gaps)}. Write 0 where there was none, or set data.missing_catch to \"zero\" or \"interpolate\"."
                        )
                    )
                    .Guessing(
                        "missing_catch",
                        fleetCount == 1 && canInterpolate ? "\"interpolate\"" : "\"zero\"",
                        Say(
                            $"the catch of '{fleet.Name}' is missing in {Spans(gaps)}; the choices are zero and interpolate"
                        )
                    );
            }

            if (_rules.MissingCatch == GapRule.Interpolate && !canInterpolate)
            {
                throw fleet.Fault(
                    gaps[0],
                    Say(
                        $"the catch of '{fleet.Name}' cannot be interpolated before its first value or after its last. Write those years in, with 0 only where there was none, or leave them out with data.first_year or data.last_year."
                    )
                );
            }

            Caveats.Add(
                _rules.MissingCatch == GapRule.Zero
                    ? Say($"The catch of '{fleet.Name}' is missing in {Spans(gaps)}, and is taken as zero.")
                    : Say($"The catch of '{fleet.Name}' is missing in {Spans(gaps)}, and is interpolated.")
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

            // C(y) = C(a) + (C(b) − C(a)) (y − a) / (b − a), for the nearest known years a < y < b.
            return double.Lerp(
                total[known[next - 1]],
                total[known[next]],
                (double)(year - known[next - 1]) / (known[next] - known[next - 1])
            );
        }
    }
}

using static Shoal.Refusals;

namespace Shoal.Data;

/// <summary>The checked yearly data of one stock. Its years are those of its catches, and an index may run one year past them.</summary>
public sealed class StockData
{
    /// <param name="catches">One series for each fleet, all over the same years. Zero is a catch; a missing year is refused.</param>
    /// <param name="indices">Indices of abundance, above zero, with gaps where there is no observation. They may run a year later.</param>
    /// <param name="auxiliary">Series of effort, mortality or status, above zero.</param>
    /// <exception cref="InputException">A value is missing or impossible, or a name is repeated.</exception>
    public StockData(
        IEnumerable<Series> catches,
        IEnumerable<Series>? indices = null,
        IEnumerable<Series>? auxiliary = null
    )
    {
        Catches = [.. catches];
        Indices = [.. indices ?? []];
        Auxiliary = [.. auxiliary ?? []];
        Require(Catches.Count > 0, ["data", "catch"], $"there are no catches.");

        FirstYear = Catches.Min(fleet => fleet.FirstYear);
        LastYear = Catches.Max(fleet => fleet.LastYear);
        Require(
            YearCount is >= 2 and <= Limits.Years,
            ["data", "catch"],
            $"a stock needs from 2 to {Limits.Years:N0} years of catch, and has {YearCount}."
        );

        CheckNames("catch", Catches);
        CheckNames("index", [.. Indices, .. Auxiliary]);
        CheckCatches();
        CheckObservations("index", Indices, LastYear + 1);
        CheckObservations("auxiliary", Auxiliary, LastYear);
    }

    /// <summary>The catches of each fleet.</summary>
    public IReadOnlyList<Series> Catches { get; }

    /// <summary>The indices of abundance.</summary>
    public IReadOnlyList<Series> Indices { get; }

    /// <summary>The series of effort, mortality or status.</summary>
    public IReadOnlyList<Series> Auxiliary { get; }

    /// <summary>The unit of catch and biomass, for labels only.</summary>
    public string? Unit { get; init; }

    /// <summary>The first year of catch.</summary>
    public int FirstYear { get; }

    /// <summary>The last year of catch, for which status is reported.</summary>
    public int LastYear { get; }

    /// <summary>What a reader of any result should know about these data, such as catches that were filled in.</summary>
    internal IReadOnlyList<Message> Caveats { get; init; } = [];

    internal int YearCount => LastYear - FirstYear + 1;

    internal IEnumerable<int> Years => Enumerable.Range(FirstYear, YearCount);

    /// <summary>The years of catch, and the next if an index has a value in it.</summary>
    internal IEnumerable<int> IndexYears => Indices.Any(RunsPastCatches) ? Years.Append(LastYear + 1) : Years;

    /// <summary>A year's catch by all fleets.</summary>
    public double TotalCatch(int year) => Catches.Sum(fleet => fleet[year]);

    /// <summary>Whether an index has a value in the year after the last catch.</summary>
    internal bool RunsPastCatches(Series index) => !double.IsNaN(index[LastYear + 1]);

    /// <summary>The same with no observation after a year.</summary>
    internal StockData Until(int lastYear) =>
        WithObservations((series, year) => year > lastYear ? double.NaN : series[year]);

    /// <summary>The same with no observation of one index.</summary>
    internal StockData Without(string index) =>
        WithObservations((series, year) => series.Name == index ? double.NaN : series[year]);

    /// <summary>These series, years and errors, with the values that a simulation gave them.</summary>
    internal StockData WithValuesOf(StockData simulated) =>
        new(
            Catches.Select(own => new Series(
                own.Name,
                own.FirstYear,
                Years.Select(year => Same(own, simulated.Catches)[year])
            )),
            Indices.Select(own => own.With(year => Same(own, simulated.Indices)[year])),
            Auxiliary.Select(own => own.With(year => Same(own, simulated.Auxiliary)[year]))
        );

    /// <summary>These series, cut or carried on to the last year of what has been seen. They keep their own gaps, first years and errors.</summary>
    internal StockData ContinuedBy(StockData seen)
    {
        return new(Follow(Catches, seen.Catches), Follow(Indices, seen.Indices), Follow(Auxiliary, seen.Auxiliary));

        IEnumerable<Series> Follow(IReadOnlyList<Series> all, IReadOnlyList<Series> others) =>
            from own in all
            let observed = Same(own, others)
            select own.With(year => observed[year])
                .Continued(LastYear, seen.LastYear, year => observed[year], observed.StandardError);
    }

    /// <summary>The same catches, with each observation replaced. NaN removes one.</summary>
    internal StockData WithObservations(Func<Series, int, double> value) =>
        new(
            Catches,
            Indices.Select(index => index.With(year => value(index, year))),
            Auxiliary.Select(series => series.With(year => value(series, year)))
        )
        {
            Unit = Unit,
            Caveats = Caveats,
        };

    private static Series Same(Series own, IReadOnlyList<Series> all) => all.First(series => series.Name == own.Name);

    private static void CheckNames(string key, IReadOnlyList<Series> all)
    {
        Require(
            all.Count <= Limits.Series,
            ["data", key],
            $"there are {all.Count} series, and the limit is {Limits.Series}."
        );
        string? repeated = all.GroupBy(series => series.Name).FirstOrDefault(group => group.Count() > 1)?.Key;
        Require(repeated is null, ["data", key], $"two series are named '{repeated}'.");
    }

    private void CheckCatches()
    {
        foreach (Series fleet in Catches)
        {
            foreach (int year in Years.Where(year => !(fleet[year] >= 0 && double.IsFinite(fleet[year]))))
            {
                throw new InputException(
                    ["data", "catch"],
                    $"the catch of '{fleet.Name}' in {year} must be zero or more, and is {fleet[year]}."
                );
            }
        }
    }

    private void CheckObservations(string key, IReadOnlyList<Series> all, int lastAllowed)
    {
        foreach (Series series in all)
        {
            foreach (int year in series.ObservedYears)
            {
                double value = series[year];
                double se = series.StandardError(year);
                Message? fault =
                    year > LastYear + 1 ? Say($"lies more than a year after the last catch, of {LastYear}")
                    : year < FirstYear || year > lastAllowed ? Say("lies outside the years of catch")
                    : !(value > 0 && double.IsFinite(value)) ? Say("must be above zero")
                    : !(se >= 0 && double.IsFinite(se)) ? Say("needs a standard error of zero or more")
                    : null;
                if (fault is not null)
                {
                    throw new InputException(["data", key], $"the value of '{series.Name}' in {year} {fault}.");
                }
            }
        }
    }
}

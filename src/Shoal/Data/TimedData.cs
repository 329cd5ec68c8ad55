namespace Shoal.Data;

/// <summary>An observation with its own time.</summary>
/// <param name="Time">In years, such as 2001.25 for April 1. A catch or an effort starts then.</param>
/// <param name="Length">The years that it covers. An index has 0, or 1 if only its year is known.</param>
/// <param name="Value">The value.</param>
/// <param name="SdFactor">Multiplies the sd of its error.</param>
internal sealed record TimedValue(double Time, double Length, double Value, double SdFactor = 1)
{
    /// <summary>Two times that are closer than this, which is a few minutes, are the same.</summary>
    public const double Moment = 5e-6;

    public double End => Time + Length;

    public int Year => YearOf(Time);

    public static int YearOf(double time) => (int)Math.Floor(time + Moment);

    /// <summary>How much of a span of time it covers.</summary>
    public double Overlap(double from, double to) => Math.Max(0, Math.Min(End, to) - Math.Max(Time, from));
}

/// <param name="Name">The name by which settings and results refer to it.</param>
/// <param name="Values">In order of time.</param>
internal sealed record TimedSeries(string Name, TimedValue[] Values)
{
    public TimedSeries With(Func<TimedValue, TimedValue> change) =>
        this with
        {
            Values = Array.ConvertAll(Values, one => change(one)),
        };

    public TimedSeries Where(Predicate<TimedValue> keeps) => this with { Values = Array.FindAll(Values, keeps) };

    /// <summary>The part of a year that its intervals cover, and their total within it.</summary>
    public (double Share, double Total) In(int year) =>
        (
            Values.Sum(one => one.Overlap(year, year + 1)),
            Values.Sum(one => one.Value * one.Overlap(year, year + 1) / one.Length)
        );
}

/// <summary>A stock's data at their own times: catches and effort over intervals, and indices at instants.</summary>
internal sealed record TimedData(TimedSeries Catch, TimedSeries[] Indices, TimedSeries? Effort)
{
    public const string CatchName = "catch",
        EffortName = "effort",
        CovariateName = "covariate";

    /// <summary>In the yearly data, the index that stands for effort.</summary>
    public const string RatioName = "catch over effort";

    public string? Unit { get; init; }

    public IReadOnlyList<Message> Caveats { get; init; } = [];

    /// <summary>A variable of either sign, which is no observation of the stock.</summary>
    public TimedSeries? Covariate { get; init; }

    /// <summary>The catch, the indices and the effort.</summary>
    public TimedSeries[] All => [Catch, .. Indices, .. Effort is null ? [] : new[] { Effort }];

    public string[] IndexNames => Array.ConvertAll(Indices, index => index.Name);

    public double Start => All.SelectMany(series => series.Values).Min(one => one.Time);

    public double End => All.SelectMany(series => series.Values).Max(one => one.End);

    /// <summary>The first and last calendar years that it reaches into.</summary>
    public (int First, int Last) Years => (TimedValue.YearOf(Start), (int)Math.Ceiling(End - TimedValue.Moment) - 1);

    /// <summary>The years whose whole catch is known.</summary>
    public IEnumerable<(int Year, double Total)> WholeCatches =>
        from year in Enumerable.Range(Years.First, Years.Last - Years.First + 1)
        let part = Catch.In(year)
        where part.Share > 1 - 1e-3
        select (year, part.Total);

    /// <summary>How many of the halves or quarters of a year have some catch of their own.</summary>
    public int FishedParts(int perYear) =>
        Catch
            .Values.Where(one => one.Value > 0 && one.Length * perYear < 1.001)
            .DistinctBy(one => (int)(perYear * (one.Time + (0.5 * one.Length) - one.Year)))
            .Count();

    public TimedData Changed(Func<TimedSeries, TimedSeries> change) =>
        this with
        {
            Catch = change(Catch),
            Indices = [.. Indices.Select(change)],
            Effort = Effort is null ? null : change(Effort),
        };

    /// <summary>
    /// The same as yearly totals and means, for models and rules that take no others. What a year's catches do not cover is filled
    /// in at the rate of the nearest whole year.
    /// </summary>
    public StockData ByYear()
    {
        (int first, int last) = Years;
        int[] years = [.. Enumerable.Range(first, last - first + 1)];
        (int Year, double Total)[] whole =
        [
            .. WholeCatches.DefaultIfEmpty((first, Catch.Values.Average(one => one.Value / one.Length))),
        ];
        var catches = new Series(
            CatchName,
            first,
            years.Select(year =>
                Catch.In(year) is var (share, total) && share > 1 - 1e-3
                    ? total
                    : total + ((1 - share) * whole.MinBy(one => Math.Abs(one.Year - year)).Total)
            )
        );
        IEnumerable<Series> indices = Indices.Select(index => new Series(
            index.Name,
            first,
            years
                .Append(last + 1)
                .Select(year =>
                    index
                        .Values.Where(one => one.Year == year)
                        .Select(one => one.Value)
                        .DefaultIfEmpty(double.NaN)
                        .Average()
                )
        ));
        Series[] ratio = Effort is null
            ? []
            :
            [
                new(
                    RatioName,
                    first,
                    years.Select(year =>
                        Effort.In(year) is (> 1 - 1e-3, > 0 and double total) && catches[year] > 0
                            ? catches[year] / total
                            : double.NaN
                    )
                ),
            ];
        return new([catches], indices.Concat(ratio)) { Unit = Unit, Caveats = Caveats };
    }

    /// <summary>
    /// These data changed to agree with some yearly ones. Each year's values keep their times and are scaled together. In a later year
    /// the catch is one total, and an index is at the time of year of its last value.
    /// </summary>
    public TimedData Following(StockData yearly)
    {
        StockData own = ByYear();
        return Changed(series =>
        {
            TimedValue last = series.Values[^1];
            IEnumerable<TimedValue> later =
                from year in Enumerable.Range(own.LastYear + 1, Math.Max(0, yearly.LastYear + 1 - own.LastYear))
                where year >= last.End + (last.Length > 0 ? -TimedValue.Moment : TimedValue.Moment)
                select last with
                {
                    Time = last.Length > 0 ? year : year + last.Time - last.Year,
                    Length = last.Length > 0 ? 1 : 0,
                    Value = Of(yearly, series, year),
                };
            return series with
            {
                Values =
                [
                    .. series
                        .Values.Select(one =>
                            one with
                            {
                                Value =
                                    one.Value == 0
                                        ? 0 * Of(yearly, series, one.Year)
                                        : one.Value * Of(yearly, series, one.Year) / Of(own, series, one.Year),
                            }
                        )
                        .Concat(later)
                        .Where(one => double.IsFinite(one.Value)),
                ],
            };
        });

        double Of(StockData data, TimedSeries series, int year) =>
            series == Catch ? data.TotalCatch(year)
            : series == Effort ? data.TotalCatch(year) / Index(data, RatioName, year)
            : Index(data, series.Name, year);

        static double Index(StockData data, string name, int year) =>
            data.Indices.FirstOrDefault(index => index.Name == name)?[year] ?? double.NaN;
    }

    /// <summary>Refuses values that no model could use.</summary>
    /// <param name="fault">Places a complaint about a series.</param>
    public void Check(Func<TimedSeries, Message, InputException> fault)
    {
        foreach (TimedSeries series in All)
        {
            bool isIndex = Indices.Contains(series);
            Message? cause =
                series.Values.Length == 0 ? Say("it has no values.")
                : isIndex
                && (
                    series.Name is CatchName or EffortName or CovariateName or RatioName
                    || Indices.Count(other => other.Name == series.Name) > 1
                )
                    ? Say("an index cannot have this name. Rename it.")
                : series
                    .Values.Select(
                        (one, i) => Fault(one, i > 0 ? series.Values[i - 1].End : double.NegativeInfinity, isIndex)
                    )
                    .FirstOrDefault(found => found is not null);
            if (cause is not null)
            {
                throw fault(series, cause);
            }
        }

        if (
            Indices.Length > Limits.Series
            || Years.Last - Years.First is < 1 or >= Limits.Years
            || !Array.Exists(Catch.Values, one => one.Value > 0)
        )
        {
            throw fault(
                Catch,
                Say(
                    $"the data must have some catch, span from 2 to {Decimals(Limits.Years, 0)} years, and have at most {Limits.Series} indices."
                )
            );
        }

        static Message? Fault(TimedValue one, double lastEnd, bool isIndex) =>
            !(Math.Abs(one.Time) <= 1e4) ? Say("a value has no time, or one that is no year.")
            : !(Allowed.Positive.Holds(one.Value) || (one.Value == 0 && !isIndex))
                ? Say(
                    $"the value at {Plain(one.Time)} must be {(isIndex ? Allowed.Positive : Allowed.NotNegative).Words}."
                )
            : !Allowed.Cv.Holds(one.SdFactor) ? Say($"the sd factor at {Plain(one.Time)} must be above zero.")
            : isIndex ? null
            : one.Length is not (>= 1e-3 and <= 100)
                ? Say($"the interval at {Plain(one.Time)} must be from 0.001 to 100 years.")
            : one.Time < lastEnd - 1e-3
                ? Say(
                    $"the interval that starts at {Plain(one.Time)} overlaps the one before, which ends at {Plain(lastEnd)}."
                )
            : null;
    }
}

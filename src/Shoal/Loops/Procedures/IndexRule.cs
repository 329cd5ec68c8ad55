using Shoal.Data;

namespace Shoal.Loops.Procedures;

internal enum IndexRuleKind
{
    /// <summary>The last catch, times the recent index over that of the years before.</summary>
    Ratio,

    /// <summary>The last catch, times the index's yearly rate of change.</summary>
    Slope,

    /// <summary>The last catch, times the recent index over a target.</summary>
    Target,

    /// <summary>The catch of some reference years, times the recent index over theirs.</summary>
    HarvestRate,
}

/// <summary>A catch from the indices alone. With several, their signals are averaged on the log scale.</summary>
/// <param name="Kind">The signal.</param>
/// <param name="Indices">Those that it uses.</param>
/// <param name="Years">The latest years that make the recent index, or its slope.</param>
internal sealed record IndexRule(IndexRuleKind Kind, IReadOnlyList<string> Indices, int Years) : IProcedure
{
    public const int DefaultReferenceYears = 5;

    /// <summary>For a ratio, the years before those with which they are compared.</summary>
    public int YearsBefore { get; init; } = 3;

    /// <summary>The default is the last years that the first decision sees.</summary>
    public (int From, int To)? ReferenceYears { get; init; }

    /// <summary>As a multiple of the index of the reference years.</summary>
    public double Target { get; init; } = 1;

    /// <summary>The power to which the signal is raised.</summary>
    public double Gain { get; init; } = 1;

    public double Multiplier { get; init; } = 1;

    /// <summary>Takes the place of an earlier catch of zero.</summary>
    public double Reopening { get; init; }

    public Recommendation Recommend(Situation situation)
    {
        int last = situation.LastDataYear;
        int first = last - Years + 1;
        int firstSeen = situation.StartYear - (situation.Year - last);
        (int from, int to) = ReferenceYears ?? (firstSeen - DefaultReferenceYears + 1, firstSeen);
        double[] signals =
        [
            .. situation
                .Data.Indices.Where(index => Indices.Contains(index.Name))
                .Select(Signal)
                .Where(double.IsFinite),
        ];
        double earlier =
            Kind == IndexRuleKind.HarvestRate
                ? Mean(situation.CatchesSet, from, Math.Min(to, last))
                : situation.LastCatch;
        double scaled = earlier > 0 ? earlier : Reopening;

        // C = multiplier × earlier catch × exp(gain × mean signal), where a signal is the log of an index ratio or the slope of a log index.
        return signals.Length == 0
                ? Recommendation.Failed(
                    Say($"No index has enough values in the years that the rule needs, up to {Wording.Plain(last)}.")
                )
            : scaled == 0
                ? Recommendation.Failed(
                    Say("The catch that the rule scales is zero. Give it a min_catch to start from.")
                )
            : Multiplier * scaled * Math.Exp(Gain * signals.Average());

        double Signal(Series index) =>
            Kind switch
            {
                IndexRuleKind.Ratio => Math.Log(Mean(index, first, last) / Mean(index, first - YearsBefore, first - 1)),
                IndexRuleKind.Slope => Slope(index, first),
                _ => Math.Log(Mean(index, first, last) / (Target * Mean(index, from, to))),
            };
    }

    private static double Mean(Series series, int from, int to) =>
        series
            .ObservedYears.Where(year => year >= from && year <= to)
            .Select(year => series[year])
            .DefaultIfEmpty(double.NaN)
            .Average();

    /// <summary>The least-squares slope of the log index against the year.</summary>
    private static double Slope(Series index, int from)
    {
        int[] years = [.. index.ObservedYears.Where(year => year >= from)];
        double middle = years.DefaultIfEmpty().Average();
        return years.Sum(year => (year - middle) * Math.Log(index[year]))
            / years.Sum(year => (year - middle) * (year - middle));
    }
}

using Shoal.Numerics.Statistics;

namespace Shoal.Loops;

/// <summary>How a closed loop is judged. It changes no run.</summary>
/// <param name="Limit">The share of its target biomass below which a stock has breached its limit.</param>
/// <param name="Years">Those that count; null for all that the procedure manages.</param>
internal sealed record LoopMeasures(double Limit, (int From, int To)? Years)
{
    // Users' scripts rely on these names.
    public const string Green = "p_green";
    public const string LastGreen = "p_green_last";
    public const string Overfished = "p_overfished";
    public const string Overfishing = "p_overfishing";
    public const string Breach = "p_below_limit";
    public const string AnyBreach = "p_ever_below_limit";
    public const string WorstBreach = "p_below_limit_worst_year";
    public const string MeanCatch = "mean_catch";
    public const string CatchOverMsy = "mean_C_MSY";
    public const string Variability = "catch_variability";
    public const string Closed = "p_closed";
    public const string Shortfall = "mean_shortfall";
    public const string Biomass = "mean_B_Bmsy";
    public const string FinalBiomass = "final_B_Bmsy";
    public const string Fishing = "mean_F_Fmsy";
    public const string BiomassOverTarget = "mean_B_Btarget";
    public const string FinalOverTarget = "final_B_Btarget";
    public const string FishingOverTarget = "mean_F_Ftarget";
    public const string AboveFLimit = "p_above_f_limit";
    public const string Failures = "failure_rate";
    public const string StatusError = "status_error";

    public static readonly string[] All =
    [
        Green,
        LastGreen,
        Overfished,
        Overfishing,
        Breach,
        AnyBreach,
        WorstBreach,
        MeanCatch,
        CatchOverMsy,
        Variability,
        Closed,
        Shortfall,
        Biomass,
        FinalBiomass,
        Fishing,
        Failures,
        StatusError,
    ];

    /// <summary>Those that a loop has only with other targets than MSY's, or with a limit on F.</summary>
    public static readonly string[] OfTargets = [BiomassOverTarget, FinalOverTarget, FishingOverTarget, AboveFLimit];

    /// <summary>In the order of <see cref="Quadrant"/>.</summary>
    public static readonly string[] Quadrants = ["green", "orange", "yellow", "red"];

    /// <summary>The truth's. They have a limit on biomass only if the user chose one.</summary>
    public ReferencePoints Points { get; init; } = ReferencePoints.Usual;

    /// <summary>Such as "0.4 Bmsy".</summary>
    public string LimitLabel => (Points with { BLimit = Limit }).BLimitLabel;

    /// <summary>The name of a measure of one of several connected stocks.</summary>
    public static string OfStock(string measure, string stock) => $"{measure}[{stock}]";

    /// <summary>A year's place among the <see cref="Quadrants"/>, judged as in a projection.</summary>
    public static int Quadrant(LoopRecord run, int t) => KobeProbabilities.Quadrant(run.BStatus[t], run.FStatus[t]);

    /// <summary>The places in a record of the years that count.</summary>
    public int[] Counted(LoopRecord run) =>
        [
            .. Enumerable
                .Range(0, run.Catch.Length)
                .Where(t => Years is not var (from, to) || (run.FirstYear + t >= from && run.FirstYear + t <= to)),
        ];

    /// <summary>Those in which a breach counts. The first year's biomass is there before any procedure acts, and would hide their differences.</summary>
    public int[] AtRisk(LoopRecord run) => Counted(run) is var years && years is [0, _, ..] ? years[1..] : years;

    /// <summary>One replicate's measures. The worst year is known only from all the replicates.</summary>
    public OrderedDictionary<string, double> Of(LoopRecord run)
    {
        int[] years = Counted(run);
        int[] atRisk = AtRisk(run);
        double mean = years.Average(t => run.Catch[t]);

        // The decisions whose catches stand in those years.
        DecisionRecord[] decisions =
        [
            .. years
                .Select(t => run.Decisions.LastOrDefault(decision => decision.Year <= run.FirstYear + t))
                .OfType<DecisionRecord>()
                .Distinct(),
        ];
        double[] errors =
        [
            .. decisions
                .Select(decision => (decision.Status / run.BOverBmsy[decision.Year - run.FirstYear]) - 1)
                .Where(double.IsFinite),
        ];
        OrderedDictionary<string, double> all = new()
        {
            [Green] = Share(t => Quadrant(run, t) == 0),
            [LastGreen] = Quadrant(run, years[^1]) == 0 ? 1 : 0,
            [Overfished] = Share(t => Quadrant(run, t) >= 2),
            [Overfishing] = Share(t => Quadrant(run, t) % 2 == 1),
            [Breach] = Below(run.BStatus),
            [AnyBreach] = Below(run.BStatus) > 0 ? 1 : 0,
            [MeanCatch] = mean,
            [CatchOverMsy] = years.Average(t => run.Catch[t] / run.Msy[t]),

            // The mean of |C[t] - C[t-1]| over the mean catch.
            [Variability] =
                years.Length < 2 ? double.NaN
                : mean > 0 ? years.Skip(1).Average(t => Math.Abs(run.Catch[t] - run.Catch[t - 1])) / mean
                : 0,
            [Closed] = Share(t => run.CatchSet[t] == 0),
            [Shortfall] = years.Average(t => run.Shortfall[t]),
            [Biomass] = years.Average(t => run.BOverBmsy[t]),
            [FinalBiomass] = run.BOverBmsy[years[^1] + 1],
            [Fishing] = years.Average(t => run.FOverFmsy[t]),
            [Failures] = decisions.Select(decision => decision.Failure is null ? 0.0 : 1).DefaultIfEmpty().Average(),
            [StatusError] = errors.Length == 0 ? double.NaN : Ordering.Median(errors),
        };
        if (!Points.IsMsy)
        {
            all[BiomassOverTarget] = years.Average(t => run.BStatus[t]);
            all[FinalOverTarget] = run.BStatus[years[^1] + 1];
            all[FishingOverTarget] = years.Average(t => run.FStatus[t]);
        }

        if (Points.FLimit is double most)
        {
            all[AboveFLimit] = Share(t => run.FStatus[t] > KobeProbabilities.Rounding * most);
        }

        foreach (StockRecord stock in run.Stocks)
        {
            all[OfStock(Breach, stock.Name)] = Below(stock.BOverBmsy);
            all[OfStock(MeanCatch, stock.Name)] = years.Average(t => stock.Catch[t]);
        }

        return all;

        double Below(double[] status) =>
            atRisk.Count(t => KobeProbabilities.Rounding * status[t] < Limit) / (double)atRisk.Length;

        double Share(Func<int, bool> holds) => years.Count(holds) / (double)years.Length;
    }
}

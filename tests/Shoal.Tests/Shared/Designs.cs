using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Setup;

namespace Shoal.Tests.Shared;

/// <summary>
/// Small models with proper priors that between them use every option. Their observations are placeholders, which say only in
/// which years there are any; simulation fills them in.
/// </summary>
internal static class Designs
{
    private const int First = 2000;
    private const int Years = 22;
    private const int Last = First + Years - 1;

    /// <summary>A fishery that grows to somewhat above MSY, and is then cut back.</summary>
    private static readonly double[] Catches =
    [
        20,
        30,
        45,
        60,
        70,
        85,
        95,
        110,
        120,
        125,
        120,
        115,
        100,
        90,
        75,
        60,
        55,
        50,
        55,
        60,
        65,
        70,
    ];

    public static OrderedDictionary<string, ProductionModel> All { get; } =
        new()
        {
            ["schaefer"] = Basic(Observed("Survey", First + 3, Last, se: 0.12)),
            ["pella-through-fox"] = Basic(
                Observed("Early", First, First + 10),
                Observed("Late", First + 8, Last, gap: First + 14)
            ) with
            {
                M = Prior.LogNormal(1, 0.4),
                R = Prior.LogNormal(0.25, 0.3),
                Psi = Prior.Beta(9, 3),
                Plim = 0.4,
                Timing = 0.5,
                SameQ =
                [
                    ["Early", "Late"],
                ],
                Indices = new Dictionary<string, IndexSettings>
                {
                    ["Early"] = new() { Timing = 0.2, FixedSd = 0.15 },
                },
            },
            ["fletcher-schaefer"] = Basic(Observed("A", First + 6, Last), Observed("B", First + 10, Last, se: 0.1)) with
            {
                Curve = ProductionCurve.FletcherSchaefer,
                BmsyOverK = Prior.Beta(12, 16),
                StateDependentNoise = true,
                ProcessErrorFrom = First + 6,
                SameVariance =
                [
                    ["A", "B"],
                ],
                Indices = new Dictionary<string, IndexSettings> { ["B"] = new() { Q = 0.5 } },
            },
            ["hilborn-walters"] = Basic(Observed("CPUE", First, Last)) with
            {
                Z = Prior.Uniform(1, 4),
                K = Prior.Uniform(800, 1600),
                R = Prior.Gamma(12, 40),
                Psi = null,
                FirstBiomass = Prior.Normal(900, 150),
                Q = Prior.LogUniform(0.008, 0.012),
                ProcessVariance = Prior.LogNormal(0.005, 1).Truncate(upper: 0.02),
                IndexVariance = Prior.Gamma(2, 100),
                SoftBounds = new()
                {
                    BOverK = (0.05, 1.1),
                    ProcessSd = (0.04, 0.1),
                    Tau = (0, 0.18),
                    K = (900, 1400),
                },
            },
            ["unobserved-last-years"] = Basic(Observed("CPUE", First, First + 6)) with
            {
                SoftBounds = new(),
                CatchSdLog = 0.1,
                StateDependentNoise = true,
            },
            ["catch-error"] = Basic(Observed("CPUE", First + 2, Last)) with
            {
                Data = new StockData(
                    [new Series("Fleet", First, Catches.Select((value, t) => t is 0 or 16 or Years - 1 ? 0 : value))],
                    [Observed("CPUE", First + 2, Last)]
                ),
                CatchSdLog = 0.2,
                Timing = 0.5,
                Reporting =
                [
                    new()
                    {
                        From = First + 5,
                        To = First + 12,
                        Factor = Prior.LogNormal(1.2, 0.2),
                    },
                ],
            },
            ["under-reporting"] = Basic(Observed("CPUE", First, Last)) with
            {
                Curve = ProductionCurve.Fox,
                R = Prior.LogNormal(0.25, 0.3),
                CatchUnderReported = true,
                CatchSdLogByYear = new Series(
                    "sd",
                    First,
                    Enumerable
                        .Range(0, Years)
                        .Select(t =>
                            t < 12 ? 0.3
                            : t < 18 ? 0.1
                            : 0
                        )
                ),
            },
            ["catch-only"] = Basic() with
            {
                M = Prior.LogNormal(1.8, 0.2),
                Depletion =
                [
                    new()
                    {
                        Year = First,
                        Median = 0.85,
                        SdLog = 0.2,
                    },
                    new()
                    {
                        Year = First + 10,
                        Of = StatusRatio.FOverFmsy,
                        Median = 1.3,
                        SdLog = 0.4,
                    },
                    new()
                    {
                        Year = Last,
                        Of = StatusRatio.BOverBmsy,
                        Median = 1,
                        SdLog = 0.3,
                    },
                ],
            },
            ["observation-error"] = Basic(Observed("CPUE", First, Last)) with
            {
                ProcessVariance = 0,
                M = Prior.LogNormal(1.6, 0.3),
                Timing = 0.5,
            },
            ["observation-and-catch-error"] = Basic(Observed("CPUE", First, Last - 3)) with
            {
                ProcessVariance = 0,
                CatchSdLog = 0.15,
                Psi = null,
                FirstBiomass = Prior.LogNormal(900, 0.15),
            },
            ["life-history"] = Basic(Observed("CPUE", First, Last)) with
            {
                R = null,
                LifeHistory = new()
                {
                    GivesM = true,
                    NaturalMortality = Prior.LogNormal(0.25, 0.2),
                    Steepness = Prior.Beta(15, 5).Truncate(0.2),
                    AgeAtMaturity = Prior.Uniform(3, 5),
                    MaxAge = 20,
                    GrowthRate = 0.25,
                    BmsyOverKSd = 0.05,
                },
            },
            ["effort"] = WithAuxiliary(AuxiliaryType.Effort, lag: 1) with { CatchSdLog = 0.1 },
            ["total-mortality"] = WithAuxiliary(AuxiliaryType.TotalMortality, lag: 3),
            ["fishing-mortality"] = WithAuxiliary(AuxiliaryType.FishingMortality, lag: 2) with { CatchSdLog = 0.1 },
            ["relative-fishing"] = WithAuxiliary(AuxiliaryType.FOverFmsy, lag: 0) with
            {
                M = Prior.LogNormal(1.8, 0.2),
            },
            ["relative-biomass"] = WithAuxiliary(AuxiliaryType.BOverBmsy, lag: 0) with
            {
                M = Prior.LogNormal(1.8, 0.2),
            },
            ["depletion-series"] = WithAuxiliary(AuxiliaryType.BOverK, lag: 1),
            ["covariance"] = Basic(Correlated("Logbooks"), Observed("Survey", First + 12, Last, se: 0.2)) with
            {
                Timing = 0.5,
            },
            ["covariance-no-process-error"] = Basic(Correlated("Logbooks")) with { ProcessVariance = 0 },
        };

    /// <summary>A design with its defaults filled in and data drawn from its prior, beside the truth behind them.</summary>
    public static (ProductionModel Model, World Truth) Simulated(ProductionModel design, RandomStream random)
    {
        ProductionModel filled = ModelDefaults.Fill(design);
        var plain = new PlainModel(filled);
        World truth = plain.DrawWorld(random);
        return (filled with { Data = plain.Observe(truth, random) }, truth);
    }

    public static ProductionModel Simulated(string name, int seed = 1) =>
        Simulated(All[name], new RandomStream(seed)).Model;

    public static Series Observed(string name, int from, int to, double se = 0, int gap = 0) =>
        new(
            name,
            from,
            Enumerable.Range(from, to - from + 1).Select(year => year == gap ? double.NaN : 1),
            se > 0 ? Enumerable.Range(from, to - from + 1).Select(year => se * (1 + (year % 3 / 3.0))) : null
        );

    /// <summary>With an error that all years share, one that fades from year to year, and a gap.</summary>
    private static Series Correlated(string name) =>
        Series.Correlated(
            name,
            First + 4,
            Enumerable.Range(First + 4, Years - 4).Select(year => year == First + 9 ? double.NaN : 1),
            (year, other) =>
                0.02 + (0.04 * Math.Pow(0.8, Math.Abs(year - other))) + (year == other ? 0.002 * (year % 3) : 0)
        );

    private static ProductionModel Basic(params Series[] indices) =>
        new(new StockData([new Series("Fleet", First, Catches)], indices))
        {
            K = Prior.LogNormal(1100, 0.25),
            R = Prior.LogNormal(0.4, 0.3),
            Psi = Prior.LogNormal(0.85, 0.12),
            Q = Prior.LogNormal(0.01, 0.7),
            ProcessVariance = Prior.InverseGamma(4, 0.015),
            IndexVariance = Prior.InverseGamma(3, 0.03),
            FixedSd = 0.05,
        };

    private static ProductionModel WithAuxiliary(AuxiliaryType type, int lag) =>
        Basic() with
        {
            Data = new StockData(
                [new Series("Fleet", First, Catches)],
                [Observed("CPUE", First + 14, Last)],
                [Observed("One", First, Last - 4, se: 0.1), Observed("Two", First + 10, Last)]
            ),
            Auxiliary = new()
            {
                Type = type,
                Lag = lag,
                Variance = Prior.InverseGamma(3, 0.03),
                Scale = type == AuxiliaryType.Effort ? Prior.LogNormal(500, 0.5) : null,
            },
        };
}

using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>Models that between them use every option for connected stocks and for the environment.</summary>
internal static class Connections
{
    public const int First = 2000;
    public const int Years = 22;

    public static Series Warmth { get; } =
        new(
            "SST",
            First - 2,
            Enumerable.Range(0, Years + 2).Select(t => 12 + Math.Sin(1.3 * t) + (0.5 * Math.Cos(0.4 * t)))
        );

    public static ProductionModel One { get; } =
        new(
            new StockData(
                [Yearly("Fleet", t => 60 + (35 * Math.Sin(t / 4.0)))],
                [Yearly("Survey", t => 7 + Math.Cos(t / 4.0) + (0.5 * Math.Sin(2.1 * t)))]
            )
        )
        {
            K = Prior.LogNormal(1000, 0.15),
            R = Prior.LogNormal(0.45, 0.15),
            Psi = Prior.LogNormal(0.8, 0.08),
            Q = Prior.LogNormal(0.01, 0.3),
            ProcessVariance = 0.003,
            IndexVariance = 0,
            FixedSd = 0.1,
            Curve = ProductionCurve.Schaefer,
            SoftBounds = new(),
        };

    public static ProductionModel Two { get; } =
        One with
        {
            Data = new StockData(
                [
                    Yearly("north", t => 40 + (20 * Math.Sin(t / 3.0))),
                    Yearly("south", t => 60 + (35 * Math.Cos(t / 4.0))),
                ],
                [
                    Yearly("north", t => 7 + Math.Cos(t / 3.0) + (0.5 * Math.Sin(2.1 * t))),
                    Yearly("south", t => 8 - Math.Sin(t / 4.0) + (0.6 * Math.Cos(1.7 * t))),
                ]
            ),
            ProcessVariance = Prior.InverseGamma(6, 0.02),
            Stocks =
            [
                new() { Name = "north", K = Prior.LogNormal(900, 0.15) },
                new() { Name = "south", R = Prior.LogNormal(0.35, 0.15) },
            ],
        };

    public static OrderedDictionary<string, ProductionModel> All { get; } =
        new()
        {
            ["exchange"] = Two with
            {
                Flows =
                [
                    Flow("north", "south", Prior.Uniform(0, 0.3)),
                    new()
                    {
                        From = "south",
                        To = "north",
                        RateByYear = Yearly("rate", t => 0.02 + (0.004 * t)),
                    },
                ],
                CatchSdLog = 0.1,
            },
            ["shared"] = Two with
            {
                Curve = ProductionCurve.PellaTomlinson,
                M = Prior.LogNormal(1.5, 0.2),
                Shared = SharedParameters.Shape | SharedParameters.ProcessVariance | SharedParameters.First,
                ProcessAutocorrelation = SignedPrior.Normal(0.3, 0.3),
                StateDependentNoise = true,
                Flows = [Flow("north", "south", 0.08)],
                Depletion =
                [
                    new()
                    {
                        Stock = "south",
                        Year = 2015,
                        Median = 0.7,
                        SdLog = 0.2,
                    },
                ],
            },
            ["three-summed"] = One with
            {
                K = Prior.LogNormal(350, 0.15),
                Timing = 0.5,
                Stocks =
                [
                    new()
                    {
                        Name = "a",
                        Share = 0.2,
                        Indices = ["Survey"],
                    },
                    new()
                    {
                        Name = "b",
                        Share = Yearly("b", t => 0.3 + (0.005 * t)),
                        Indices = ["Survey"],
                    },
                    new()
                    {
                        Name = "c",
                        Fleets = ["Fleet"],
                        Indices = ["Survey"],
                    },
                ],
                Flows =
                [
                    Flow("a", "b", Prior.Uniform(0, 0.15)),
                    Flow("a", "c", Prior.Uniform(0, 0.15)),
                    Flow("c", "a", 0.05),
                ],
            },
            ["exchange-without-process-error"] = Two with
            {
                ProcessVariance = 0,
                Flows = [Flow("north", "south", Prior.Uniform(0, 0.2)), Flow("south", "north", 0.05)],
                Covariates =
                [
                    new()
                    {
                        Values = Warmth,
                        On = CovariateTarget.K,
                        Only = "south",
                        Effect = SignedPrior.Normal(0, 0.1),
                    },
                ],
            },
            ["covariates"] = One with
            {
                Covariates =
                [
                    new()
                    {
                        Values = Warmth,
                        On = CovariateTarget.R,
                        Lag = 1,
                        Effect = SignedPrior.Normal(0, 0.3),
                    },
                    new()
                    {
                        Values = Warmth,
                        On = CovariateTarget.K,
                        Effect = SignedPrior.Normal(0, 0.1),
                    },
                    new()
                    {
                        Values = Warmth,
                        On = CovariateTarget.Q,
                        Lag = 2,
                        Effect = SignedPrior.Normal(0, 0.1),
                    },
                ],
                ProcessAutocorrelation = SignedPrior.Uniform(-0.3, 0.8),
                Indices = new Dictionary<string, IndexSettings>
                {
                    ["Survey"] = new()
                    {
                        QTrend = SignedPrior.Normal(0, 0.01),
                        QWalkVariance = Prior.LogNormal(0.001, 0.5),
                    },
                },
            },
            ["covariates-on-fletcher"] = One with
            {
                Curve = ProductionCurve.FletcherSchaefer,
                BmsyOverK = 0.6,
                Plim = 0.3,
                Covariates =
                [
                    new()
                    {
                        Values = Warmth,
                        On = CovariateTarget.K,
                        Effect = SignedPrior.Normal(0, 0.1),
                    },
                    new() { Values = Warmth, On = CovariateTarget.R },
                ],
            },
        };

    public static Series Yearly(string name, Func<int, double> value) =>
        new(name, First, Enumerable.Range(0, Years).Select(value));

    public static Flow Flow(string from, string to, Prior rate) =>
        new()
        {
            From = from,
            To = to,
            Rate = rate,
        };
}

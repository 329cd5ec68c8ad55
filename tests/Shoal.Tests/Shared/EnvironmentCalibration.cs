using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>Calibration of the covariates' effects, the drift in q and the autocorrelation, against a simulator that shares no code with the model.</summary>
internal static class EnvironmentCalibration
{
    public static readonly string[] Names =
    [
        "beta_r[SST lag 1]",
        "beta_K[SST]",
        "beta_q[SST lag 2]",
        "q_trend[Survey]",
        "sigma_q[Survey]",
        "rho_proc",
        "K",
        "r",
    ];

    /// <summary>For each quantity, its ranks and the correlation of its posterior medians with its truths.</summary>
    public static (RankTest Test, double Correlation)[] Run(int replicates)
    {
        (double Truth, double Median, int Rank)[][] runs = Workers.Map(
            replicates,
            Environment.ProcessorCount,
            replicate =>
            {
                (ProductionModel model, double[] truths) = Simulate(new RandomStream(7, replicate));
                ProductionFit fit = (
                    model with
                    {
                        Sampler = new()
                        {
                            Chains = 1,
                            Draws = 600,
                            Seed = replicate,
                        },
                    }
                ).Fit(new RunOptions { Threads = 1 });
                return Names
                    .Zip(truths, (name, truth) =>
                        (truth, fit.Quantities[name].Median, Calibration.Rank(truth, fit.Quantities[name].Draws.Span))
                    )
                    .ToArray();
            }
        );
        return
        [
            .. Names.Select(
                (name, j) =>
                    (
                        new RankTest(name, [.. runs.Select(run => run[j].Rank)]),
                        MathNet.Numerics.Statistics.Correlation.Pearson(
                            runs.Select(run => run[j].Truth),
                            runs.Select(run => run[j].Median)
                        )
                    )
            ),
        ];
    }

    private static (ProductionModel Model, double[] Truths) Simulate(RandomStream random)
    {
        ProductionModel model = Connections.All["covariates"];
        double onR = 0.3 * random.Normal();
        double onK = 0.1 * random.Normal();
        double onQ = 0.1 * random.Normal();
        double trend = 0.01 * random.Normal();
        double walkSd = Math.Sqrt(Around(0.001, 0.5));
        double rho = random.Uniform(-0.3, 0.8);
        double k = Around(1000, 0.15);
        double r = Around(0.45, 0.15);
        double q = Around(0.01, 0.3);
        double sd = Math.Sqrt(0.003);
        double error = sd * random.Normal();
        double biomass = k * Around(0.8, 0.08) * Math.Exp(error);
        double walk = 0;
        var index = new double[Connections.Years];
        for (int t = 0; t < index.Length; t++)
        {
            index[t] = q * Math.Exp((onQ * X(t, 2)) + (trend * t) + walk) * Around(biomass, 0.1);
            double production = r * Math.Exp(onR * X(t, 1)) * biomass * (1 - (biomass / (k * Math.Exp(onK * X(t, 0)))));
            error = (rho * error) + (sd * Math.Sqrt(1 - (rho * rho)) * random.Normal());
            walk = walk + (walkSd * random.Normal());
            biomass =
                Math.Max(biomass + production - model.Data.TotalCatch(Connections.First + t), 0.001 * k)
                * Math.Exp(error);
        }

        return (
            model with
            {
                Data = new StockData(model.Data.Catches, [new Series("Survey", Connections.First, index)]),
            },
            [onR, onK, onQ, trend, walkSd, rho, k, r]
        );

        double Around(double median, double sdLog) => median * Math.Exp(sdLog * random.Normal());
    }

    private static double X(int t, int lag)
    {
        double[] values =
        [
            .. Enumerable.Range(Connections.First - lag, Connections.Years).Select(year => Connections.Warmth[year]),
        ];
        return (values[t] - values.Average()) / MathNet.Numerics.Statistics.Statistics.StandardDeviation(values);
    }
}

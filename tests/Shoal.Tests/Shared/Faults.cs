using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>
/// A stock of 40 years with two indices, simulated by <see cref="PlainModel"/> from the priors that it is then fitted with, and the
/// same with one thing wrong.
/// </summary>
internal static class Faults
{
    public const string Sound = "sound";
    public const string Exact = "sound, with known observation error and no process error";
    public const string Poor = "sound, with one noisy index of 15 years";

    private const int First = 1981;
    private const int Last = 2020;

    private static readonly ProductionModel Design = new(
        new StockData(
            [
                new Series(
                    "Fleet",
                    First,
                    Enumerable
                        .Range(0, Last - First + 1)
                        .Select(t => Math.Round(45 + (95 * Math.Exp(-Math.Pow((t - 16) / 8.0, 2)))))
                ),
            ],
            [Designs.Observed("Survey", First + 8, Last, se: 0.08), Designs.Observed("CPUE", First + 2, Last, se: 0.06)]
        )
    )
    {
        K = Prior.LogNormal(1100, 0.3),
        R = Prior.LogNormal(0.35, 0.3),
        Psi = Prior.LogNormal(0.9, 0.1),
        Q = Prior.LogNormal(0.01, 2),
        ProcessVariance = Prior.InverseGamma(4, 0.01),
        IndexVariance = Prior.InverseGamma(2, 0.01),
    };

    /// <summary>Each fault, with the checks that look for it.</summary>
    public static OrderedDictionary<string, (Func<RandomStream, ProductionModel> Make, string[] Checks)> All { get; } =
        new()
        {
            [Sound] = (random => Designs.Simulated(Design, random).Model, []),
            [Exact] = (
                random => Designs.Simulated(Design with { ProcessVariance = 0, IndexVariance = 0.005 }, random).Model,
                []
            ),
            [Poor] = (
                random =>
                    Designs
                        .Simulated(
                            Design with
                            {
                                Data = new(Design.Data.Catches, [Designs.Observed("Survey", Last - 14, Last, se: 0.3)]),
                            },
                            random
                        )
                        .Model,
                []
            ),
            ["q of one index rises 3% a year"] = (
                random => Scaled(Typical(random), (index, year) => index == "CPUE" ? 0.03 * (year - First) : 0),
                ["runs_test[CPUE]", "predictive_trend", "osa_bias", "osa_autocorrelation"]
            ),
            ["q of both rises 25% a year from 2015"] = (
                random => Scaled(Typical(random), (_, year) => 0.25 * Math.Max(0, year - 2014)),
                ["mohn_rho_MSY", "forecast_rho_B", "forecast_rho_F", "peels_outside_interval", "mase", "mase[CPUE]"]
            ),
            ["q of both triples in 2020"] = (
                random =>
                    Scaled(Typical(random), (_, year) => year == Last ? Math.Log(3) : 0) with
                    {
                        IndexVariance = 0,
                    },
                ["mohn_rho_B", "mohn_rho_F"]
            ),
            ["q of both falls 20% a year from 2012, with no process error"] = (
                random =>
                    Scaled(Typical(random), (_, year) => -0.2 * Math.Max(0, year - 2011)) with
                    {
                        ProcessVariance = 0,
                    },
                ["mohn_rho_B_Bmsy", "mohn_rho_F_Fmsy", "forecast_rho_B_Bmsy", "forecast_rho_F_Fmsy"]
            ),
            ["q of both halves each year from 2015, under a vague process variance"] = (
                random =>
                    Scaled(Typical(random), (_, year) => -0.7 * Math.Max(0, year - 2014)) with
                    {
                        ProcessVariance = Prior.InverseGamma(0.001, 0.001),
                        SoftBounds = new(),
                        FixedSd = 0.6,
                    },
                ["mohn_rho_process_deviation"]
            ),
            ["the indices have a weight of 20"] = (
                random =>
                    Typical(random) with
                    {
                        ProcessVariance = 0,
                        Indices = Design.Data.Indices.ToDictionary(
                            index => index.Name,
                            _ => new IndexSettings { Weight = 20 }
                        ),
                    },
                ["self_test_coverage"]
            ),
            ["a depletion prior contradicts the indices"] = (
                random =>
                    Typical(random) with
                    {
                        IndexVariance = 0.1,
                        ProcessVariance = 0.01,
                        Depletion =
                        [
                            new()
                            {
                                Year = Last,
                                Median = 0.08,
                                SdLog = 0.15,
                            },
                        ],
                    },
                ["self_test_bias"]
            ),
            ["one index falls 6% a year against the other"] = (
                random => Scaled(Typical(random), (index, year) => index == "Survey" ? -0.06 * (year - First) : 0),
                ["drop_index", "rmse", "runs_test[Survey]", "mase[Survey]"]
            ),
            ["the prior for r is a third of the truth"] = (
                random => Typical(random) with { R = Prior.LogNormal(0.35 / 3, 0.2) },
                ["prior_conflict", "prior_sensitivity"]
            ),
            ["the prior for K is a third of the truth"] = (
                random => Typical(random) with { K = Prior.LogNormal(1100 / 3.0, 0.15) },
                ["prior_conflict", "prior_predictive"]
            ),
            ["the prior for r is very narrow"] = (
                random => Typical(random) with { R = Prior.LogNormal(0.35, 0.002) },
                ["prior_posterior_ks[r]"]
            ),
            ["the observation error is understated"] = (
                random => Scaled(Typical(random), (_, _) => 0.15 * random.Normal()) with { IndexVariance = 0 },
                ["sdnr", "posterior_predictive"]
            ),
            ["one value is ten times too large"] = (
                random => Scaled(Typical(random), (index, year) => (index, year) == ("CPUE", 2000) ? Math.Log(10) : 0),
                ["osa_normality", "pareto_k"]
            ),
            ["a poor regime costs 15% a year from 2005"] = (Regime, ["process_trend", "process_autocorrelation"]),
        };

    /// <summary>The truth at the medians of the priors.</summary>
    private static ProductionModel Middle =>
        Design with
        {
            K = 1100,
            R = 0.35,
            Psi = 0.9,
            Q = 0.01,
            ProcessVariance = 0.0025,
            IndexVariance = 0.005,
        };

    private static ProductionModel Typical(RandomStream random) =>
        Design with
        {
            Data = Designs.Simulated(Middle, random).Model.Data,
        };

    private static ProductionModel Scaled(ProductionModel model, Func<string, int, double> logFactor) =>
        model with
        {
            Data = model.Data.WithObservations((series, year) => series[year] * Math.Exp(logFactor(series.Name, year))),
        };

    private static ProductionModel Regime(RandomStream random)
    {
        (ProductionModel model, World truth) = Designs.Simulated(Middle with { K = 1400 }, random);
        var plain = new PlainModel(model);
        for (int t = 2005 - First; t < truth.Depletion.Count; t++)
        {
            truth.Depletion[t] = plain.Median(truth, t) * Math.Exp((0.05 * random.Normal()) - 0.15);
        }

        return Design with
        {
            Data = plain.Observe(truth, random),
        };
    }
}

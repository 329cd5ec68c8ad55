using Shoal.Cpue;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>How well CPUE models find a known index, and how near Vecchia's likelihood comes to the exact one.</summary>
internal static class RecoveryBench
{
    public static void Run(int replicates)
    {
        Fishery patchy = new();
        Fishery even = new() { Nugget = 1 };
        Fishery blank = new() { Nugget = 1, HasZeros = true };
        (string Logbooks, string Model, Fishery Fishery, Func<CpueModel, CpueModel> Change)[] cases =
        [
            ("Correlated", "lognormal, exponential", patchy, model => model),
            ("Correlated", "the same by REML", patchy, model => model with { Reml = true }),
            ("Correlated", "lognormal, no correlation", patchy, Plain),
            ("Correlated, on a 0.25° grid", "lognormal, exponential", patchy with { Grain = 0.25 }, model => model),
            ("Correlated, with zeros", "delta-lognormal, exponential", patchy with { HasZeros = true }, model =>
                model with
                {
                    Family = CpueFamily.DeltaLognormal,
                }
            ),
            ("Independent", "lognormal", even, Plain),
            ("Independent", "gamma", even, model => Plain(model) with { Family = CpueFamily.Gamma }),
            ("Independent, with zeros", "delta-gamma", blank, model =>
                Plain(model) with
                {
                    Family = CpueFamily.DeltaGamma,
                }
            ),
            ("Independent, with zeros", "Tweedie", blank, model => Plain(model) with { Family = CpueFamily.Tweedie }),
            ("Independent, better vessels join", "lognormal", even with { Renewal = 0.3 }, Plain),
            ("Independent, better vessels join", "lognormal, vessel fixed", even with { Renewal = 0.3 }, model =>
                Plain(model) with
                {
                    Formula = $"catch / effort ~ {Fishery.Terms} + vessel",
                }
            ),
        ];
        Measure.Header("Logbooks", "Model", "95% intervals cover", "RMS log error", "Of the nominal CPUE", "Drift");
        foreach ((string logbooks, string name, Fishery fishery, Func<CpueModel, CpueModel> change) in cases)
        {
            var found = Recovery.Of(fishery, change, replicates);
            Measure.Row(
                logbooks,
                name,
                $"{Decimals(100 * found.Coverage, 1)}%",
                Decimals(found.Error, 3),
                Decimals(found.NominalError, 3),
                Decimals(found.Drift, 3)
            );
        }

        static CpueModel Plain(CpueModel model) => model with { Correlation = SpatialCorrelation.None };
    }

    public static void RunVecchia(int seeds)
    {
        Measure.Header("Years", "Range", "Nugget", "Largest error of the index", "Of the CV");
        foreach (
            (int years, double range, double nugget) in new[]
            {
                (14, 0.4, 0.25),
                (4, 0.4, 0.25),
                (4, 1, 0.6),
                (2, 0.15, 0.05),
                (2, 0.4, 0.25),
                (2, 1, 0.6),
                (2, 0.4, 0.85),
            }
        )
        {
            var fishery = new Fishery
            {
                Range = range,
                Nugget = nugget,
                PerYear = 2 + (5000 / years),
            };
            (double Index, double Cv)[] errors =
            [
                .. Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        Recovery.VecchiaErrors(
                            Recovery.Model(
                                (fishery with { Abundance = fishery.Abundance[..years] }).Simulate(seed)[..5000]
                            )
                        )
                    ),
            ];
            Measure.Row(
                Plain(years),
                Plain(range),
                Plain(nugget),
                $"{Decimals(100 * errors.Max(error => error.Index), 2)}%",
                $"{Decimals(100 * errors.Max(error => error.Cv), 2)}%"
            );
        }
    }
}

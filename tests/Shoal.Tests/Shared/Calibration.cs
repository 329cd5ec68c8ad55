using MathNet.Numerics;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>How the true values of one quantity ranked among their posterior draws.</summary>
/// <param name="Quantity">Its name.</param>
/// <param name="Ranks">For each replicate, how many of <see cref="Calibration.Draws"/> draws were below the truth.</param>
internal sealed record RankTest(string Quantity, int[] Ranks)
{
    /// <summary>Pearson's test of equal counts in bins of the ranks.</summary>
    public double PValue(int bins)
    {
        double expected = (double)Ranks.Length / bins;
        double statistic = Enumerable
            .Range(0, bins)
            .Sum(bin =>
                Math.Pow(Ranks.Count(rank => rank * bins / (Calibration.Draws + 1) == bin) - expected, 2) / expected
            );
        return SpecialFunctions.GammaUpperRegularized((bins - 1) / 2.0, statistic / 2);
    }

    /// <summary>The share of replicates whose central 90% interval held the truth.</summary>
    public double Coverage => Ranks.Count(rank => rank is >= 5 and < 95) / (double)Ranks.Length;
}

/// <summary>
/// Simulation-based calibration (Talts et al. 2018): draw a truth from the prior, simulate data, fit them, and rank the truth among
/// the draws. The ranks are uniform if the density and the sampler are both right.
/// </summary>
internal static class Calibration
{
    public const int Draws = 99;

    /// <summary>Every replicate counts, whether its fit converged or not.</summary>
    public static (RankTest[] Tests, int Converged) Run(string design, int replicates, SamplerSettings sampler) =>
        Run(Designs.All[design], design, replicates, sampler);

    /// <summary>The same for any design. Its name seeds its truths, so adding or moving a design changes no other.</summary>
    public static (RankTest[] Tests, int Converged) Run(
        ProductionModel design,
        string name,
        int replicates,
        SamplerSettings sampler
    )
    {
        long seed = RandomStream.SeedOf(sampler.Seed, name);
        (Dictionary<string, int> Ranks, bool Converged)[] runs = Workers.Map(
            replicates,
            Environment.ProcessorCount,
            replicate =>
            {
                (ProductionModel model, World truth) = Designs.Simulated(design, new RandomStream(seed, replicate));
                ProductionFit fit = (
                    model with
                    {
                        Sampler = sampler with { Seed = (sampler.Seed * 1_000_000) + replicate },
                    }
                ).Fit(new RunOptions { Threads = 1 });
                return (
                    Truths(model, truth, fit)
                        .Where(entry => entry.Draws.Span.ContainsAnyExcept(entry.Draws.Span[0]))
                        .ToDictionary(entry => entry.Name, entry => Rank(entry.Truth, entry.Draws.Span)),
                    fit.Converged
                );
            }
        );
        return (
            [
                .. runs[0]
                    .Ranks.Keys.Select(quantity => new RankTest(
                        quantity,
                        [.. runs.Select(run => run.Ranks[quantity])]
                    )),
            ],
            runs.Count(run => run.Converged)
        );
    }

    public static int Rank(double truth, ReadOnlySpan<double> draws)
    {
        int below = 0;
        for (int i = 0; i < Draws; i++)
        {
            below += draws[i * draws.Length / Draws] < truth ? 1 : 0;
        }

        return below;
    }

    private static IEnumerable<(string Name, double Truth, ReadOnlyMemory<double> Draws)> Truths(
        ProductionModel model,
        World world,
        ProductionFit fit
    )
    {
        var plain = new PlainModel(model);
        int last = model.Data.YearCount - 1;
        int middle = last / 2;
        IEnumerable<(string Name, double Truth)> named =
        [
            ("K", world.K),
            ("r", plain.R(world)),
            ("m", plain.M(world)),
            ("psi", plain.Psi(world)),
            ("sigma_proc", Math.Sqrt(world.ProcessVariance)),
            ("MSY", plain.Fmsy(world) * plain.Bmsy(world)),
            ("B_Bmsy_last", plain.Status(world, StatusRatio.BOverBmsy, last)),
            ("F_Fmsy_last", plain.Status(world, StatusRatio.FOverFmsy, last)),
            .. model.Data.Indices.SelectMany(index =>
                new[]
                {
                    ($"q[{index.Name}]", world.Scales[index.Name]),
                    ($"tau[{index.Name}]", Math.Sqrt(world.Variances[index.Name])),
                }
            ),
            .. model
                .Data.Auxiliary.Take(1)
                .SelectMany(series =>
                    new[]
                    {
                        ($"scale[{series.Name}]", world.Scales[series.Name]),
                        ("eta", Math.Sqrt(world.Variances[series.Name])),
                    }
                ),
            .. model.Reporting.Zip(world.Factors, (period, factor) =>
                ($"reporting[{period.From}-{period.To}]", factor)
            ),
        ];
        return
        [
            .. named.Select(entry => (entry.Name, entry.Truth, fit.Quantities[entry.Name].Draws)),
            ("B_K_middle", world.Depletion[middle], fit.Draws.Yearly("B_K", null, middle)),
            ("catch_middle", plain.Catch(world, middle), fit.Draws.Yearly("catch", null, middle)),
            // The deviance depends on the data too, so it notices a fit that ignores some of them.
            ("deviance", plain.Deviance(world, model.Data), fit.Criteria?.Deviance.Draws ?? new double[1]),
        ];
    }
}

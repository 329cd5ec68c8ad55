using Shoal.AgeStructured;
using Shoal.AgeStructured.Simulation;

namespace Shoal.Tests.Shared;

/// <summary>Age-structured stocks that are fitted with the model that made them, and the small one with one thing wrong.</summary>
internal static class AgeFaults
{
    public const string Sound = "sound, of any design";
    public const string Small = "sound, with one fleet and one survey";

    /// <summary>Each fault, with the checks that look for it.</summary>
    public static OrderedDictionary<
        string,
        (Func<RandomStream, AgeStructuredModel> Make, string[] Checks)
    > All { get; } =
        new()
        {
            [Sound] = (random => AnyDesign(random, "corrected"), []),
            ["the same under ASAP's likelihood, with its errors"] = (random => AnyDesign(random, "asap"), []),
            [Small] = (random => Typical(random), []),
            ["the sample sizes are five times too large"] = (
                random =>
                    Typical(random)
                        .WithData(
                            (_, _, data) => data with { SampleSizes = [.. data.SampleSizes.Select(size => 5 * size)] }
                        ),
                ["age_sdnr", "francis", "mcallister_ianelli"]
            ),
            ["three quarters of the catch go unreported from 2013"] = (
                random => Scaled(Typical(random), SeriesKind.Catch, y => y > 11 ? 0.25 : 1),
                ["sdnr", "peels_outside_interval"]
            ),
            ["q of the survey rises 15% a year from 2013"] = (
                random => Scaled(Typical(random), SeriesKind.Index, y => Math.Exp(0.15 * Math.Max(0, y - 11))),
                ["mase", "forecast_rho_ssb", "mohn_rho_MSY", "self_test_coverage"]
            ),
            ["the fleet selects fish a year younger from 2011"] = (
                random =>
                    Typical(
                        random,
                        "selectivity.Late={ a50 = { start = 2.2 }, spread = { start = 0.6 } }",
                        "fleets.Trawl.selectivity={ 2001 = 'Trawl', 2011 = 'Late' }"
                    ),
                ["mean_age_runs"]
            ),
            ["M is twice what the model takes it to be"] = (
                random => Typical(random, "biology.natural_mortality=0.5"),
                ["profile[M_multiple]"]
            ),
        };

    private static AgeStructuredModel AnyDesign(RandomStream random, string likelihood) =>
        AgeStocks
            .Simulate(AgeStocks.Random((int)random.Uniform(1, 1e6)), 1, Seed(random), $"likelihood={likelihood}")
            .Aged;

    /// <summary>The small model, with data from a truth that has these changes.</summary>
    private static AgeStructuredModel Typical(RandomStream random, params string[] changes)
    {
        string seed = Seed(random);
        return AgeSimulator.Adopt(
            AgeStocks.Simulate(AgeStocks.Small, 1, seed).Aged,
            AgeStocks.Simulate(AgeStocks.Small, 1, [seed, .. changes]).Aged
        );
    }

    private static string Seed(RandomStream random) => $"sampler.seed={Wording.Plain((int)random.Uniform(1, 1e6))}";

    private static AgeStructuredModel Scaled(AgeStructuredModel model, SeriesKind scaled, Func<int, double> factor) =>
        model.WithData(
            (kind, _, data) =>
                kind == scaled ? data with { Totals = [.. data.Totals.Select((total, y) => total * factor(y))] } : data
        );
}

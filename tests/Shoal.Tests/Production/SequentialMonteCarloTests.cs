using System.Text.Json;
using Shoal.Production;

namespace Shoal.Tests.Production;

public class SequentialMonteCarloTests
{
    [Fact]
    public void It_finds_the_chaotic_Illex_posterior_and_warns_of_it()
    {
        Needs.Shared();
        JsonElement expected = JsonElement.Parse(
            File.ReadAllText(Repository.Reference("production", "illex", "expected.json"))
        );
        ProductionFit fit = Repository.ReferenceModel("illex").Fit();
        Assert.True(fit.Converged);
        Assert.All(["K", "r", "MSY", "B_Bmsy_last", "F_Fmsy_last"], name =>
            Assert.InRange(
                fit.Quantities[name].Median,
                expected.Number("quantities", name, "q25"),
                expected.Number("quantities", name, "q75")
            )
        );
        Assert.All([1, 2], bound =>
        {
            double mass = expected.Number("conditional", $"r_below_{bound}", "posterior_mass");
            Assert.Equal(
                mass,
                fit.Draws["r"].Count(r => r < bound) / (double)fit.Draws.Count,
                3 * Math.Sqrt(mass * (1 - mass) / fit.Draws.Run.LeastEss)
            );
        });
        Assert.Contains(fit.Warnings, warning => warning.Contains("the dynamics oscillate"));
    }

    [Fact]
    public void On_a_smooth_posterior_it_agrees_with_the_chains_whatever_the_threads()
    {
        ProductionModel model = Connections.One with { ProcessVariance = 0, Psi = 0.8, Q = 0.01 };
        ProductionModel islands = model with { Sampler = new() { Method = SamplerMethod.Smc } };
        ProductionFit expected = model.Fit();
        ProductionFit actual = islands.Fit();
        Assert.Equal((0, true, true), (expected.Draws.Run.Islands, actual.Draws.Run.Islands > 0, actual.Converged));
        Assert.All(["K", "r", "B_Bmsy_last"], name =>
        {
            PosteriorSummary one = expected.Quantities[name];
            PosteriorSummary other = actual.Quantities[name];
            Assert.Equal(one.Mean, other.Mean, 4 * double.Hypot(one.McseMean(), other.McseMean()));
            AssertClose(one.Sd, other.Sd, 0.15);
        });
        Assert.Equal(actual.Draws["K"], islands.Fit(new RunOptions { Threads = 1 }).Draws["K"]);
    }

    [Fact]
    public void It_is_refused_for_a_model_with_process_error() =>
        Assert.Contains(
            "smc is for models with no process error",
            Assert
                .Throws<InputException>(() =>
                    (Connections.One with { Sampler = new() { Method = SamplerMethod.Smc } }).Fit()
                )
                .Message
        );
}

using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Tests.Loops;

public class LateIndexLoopTests
{
    [
        Theory,
        InlineData("covariates", 0),
        InlineData("covariates", 0.5),
        InlineData("exchange", 0.5),
        InlineData("covariance", 0.5)
    ]
    public void An_index_value_after_the_last_catch_is_that_year_s_observation(string design, double timing)
    {
        ProductionModel model = LateIndex.Of(
            Connections.All.GetValueOrDefault(design) ?? Designs.Simulated(design),
            timing
        );
        ProductionFit fit = (
            model with
            {
                Sampler = new() { Chains = 1, Draws = 10 },
            }
        ).Fit();
        var spy = new Spy(_ => 20);
        Shoal.Loops.Loop.Run(
            new ProductionTruth(fit.Draws, new(new() { Years = 3 }, null, new(), 1)),
            new("spy", spy) { Lag = 0 },
            1,
            new()
        );

        var assessment = new LoopModel(fit.Draws.Problem, 200);
        Series[] seen =
        [
            .. spy.Seen.Select(situation => new ProductionProblem(assessment.On(situation)).Data.Indices[0]),
        ];
        Series given = model.Data.Indices[0];
        int late = model.Data.LastYear + 1;
        Assert.Equal([late - 1, late, late + 1], seen.Select(index => index.ObservedYears.Last()));
        Assert.Equal(given[late], seen[^1][late]);
        Assert.Equal(given.StandardError(late), seen[^1].StandardError(late));
    }
}

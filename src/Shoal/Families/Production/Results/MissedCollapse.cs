using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Production.Results;

/// <summary>
/// With no lower soft bound, a stock can collapse to the floor in the years after its last observation. Where a depletion prior or an
/// upper soft bound keeps those years in the density, chains seldom cross to that part of the posterior, and agree without it. So its
/// share is estimated another way: the model is fitted with neither, which simulates those years, and they become weights.
/// </summary>
internal static class MissedCollapse
{
    /// <summary>Gives a message if the chains have missed a collapse that matters, and otherwise nothing.</summary>
    public static IEnumerable<Message> Failures(PosteriorDraws draws, RunOptions options)
    {
        ProductionProblem problem = draws.Problem;
        ProductionModel model = problem.Model;
        int lastObserved = problem.LastObservedYear ?? model.Data.FirstYear;
        if (
            !problem.HasProcessError
            || problem.DepletionBound.Lower > Math.Log(2 * SurplusCurve.Floor)
            || model.Data.FirstYear + problem.StateCount - 1 <= lastObserved + 1
        )
        {
            yield break;
        }

        ProductionModel unweighted = model with
        {
            Depletion = [],
            SoftBounds = model.SoftBounds! with { BOverK = null },
            Sampler = new SamplerSettings
            {
                Draws = model.Sampler.IsRough ? 500 : 2000,
                Seed = model.Sampler.Seed,
                IsRough = model.Sampler.IsRough,
            },
        };
        PosteriorDraws free = ProductionFitter.Sample(new ProductionProblem(unweighted, problem), options).Draws;
        double[] weights = Weights(problem, free);
        double[] clear = BoundShares.ClearOfFloor(free);
        double share = 1 - Columns.Dot(weights, clear);
        double found = 1 - Columns.Mean(BoundShares.ClearOfFloor(draws));
        double error = Math.Sqrt(
            weights.Zip(clear, (weight, isClear) => Math.Pow(weight * (1 - isClear - share), 2)).Sum()
        );
        if (share - (4 * error) > Math.Max(0.005, 1.25 * found))
        {
            yield return Say(
                $"Not converged: in about {Wording.Percent(share)} of the posterior the stock collapses to the floor, but the chains were there for {Wording.Percent(found)} of their draws. "
                    + $"If the stock has not collapsed, say so with a lower soft bound, such as dynamics.soft_bounds.B_K = [0.02, 1.3], or with a narrower depletion prior."
            );
        }
    }

    /// <summary>The soft bounds and depletion priors of a problem at each draw, scaled to sum to 1.</summary>
    private static double[] Weights(ProductionProblem problem, PosteriorDraws draws)
    {
        var history = new Realisation(problem);
        double[] logs = Arrays.Tabulate(draws.Count, i =>
            history.Load(draws, column => column[i], from: 0).LogWeight()
        );

        Columns.Exp(logs, 1, -Columns.Range(logs).Max, logs);
        Columns.Affine(logs, 1 / Columns.Sum(logs), 0, logs);
        return logs;
    }
}

using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Wording;

namespace Shoal.Production.Results;

/// <summary>What a reader should know before trusting a fit, even one that has converged.</summary>
internal static class FitWarnings
{
    public static IEnumerable<string> Of(PosteriorDraws draws, IReadOnlyList<BoundShare> bounds, IReadOnlyList<SeriesFit> series)
    {
        ProductionProblem problem = draws.Problem;
        if (draws.Run is { Divergences: > 0, DivergentShare: <= Numerics.Sampling.SamplerRun.DivergenceLimit })
        {
            yield return $"{ConvergenceMessages.Divergences(draws.Run)}. That is within the limit, but the far tails may be slightly off.";
        }

        if (series.Count == 0)
        {
            yield return problem.Model.Depletion.Count == 0
                ? "There is no index and no depletion prior, so the stock's status reflects only the priors and the catches. Add a depletion prior."
                : "There is no index, so the stock's status rests on the depletion prior.";
        }

        foreach (BoundShare bound in bounds.Where(bound => bound.Share >= (bound.WallKey is null ? 0.001 : 0.05)))
        {
            yield return $"{Percent(bound.Share)} of draws have {bound.Description}. " + (bound.WallKey is null
                ? "In those draws the reported catch could not have been taken."
                : $"That bound is shaping the result; if it does not suit this stock, change dynamics.soft_bounds.{bound.WallKey}.");
        }

        double impossible = 1 - Columns.ShareAtMost(draws[QuantityNames.Fmsy], 1);
        if (impossible >= 0.01)
        {
            yield return $"Fmsy exceeds 1 in {Percent(impossible)} of draws. F is the share of the stock that is caught, so F/Fmsy and MSY are doubtful there. "
                + "Check the prior for r against the shape.";
        }

        foreach (string warning in PressedAgainstPriorBounds(draws).Concat(Misfits(series)).Concat(problem.Notes))
        {
            yield return warning;
        }
    }

    /// <summary>A bound that the data push against sets the answer. Bounds on q in the wrong units do that silently.</summary>
    private static IEnumerable<string> PressedAgainstPriorBounds(PosteriorDraws draws)
    {
        foreach (ReportedPrior reported in ReportedPrior.AllOf(draws.Problem, draws.Layout).Where(reported => reported.Prior.IsBounded))
        {
            Prior prior = reported.Prior;
            ReadOnlyMemory<double> values = draws.Quantities[reported.Name].Draws;
            foreach (bool upper in new[] { false, true })
            {
                // Next to a bound is in the prior's outer 2%, and within a tenth of the bound.
                double bound = upper ? prior.Upper : prior.Lower;
                double edge = reported.ToReported(upper ? Math.Max(prior.Quantile(0.98), bound / 1.1) : Math.Min(prior.Quantile(0.02), bound * 1.1));
                double below = Columns.ShareAtMost(values.Span, edge), share = upper ? 1 - below : below;
                if (share > 0.25 && bound > 0 && double.IsFinite(bound) && !(upper && prior.Family == PriorFamily.Beta && bound == 1))
                {
                    yield return $"{Percent(share)} of the draws of {reported.Name} lie next to the {(upper ? "upper" : "lower")} bound of its prior, {Number(reported.ToReported(bound))}. "
                        + "That bound is shaping the result; check it, and its units.";
                }
            }
        }
    }

    private static IEnumerable<string> Misfits(IReadOnlyList<SeriesFit> series)
    {
        foreach (SeriesFit fit in series)
        {
            // The 99.9% point of a chi-squared over its degrees of freedom, by Wilson and Hilferty's cube.
            double spread = 2.0 / (9 * fit.Count), limit = Math.Pow(1 - spread + (3.09 * Math.Sqrt(spread)), 3);
            if (fit.MeanSquare > limit)
            {
                yield return $"The model does not fit '{fit.Name}': its residuals are {Decimals(Math.Sqrt(fit.MeanSquare), 1)} times as large as its observation error allows, "
                    + "so the intervals are too narrow. Estimate its variance, or allow more process error.";
            }
        }
    }
}

using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Checks;

/// <summary>Every check of a production model's fit.</summary>
internal sealed class ProductionCheckResults : CheckResults
{
    internal ProductionCheckResults(ProductionFit fit, RunOptions options)
        : base(fit, fit.Model.Checks, ResidualsOf(fit), fit.Model.Simulation.Replicates, fit.Model.Sampler.Seed, options)
    {
        (Fit, PosteriorDraws draws, ProductionModel model) = (fit, fit.Draws, fit.Model);
        Convergence = new(fit, draws.Run, draws.Monitored, [.. draws.Layout.Quantities.Estimated.Select(prior => prior.Name)]);
        PriorPredictive = new(draws);
        Priors = new(draws);

        Reason? anchored =
            !model.Checks.PeelDepletion && Retrospective.Peels is [.., var deepest] && model.Depletion.Any(prior => prior.Year > deepest.LastYear)
                ? new(() =>
                    Say("The peels keep a depletion prior on a year after their data, which can hide a pattern; checks.peel_depletion removes it.")
                )
                : null;
        IEnumerable<Check> rest =
        [
            .. Residuals.Checks,
            .. PredictiveChecks.Of(fit),
            .. PlausibilityChecks.Of(fit),
            .. Retrospective.Checks.Concat(Hindcasts.Checks).Select(check => check.Doubted(anchored)),
            .. Dropped.Checks,
            PriorPredictive.Check,
            .. Priors.Checks,
            .. SelfTest.Checks,
        ];
        List(Convergence.Checks, rest);
    }

    /// <summary>The fit that was checked.</summary>
    public ProductionFit Fit { get; }

    internal ConvergenceChecks Convergence { get; }

    internal PriorPredictive PriorPredictive { get; }

    internal PriorChecks Priors { get; }

    internal override IEnumerable<ResultTable> Tables => [Convergence.Table, .. base.Tables, PriorPredictive.Table, Priors.Table];

    private static ResidualChecks ResidualsOf(ProductionFit fit)
    {
        // JABBA's count, whatever is fixed.
        ProductionProblem problem = fit.Draws.Problem;
        int parameters = 5 + problem.Indices.DistinctBy(index => index.Scale).Count() + problem.Indices.DistinctBy(index => index.Variance).Count();
        return new(fit, OneStepAhead.Residuals(fit.Draws), parameters);
    }
}

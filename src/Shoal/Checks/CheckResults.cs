using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using static Shoal.Wording;

namespace Shoal.Checks;

/// <summary>Every check of a fit.</summary>
public sealed class CheckResults
{
    internal CheckResults(ProductionFit fit, RunOptions options)
    {
        (Fit, PosteriorDraws draws, ProductionModel model) = (fit, fit.Draws, fit.Model);
        ProductionProblem problem = draws.Problem;
        Convergence = new(fit, draws.Run, draws.Monitored, [.. draws.Layout.Quantities.Estimated.Select(prior => prior.Name)]);

        // JABBA's count, whatever is fixed.
        int parameters = 5 + problem.Indices.DistinctBy(index => index.Scale).Count() + problem.Indices.DistinctBy(index => index.Variance).Count();
        Residuals = new(fit, OneStepAhead.Residuals(draws), parameters);
        Retrospective = new(fit, model.Checks, model.Sampler.Seed, options);
        Hindcasts = new(fit, Retrospective);
        Dropped = new(fit, model.Sampler.Seed, options);
        PriorPredictive = new(draws);
        Priors = new(draws);
        SelfTest = new(fit, model.Simulation.Replicates, model.Sampler.Seed, options);

        string? anchored =
            !model.Checks.PeelDepletion && Retrospective.Peels is [.., var deepest] && model.Depletion.Any(prior => prior.Year > deepest.LastYear)
                ? "The peels keep a depletion prior on a year after their data, which can hide a pattern; checks.peel_depletion removes it."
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
        Checks = new OrderedDictionary<string, Check>(
            Convergence
                .Checks.Concat(rest.Select(check => check.Doubted(fit.Converged ? null : "The fit did not converge.")))
                .Select(check => KeyValuePair.Create(check.Name, check))
        );
    }

    /// <summary>The fit that was checked.</summary>
    public ProductionFit Fit { get; }

    /// <summary>The checks by name. One that sums up several series or parameters is followed by each one's own, as "name[subject]".</summary>
    public IReadOnlyDictionary<string, Check> Checks { get; }

    /// <summary>The worst verdict in the table of checks.</summary>
    public Verdict Verdict => Rows.Max(check => check.Verdict);

    /// <summary>The table of checks, which leaves out their parts.</summary>
    internal IEnumerable<Check> Rows => Checks.Values.Where(check => !check.Kind.IsPart);

    internal ConvergenceChecks Convergence { get; }

    internal ResidualChecks Residuals { get; }

    internal Retrospective Retrospective { get; }

    internal Hindcasts Hindcasts { get; }

    internal DroppedIndices Dropped { get; }

    internal PriorPredictive PriorPredictive { get; }

    internal PriorChecks Priors { get; }

    internal SelfTest SelfTest { get; }

    /// <summary>What the checks rest on.</summary>
    internal IEnumerable<ResultTable> Tables =>
        [
            Convergence.Table,
            Residuals.Table,
            Retrospective.Table,
            Hindcasts.Table,
            Dropped.Table,
            PriorPredictive.Table,
            Priors.Table,
            SelfTest.Table,
        ];

    /// <summary>The counts, in a sentence.</summary>
    internal string Sentence
    {
        get
        {
            int missing = Rows.Count(check => !check.IsComputed);
            return $"Of {Count(Rows.Count(), "check")}, {Of(Verdict.Pass)} passed, {Of(Verdict.Warn)} gave a warning{(missing == 0 ? "" : $" ({Plain(missing)} could not be computed)")} and {Of(Verdict.Fail)} failed.";

            string Of(Verdict verdict) => Plain(Rows.Count(check => check.Verdict == verdict));
        }
    }
}

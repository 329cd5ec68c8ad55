using Shoal.Checks;
using Shoal.Numerics;

namespace Shoal.AgeStructured.Checks;

/// <summary>Every check of an age-structured fit. They are made at the maximum, even if the posterior was sampled.</summary>
internal sealed class AgeCheckResults : CheckResults
{
    internal AgeCheckResults(AgeStructuredFit fit, RunOptions options)
        : this(fit, fit.Draws is null ? fit : new(fit.Maximum), options) { }

    private AgeCheckResults(AgeStructuredFit fit, AgeStructuredFit maximum, RunOptions options)
        : base(maximum, fit.Model.Checks, ResidualsOf(maximum), fit.Model.Simulation.Replicates, fit.Model.Sampler.Seed, options)
    {
        (Fit, Optimum, Ages, Profiles) = (fit, new(fit, options), new(maximum, options), LikelihoodProfile.AllOf(fit.Maximum, options));
        List(
            Optimum.Checks,
            [
                .. Residuals.Checks,
                .. Ages.Checks,
                .. Profiles.Select(profile => profile.Check),
                .. Retrospective.Checks,
                .. Hindcasts.Checks,
                .. Dropped.Checks,
                .. Ages.Sensitivity,
                .. SelfTest.Checks,
            ]
        );
    }

    /// <summary>The fit that was checked.</summary>
    public AgeStructuredFit Fit { get; }

    internal OptimumChecks Optimum { get; }

    internal CompositionChecks Ages { get; }

    internal LikelihoodProfile[] Profiles { get; }

    internal override IEnumerable<ResultTable> Tables => [Optimum.Table, .. base.Tables, .. Ages.Tables, LikelihoodProfile.Table(Profiles)];

    /// <summary>With no random effects, an index's one-step-ahead residuals are its standardised ones.</summary>
    private static ResidualChecks ResidualsOf(AgeStructuredFit fit) =>
        new(
            fit,
            fit.Model.Indices.ToDictionary(
                index => index.Name,
                index =>
                    fit.Years.Over(Production.Results.QuantityNames.Residual, index.Name)
                        .Zip(fit.Years.Over(Production.Results.QuantityNames.Observed, index.Name), (residual, observed) =>
                            residual.Estimate / observed.Se
                        )
                        .ToArray()
            ),
            fit.Model.Indices.Length
        );
}

namespace Shoal.Experiments;

/// <summary>The information criteria, under the names that files use.</summary>
internal static class Criteria
{
    public const string Dic = "DIC_plug_in";
    public const string DicHalfVariance = "DIC_half_variance";
    public const string Waic = "WAIC";
    public const string Loo = "LOOIC";
    public const string Aic = "AIC";
    public const string Bic = "BIC";

    /// <summary>The first of each kind is its default.</summary>
    public static readonly string[] OfPosteriors = [Dic, DicHalfVariance, Waic, Loo],
        OfMaxima = [Aic, Bic],
        All = [.. OfPosteriors, .. OfMaxima];

    public static Message Label(string name) =>
        name switch
        {
            Dic => "DIC",
            DicHalfVariance => Say("DIC (half variance)"),
            _ => name,
        };
}

/// <summary>How the runs of an ensemble are weighted.</summary>
internal enum Weighting
{
    Equal,
    Given,
    Stacking,

    /// <summary>In proportion to exp(-criterion/2).</summary>
    Criterion,

    /// <summary>In proportion to 1/MASE.</summary>
    Hindcast,
}

/// <param name="Over">The factors to average over. There is one ensemble for each combination of the others.</param>
/// <param name="Weighting">How.</param>
/// <param name="Given">The user's weight for each run of an ensemble, in order.</param>
internal sealed record EnsembleSettings(IReadOnlyList<Factor> Over, Weighting Weighting, IReadOnlyList<double> Given)
{
    /// <summary>The names of the checks that a run must not fail.</summary>
    public IReadOnlyList<string> MustPass { get; init; } = [];

    public bool NeedsChecks => MustPass.Count > 0 || Weighting == Weighting.Hindcast;
}

/// <summary>What an experiment is, apart from its model.</summary>
/// <param name="Family">That of its base.</param>
/// <param name="Title">The heading of its report.</param>
/// <param name="Design">Its runs.</param>
/// <param name="Criterion">The one of <see cref="Criteria"/> that ranks runs and is profiled.</param>
/// <param name="BiomassYears">Years whose biomass is reported as a quantity.</param>
/// <param name="Ensemble">Null for none.</param>
internal sealed record ExperimentSettings(
    Family Family,
    string? Title,
    Design Design,
    string Criterion,
    IReadOnlyList<int> BiomassYears,
    EnsembleSettings? Ensemble
)
{
    /// <summary>Whether each run has its checks.</summary>
    public bool IsChecked { get; init; }

    /// <summary>Whether its runs are compared by their posteriors, and not by the maxima of their likelihoods.</summary>
    public bool IsSampled => Family.Criteria.Contains(Criteria.Loo);
}

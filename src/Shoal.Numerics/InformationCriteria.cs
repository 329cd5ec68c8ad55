using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics;

/// <summary>
/// Measures of predictive fit, all on the deviance scale: lower is better. They compare only fits to the same data.
/// </summary>
public sealed class InformationCriteria
{
    internal const double ParetoLimit = 0.7;

    /// <param name="deviance">The deviance at each draw.</param>
    /// <param name="plugInDeviance">The deviance at the posterior means.</param>
    /// <param name="observations">Each observation's terms.</param>
    /// <param name="constant">
    /// A part of the deviance that those terms leave out, since it depends on the data's units alone and would inflate the standard errors.
    /// </param>
    internal InformationCriteria(
        PosteriorSummary deviance,
        double plugInDeviance,
        IReadOnlyList<PointwiseFit> observations,
        double constant = 0
    )
    {
        Deviance = deviance;
        Pointwise = observations;
        PdPlugIn = deviance.Mean - plugInDeviance;
        (Waic, WaicSe) = Total([.. observations.Select(fit => -2 * fit.ElpdWaic)], constant);
        (Looic, LooicSe) = Total([.. observations.Select(fit => -2 * fit.ElpdLoo)], constant);
        PWaic = observations.Sum(fit => fit.Variance);
        PLoo = observations.Sum(fit => fit.LogPredictive - fit.ElpdLoo);
    }

    /// <summary>-2 times the log-likelihood of the observations.</summary>
    public PosteriorSummary Deviance { get; }

    /// <summary>The effective number of parameters: the mean deviance less the deviance at the posterior means.</summary>
    public double PdPlugIn { get; }

    /// <summary>The effective number of parameters as half the variance of the deviance, as R2jags has it.</summary>
    public double PdHalfVariance => 0.5 * Deviance.Sd * Deviance.Sd;

    /// <summary>The mean deviance plus <see cref="PdPlugIn"/>.</summary>
    public double DicPlugIn => Deviance.Mean + PdPlugIn;

    /// <summary>The mean deviance plus <see cref="PdHalfVariance"/>.</summary>
    public double DicHalfVariance => Deviance.Mean + PdHalfVariance;

    /// <summary>The widely applicable information criterion.</summary>
    public double Waic { get; }

    /// <summary>The standard error of <see cref="Waic"/> over observations.</summary>
    public double WaicSe { get; }

    /// <summary>WAIC's effective number of parameters.</summary>
    public double PWaic { get; }

    /// <summary>-2 times the leave-one-out log predictive density, by Pareto-smoothed importance sampling.</summary>
    public double Looic { get; }

    /// <summary>The standard error of <see cref="Looic"/> over observations.</summary>
    public double LooicSe { get; }

    /// <summary>The leave-one-out effective number of parameters.</summary>
    public double PLoo { get; }

    /// <summary>The number of observations with a Pareto k above 0.7, whose terms of <see cref="Looic"/> are unreliable.</summary>
    public int HighParetoK => Pointwise.Count(fit => fit.ParetoK > ParetoLimit);

    /// <summary>The Pareto k above which a term is unreliable. It is below 0.7 with fewer than about 2,200 draws, as in R's loo.</summary>
    internal double ParetoKLimit => Math.Min(ParetoLimit, 1 - (1 / Math.Log10(Math.Max(10, Deviance.Draws.Length))));

    /// <summary>The number of observations with a Pareto k above <see cref="ParetoKLimit"/>.</summary>
    internal int UnreliableCount => Pointwise.Count(fit => fit.ParetoK > ParetoKLimit);

    internal IReadOnlyList<PointwiseFit> Pointwise { get; }

    internal CriteriaErrors Mcse { get; init; }

    private static (double Sum, double Se) Total(double[] terms, double constant) =>
        (Columns.Sum(terms) + constant, Math.Sqrt(terms.Length * Columns.Variance(terms)));
}

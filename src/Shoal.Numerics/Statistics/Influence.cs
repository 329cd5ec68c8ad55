using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>
/// The influence of each draw on each information criterion. To first order a criterion's Monte Carlo error is that of the mean of
/// its column (the delta method).
/// </summary>
internal sealed class Influence(int draws)
{
    /// <summary>On the deviance at the posterior means. The model fills this in, since only it knows that deviance.</summary>
    public double[] PlugIn { get; } = new double[draws];

    public double[] Waic { get; } = new double[draws];

    public double[] Loo { get; } = new double[draws];

    /// <summary>Adds one observation's terms of WAIC and LOO.</summary>
    public void Add(ReadOnlySpan<double> logLikelihood, PointwiseFit fit, Span<double> work)
    {
        Columns.Exp(logLikelihood, 1, -fit.LogPredictive, work);
        Columns.Combine(1, Waic, -2, work, 0, Waic);
        Columns.Affine(logLikelihood, 1, -Columns.Mean(logLikelihood), work);
        Columns.Multiply(work, work, work);
        Columns.Combine(1, Waic, 2, work, 0, Waic);
        Columns.Exp(logLikelihood, -1, Columns.Range(logLikelihood).Min, work);
        Columns.Combine(1, Loo, 2 / Columns.Mean(work), work, 0, Loo);
    }

    public void Add(Influence other)
    {
        Columns.Combine(1, PlugIn, 1, other.PlugIn, 0, PlugIn);
        Columns.Combine(1, Waic, 1, other.Waic, 0, Waic);
        Columns.Combine(1, Loo, 1, other.Loo, 0, Loo);
    }

    public CriteriaErrors Errors(ReadOnlySpan<double> deviance, int chains)
    {
        double[] plugIn = new double[draws];
        double[] halfVariance = new double[draws];
        Columns.Combine(2, deviance, -1, PlugIn, 0, plugIn);
        Columns.Affine(deviance, 1, -Columns.Mean(deviance), halfVariance);
        Columns.Multiply(halfVariance, halfVariance, halfVariance);
        Columns.Combine(1, deviance, 0.5, halfVariance, 0, halfVariance);
        return new CriteriaErrors(Error(plugIn), Error(halfVariance), Error(Waic), Error(Loo));

        double Error(double[] column) =>
            Columns.Variance(column) is > 1e-20 and double variance
                ? Math.Sqrt(variance / ChainStatistics.EssOfMean(column, chains))
                : 0;
    }
}

/// <summary>The Monte Carlo standard error of each criterion.</summary>
internal readonly record struct CriteriaErrors(double DicPlugIn, double DicHalfVariance, double Waic, double Looic);

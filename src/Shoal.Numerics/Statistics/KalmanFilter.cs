using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>A joint normal belief about numbered variables, all zero at first. A linear form gives a coefficient for each.</summary>
internal sealed class KalmanFilter(int size)
{
    private readonly double[] _mean = new double[size];
    private readonly double[] _covariances = new double[size];
    private readonly Matrix _covariance = new(size, size);

    /// <summary>Makes a variable offset + form·variables + independent noise. What it stood for before is forgotten.</summary>
    public void Define(int variable, double[] form, double offset, double noiseVariance)
    {
        double variance = Project(form) + noiseVariance;
        _mean[variable] = offset + Columns.Dot(form, _mean);
        for (int i = 0; i < size; i++)
        {
            _covariance[variable, i] = i == variable ? variance : _covariances[i];
            _covariance[i, variable] = _covariance[variable, i];
        }
    }

    /// <summary>Learns that form·variables + noise had this value, and returns its error of prediction in standard deviations.</summary>
    /// <param name="form">What was observed.</param>
    /// <param name="value">Its value.</param>
    /// <param name="noiseVariance">The variance of its noise.</param>
    /// <param name="weight">Multiplies its log-likelihood.</param>
    public double Observe(double[] form, double value, double noiseVariance, double weight = 1)
    {
        double variance = Math.Max(0, Project(form));
        double error = value - Columns.Dot(form, _mean);
        double gain = 1 / (variance + (noiseVariance / weight));
        Columns.Combine(1, _mean, gain * error, _covariances, 0, _mean);
        for (int j = 0; j < size; j++)
        {
            Columns.Combine(1, _covariance.Column(j), -gain * _covariances[j], _covariances, 0, _covariance.Column(j));
        }

        return error / Math.Sqrt(variance + noiseVariance);
    }

    /// <summary>The variance of a form. Leaves its covariance with each variable in <see cref="_covariances"/>.</summary>
    private double Project(double[] form)
    {
        for (int j = 0; j < size; j++)
        {
            _covariances[j] = Columns.Dot(_covariance.Column(j), form);
        }

        return Columns.Dot(_covariances, form);
    }
}

using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Sampling;

/// <summary>
/// A banded precision matrix written as an autoregression: u[t] = Σ weight[t, lag]·u[t - lag] + sd[t]·z[t], with z standard
/// normal. In matrices, A·u = D·z, and the precision is Aᵀ·D⁻²·A.
/// </summary>
internal sealed class BandFactor
{
    private readonly int _length;
    private readonly int _bandwidth;

    /// <summary>By lag less one, then by t. Zero where t - lag or t is outside the series.</summary>
    private readonly double[][] _weights;

    private BandFactor(int length, int bandwidth)
    {
        _length = length;
        _bandwidth = bandwidth;
        LogSd = Buffer(length);
        _weights = new double[Math.Max(bandwidth, 2)][];
        for (int lag = 0; lag < _weights.Length; lag++)
        {
            _weights[lag] = new double[length + _weights.Length];
        }
    }

    /// <summary>ln sd[t], in a padded buffer.</summary>
    public double[] LogSd { get; }

    /// <summary>
    /// Factors the matrix whose entry (t, t - lag) is band[t, lag], with its diagonal raised by the share
    /// <paramref name="damping"/>. Null if that is not positive definite.
    /// </summary>
    [MethodImpl(Hot)]
    public static BandFactor? Of(Matrix band, double damping)
    {
        int length = band.Rows;
        int bandwidth = band.ColumnCount - 1;
        var factor = new BandFactor(length, bandwidth);
        Matrix rest = band.Copy();
        for (int t = length - 1; t >= 0; t--)
        {
            double pivot = rest[t, 0] + (damping * (Math.Abs(band[t, 0]) + 1));
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return null;
            }

            factor.LogSd[t] = -0.5 * Math.Log(pivot);
            int reach = Math.Min(bandwidth, t);
            for (int i = 1; i <= reach; i++)
            {
                double weight = -rest[t, i] / pivot;
                factor._weights[i - 1][t] = weight;
                for (int j = i; j <= reach; j++)
                {
                    rest[t - i, j - i] += weight * rest[t, j];
                }
            }
        }

        return factor;
    }

    /// <summary>Overwrites x with the inverse of the precision times x.</summary>
    public void Solve(Span<double> x)
    {
        var variances = new double[_length];
        Columns.Exp(LogSd.AsSpan(0, _length), 2, 0, variances);
        AccumulateBackward(x);
        Columns.Multiply(x, variances, x);
        Accumulate(x);
    }

    /// <summary>Overwrites x with A⁻¹·x: runs the autoregression forward on the innovations x.</summary>
    [MethodImpl(Hot)]
    public void Accumulate(Span<double> x)
    {
        x = x[.._length];
        ReadOnlySpan<double> first = _weights[0].AsSpan(0, x.Length);
        ReadOnlySpan<double> second = _weights[1].AsSpan(0, x.Length);
        double last = 0;
        double before = 0;
        if (_bandwidth == 1)
        {
            // Two steps at once halve the chain of dependent operations, which is what limits this loop.
            int t = 0;
            for (; t + 1 < x.Length; t += 2)
            {
                double innovation = x[t];
                x[t] = double.MultiplyAddEstimate(first[t], last, innovation);
                last = double.MultiplyAddEstimate(
                    first[t] * first[t + 1],
                    last,
                    double.MultiplyAddEstimate(first[t + 1], innovation, x[t + 1])
                );
                x[t + 1] = last;
            }

            if (t < x.Length)
            {
                x[t] += first[t] * last;
            }
        }
        else if (_bandwidth == 2)
        {
            for (int t = 0; t < x.Length; t++)
            {
                (before, last) = (
                    last,
                    double.MultiplyAddEstimate(first[t], last, double.MultiplyAddEstimate(second[t], before, x[t]))
                );
                x[t] = last;
            }
        }
        else
        {
            for (int t = 1; t < x.Length; t++)
            {
                x[t] += Prediction(x, t);
            }
        }
    }

    /// <summary>Overwrites x with A⁻ᵀ·x: carries a gradient backward through <see cref="Accumulate"/>.</summary>
    [MethodImpl(Hot)]
    public void AccumulateBackward(Span<double> x)
    {
        x = x[.._length];
        ReadOnlySpan<double> first = _weights[0].AsSpan(1, x.Length);
        ReadOnlySpan<double> second = _weights[1].AsSpan(2, x.Length);
        double last = 0;
        double before = 0;
        if (_bandwidth == 1)
        {
            int t = x.Length - 1;
            for (; t >= 1; t -= 2)
            {
                double own = x[t];
                x[t] = double.MultiplyAddEstimate(first[t], last, own);
                last = double.MultiplyAddEstimate(
                    first[t] * first[t - 1],
                    last,
                    double.MultiplyAddEstimate(first[t - 1], own, x[t - 1])
                );
                x[t - 1] = last;
            }

            if (t == 0)
            {
                x[0] += first[0] * last;
            }
        }
        else if (_bandwidth == 2)
        {
            for (int t = x.Length - 1; t >= 0; t--)
            {
                (before, last) = (
                    last,
                    double.MultiplyAddEstimate(first[t], last, double.MultiplyAddEstimate(second[t], before, x[t]))
                );
                x[t] = last;
            }
        }
        else
        {
            for (int t = x.Length - 2; t >= 0; t--)
            {
                for (int lag = Math.Min(_bandwidth, x.Length - 1 - t); lag >= 1; lag--)
                {
                    x[t] += _weights[lag - 1][t + lag] * x[t + lag];
                }
            }
        }
    }

    /// <summary>Overwrites x with A·x, which undoes <see cref="Accumulate"/>.</summary>
    [MethodImpl(Hot)]
    public void Difference(Span<double> x)
    {
        for (int t = _length - 1; t >= 1; t--)
        {
            x[t] -= Prediction(x, t);
        }
    }

    [MethodImpl(Inline)]
    private double Prediction(ReadOnlySpan<double> x, int t)
    {
        double sum = 0;
        for (int lag = Math.Min(_bandwidth, t); lag >= 1; lag--)
        {
            sum += _weights[lag - 1][t] * x[t - lag];
        }

        return sum;
    }
}

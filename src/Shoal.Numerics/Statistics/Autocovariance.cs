using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>
/// The mean over centred chains of their autocovariances, with divisor n. Chains that mix need only a few lags, which are
/// summed directly; a Fourier transform takes over for those that do not.
/// </summary>
internal ref struct Autocovariance(ReadOnlySpan<double> centred, int chains)
{
    private const int MostDirectLags = 1024;
    private readonly ReadOnlySpan<double> _centred = centred;
    private readonly int _length = centred.Length / chains;
    private double[]? _allLags;

    public double At(int lag)
    {
        if (lag > MostDirectLags)
        {
            return (_allLags ??= Transform())[lag];
        }

        double sum = 0;
        for (int start = 0; start < _centred.Length; start += _length)
        {
            sum += Columns.Dot(_centred.Slice(start, _length - lag), _centred.Slice(start + lag, _length - lag));
        }

        return sum / _centred.Length;
    }

    private readonly double[] Transform()
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * _length));
        int count = _centred.Length;
        Complex[] chain = new Complex[size];
        Complex[] power = new Complex[size];
        for (int start = 0; start < count; start += _length)
        {
            for (int i = 0; i < size; i++)
            {
                chain[i] = i < _length ? _centred[start + i] : 0;
            }

            Fourier.Forward(chain, FourierOptions.Matlab);
            for (int i = 0; i < size; i++)
            {
                power[i] += chain[i] * Complex.Conjugate(chain[i]);
            }
        }

        Fourier.Inverse(power, FourierOptions.Matlab);
        return Array.ConvertAll(power, value => value.Real / count);
    }
}

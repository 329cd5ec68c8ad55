using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Sampling;

/// <summary>The numbers that define a <see cref="Transport"/>.</summary>
/// <param name="Centre">The position that the origin maps to.</param>
/// <param name="Globals">The Cholesky factor of the globals' covariance.</param>
/// <param name="Regression">How each latent's mean moves with each global.</param>
/// <param name="Latents">The latents' spread about that mean, when the scales are at their centre.</param>
/// <param name="Scales">The globals on which that spread depends.</param>
/// <param name="Elasticities">The derivative of each latent's log sd by each of those.</param>
internal sealed record TransportShape(
    double[] Centre,
    Matrix Globals,
    Matrix Regression,
    BandFactor Latents,
    int[] Scales,
    Matrix Elasticities
);

/// <summary>
/// A change of variables in which a density is nearly a standard normal. It takes the place of a sampler's metric:
/// <code>
///   globals = centre + L·z
///   latents = centre + B·(globals - centre) + A⁻¹·D(scales)·z
/// </code>
/// A is banded, so the cost grows in step with the count of latents. D follows the variances, which removes the funnel
/// between a variance and its deviations. Any shape gives the right distribution; a good one gives it quickly.
/// </summary>
internal sealed class Transport
{
    private readonly ILogDensity _density;
    private readonly int _globals;
    private readonly int _latents;

    /// <summary>L above B·L.</summary>
    private readonly PackedMatrix _border;
    private readonly PackedMatrix _elasticities;
    private readonly double[] _centre;
    private readonly double[] _position;
    private readonly double[] _gradient;
    private readonly double[] _sd;
    private readonly double[] _work;
    private readonly double[] _scaleWork;
    private readonly double[] _elasticitySums;

    public Transport(ILogDensity density, TransportShape shape)
    {
        _density = density;
        Shape = shape;
        _globals = density.Layout.Globals;
        _latents = density.Layout.Latents;
        Length = Math.Max(Width, Padded(_globals + Padded(_latents)));
        _centre = Buffer(Length);
        _position = Buffer(Length);
        _gradient = Buffer(Length);
        _sd = Buffer(_latents);
        _work = Buffer(_latents);
        shape.Centre.CopyTo(_centre, 0);

        var border = new Matrix(Dimension, _globals);
        Matrix response = shape.Regression.Times(shape.Globals);
        for (int j = 0; j < _globals; j++)
        {
            shape.Globals.Column(j).CopyTo(border.Column(j));
            response.Column(j).CopyTo(border.Column(j)[_globals..]);
        }

        _border = new(border);
        _elasticities = new(shape.Elasticities);
        _scaleWork = new double[shape.Scales.Length];
        _elasticitySums = Arrays.Tabulate(shape.Scales.Length, j => Columns.Sum(shape.Elasticities.Column(j)));
    }

    public TransportShape Shape { get; }

    public int Dimension => _globals + _latents;

    /// <summary>The padded length of a standardised position or gradient. The padding is zero.</summary>
    public int Length { get; }

    /// <summary>The model's position for the standardised one at <paramref name="at"/>. Valid until the next call.</summary>
    public ReadOnlySpan<double> ToModel(double[] standard, int at)
    {
        Forward(standard, at);
        return _position.AsSpan(0, Dimension);
    }

    public void FromModel(ReadOnlySpan<double> position, Span<double> standard)
    {
        standard[..Length].Clear();
        Columns.Combine(1, position, -1, Shape.Centre, 0, standard);
        Shape.Globals.SolveLower(standard[.._globals]);
        _border.MultiplyAdd(standard, _centre, _position);
        Spread();

        Span<double> latents = standard.Slice(_globals, _latents);
        Columns.Combine(1, position[_globals..], -1, _position.AsSpan(_globals, _latents), 0, latents);
        Shape.Latents.Difference(latents);
        Columns.Divide(latents, _sd, latents);
    }

    /// <summary>
    /// The log density, up to a constant, of the standardised position in <paramref name="store"/> at
    /// <paramref name="at"/>. Its gradient is written at <paramref name="gradientAt"/>.
    /// </summary>
    [MethodImpl(Hot)]
    public double Evaluate(double[] store, int at, int gradientAt)
    {
        double logJacobian = Forward(store, at);
        double logDensity = _density.Evaluate(_position.AsSpan(0, Dimension), _gradient.AsSpan(0, Dimension));
        if (!double.IsFinite(logDensity))
        {
            return logDensity;
        }

        double[] work = _work;
        double[] sd = _sd;
        double[] gradient = _gradient;
        int first = _globals;
        int length = _latents;
        store.Put(gradientAt + Length - Width, Doubles.Zero);
        for (int t = 0; t < length; t += Width)
        {
            work.Put(t, gradient.At(first + t));
        }

        Shape.Latents.AccumulateBackward(work);
        for (int t = 0; t < length; t += Width)
        {
            Doubles slope = work.At(t) * sd.At(t);
            store.Put(gradientAt + first + t, slope);
            work.Put(t, slope * store.At(at + first + t));
        }

        _elasticities.TransposeMultiply(work, _scaleWork);
        for (int j = 0; j < _scaleWork.Length; j++)
        {
            gradient[Shape.Scales[j]] += _scaleWork[j] + _elasticitySums[j];
        }

        _border.TransposeMultiply(gradient, store.AsSpan(gradientAt, first));
        return logDensity + logJacobian;
    }

    /// <summary>Fills <see cref="_position"/>, and returns the part of the log Jacobian that varies.</summary>
    [MethodImpl(Hot)]
    private double Forward(double[] store, int at)
    {
        double[] work = _work;
        double[] sd = _sd;
        double[] position = _position;
        int first = _globals;
        int length = _latents;
        _border.MultiplyAdd(store.AsSpan(at, first), _centre, position);
        double logJacobian = Spread();
        for (int t = 0; t < length; t += Width)
        {
            work.Put(t, sd.At(t) * store.At(at + first + t));
        }

        Shape.Latents.Accumulate(work);
        for (int t = 0; t < length; t += Width)
        {
            position.Put(first + t, position.At(first + t) + work.At(t));
        }

        return logJacobian;
    }

    /// <summary>Fills <see cref="_sd"/> for the scales in <see cref="_position"/>, and returns the change in the sum of its logs.</summary>
    [MethodImpl(Hot)]
    private double Spread()
    {
        double change = 0;
        int[] scales = Shape.Scales;
        for (int j = 0; j < scales.Length; j++)
        {
            _scaleWork[j] = _position[scales[j]] - _centre[scales[j]];
            change += _scaleWork[j] * _elasticitySums[j];
        }

        double[] sd = _sd;
        _elasticities.MultiplyAdd(_scaleWork, Shape.Latents.LogSd, sd);
        for (int t = 0; t < _latents; t += Width)
        {
            sd.Put(t, VectorMath.Exp(sd.At(t)));
        }

        return change;
    }
}

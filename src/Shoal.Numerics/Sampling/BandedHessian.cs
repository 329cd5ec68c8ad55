using System.Runtime.CompilerServices;
using Shoal.Numerics.Optimising;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Sampling;

/// <summary>
/// The negative Hessian of a log density, averaged over some positions, from differences of its gradient. It is a band
/// with a narrow border, so its cost in gradients does not grow with the count of latents.
/// </summary>
internal sealed class BandedHessian
{
    private const double Step = 1e-6;

    /// <summary>Added to each global's curvature, so that a flat direction gets a spread of 2 and not an infinite one.</summary>
    private const double Ridge = 0.25;

    private readonly GradientDifferences _differences;
    private readonly DensityLayout _layout;
    private readonly double[] _meanGradient;
    private readonly Matrix _band;
    private readonly Matrix _cross;
    private readonly Matrix _dense;

    /// <param name="density">The log density.</param>
    /// <param name="positions">Where to measure it.</param>
    /// <param name="withBorder">False for the band alone, which is all that <see cref="FactorLatents"/> and <see cref="LatentStep"/> need.</param>
    public BandedHessian(ILogDensity density, IReadOnlyList<double[]> positions, bool withBorder = true)
    {
        _layout = density.Layout;
        _differences = new(density, _layout.Dimension, Step, mayLeaveSupport: true);
        _meanGradient = new double[_layout.Latents];
        _band = new Matrix(_layout.Latents, _layout.Bandwidth + 1);
        _cross = new Matrix(_layout.Latents, _layout.Globals);
        _dense = new Matrix(_layout.Globals, _layout.Globals);
        double weight = -1 / (Step * positions.Count);
        foreach (double[] position in positions)
        {
            _differences.CentreOn(position);
            Columns.Combine(
                1,
                _meanGradient,
                1.0 / positions.Count,
                _differences.Gradient.AsSpan(_layout.Globals),
                0,
                _meanGradient
            );
            AddBand(weight);
            if (withBorder)
            {
                AddBorder(weight);
            }
        }
    }

    /// <summary>The latents' spread given the globals. Damping makes it valid where the density is not concave.</summary>
    public BandFactor? FactorLatents() =>
        Dampings().Select(damping => BandFactor.Of(_band, damping)).FirstOrDefault(factor => factor is not null);

    /// <summary>The shift of the latents that would bring their mean gradient over the positions to zero.</summary>
    public double[] LatentStep(BandFactor latents)
    {
        double[] step = [.. _meanGradient];
        latents.Solve(step);
        return step;
    }

    /// <summary>How the latents' mean moves with each global: -band⁻¹·cross.</summary>
    public Matrix Regression(BandFactor latents)
    {
        var regression = new Matrix(_layout.Latents, _layout.Globals);
        for (int j = 0; j < _layout.Globals; j++)
        {
            Columns.Affine(_cross.Column(j), -1, 0, regression.Column(j));
            latents.Solve(regression.Column(j));
        }

        return regression;
    }

    /// <summary>
    /// The Cholesky factor of the globals' covariance, with the latents integrated out. The scales are taken as independent
    /// of the rest, since a variance's joint curvature with its own deviations says little about its spread.
    /// </summary>
    public Matrix? FactorGlobals(Matrix regression)
    {
        Matrix throughLatents = _cross.TransposeTimes(regression);
        Matrix precision = Matrix
            .Symmetric(_layout.Globals, Curvature)
            .WithDiagonal(curvature => Math.Abs(curvature) + Ridge);
        return Dampings()
            .Select(damping => precision.WithDiagonal(curvature => curvature * (1 + damping)))
            .Select(damped => damped.Cholesky()?.InverseFromCholesky().Cholesky())
            .FirstOrDefault(factor => factor is not null);

        double Curvature(int i, int j) =>
            i != j && (_layout.Scales.Contains(i) || _layout.Scales.Contains(j))
                ? 0
                : throughLatents[i, j] + (0.5 * (_dense[i, j] + _dense[j, i]));
    }

    private static IEnumerable<double> Dampings()
    {
        yield return 0;
        for (double damping = 1e-4; damping < 1e4; damping *= 4)
        {
            yield return damping;
        }
    }

    /// <summary>Latents more than two bandwidths apart share no neighbour, so they can be moved together.</summary>
    [MethodImpl(Hot)]
    private void AddBand(double weight)
    {
        int first = _layout.Globals;
        int length = _layout.Latents;
        int bandwidth = _layout.Bandwidth;
        int period = (2 * bandwidth) + 1;
        for (int phase = 0; phase < Math.Min(period, length); phase++)
        {
            double[] change = _differences.Forward([.. Enumerable.Sequence(first + phase, first + length - 1, period)]);
            for (int t = phase; t < length; t += period)
            {
                for (int lag = 0; lag <= Math.Min(bandwidth, t); lag++)
                {
                    _band[t, lag] += weight * change[first + t - lag];
                }
            }
        }
    }

    private void AddBorder(double weight)
    {
        int count = _layout.Globals;
        for (int j = 0; j < count; j++)
        {
            double[] change = _differences.Forward(j);
            Columns.Combine(1, _dense.Column(j), weight, change.AsSpan(0, count), 0, _dense.Column(j));
            Columns.Combine(1, _cross.Column(j), weight, change.AsSpan(count), 0, _cross.Column(j));
        }
    }
}

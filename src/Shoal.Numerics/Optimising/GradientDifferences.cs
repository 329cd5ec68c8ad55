using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>Finite differences of an exact gradient g. Each is a multiple of a column of the Hessian, and is valid until the next.</summary>
/// <param name="density">The log density.</param>
/// <param name="dimension">The length of a position.</param>
/// <param name="step">The length h of a move.</param>
/// <param name="mayLeaveSupport">True to evaluate the density too, so that a forward move to where it does not exist gives no change.</param>
internal sealed class GradientDifferences(ILogDensity density, int dimension, double step, bool mayLeaveSupport = false)
{
    private readonly double[] _moved = new double[dimension];
    private readonly double[] _change = new double[dimension];
    private double[] _position = [];

    /// <summary>g(x).</summary>
    public double[] Gradient { get; } = new double[dimension];

    /// <summary>Sets the position x.</summary>
    public void CentreOn(double[] position)
    {
        _position = position;
        density.Gradient(position, Gradient);
    }

    /// <summary>g(x + h·e) - g(x), where e is 1 in each of these coordinates.</summary>
    public double[] Forward(params ReadOnlySpan<int> coordinates)
    {
        Move(coordinates, step);
        if (!mayLeaveSupport)
        {
            density.Gradient(_moved, _change);
        }
        else if (!double.IsFinite(density.Evaluate(_moved, _change)))
        {
            Array.Clear(_change);
            return _change;
        }

        Columns.Combine(1, _change, -1, Gradient, 0, _change);
        return _change;
    }

    /// <summary>g(x + h·e) - g(x - h·e). It leaves the second of those in <see cref="Gradient"/>.</summary>
    public double[] Central(int coordinate)
    {
        Move([coordinate], -step);
        density.Gradient(_moved, Gradient);
        return Forward(coordinate);
    }

    private void Move(ReadOnlySpan<int> coordinates, double by)
    {
        _position.CopyTo(_moved, 0);
        foreach (int i in coordinates)
        {
            _moved[i] += by;
        }
    }
}

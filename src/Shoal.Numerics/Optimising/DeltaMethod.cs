using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>
/// The covariances of quantities derived at a maximum. A tiny ridge is added to the Hessian, so a flat direction gives a huge
/// variance to whatever it moves and leaves the rest right. Coordinates on a bound count as known.
/// </summary>
internal sealed class DeltaMethod
{
    /// <summary>A standard error above this, on a scale near 1, means that the data say nothing.</summary>
    public const double Uninformed = 10;

    private readonly double[] _slopes;
    private readonly TiledCholesky _factor;
    private readonly int _size;

    /// <param name="density">The log density.</param>
    /// <param name="position">Its maximum.</param>
    /// <param name="inside">The coordinates that are estimated, and on no bound.</param>
    /// <param name="count">The number of quantities.</param>
    /// <param name="derive">Writes the quantities, from the state in which the last evaluation left the density.</param>
    /// <param name="spent">An instance that is no longer needed, whose storage this one takes over.</param>
    public DeltaMethod(
        ILogDensity density,
        double[] position,
        int[] inside,
        int count,
        Action<double[]> derive,
        DeltaMethod? spent = null
    )
    {
        _size = inside.Length;
        Values = new double[count];
        _factor = spent?._factor ?? new();
        _slopes = spent?._slopes.Length >= count * _size ? spent._slopes : new double[count * _size];
        density.Gradient(position, new double[position.Length]);
        derive(Values);
        var moved = new double[count];
        Hessian = new Hessian(inside, spent?.Hessian.Cells).Measure(density, position, moved: j =>
        {
            derive(moved);
            Columns.Combine(1, moved, -1, Values, 0, _slopes.AsSpan(j * count, count));
        });
        IsMaximum = Factor(1e-5);

        // Forward differences cannot tell a curvature as small as this from none.
        if (!IsMaximum || Enumerable.Range(0, _size).Any(j => _factor[j, j] < 0.3))
        {
            Hessian.Measure(density, position, isCentral: true);
            IsMaximum = Factor(1e-5) || Factor(1e-3);
        }

        Errors = Arrays.Tabulate(count, i => Math.Sqrt(Covariance(i, i)));
    }

    public double[] Values { get; }

    /// <summary>The standard error of each; NaN if this is no maximum.</summary>
    public double[] Errors { get; }

    public Hessian Hessian { get; }

    /// <summary>False if the density rises in some direction.</summary>
    public bool IsMaximum { get; }

    [MethodImpl(Lanes.Hot)]
    public double Covariance(int first, int second)
    {
        // Cov(a, b) = Jaᵀ·H⁻¹·Jb = (L⁻¹·Ja)·(L⁻¹·Jb), for the gradients J of the quantities and the negative Hessian H = L·Lᵀ.
        double sum = IsMaximum ? 0 : double.NaN;
        for (int j = 0; j < _size; j++)
        {
            sum += _factor.Extra(first, j) * _factor.Extra(second, j);
        }

        return sum;
    }

    [MethodImpl(Lanes.Hot)]
    private bool Factor(double ridge)
    {
        int count = Values.Length;
        Hessian.CopyTo(_factor, ridge, extraRows: count);
        for (int j = 0; j < _size; j++)
        {
            for (int i = 0; i < count; i++)
            {
                _factor.Extra(i, j) = _slopes[(j * count) + i] / Hessian.Step;
            }
        }

        return _factor.Factor();
    }
}

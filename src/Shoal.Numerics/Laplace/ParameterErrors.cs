using Shoal.Numerics.Optimising;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>The covariance of the estimates at a maximum, which is the inverse of the objective's Hessian.</summary>
internal sealed class ParameterErrors
{
    /// <summary>A flat direction gets a huge variance, and leaves the rest right.</summary>
    private const double Ridge = 1e-5;

    private readonly Matrix _hessian;
    private readonly Matrix? _factor;

    /// <param name="density">The log density.</param>
    /// <param name="position">Its maximum.</param>
    /// <param name="coordinates">Those that are estimated.</param>
    /// <param name="isRough">True to halve the cost wherever every direction is well curved.</param>
    public ParameterErrors(ILogDensity density, double[] position, int[] coordinates, bool isRough = false)
    {
        Coordinates = coordinates;
        do
        {
            Hessian = new Hessian(coordinates).Measure(density, position, isCentral: !isRough);
            _hessian = Matrix.Symmetric(coordinates.Length, (i, j) => Hessian.Cells[(i * (i + 1) / 2) + j]);
            _factor = _hessian.WithDiagonal(curvature => curvature + Ridge).Cholesky();
            Errors = Arrays.Tabulate(coordinates.Length, k =>
                Math.Sqrt(
                    Loadings(Arrays.Scattered<double>([1], [k], coordinates.Length)).Sum(loading => loading * loading)
                )
            );
        } while (isRough && !(isRough = Array.TrueForAll(Errors, error => error < 3)));
    }

    public int[] Coordinates { get; }

    public Hessian Hessian { get; }

    /// <summary>False if the density rises in some direction.</summary>
    public bool IsMaximum => _factor is not null;

    /// <summary>The standard error of each coordinate; NaN if this is no maximum.</summary>
    public double[] Errors { get; }

    /// <summary>The coordinates, by how much each has of the direction in which the density falls the least.</summary>
    public IEnumerable<(int Coordinate, double Share)> Flattest()
    {
        // No eigenvalue is below minus the sum of all the cells' sizes.
        double shift = 1 + Hessian.Cells.Sum(cell => 2 * Math.Abs(cell));
        (double[] values, Matrix vectors) = _hessian.WithDiagonal(curvature => curvature + shift).Eigen();
        int least = Array.IndexOf(values, values.Min());
        return Coordinates
            .Select((coordinate, k) => (coordinate, Share: Math.Pow(vectors[k, Math.Max(0, least)], 2)))
            .OrderByDescending(one => one.Share);
    }

    /// <summary>Replaces a gradient by the loadings of its quantity on independent standard normals.</summary>
    public double[] Loadings(double[] gradient)
    {
        if (_factor is null)
        {
            Array.Fill(gradient, double.NaN);
        }

        _factor?.SolveLower(gradient);
        return gradient;
    }
}

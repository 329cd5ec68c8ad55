using Shoal.Data;
using Shoal.Numerics.Vectors;

namespace Shoal.Production.Setup;

/// <summary>
/// The known covariance of an index's log errors, over the years that are used. Its eigenvectors turn the errors into independent
/// components, and adding one variance to every year adds it to every component.
/// </summary>
internal sealed class CorrelatedErrors
{
    public CorrelatedErrors(Series series, int[] years, double fixedSd)
    {
        // The shift makes the matrix positive definite, as Eigen needs, and changes no eigenvector.
        double shift = 1e-12 + years.Average(year => 1e-3 * series.Covariance(year, year));
        Known = Matrix.Tabulate(years.Length, years.Length, (i, j) =>
            series.Covariance(years[i], years[j]) + (i == j ? fixedSd * fixedSd : 0)
        );
        (double[] values, Vectors) = Known.WithDiagonal(variance => variance + shift).Eigen();
        Variances = Array.ConvertAll(values, value => Math.Max(0, value - shift));
    }

    public Matrix Known { get; }

    /// <summary>A row for each year, and a column for each component.</summary>
    public Matrix Vectors { get; }

    /// <summary>The known variance of each component.</summary>
    public double[] Variances { get; }

    /// <summary>Rotates the yearly errors of every draw into independent components.</summary>
    public double[][] Components(IReadOnlyList<double[]> byYear) =>
        [.. Variances.Select((_, k) => Columns.Mix(byYear, i => Vectors[i, k]))];

    /// <summary>Rotates components back into the error of the year at <paramref name="place"/>.</summary>
    public double[] OfYear(int place, IReadOnlyList<double[]> components) =>
        Columns.Mix(components, k => Vectors[place, k]);
}

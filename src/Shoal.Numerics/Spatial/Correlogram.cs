using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Spatial;

internal enum CorrelationShape
{
    Exponential,
    Gaussian,
    Spherical,
    Linear,
}

/// <summary>Two observations at a distance d, which may be zero, have the correlation (1 - nugget)·ρ(d/range).</summary>
internal readonly record struct Correlogram(CorrelationShape Shape, double Range, double Nugget)
{
    /// <summary>A correlation below e to this power changes nothing, and its products would be subnormal and slow.</summary>
    private const double LeastLog = -60;

    /// <summary>
    /// Whether patches can be taken to be as far apart as the root mean square of their members' distances. That is always a valid
    /// correlation only for a mixture of Gaussian ones, so under the others a patch is taken to lie at its centre.
    /// </summary>
    public bool SeesSpread => Shape <= CorrelationShape.Gaussian;

    /// <summary>The variance of a patch's mean, relative to that of one observation.</summary>
    public double Variance(Patch patch) =>
        (Nugget / patch.Count)
        + (
            patch.Parts.Length == 0 || !SeesSpread
                ? 1 - Nugget
                : double.Lerp(At(Math.Sqrt(2 * patch.Spread / (1 - patch.Together))), 1 - Nugget, patch.Together)
        );

    public double At(double distance) =>
        (1 - Nugget)
        * (Shape, distance / Range) switch
        {
            (CorrelationShape.Exponential, var u) => Math.Exp(-u),
            (CorrelationShape.Gaussian, var u) => Math.Exp(-u * u),
            (_, >= 1) => 0,
            (CorrelationShape.Spherical, var u) => 1 - (1.5 * u) + (0.5 * u * u * u),
            (_, var u) => 1 - u,
        };

    /// <summary>Sets a matrix to the correlations between patches, whose coordinates and spreads are padded to whole tiles.</summary>
    [MethodImpl(Hot)]
    public void Fill(TiledCholesky matrix, double[] x, double[] y, double[] z, double[] spreads)
    {
        double[] cells = matrix.Cells;
        int tile = TiledCholesky.Tile;
        CorrelationShape shape = Shape;
        Doubles sill = All(1 - Nugget);
        Doubles scale = All(1 / (Range * Range));
        for (int row = 0; row < matrix.Size; row += Width)
        {
            Doubles ownX = x.At(row);
            Doubles ownY = y.At(row);
            Doubles ownZ = z.At(row);
            Doubles ownSpread = spreads.At(row);
            for (int j = 0, at = TiledCholesky.StartOf(row), end = (row & -tile) + tile; j < end; j++, at += tile)
            {
                Doubles dx = ownX - All(x[j]);
                Doubles dy = ownY - All(y[j]);
                Doubles dz = ownZ - All(z[j]);
                Doubles square = scale * MulAdd(dx, dx, MulAdd(dy, dy, MulAdd(dz, dz, ownSpread + All(spreads[j]))));
                Doubles u = shape == CorrelationShape.Gaussian ? square : Vector.SquareRoot(square);
                if (shape <= CorrelationShape.Gaussian)
                {
                    cells.Put(at, sill * VectorMath.Exp(Vector.MaxNative(-u, All(LeastLog))));
                    continue;
                }

                Doubles rest = Vector.MaxNative(Doubles.One - u, Doubles.Zero);
                cells.Put(
                    at,
                    sill * (shape == CorrelationShape.Linear ? rest : rest * rest * MulAdd(All(0.5), u, Doubles.One))
                );
            }
        }
    }
}

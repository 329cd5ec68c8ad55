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

    /// <summary>Sets a matrix to the correlations between places, whose coordinates are padded to whole tiles. Its diagonal is 1 - nugget.</summary>
    [MethodImpl(Hot)]
    public void Fill(TiledCholesky matrix, double[] x, double[] y, double[] z)
    {
        (double[] cells, int tile, CorrelationShape shape) = (matrix.Cells, TiledCholesky.Tile, Shape);
        Doubles sill = All(1 - Nugget),
            scale = All(1 / (Range * Range));
        for (int row = 0; row < matrix.Size; row += Width)
        {
            (Doubles ownX, Doubles ownY, Doubles ownZ) = (x.At(row), y.At(row), z.At(row));
            for (int j = 0, at = TiledCholesky.StartOf(row), end = (row & -tile) + tile; j < end; j++, at += tile)
            {
                Doubles dx = ownX - All(x[j]),
                    dy = ownY - All(y[j]),
                    dz = ownZ - All(z[j]),
                    square = scale * MulAdd(dx, dx, MulAdd(dy, dy, dz * dz)),
                    u = shape == CorrelationShape.Gaussian ? square : Vector.SquareRoot(square);
                if (shape <= CorrelationShape.Gaussian)
                {
                    cells.Put(at, sill * VectorMath.Exp(Vector.MaxNative(-u, All(LeastLog))));
                    continue;
                }

                Doubles rest = Vector.MaxNative(Doubles.One - u, Doubles.Zero);
                cells.Put(at, sill * (shape == CorrelationShape.Linear ? rest : rest * rest * MulAdd(All(0.5), u, Doubles.One)));
            }
        }
    }
}

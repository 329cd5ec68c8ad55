using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>The negative Hessian of a log density along some coordinates, from differences of its exact gradient.</summary>
internal sealed class Hessian(int[] coordinates, double[]? storage = null)
{
    /// <summary>Each step of the finite differences balances rounding against the error of its formula, for coordinates of a scale near 1.</summary>
    public const double Step = 1e-7;
    private const double CentralStep = 1e-5;

    public int[] Coordinates => coordinates;

    public int Size => coordinates.Length;

    /// <summary>The lower triangle, by rows. Another Hessian may take it over, to spare the allocation.</summary>
    public double[] Cells { get; } =
        storage?.Length >= RowStart(coordinates.Length)
            ? storage
            : GC.AllocateUninitializedArray<double>(RowStart(coordinates.Length));

    public double Diagonal(int i) => Cells[RowStart(i) + i];

    /// <param name="density">The log density.</param>
    /// <param name="position">The position at which to measure it.</param>
    /// <param name="isCentral">True for central differences, which cost twice as much but can tell a flat direction from a weakly curved one.</param>
    /// <param name="moved">Called with each coordinate's place, just after the density was evaluated one <see cref="Step"/> along it.</param>
    [MethodImpl(Lanes.Hot)]
    public Hessian Measure(ILogDensity density, double[] position, bool isCentral = false, Action<int>? moved = null)
    {
        int[] along = coordinates;
        double[] cells = Cells;
        var differences = new GradientDifferences(density, position.Length, isCentral ? CentralStep : Step);
        differences.CentreOn(position);
        double weight = -0.5 / (isCentral ? 2 * CentralStep : Step);
        for (int i = 0; i < along.Length; i++)
        {
            double[] change = isCentral ? differences.Central(along[i]) : differences.Forward(along[i]);
            moved?.Invoke(i);

            // H[i, j] = -½·(∂g[j]/∂x[i] + ∂g[i]/∂x[j]). The half from the earlier coordinate is there already.
            int row = RowStart(i);
            for (int j = 0; j < i; j++)
            {
                cells[row + j] += weight * change[along[j]];
            }

            cells[row + i] = 2 * weight * change[along[i]];
            for (int j = i + 1; j < along.Length; j++)
            {
                cells[RowStart(j) + i] = weight * change[along[j]];
            }
        }

        return this;
    }

    /// <summary>Sets a factor's matrix to this plus a multiple of the identity. Coordinates that are held are cut off from the rest.</summary>
    [MethodImpl(Lanes.Hot)]
    public void CopyTo(TiledCholesky factor, double ridge, bool[]? held = null, int extraRows = 0)
    {
        factor.Reset(Size, extraRows);
        double[] from = Cells;
        double[] to = factor.Cells;
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0, row = RowStart(i), at = TiledCholesky.StartOf(i); j < i; j++, at += TiledCholesky.Tile)
            {
                to[at] = held is not null && (held[i] || held[j]) ? 0 : from[row + j];
            }

            factor[i, i] = held is not null && held[i] ? 1 : Diagonal(i) + ridge;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static int RowStart(int row) => (int)((long)row * (row + 1) / 2);
}

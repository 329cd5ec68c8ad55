using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>The negative Hessian of a log density along some coordinates, from differences of its exact gradient.</summary>
internal sealed class Hessian(int[] coordinates, double[]? storage = null)
{
    public const double Step = 1e-7;
    private const double CentralStep = 1e-5;

    public int[] Coordinates => coordinates;

    public int Size => coordinates.Length;

    /// <summary>The lower triangle, by rows. Another Hessian may take it over, to spare the allocation.</summary>
    public double[] Cells { get; } =
        storage?.Length >= RowStart(coordinates.Length) ? storage : GC.AllocateUninitializedArray<double>(RowStart(coordinates.Length));

    public double Diagonal(int i) => Cells[RowStart(i) + i];

    /// <param name="density">The log density.</param>
    /// <param name="position">Where.</param>
    /// <param name="isCentral">Twice the cost, for the precision that tells a flat direction from a weak one.</param>
    /// <param name="moved">Called with each coordinate's place, while the density is as it was left a <see cref="Step"/> along it.</param>
    [MethodImpl(Lanes.Hot)]
    public Hessian Measure(ILogDensity density, double[] position, bool isCentral = false, Action<int>? moved = null)
    {
        (int[] along, double[] cells, double[] x) = (coordinates, Cells, [.. position]);
        (double[] behind, double[] ahead, double step) = (new double[x.Length], new double[x.Length], isCentral ? CentralStep : Step);
        double weight = (isCentral ? 0.25 : 0.5) / step;
        density.Gradient(x, behind);
        for (int i = 0; i < along.Length; i++)
        {
            if (isCentral)
            {
                x[along[i]] -= step;
                density.Gradient(x, behind);
            }

            x[along[i]] = position[along[i]] + step;
            density.Gradient(x, ahead);
            moved?.Invoke(i);
            x[along[i]] = position[along[i]];

            // Each element is the mean of its two estimates. The one from the earlier coordinate is there already.
            int row = RowStart(i);
            for (int j = 0; j < i; j++)
            {
                cells[row + j] += weight * (behind[along[j]] - ahead[along[j]]);
            }

            for (int j = i, at = row + i; j < along.Length; at += ++j)
            {
                cells[at] = (j == i ? 2 : 1) * weight * (behind[along[j]] - ahead[along[j]]);
            }
        }

        return this;
    }

    /// <summary>Sets a factor's matrix to this plus a multiple of the identity. Coordinates that are held are cut off from the rest.</summary>
    [MethodImpl(Lanes.Hot)]
    public void CopyTo(TiledCholesky factor, double ridge, bool[]? held = null, int extraRows = 0)
    {
        factor.Reset(Size, extraRows);
        (double[] from, double[] to) = (Cells, factor.Cells);
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0, row = RowStart(i), at = TiledCholesky.StartOf(i); j < i; j++, at += TiledCholesky.Tile)
            {
                to[at] = held is not null && (held[i] || held[j]) ? 0 : from[row + j];
            }

            factor[i, i] = held is not null && held[i] ? 1 : Diagonal(i) + ridge;
        }
    }

    private static int RowStart(int row) => (int)((long)row * (row + 1) / 2);
}

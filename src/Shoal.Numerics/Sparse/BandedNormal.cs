using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sparse;

/// <summary>
/// Turns standard normals z into a draw x whose covariance is the inverse of a factored matrix. Some rows may be the multipliers of
/// linear constraints, which have negative pivots. Each of those takes the part of the earlier rows' draw that breaks its constraint,
/// and leaves it as a standard normal e that is independent of x. An instance serves one thread.
/// </summary>
/// <param name="factor">The factor.</param>
/// <param name="isMultiplier">For each row. A multiplier has no z.</param>
internal sealed class BandedNormal(BandedFactor factor, bool[] isMultiplier)
{
    /// <summary>Lᵀ·x.</summary>
    private readonly double[] _scaled = new double[factor.Pattern.Size];
    private readonly double[] _front = new double[factor.Pattern.Width];
    private readonly double[] _sums = new double[factor.Pattern.Width];

    /// <summary>Writes x, and gives ½·Σe². That is NaN if a pivot has the wrong sign, and x is then only close to such a draw.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Draw(ReadOnlySpan<double> standard, double[] x)
    {
        (int width, double[] lower) = (factor.Pattern.Width, factor.Lower);
        double excess = 0;
        Array.Clear(_front);
        for (int j = 0, k = 0; j < factor.Size; j++)
        {
            // The front is L·D·y so far, and a multiplier's y makes its own row of that zero.
            int slot = factor.Pattern.Slots[j];
            double inverse = factor.InversePivots[j];
            double y = isMultiplier[j] ? -_front[slot] * inverse : standard[k++] * Math.Sqrt(Math.Abs(inverse));
            double force = y / inverse;
            excess +=
                isMultiplier[j] != inverse < 0 ? double.NaN
                : isMultiplier[j] ? -0.5 * y * force
                : 0;
            _front[slot] = 0;
            for (int r = 0; r < width; r++)
            {
                _front[r] += lower.Cell((j * width) + r) * force;
            }

            x[j] = _scaled[j] = y;
        }

        factor.SolveUpper(x);
        return excess;
    }

    /// <summary>The derivatives of g·x + ½·Σe² + ½·ln|determinant| at the last draw.</summary>
    /// <param name="x">That draw.</param>
    /// <param name="slopes">g, which is overwritten.</param>
    /// <param name="byStandard">Gains the derivatives by z.</param>
    /// <param name="cells">Gains those by the matrix, as <see cref="BandedFactor.Pull"/> gives them.</param>
    [MethodImpl(Lanes.Hot)]
    public void Pull(double[] x, double[] slopes, Span<double> byStandard, double[] cells)
    {
        (int width, double[] lower) = (factor.Pattern.Width, factor.Lower);
        factor.SolveLower(slopes);
        Array.Clear(_front);
        Array.Clear(_sums);
        for (int j = factor.Size - 1, k = byStandard.Length; j >= 0; j--)
        {
            // The front has the later rows' x, and the sums have the derivatives by their rows of L·D·y.
            int slot = factor.Pattern.Slots[j];
            double inverse = factor.InversePivots[j];
            double pivot = 1 / inverse;
            double y = _scaled[j];
            double byForce = 0;
            for (int r = 0, cell = j * width; r < width; r++, cell++)
            {
                byForce += _sums[r] * lower.Cell(cell);
                cells.Cell(cell) = (_sums[r] * pivot * y) - (_front[r] * slopes[j]);
            }

            double byY = slopes[j] + (byForce * pivot) - (isMultiplier[j] ? y * pivot : 0);
            double byPivot =
                (byForce * y) - (isMultiplier[j] ? y * ((0.5 * y) + (byY * inverse)) : 0.5 * y * byY * inverse);
            cells[(j * width) + slot] = inverse + (2 * byPivot);
            _front[slot] = x[j];
            _sums[slot] = isMultiplier[j] ? -byY * inverse : 0;
            if (!isMultiplier[j])
            {
                byStandard[--k] = byY * Math.Sqrt(Math.Abs(inverse));
            }
        }

        factor.Pull(cells);
    }
}

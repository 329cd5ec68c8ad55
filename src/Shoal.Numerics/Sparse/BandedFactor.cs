using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Sparse;

/// <summary>
/// Factors a symmetric matrix as L·D·Lᵀ, where L has a unit diagonal and D may have either sign. What the columns so far take from
/// the open rows is kept in a small square, the front, so every loop is over whole vectors. Only factoring changes an instance.
/// </summary>
internal sealed class BandedFactor(BandPattern pattern)
{
    private readonly int _vectors = pattern.Width / Width;

    /// <summary>For each slot, a column with ones in every other slot.</summary>
    private readonly double[] _others = Arrays.Tabulate(pattern.Width * pattern.Width, cell =>
        cell / pattern.Width == cell % pattern.Width ? 0.0 : 1
    );

    private readonly double[] _front = new double[(pattern.Width + 1) * pattern.Width];

    public BandPattern Pattern => pattern;

    /// <summary>The cells of L, with zero in place of its diagonal.</summary>
    public double[] Lower { get; } = pattern.NewCells();

    /// <summary>1/D.</summary>
    public double[] InversePivots { get; } = new double[pattern.Size];

    /// <summary>The count of leading rows that were factored.</summary>
    public int Size { get; private set; }

    /// <summary>The logarithm of the size of the determinant. It is not finite if the matrix is singular.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The count of negative eigenvalues.</summary>
    public int Negatives { get; private set; }

    /// <summary>Factors the leading rows of a matrix, after adding ridge·weights to its diagonal.</summary>
    [MethodImpl(Hot)]
    public void Factor(double[] cells, int size, double[] weights, double ridge)
    {
        (int width, int[] slots, double[] front, double[] lower, double[] others) = (
            pattern.Width,
            pattern.Slots,
            _front,
            Lower,
            _others
        );
        int column = width * width;
        double product = 1;
        double logs = 0;
        int negatives = 0;
        Array.Clear(front);
        for (int j = 0, at = 0; j < size; j++, at += width)
        {
            int slot = slots[j];
            int row = slot * width;
            double pivot = cells.Cell(at + slot) + (ridge * weights.Cell(j)) + front.Cell(row + slot);
            double inverse = 1 / pivot;
            InversePivots.Cell(j) = inverse;
            for (int v = 0; v < width; v += Width)
            {
                Doubles below = (cells.At(at + v) + front.At(row + v)) * others.At(row + v);
                front.Put(column + v, below);
                front.Put(row + v, Doubles.Zero);
                lower.Put(at + v, below * inverse);
            }

            for (int v = 0; v < width; v += Width)
            {
                Doubles minusL = -lower.At(at + v);
                Doubles kept = others.At(row + v);
                for (int r = 0, cell = v; r < width; r++, cell += width)
                {
                    front.Put(cell, MulAdd(All(front.Cell(column + r)), minusL, front.At(cell) * kept));
                }
            }

            negatives += pivot < 0 ? 1 : 0;
            product *= Math.Abs(pivot);
            if (product is < 1e-150 or > 1e150)
            {
                (logs, product) = (logs + Math.Log(product), 1);
            }
        }

        Size = size;
        Negatives = negatives;
        LogDeterminant = logs + Math.Log(product);
    }

    /// <summary>Replaces x by the matrix's inverse times x.</summary>
    public void Solve(Span<double> x)
    {
        SolveLower(x);
        Columns.Multiply(x[..Size], InversePivots.AsSpan(0, Size), x[..Size]);
        SolveUpper(x);
    }

    /// <summary>Replaces x by L⁻¹·x. It must be zero before <paramref name="first"/>.</summary>
    [MethodImpl(Hot)]
    public void SolveLower(Span<double> x, int first = 0)
    {
        (int width, int[] slots, double[] lower, double[] others) = (pattern.Width, pattern.Slots, Lower, _others);
        Span<Doubles> taken = stackalloc Doubles[_vectors];
        Span<double> cells = MemoryMarshal.Cast<Doubles, double>(taken);
        for (int j = first, at = first * width; j < Size; j++, at += width)
        {
            int slot = slots[j];
            Doubles value = All(x[j] -= cells[slot]);
            for (int v = 0; v < taken.Length; v++)
            {
                taken[v] = MulAdd(
                    value,
                    lower.At(at + (v * Width)),
                    taken[v] * others.At((slot * width) + (v * Width))
                );
            }
        }
    }

    /// <summary>Replaces x by L⁻ᵀ·x.</summary>
    [MethodImpl(Hot)]
    public void SolveUpper(Span<double> x)
    {
        (int width, int[] slots, double[] lower, double[] others) = (pattern.Width, pattern.Slots, Lower, _others);
        Span<Doubles> later = stackalloc Doubles[_vectors];
        for (int j = Size - 1, at = j * width; j >= 0; j--, at -= width)
        {
            Doubles sum = Doubles.Zero;
            for (int v = 0; v < later.Length; v++)
            {
                sum = MulAdd(later[v], lower.At(at + (v * Width)), sum);
            }

            Doubles value = All(x[j] -= Vector.Sum(sum));
            for (int v = 0; v < later.Length; v++)
            {
                later[v] = Placed(value, later[v], others.At((slots[j] * width) + (v * Width)));
            }
        }
    }

    /// <summary>Writes the cells of the inverse that the pattern has, by Takahashi's recursion.</summary>
    [MethodImpl(Hot)]
    public void Invert(double[] cells)
    {
        Array.Clear(cells, 0, Size * pattern.Width);
        for (int j = 0; j < Size; j++)
        {
            cells[(j * pattern.Width) + pattern.Slots[j]] = InversePivots[j];
        }

        Pull(cells);
    }

    /// <summary>
    /// Reverse differentiation of the factoring. The cells come with the derivatives of some function by L, and twice those by D.
    /// They leave as the Z for which a change dA in the matrix changes that function by ½·Σ Z·dA. For half the log determinant, Z is
    /// the inverse.
    /// </summary>
    [MethodImpl(Hot)]
    public void Pull(double[] cells)
    {
        (int width, int[] slots, double[] front, double[] lower, double[] others) = (
            pattern.Width,
            pattern.Slots,
            _front,
            Lower,
            _others
        );
        Array.Clear(front);
        for (int j = Size - 1, at = j * width; j >= 0; j--, at -= width)
        {
            // z = seed/d - Z·l, and its diagonal is seed - l·(z + seed/d).
            int row = slots[j] * width;
            double diagonal = cells.Cell(at + slots[j]);
            Doubles sum = Doubles.Zero;
            for (int v = 0; v < width; v += Width)
            {
                Doubles seed = cells.At(at + v) * InversePivots.Cell(j);
                Doubles taken = Doubles.Zero;
                for (int r = 0, cell = v; r < width; r++, cell += width)
                {
                    taken = MulAdd(All(lower.Cell(at + r)), front.At(cell), taken);
                }

                cells.Put(at + v, seed - taken);
                sum = MulAdd(lower.At(at + v), seed + seed - taken, sum);
            }

            Doubles own = All(diagonal - Vector.Sum(sum));
            for (int v = 0; v < width; v += Width)
            {
                Doubles kept = others.At(row + v);
                for (int r = 0, cell = v; r < width; r++, cell += width)
                {
                    front.Put(cell, Placed(All(cells.Cell(at + r)), front.At(cell), kept));
                }
            }

            for (int v = 0; v < width; v += Width)
            {
                Doubles column = Placed(own, cells.At(at + v), others.At(row + v));
                cells.Put(at + v, column);
                front.Put(row + v, column);
            }
        }
    }

    /// <summary>Puts a value in the lanes that are not kept.</summary>
    [MethodImpl(Inline)]
    private static Doubles Placed(Doubles value, Doubles old, Doubles kept) =>
        Vector.ConditionalSelect(Vector.Equals(kept, Doubles.Zero), value, old);
}

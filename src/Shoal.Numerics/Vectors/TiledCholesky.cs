using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>
/// The factor L·Lᵀ of a large symmetric matrix, made in place. Rows are stored in tiles of two vectors, column after column, so
/// that the inner loop keeps eight sums in registers. Extra rows below the matrix are each turned from x into L⁻¹·x on the way.
/// One instance can be used for matrix after matrix without allocating.
/// </summary>
internal sealed class TiledCholesky
{
    /// <summary>Columns are finished this many at a time.</summary>
    private const int Group = 4;

    private readonly double[] _sums = new double[Group * Tile];

    /// <summary>For each group of columns, its own triangle of L, with reciprocals on the diagonal.</summary>
    private double[] _corners = [];
    private int _rows;
    private int _columns;
    private int _extra;

    /// <summary>The number of rows that are stored together.</summary>
    public static int Tile
    {
        [MethodImpl(Inline)]
        get => 2 * Width;
    }

    public int Size { get; private set; }

    /// <summary>The storage. Column j of a tile is at <see cref="StartOf"/> + j·<see cref="Tile"/>.</summary>
    public double[] Cells { get; private set; } = [];

    /// <summary>An element on or below the diagonal.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(Inline)]
        get => ref Cells[StartOf(row) + (column * Tile)];
    }

    /// <summary>Makes room. The extra rows are zero, and every element of the lower triangle must then be set.</summary>
    public void Reset(int size, int extraRows)
    {
        Size = size;
        _extra = extraRows;
        _rows = RoundUp(size, Tile);
        _columns = RoundUp(size, Group);
        int square = StartOf(_rows);
        int length = checked(square + (RoundUp(extraRows, Tile) * _columns));
        Cells = Cells.Length < length + Tile ? new double[length + Tile] : Cells;
        _corners = _corners.Length < Group * _columns ? new double[Group * _columns] : _corners;
        Array.Clear(Cells, square, length - square);
    }

    /// <summary>Where a row of the matrix has its first column.</summary>
    [MethodImpl(Inline)]
    public static int StartOf(int row)
    {
        int first = row & -Tile;
        return (first / 2 * (first + Tile)) + (row - first);
    }

    [MethodImpl(Inline)]
    public ref double Extra(int row, int column) => ref Cells[StartOfExtra(row) + (column * Tile)];

    /// <summary>False if the matrix is not positive definite.</summary>
    [MethodImpl(Hot)]
    public bool Factor()
    {
        for (int row = Size; row < _rows; row++)
        {
            for (int column = 0; column < _rows; column++)
            {
                this[row, column] = row == column ? 1 : 0;
            }
        }

        for (int first = 0; first < _rows; first += Tile)
        {
            for (int j = 0, own = StartOf(first), end = Math.Min(first + Tile, _columns); j < end; j += Group)
            {
                Multiply(own, StartOf(j), 0, j);
                if (j >= first && !FactorCorner(j, j - first))
                {
                    return false;
                }

                Finish(own, j);
            }
        }

        for (int first = 0; first < _extra; first += Tile)
        {
            for (int j = 0, own = StartOfExtra(first); j < _columns; j += Group)
            {
                Multiply(own, StartOf(j), 0, j);
                Finish(own, j);
            }
        }

        return true;
    }

    /// <summary>The part of the matrix's log determinant that belongs to some rows, given those above them.</summary>
    [MethodImpl(Hot)]
    public double LogDeterminant(int from, int to)
    {
        double sum = 0;
        for (int j = from; j < to; j++)
        {
            sum += Math.Log(this[j, j]);
        }

        return 2 * sum;
    }

    /// <summary>
    /// Adds the product of each pair of extra rows a ≥ b, over the columns from <paramref name="from"/> on, to
    /// target[places[a]·stride + places[b]].
    /// </summary>
    [MethodImpl(Hot)]
    public void AddProducts(int from, int[] places, double[] target, int stride)
    {
        for (int first = 0; first < _extra; first += Tile)
        {
            for (int j = 0, end = Math.Min(first + Tile, _extra); j < end; j += Group)
            {
                Multiply(StartOfExtra(first), StartOfExtra(j), from, Size);
                for (int a = Math.Max(first, j); a < end; a++)
                {
                    for (int b = j, last = Math.Min(a, j + Group - 1), row = places[a] * stride; b <= last; b++)
                    {
                        target[row + places[b]] += _sums[((b - j) * Tile) + a - first];
                    }
                }
            }
        }
    }

    /// <summary>Overwrites x with (L·Lᵀ)⁻¹·x. A shorter x is solved by the leading part of the matrix.</summary>
    [MethodImpl(Hot)]
    public void Solve(Span<double> x)
    {
        double[] cells = Cells;
        double[] part = _sums;
        for (int first = 0; first < x.Length; first += Tile)
        {
            int start = StartOf(first);
            Doubles upper = default;
            Doubles lower = default;
            for (int j = 0, at = start; j < first; j++, at += Tile)
            {
                upper = MulAdd(cells.At(at), All(x[j]), upper);
                lower = MulAdd(cells.At(at + Width), All(x[j]), lower);
            }

            part.Put(0, upper);
            part.Put(Width, lower);
            for (int i = first; i < Math.Min(first + Tile, x.Length); i++)
            {
                double rest = x[i] - part[i - first];
                for (int j = first; j < i; j++)
                {
                    rest -= cells[start + i - first + (j * Tile)] * x[j];
                }

                x[i] = rest / this[i, i];
            }
        }

        for (int first = (x.Length - 1) & -Tile; first >= 0; first -= Tile)
        {
            int start = StartOf(first);
            Array.Clear(part, 0, Tile);
            for (int i = Math.Min(first + Tile, x.Length) - 1; i >= first; i--)
            {
                double solved = x[i] / this[i, i];
                x[i] = solved;
                part[i - first] = solved;
                for (int j = first; j < i; j++)
                {
                    x[j] -= cells[start + i - first + (j * Tile)] * solved;
                }
            }

            Doubles upper = part.At(0);
            Doubles lower = part.At(Width);
            for (int j = 0, at = start; j < first; j++, at += Tile)
            {
                x[j] -= Vector.Sum(MulAdd(cells.At(at), upper, cells.At(at + Width) * lower));
            }
        }
    }

    [MethodImpl(Inline)]
    private static int RoundUp(int count, int multiple) => (count + multiple - 1) & -multiple;

    [MethodImpl(Inline)]
    private int StartOfExtra(int row) => StartOf(_rows) + ((row & -Tile) * _columns) + (row & (Tile - 1));

    /// <summary>Leaves in <see cref="_sums"/> the products of a tile's rows with a group of rows, over some columns.</summary>
    [MethodImpl(Hot)]
    private void Multiply(int tile, int group, int from, int to)
    {
        double[] cells = Cells;
        double[] sums = _sums;
        Doubles a0 = default;
        Doubles a1 = default;
        Doubles b0 = default;
        Doubles b1 = default;
        Doubles c0 = default;
        Doubles c1 = default;
        Doubles d0 = default;
        Doubles d1 = default;
        ref double factors = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(cells), group + (from * Tile));
        for (int at = tile + (from * Tile), end = tile + (to * Tile); at < end; at += Tile)
        {
            Doubles upper = cells.At(at);
            Doubles lower = cells.At(at + Width);
            Doubles a = All(factors);
            Doubles b = All(Unsafe.Add(ref factors, 1));
            Doubles c = All(Unsafe.Add(ref factors, 2));
            Doubles d = All(Unsafe.Add(ref factors, 3));
            a0 = MulAdd(upper, a, a0);
            a1 = MulAdd(lower, a, a1);
            b0 = MulAdd(upper, b, b0);
            b1 = MulAdd(lower, b, b1);
            c0 = MulAdd(upper, c, c0);
            c1 = MulAdd(lower, c, c1);
            d0 = MulAdd(upper, d, d0);
            d1 = MulAdd(lower, d, d1);
            factors = ref Unsafe.Add(ref factors, Tile);
        }

        sums.Put(0, a0);
        sums.Put(Width, a1);
        sums.Put(2 * Width, b0);
        sums.Put(3 * Width, b1);
        sums.Put(4 * Width, c0);
        sums.Put(5 * Width, c1);
        sums.Put(6 * Width, d0);
        sums.Put(7 * Width, d1);
    }

    /// <summary>Factors the triangle where a group of columns meets the diagonal, which is at <paramref name="place"/> in its tile.</summary>
    [MethodImpl(Hot)]
    private bool FactorCorner(int j, int place)
    {
        Span<double> corner = _corners.AsSpan(j * Group, Group * Group);
        for (int r = 0; r < Group; r++)
        {
            for (int c = 0; c <= r; c++)
            {
                double rest = this[j + r, j + c] - _sums[(c * Tile) + place + r];
                for (int k = 0; k < c; k++)
                {
                    rest -= corner[(r * Group) + k] * corner[(c * Group) + k];
                }

                if (c == r && !(rest > 0))
                {
                    return false;
                }

                corner[(r * Group) + c] = c == r ? 1 / Math.Sqrt(rest) : rest * corner[(c * Group) + c];
            }
        }

        return true;
    }

    [MethodImpl(Inline)]
    private void Finish(int tile, int j)
    {
        double[] cells = Cells;
        double[] sums = _sums;
        ReadOnlySpan<double> corner = _corners.AsSpan(j * Group, Group * Group);
        for (int half = 0, at = tile + (j * Tile); half < Tile; half += Width, at += Width)
        {
            Doubles a = (cells.At(at) - sums.At(half)) * corner[0];
            Doubles b = (cells.At(at + Tile) - sums.At(half + Tile) - (a * corner[4])) * corner[5];
            Doubles c =
                (cells.At(at + (2 * Tile)) - sums.At(half + (2 * Tile)) - (a * corner[8]) - (b * corner[9]))
                * corner[10];
            Doubles d =
                (
                    cells.At(at + (3 * Tile))
                    - sums.At(half + (3 * Tile))
                    - (a * corner[12])
                    - (b * corner[13])
                    - (c * corner[14])
                ) * corner[15];
            cells.Put(at, a);
            cells.Put(at + Tile, b);
            cells.Put(at + (2 * Tile), c);
            cells.Put(at + (3 * Tile), d);
        }
    }
}

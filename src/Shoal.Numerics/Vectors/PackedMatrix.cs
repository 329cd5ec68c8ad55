using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>
/// A <see cref="Matrix"/> laid out for products with vectors. Each panel of four columns is stored a vector of rows at a time, so that
/// a product reads one stream, and the zeros above a triangle are left out.
/// </summary>
internal sealed class PackedMatrix
{
    private const int Panel = 4;

    private readonly double[] _cells;

    /// <summary>By panel, its first row that is stored.</summary>
    private readonly int[] _tops;
    private readonly int _rows;
    private readonly int _columns;

    public PackedMatrix(Matrix matrix)
    {
        _rows = Padded(matrix.Rows);
        _columns = matrix.ColumnCount;
        _tops = new int[(matrix.ColumnCount + Panel - 1) / Panel];
        _cells = new double[_rows * Panel * _tops.Length];
        for (int panel = 0, at = 0; panel < _tops.Length; panel++)
        {
            int first = panel * Panel;
            int count = Math.Min(Panel, _columns - first);
            int top = panel == 0 ? 0 : matrix.Rows;
            for (int j = 0; j < count; j++)
            {
                top = Math.Min(top, Math.Max(0, matrix.Column(first + j).IndexOfAnyExcept(0)));
            }

            _tops[panel] = top & -Width;
            for (int i = _tops[panel]; i < _rows; i += Width, at += Panel * Width)
            {
                for (int j = 0; j < count; j++)
                {
                    matrix
                        .Column(first + j)[i..Math.Min(i + Width, matrix.Rows)]
                        .CopyTo(_cells.AsSpan(at + (j * Width)));
                }
            }
        }
    }

    public int ColumnCount => _columns;

    /// <summary>result = offset + this·x. The offset and the result are padded buffers.</summary>
    [MethodImpl(Hot)]
    public void MultiplyAdd(ReadOnlySpan<double> x, double[] offset, double[] result)
    {
        ref Doubles cell = ref Unsafe.As<double, Doubles>(ref MemoryMarshal.GetArrayDataReference(_cells));
        int rows = _rows;
        int last = _columns - 1;
        if (last < 0)
        {
            offset.AsSpan(0, rows).CopyTo(result);
        }

        for (int j = 0; j <= last; j += Panel, offset = result)
        {
            // Columns past the last are zero, so any finite number serves as their factor.
            Doubles a = All(x[j]);
            Doubles b = All(x[Math.Min(j + 1, last)]);
            Doubles c = All(x[Math.Min(j + 2, last)]);
            Doubles d = All(x[Math.Min(j + 3, last)]);
            for (int i = _tops[(uint)j / Panel]; i < rows; i += Width, cell = ref Unsafe.Add(ref cell, Panel))
            {
                Doubles sum = MulAdd(Unsafe.Add(ref cell, 1), b, MulAdd(cell, a, offset.At(i)));
                result.Put(i, MulAdd(Unsafe.Add(ref cell, 3), d, MulAdd(Unsafe.Add(ref cell, 2), c, sum)));
            }
        }
    }

    /// <summary>result = thisᵀ·x, where x is a padded buffer of finite numbers.</summary>
    [MethodImpl(Hot)]
    public void TransposeMultiply(double[] x, Span<double> result)
    {
        ref Doubles cell = ref Unsafe.As<double, Doubles>(ref MemoryMarshal.GetArrayDataReference(_cells));
        int rows = _rows;
        int last = _columns - 1;
        for (int j = 0; j <= last; j += Panel)
        {
            Doubles a = Doubles.Zero;
            Doubles b = Doubles.Zero;
            Doubles c = Doubles.Zero;
            Doubles d = Doubles.Zero;
            for (int i = _tops[(uint)j / Panel]; i < rows; i += Width, cell = ref Unsafe.Add(ref cell, Panel))
            {
                Doubles value = x.At(i);
                a = MulAdd(cell, value, a);
                b = MulAdd(Unsafe.Add(ref cell, 1), value, b);
                c = MulAdd(Unsafe.Add(ref cell, 2), value, c);
                d = MulAdd(Unsafe.Add(ref cell, 3), value, d);
            }

            // Written from the right, so that a true column overwrites the padding's.
            result[Math.Min(j + 3, last)] = Vector.Sum(d);
            result[Math.Min(j + 2, last)] = Vector.Sum(c);
            result[Math.Min(j + 1, last)] = Vector.Sum(b);
            result[j] = Vector.Sum(a);
        }
    }
}

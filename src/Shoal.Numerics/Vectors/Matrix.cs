using System.Numerics;
using System.Runtime.CompilerServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>A small dense matrix, stored by columns and padded with zeros so that its products vectorise.</summary>
internal sealed class Matrix
{
    private const int ColumnsPerPass = 4;
    private readonly double[] _cells;
    private readonly int _stride;

    public Matrix(int rows, int columns)
    {
        (Rows, ColumnCount, _stride) = (rows, columns, Padded(rows));
        _cells = new double[_stride * (columns + ColumnsPerPass - 1)];
    }

    public int Rows { get; }

    public int ColumnCount { get; }

    public ref double this[int row, int column] => ref _cells[(column * _stride) + row];

    public static Matrix Identity(int size)
    {
        var result = new Matrix(size, size);
        for (int i = 0; i < size; i++)
        {
            result[i, i] = 1;
        }

        return result;
    }

    public Span<double> Column(int column) => _cells.AsSpan(column * _stride, Rows);

    public Matrix Copy()
    {
        var result = new Matrix(Rows, ColumnCount);
        _cells.CopyTo(result._cells, 0);
        return result;
    }

    /// <summary>This matrix times another.</summary>
    public Matrix Times(Matrix right)
    {
        var result = new Matrix(Rows, right.ColumnCount);
        double[] x = new double[ColumnCount + ColumnsPerPass],
            zero = Buffer(Rows),
            y = Buffer(Rows);
        for (int j = 0; j < right.ColumnCount; j++)
        {
            right.Column(j).CopyTo(x);
            MultiplyAdd(x, zero, y);
            y.AsSpan(0, Rows).CopyTo(result.Column(j));
        }

        return result;
    }

    /// <summary>The transpose of this matrix times another.</summary>
    public Matrix TransposeTimes(Matrix right)
    {
        var result = new Matrix(ColumnCount, right.ColumnCount);
        double[] x = Buffer(Rows);
        for (int j = 0; j < right.ColumnCount; j++)
        {
            right.Column(j).CopyTo(x);
            TransposeMultiply(x, result.Column(j));
        }

        return result;
    }

    /// <summary>result = offset + this·x. The offset and the result are padded buffers.</summary>
    [MethodImpl(Hot)]
    public void MultiplyAdd(ReadOnlySpan<double> x, double[] offset, double[] result)
    {
        double[] cells = _cells;
        int stride = _stride,
            count = ColumnCount;
        if (count == 0)
        {
            offset.AsSpan(0, stride).CopyTo(result);
        }

        for (int j = 0; j < count; j += ColumnsPerPass, offset = result)
        {
            // Columns past the last are zero, so any finite number serves as their factor.
            int last = count - 1,
                a = j * stride,
                b = a + stride,
                c = b + stride,
                d = c + stride;
            Doubles xa = All(x[j]),
                xb = All(x[Math.Min(j + 1, last)]),
                xc = All(x[Math.Min(j + 2, last)]),
                xd = All(x[Math.Min(j + 3, last)]);
            for (int i = 0; i < stride; i += Width)
            {
                Doubles sum = MulAdd(cells.At(b + i), xb, MulAdd(cells.At(a + i), xa, offset.At(i)));
                result.Put(i, MulAdd(cells.At(d + i), xd, MulAdd(cells.At(c + i), xc, sum)));
            }
        }
    }

    /// <summary>result = thisᵀ·x, where x is a padded buffer of finite numbers.</summary>
    [MethodImpl(Hot)]
    public void TransposeMultiply(double[] x, Span<double> result)
    {
        double[] cells = _cells;
        int stride = _stride,
            count = ColumnCount;
        for (int j = 0; j < count; j += ColumnsPerPass)
        {
            int last = count - 1,
                a = j * stride,
                b = a + stride,
                c = b + stride,
                d = c + stride;
            Doubles sa = Doubles.Zero,
                sb = Doubles.Zero,
                sc = Doubles.Zero,
                sd = Doubles.Zero;
            for (int i = 0; i < stride; i += Width)
            {
                Doubles value = x.At(i);
                sa = MulAdd(cells.At(a + i), value, sa);
                sb = MulAdd(cells.At(b + i), value, sb);
                sc = MulAdd(cells.At(c + i), value, sc);
                sd = MulAdd(cells.At(d + i), value, sd);
            }

            // Written from the right, so that a true column overwrites the padding's.
            result[Math.Min(j + 3, last)] = Vector.Sum(sd);
            result[Math.Min(j + 2, last)] = Vector.Sum(sc);
            result[Math.Min(j + 1, last)] = Vector.Sum(sb);
            result[j] = Vector.Sum(sa);
        }
    }
}

using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>A small dense matrix, stored by columns.</summary>
internal sealed class Matrix
{
    private readonly double[] _cells;
    private readonly int _stride;

    public Matrix(int rows, int columns)
    {
        Rows = rows;
        ColumnCount = columns;
        _stride = Padded(rows);
        _cells = new double[_stride * columns];
    }

    public int Rows { get; }

    public int ColumnCount { get; }

    public ref double this[int row, int column] => ref _cells[(column * _stride) + row];

    public static Matrix Identity(int size) => new Matrix(size, size).WithDiagonal(_ => 1);

    /// <summary>Makes a matrix from a function of the row and the column.</summary>
    public static Matrix Tabulate(int rows, int columns, Func<int, int, double> cell)
    {
        var result = new Matrix(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                result[i, j] = cell(i, j);
            }
        }

        return result;
    }

    /// <summary>Makes a symmetric matrix from a function that gives its lower triangle.</summary>
    public static Matrix Symmetric(int size, Func<int, int, double> lower)
    {
        var result = new Matrix(size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                result[i, j] = lower(i, j);
                result[j, i] = result[i, j];
            }
        }

        return result;
    }

    /// <summary>Gives a copy in which each element of the diagonal is changed by a function.</summary>
    public Matrix WithDiagonal(Func<double, double> change)
    {
        Matrix result = Copy();
        for (int i = 0; i < Rows; i++)
        {
            result[i, i] = change(this[i, i]);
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
        var packed = new PackedMatrix(this);
        double[] x = new double[ColumnCount];
        double[] zero = Buffer(Rows);
        double[] y = Buffer(Rows);
        for (int j = 0; j < right.ColumnCount; j++)
        {
            right.Column(j).CopyTo(x);
            packed.MultiplyAdd(x, zero, y);
            y.AsSpan(0, Rows).CopyTo(result.Column(j));
        }

        return result;
    }

    /// <summary>The transpose of this matrix times another.</summary>
    public Matrix TransposeTimes(Matrix right)
    {
        var result = new Matrix(ColumnCount, right.ColumnCount);
        var packed = new PackedMatrix(this);
        double[] x = Buffer(Rows);
        for (int j = 0; j < right.ColumnCount; j++)
        {
            right.Column(j).CopyTo(x);
            packed.TransposeMultiply(x, result.Column(j));
        }

        return result;
    }
}

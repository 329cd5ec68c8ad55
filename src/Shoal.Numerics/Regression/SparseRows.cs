using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>A matrix that keeps only the nonzero entries of each row. It is filled row by row.</summary>
/// <param name="width">The number of columns.</param>
/// <param name="entries">About how many entries it will have.</param>
internal sealed class SparseRows(int width, int entries = 0)
{
    private readonly List<int> _ends = [0];
    private readonly List<int> _columns = new(entries);
    private readonly List<double> _values = new(entries);

    public int Width => width;

    public int Count => _ends.Count - 1;

    public int Entries => _values.Count;

    /// <summary>The matrix of one column.</summary>
    public static SparseRows Of(double[] column)
    {
        var rows = new SparseRows(1, column.Length);
        foreach (double value in column)
        {
            rows.Add(0, value);
            rows.EndRow();
        }

        return rows;
    }

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> ColumnsOf(int row) => CollectionsMarshal.AsSpan(_columns)[_ends[row].._ends[row + 1]];

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> ValuesOf(int row) => CollectionsMarshal.AsSpan(_values)[_ends[row].._ends[row + 1]];

    /// <summary>Adds an entry to the row under way, which has none in that column yet.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(int column, double value)
    {
        if (value != 0)
        {
            _columns.Add(column);
            _values.Add(value);
        }
    }

    public void EndRow() => _ends.Add(_values.Count);

    [MethodImpl(Lanes.Inline)]
    public double Dot(int row, double[] x)
    {
        ReadOnlySpan<int> columns = ColumnsOf(row);
        ReadOnlySpan<double> values = ValuesOf(row);
        double sum = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            sum += values[k] * x[columns[k]];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a row to a vector.</summary>
    [MethodImpl(Lanes.Inline)]
    public void AddTo(double[] sum, int row, double factor)
    {
        ReadOnlySpan<int> columns = ColumnsOf(row);
        ReadOnlySpan<double> values = ValuesOf(row);
        for (int k = 0; k < columns.Length; k++)
        {
            sum[columns[k]] += factor * values[k];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double[] Times(double[] x, double[]? into = null)
    {
        double[] result = into ?? new double[Count];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Dot(i, x);
        }

        return result;
    }

    [MethodImpl(Lanes.Hot)]
    public double[] TransposeTimes(double[] y)
    {
        var result = new double[width];
        for (int i = 0; i < y.Length; i++)
        {
            AddTo(result, i, y[i]);
        }

        return result;
    }

    public double[] ColumnMeans() => TransposeTimes([.. Enumerable.Repeat(1.0 / Count, Count)]);
}

using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>The weighted products XᵀWX of a design's columns. Leading columns that never meet in a row keep only their diagonal.</summary>
internal sealed class Gram(int disjoint, int dense)
{
    public int Disjoint => disjoint;

    /// <summary>The number of the other columns.</summary>
    public int Size => dense;

    public double[] Diagonal { get; } = new double[disjoint];

    /// <summary>For each disjoint column, its products with the others.</summary>
    public double[] Cross { get; } = new double[disjoint * dense];

    /// <summary>The others' products with each other, by rows. Only the lower triangle is used.</summary>
    public double[] Dense { get; } = new double[dense * dense];

    /// <param name="rows">The design.</param>
    /// <param name="disjoint">If not 0, each row's first entry is a 1 in one of so many leading columns.</param>
    /// <param name="weights">Null for ones.</param>
    [MethodImpl(Lanes.Hot)]
    public static Gram Of(SparseRows rows, int disjoint = 0, double[]? weights = null)
    {
        var gram = new Gram(disjoint, rows.Width - disjoint);
        double[] dense = gram.Dense;
        double[] cross = gram.Cross;
        int size = gram.Size;
        int first = disjoint > 0 ? 1 : 0;
        for (int i = 0; i < rows.Count; i++)
        {
            ReadOnlySpan<int> columns = rows.ColumnsOf(i);
            ReadOnlySpan<double> values = rows.ValuesOf(i);
            double weight = weights is null ? 1 : weights[i];
            if (weight == 0)
            {
                continue;
            }

            for (int a = first; a < columns.Length; a++)
            {
                double factor = weight * values[a];
                for (int b = first, row = ((columns[a] - disjoint) * size) - disjoint; b <= a; b++)
                {
                    dense[row + columns[b]] += factor * values[b];
                }

                if (disjoint > 0)
                {
                    cross[(columns[0] * size) + columns[a] - disjoint] += factor;
                }
            }

            if (disjoint > 0)
            {
                gram.Diagonal[columns[0]] += weight;
            }
        }

        return gram.Folded();
    }

    /// <summary>Moves what was added above the diagonal to its place below.</summary>
    [MethodImpl(Lanes.Hot)]
    public Gram Folded()
    {
        for (int a = 1; a < dense; a++)
        {
            for (int b = 0; b < a; b++)
            {
                Dense[(a * dense) + b] = Dense[(a * dense) + b] + Dense[(b * dense) + a];
                Dense[(b * dense) + a] = 0;
            }
        }

        return this;
    }

    public Span<double> Row(int column) => Dense.AsSpan(column * dense, column + 1);

    public Span<double> CrossOf(int column) => Cross.AsSpan(column * dense, dense);

    /// <summary>The last column's products with every column before it.</summary>
    public double[] LastColumn() =>
        [.. Enumerable.Range(0, disjoint).Select(g => CrossOf(g)[^1]), .. Row(dense - 1)[..^1]];
}

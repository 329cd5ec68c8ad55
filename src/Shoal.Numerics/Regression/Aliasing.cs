using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>Finds the columns of a design that earlier columns already explain.</summary>
internal sealed class Aliasing
{
    /// <summary>A column is aliased if less than this share of its sum of squares is its own.</summary>
    private const double Tolerance = 1e-10;

    /// <param name="gram">The products of the columns.</param>
    /// <param name="order">The columns, with those that should be kept first.</param>
    public Aliasing(Gram gram, IEnumerable<int> order)
    {
        List<int> kept = [];
        List<double[]> factor = [];
        foreach (int column in order)
        {
            var row = new double[kept.Count + 1];
            for (int k = 0; k < kept.Count; k++)
            {
                double product = gram.Row(Math.Max(column, kept[k]))[Math.Min(column, kept[k])];
                row[k] = (product - Columns.Dot(row.AsSpan(0, k), factor[k].AsSpan(0, k))) / factor[k][k];
            }

            double whole = gram.Row(column)[column];
            double own = whole - Columns.Dot(row, row);
            if (own > Tolerance * whole)
            {
                row[^1] = Math.Sqrt(own);
                kept.Add(column);
                factor.Add(row);
                continue;
            }

            var direction = new double[gram.Size];
            direction[column] = 1;
            if (whole > 0)
            {
                // Back-substitution gives the weights with which the kept columns add up to this one.
                for (int k = kept.Count - 1; k >= 0; k--)
                {
                    double weight = row[k] / factor[k][k];
                    direction[kept[k]] = -weight;
                    Columns.Combine(1, row.AsSpan(0, k), -weight, factor[k].AsSpan(0, k), 0, row.AsSpan(0, k));
                }
            }

            Dropped.Add((column, direction));
        }

        Kept = [.. kept.Order()];
    }

    public int[] Kept { get; }

    /// <summary>Each column that is left out, with a change of the coefficients that is 1 for it and changes no fitted value.</summary>
    public List<(int Column, double[] Direction)> Dropped { get; } = [];
}

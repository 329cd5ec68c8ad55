using Shoal.Cpue.Setup;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Results;

/// <summary>
/// Chooses among the sets of coefficients that fit the records equally well the one whose interactions are least. A year and area
/// with no record is then predicted from the year and the area, whichever levels happen to be the baselines.
/// </summary>
internal sealed class Completion
{
    private readonly int[] _kept;
    private readonly int _width;
    private readonly double[][] _free;
    private readonly double[][] _penalised;
    private readonly Matrix _inverse;

    public Completion(ModelMatrix matrix, Aliasing aliasing)
    {
        _kept = aliasing.Kept;
        _width = matrix.Width;
        _free =
        [
            .. aliasing
                .Dropped.Where(dropped => matrix.BlockOf(dropped.Column).IsInteraction)
                .Select(dropped => dropped.Direction),
        ];
        _penalised = Array.ConvertAll(_free, direction => Interactions(matrix, direction));
        Matrix products = Matrix.Symmetric(_free.Length, (a, b) => Columns.Dot(_free[a], _penalised[b]));
        products = products.WithDiagonal(square => square > 0 ? square * (1 + 1e-9) : 1);

        _inverse = products.Cholesky()?.InverseFromCholesky() ?? new(_free.Length, _free.Length);
    }

    /// <summary>From the coefficients that were estimated to one for every column.</summary>
    public double[] Expand(ReadOnlySpan<double> estimated) =>
        Projected(Arrays.Scattered(estimated, _kept, _width), _penalised, _free);

    /// <summary>From a gradient by every column to one by the coefficients that were estimated.</summary>
    public double[] Reduce(double[] gradient)
    {
        double[] all = Projected([.. gradient], _free, _penalised);
        return Array.ConvertAll(_kept, column => all[column]);
    }

    /// <summary>The gradient of half the sum of squares of each interaction's table, once that is centred along each of its factors.</summary>
    private static double[] Interactions(ModelMatrix matrix, double[] coefficients)
    {
        var result = new double[matrix.Width];
        foreach (TermColumns block in matrix.Blocks.Where(block => block.IsInteraction))
        {
            int[] strides = [1];
            Array.ForEach(block.Parts, part => strides = [.. strides, strides[^1] * part.Basis.Names.Length]);
            (int Column, int Cell)[] places =
            [
                .. block.Columns.Select(column =>
                    (column, block.PlacesOf(column).Zip(strides, (place, stride) => place * stride).Sum())
                ),
            ];
            var table = new double[strides[^1]];
            Array.ForEach(places, place =>
                table[place.Cell] = coefficients[place.Column] / matrix.Scales[place.Column]
            );
            foreach (
                int axis in Enumerable
                    .Range(0, block.Parts.Length)
                    .Where(axis => block.Parts[axis].Basis.Variable.IsFactor)
            )
            {
                int stride = strides[axis];
                int next = strides[axis + 1];
                var sums = new double[table.Length];
                for (int cell = 0; cell < table.Length; cell++)
                {
                    sums[cell - (cell % next) + (cell % stride)] += table[cell];
                }

                table =
                [
                    .. table.Select(
                        (value, cell) => value - (sums[cell - (cell % next) + (cell % stride)] * stride / next)
                    ),
                ];
            }

            Array.ForEach(places, place => result[place.Column] = table[place.Cell] / matrix.Scales[place.Column]);
        }

        return result;
    }

    private double[] Projected(double[] x, double[][] measures, double[][] directions)
    {
        double[] measured = Array.ConvertAll(measures, measure => Columns.Dot(measure, x));
        for (int a = 0; a < measured.Length; a++)
        {
            Columns.Combine(1, x, -Columns.Dot(_inverse.Column(a), measured), directions[a], 0, x);
        }

        return x;
    }
}

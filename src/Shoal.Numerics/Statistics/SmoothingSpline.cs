using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>A cubic smoothing spline with the knots and the smoothing parameter of R's smooth.spline. It is straight beyond its ends.</summary>
internal sealed class SmoothingSpline
{
    public const int LeastPoints = 4;

    private readonly double _first;
    private readonly double _range;
    private readonly double[] _knots;
    private readonly double[] _coefficients;

    /// <param name="x">In rising order, with no two alike.</param>
    /// <param name="y">One for each.</param>
    /// <param name="spar">R's scale of smoothness, on which 0 is close to the points and 1 is close to a line.</param>
    public SmoothingSpline(double[] x, double[] y, double spar)
    {
        (_first, _range) = (x[0], x[^1] - x[0]);
        double[] at = Array.ConvertAll(x, value => (value - _first) / _range);
        int inner = KnotsFor(x.Length);
        _knots =
        [
            0,
            0,
            0,
            .. Arrays.Tabulate(inner, k =>
                at[(int)(1 + (k * ((x.Length - 1.0) / (inner - 1))) + (k == inner - 1 ? 0.5 : 0)) - 1]
            ),
            1,
            1,
            1,
        ];
        int size = inner + 2;
        (Matrix gram, Matrix roughness) = (new(size, size), new(size, size));
        _coefficients = new double[size];
        foreach ((double point, double value) in at.Zip(y))
        {
            int piece = PieceOf(point);
            double[] basis = Basis(piece, point, 0);
            Add(gram, piece, (i, j) => basis[i] * basis[j]);
            Columns.Combine(1, _coefficients.AsSpan(piece - 3, 4), value, basis, 0, _coefficients.AsSpan(piece - 3, 4));
        }

        for (int piece = 3; piece < size; piece++)
        {
            // The integral of the product of two lines. R has 0.333 in place of a third.
            double[] start = Basis(piece, _knots[piece], 2);
            double[] rise = [.. Basis(piece, _knots[piece + 1], 2).Zip(start, (end, from) => end - from)];
            double length = _knots[piece + 1] - _knots[piece];
            Add(roughness, piece, (i, j) =>
                length
                * (
                    (start[i] * start[j])
                    + (0.5 * ((start[i] * rise[j]) + (rise[i] * start[j])))
                    + (0.333 * rise[i] * rise[j])
                )
            );
        }

        double penalty = Trace(gram) / Trace(roughness) * Math.Pow(256, (3 * spar) - 1);
        Matrix inverse = Matrix
            .Symmetric(size, (i, j) => gram[i, j] + (penalty * roughness[i, j]))
            .Cholesky()
            ?.InverseFromCholesky()
            ?? throw Complaint.Of($"the times are too close together to be smoothed");
        double[] sums = _coefficients;
        _coefficients = Arrays.Tabulate(size, i => Columns.Dot(inverse.Column(i), sums));

        double Trace(Matrix matrix) => Enumerable.Range(2, size - 5).Sum(i => matrix[i, i]);

        static void Add(Matrix matrix, int piece, Func<int, int, double> cell)
        {
            for (int k = 0; k < 16; k++)
            {
                matrix[piece - 3 + (k / 4), piece - 3 + (k % 4)] += cell(k / 4, k % 4);
            }
        }
    }

    public double At(double x)
    {
        double point = (x - _first) / _range;
        double inside = Math.Clamp(point, 0, 1);
        int piece = PieceOf(inside);
        ReadOnlySpan<double> own = _coefficients.AsSpan(piece - 3, 4);
        return Columns.Dot(own, Basis(piece, inside, 0))
            + ((point - inside) * Columns.Dot(own, Basis(piece, inside, 1)));
    }

    private static int KnotsFor(int count) =>
        (int)(
            count switch
            {
                < 50 => count,
                < 200 => 50 * Math.Pow(2, (count - 50) / 150.0),
                < 800 => 100 * Math.Pow(1.4, (count - 200) / 600.0),
                < 3200 => 140 * Math.Pow(200 / 140.0, (count - 800) / 2400.0),
                _ => 200 + Math.Pow(count - 3200, 0.2),
            }
        );

    private int PieceOf(double point) =>
        Math.Min(_knots.Length - 5, Array.FindLastIndex(_knots, knot => knot <= point));

    /// <summary>A derivative of the four B-splines that are not zero on a piece, by the recursion of Cox and de Boor.</summary>
    private double[] Basis(int piece, double point, int derivative)
    {
        return Arrays.Tabulate(4, k => Of(piece - 3 + k, 3, derivative));

        double Of(int i, int degree, int times)
        {
            if (degree == 0)
            {
                return i == piece ? 1 : 0;
            }

            (double left, double right) = (_knots[i + degree] - _knots[i], _knots[i + degree + 1] - _knots[i + 1]);
            (double rising, double falling) =
                times > 0 ? (degree, -degree) : (point - _knots[i], _knots[i + degree + 1] - point);
            return (left > 0 ? rising / left * Of(i, degree - 1, times - 1) : 0)
                + (right > 0 ? falling / right * Of(i + 1, degree - 1, times - 1) : 0);
        }
    }
}

using System.Runtime.CompilerServices;
using Shoal.Cpue.Formulas;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Setup;

/// <summary>
/// A cubic spline that is straight beyond its outer knots, with the knots of R's ns: the least and greatest values, and quantiles
/// between. Each coefficient is the spline's height at a knot above its height at the first.
/// </summary>
internal sealed class NaturalSpline : Basis
{
    private readonly double[] _knots;

    /// <summary>Column k has the second derivatives, at the knots, of the spline that is 1 at knot k and 0 at the others.</summary>
    private readonly Matrix _secondDerivatives;

    public NaturalSpline(Variable variable, Frame records)
        : base(variable)
    {
        double[] x = Arithmetic.Evaluate(variable.Source, records);
        (double low, double high) = Columns.Range(x);
        double[] inner = variable.Breaks
            ?? (
                variable.Size == 1
                    ? []
                    : Ordering.Quantiles(
                        x,
                        [.. Enumerable.Range(1, (int)variable.Size - 1).Select(k => k / variable.Size)]
                    )
            );
        _knots = [low, .. inner.Where(knot => knot > low && knot < high).Distinct(), high > low ? high : low + 1];
        Names = Numbered(_knots.Length - 1);
        Lost = inner.Length + 2 - _knots.Length;

        int count = _knots.Length;
        Matrix system = Matrix.Identity(count);
        Matrix slopes = new(count, count);

        // With the gaps h before and after knot k, the second derivatives M of a spline through the values y satisfy
        // before/6·M[k-1] + (before + after)/3·M[k] + after/6·M[k+1] = (y[k+1] - y[k])/after - (y[k] - y[k-1])/before, and are 0 at the ends.
        for (int k = 1; k < count - 1; k++)
        {
            double before = _knots[k] - _knots[k - 1];
            double after = _knots[k + 1] - _knots[k];
            system[k, k] = (before + after) / 3;
            system[k - 1, k] = k > 1 ? before / 6 : 0;
            system[k, k - 1] = system[k - 1, k];
            slopes[k, k - 1] = 1 / before;
            slopes[k, k] = -(1 / before) - (1 / after);
            slopes[k, k + 1] = 1 / after;
        }

        _secondDerivatives = system.Cholesky()!.InverseFromCholesky().Times(slopes);
    }

    public override string[] Names { get; }

    /// <summary>How many knots fell on others, or outside the records.</summary>
    public int Lost { get; }

    [MethodImpl(Lanes.Hot)]
    public override Encoded Encode(Frame frame)
    {
        double[] x = Arithmetic.Evaluate(Variable.Source, frame);
        double[][] columns = [.. Names.Select(_ => new double[x.Length])];
        for (int i = 0; i < x.Length; i++)
        {
            int found = Array.BinarySearch(_knots, x[i]);
            int k = Math.Clamp(found < 0 ? ~found - 1 : found, 0, _knots.Length - 2);
            double width = _knots[k + 1] - _knots[k];
            double right = (x[i] - _knots[k]) / width;
            double left = 1 - right;
            double ofLeft = CubicWeight(left) * width * width / 6;
            double ofRight = CubicWeight(right) * width * width / 6;
            for (int j = 1; j < _knots.Length; j++)
            {
                columns[j - 1][i] =
                    (j == k ? left : 0)
                    + (j == k + 1 ? right : 0)
                    + (ofLeft * _secondDerivatives[k, j])
                    + (ofRight * _secondDerivatives[k + 1, j]);
            }
        }

        return new(null, columns);

        // Past an outer knot, the cubic of the other end goes on along its tangent. That of the outer knot has no weight.
        static double CubicWeight(double share) => share < 0 ? -share : share * ((share * share) - 1);
    }
}

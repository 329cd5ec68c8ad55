using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>A log-likelihood, which is negative infinity where it does not exist, and some quantities that go with its parameters.</summary>
internal readonly record struct Height(double Value, double[] Quantities)
{
    public static Height None => new(double.NegativeInfinity, []);
}

/// <summary>
/// The maximum of a costly function of a few parameters, each of a scale near 1, by Newton's method on finite differences. A step
/// costs (k² + 3k)/2 + 1 evaluations, and two or three steps are enough from a fair start.
/// </summary>
internal sealed record Summit(double[] Position, Height Height, bool Converged)
{
    private const double Step = 2e-3,
        LongestStep = 1.5;
    private const int MostSteps = 80;

    /// <summary>The standard error of each quantity, from the curvature. NaN where that is not a maximum's.</summary>
    public double[] Errors { get; init; } = [.. Height.Quantities.Select(_ => double.NaN)];

    /// <param name="function">It is also asked for values a little beyond the bounds.</param>
    /// <param name="start">Where to start.</param>
    /// <param name="bounds">For each parameter. Equal ones hold it fixed.</param>
    /// <param name="tolerance">The last step is one that is expected to gain less than this.</param>
    public static Summit Climb(Func<double[], Height> function, double[] start, (double Low, double High)[] bounds, double tolerance = 1e-4)
    {
        double[] x = Within(start, bounds);
        var here = new Summit(x, function(x), false);
        int[] free = [.. Enumerable.Range(0, x.Length).Where(i => bounds[i].Low < bounds[i].High)];
        for (int steps = 0; steps < MostSteps && double.IsFinite(here.Height.Value) && !here.Converged; steps++)
        {
            if (Slopes.Of(function, here, free, bounds) is not { } slopes)
            {
                break;
            }

            (double[] direction, double gain) = slopes.Newton();
            Summit? next = null;
            for (double share = 1; next is null && gain * share > 1e-3 * tolerance; share /= 3)
            {
                double[] trial = Within([.. here.Position.Select((value, i) => value + (share * direction[i]))], bounds);
                next = function(trial) is var height && height.Value > here.Height.Value ? new Summit(trial, height, false) : null;
            }

            // Where rounding or a kink stops the climb, it is at the top if little more was to be expected.
            here = (next ?? here) with { Converged = gain < (next is null ? 100 * tolerance : tolerance), Errors = slopes.Errors() };
            steps = next is null ? MostSteps : steps;
        }

        return here;
    }

    /// <summary>Goes on by Hooke and Jeeves's pattern search, which needs no smoothness.</summary>
    public Summit Polished(Func<double[], Height> function, (double Low, double High)[] bounds)
    {
        Summit best = this;
        for (double step = 0.02; step > 5e-4 && double.IsFinite(best.Height.Value);)
        {
            Summit before = best;
            for (int i = 0; i < Position.Length; i++)
            {
                _ = Try(Moved(best.Position, i, step)) || Try(Moved(best.Position, i, -step));
            }

            double[] stride = [.. best.Position.Zip(before.Position, (now, then) => now - then)];
            while (Try([.. best.Position.Zip(stride, (value, change) => value + change)])) { }

            step /= best.Height.Value > before.Height.Value + 1e-5 ? 1 : 3;
        }

        return best with
        {
            Converged = double.IsFinite(best.Height.Value),
        };

        bool Try(double[] position)
        {
            position = Within(position, bounds);
            Height height = position.SequenceEqual(best.Position) ? Height.None : function(position);
            bool isHigher = height.Value > best.Height.Value + 1e-7;
            best = isHigher ? best with { Position = position, Height = height } : best;
            return isHigher;
        }
    }

    public static double[] Moved(double[] x, int i, double by) => [.. x.Select((value, j) => j == i ? value + by : value)];

    private static double[] Within(double[] x, (double Low, double High)[] bounds) =>
        [.. x.Select((value, i) => Math.Clamp(value, bounds[i].Low, bounds[i].High))];

    /// <summary>The derivatives by the parameters that are not held at a bound.</summary>
    private sealed record Slopes(int Dimension, int Quantities, int[] Free, double[] Gradient, Matrix Curvature, double[][] Jacobian)
    {
        /// <summary>Null at the edge of where the function exists.</summary>
        public static Slopes? Of(Func<double[], Height> function, Summit at, int[] free, (double Low, double High)[] bounds)
        {
            (double[] x, double centre) = (at.Position, at.Height.Value);
            (int I, Height Up, Height Down)[] sides =
            [
                .. free.Select(i => (I: i, Up: function(Moved(x, i, Step)), Down: function(Moved(x, i, -Step))))
                    .Where(side => side.Up.Value > side.Down.Value ? x[side.I] < bounds[side.I].High : x[side.I] > bounds[side.I].Low),
            ];
            var curvature = new Matrix(sides.Length, sides.Length);
            foreach ((int a, (int i, Height up, Height down)) in sides.Index())
            {
                for (int b = 0; b <= a; b++)
                {
                    double bend =
                        a == b
                            ? up.Value + down.Value - (2 * centre)
                            : function(Moved(Moved(x, i, Step), sides[b].I, Step)).Value - up.Value - sides[b].Up.Value + centre;
                    if (!double.IsFinite(bend))
                    {
                        return null;
                    }

                    curvature[a, b] = curvature[b, a] = -bend / (Step * Step);
                }
            }

            return new(
                x.Length,
                at.Height.Quantities.Length,
                [.. sides.Select(side => side.I)],
                [.. sides.Select(side => (side.Up.Value - side.Down.Value) / (2 * Step))],
                curvature,
                [.. sides.Select(side => side.Up.Quantities.Zip(side.Down.Quantities, (up, down) => (up - down) / (2 * Step)).ToArray())]
            );
        }

        /// <summary>Newton's step and its expected gain. Where the function is not concave, the step is a long one uphill.</summary>
        public (double[] Direction, double Gain) Newton()
        {
            // The shift makes the matrix positive definite, as Eigen needs, and changes no eigenvector.
            Matrix shifted = Curvature.Copy();
            double shift = 1 + (2 * Enumerable.Range(0, Free.Length).Sum(a => Curvature.Column(a).ToArray().Sum(Math.Abs))),
                gain = 0;
            for (int a = 0; a < Free.Length; a++)
            {
                shifted[a, a] += shift;
            }

            (double[] values, Matrix vectors) = shifted.Eigen();
            var direction = new double[Dimension];
            for (int k = 0; k < Free.Length; k++)
            {
                double slope = Columns.Dot(vectors.Column(k), Gradient),
                    bend = values[k] - shift,
                    length = bend > 0 ? Math.Clamp(slope / bend, -LongestStep, LongestStep) : Math.CopySign(LongestStep / 3, slope);
                gain += (slope * length) - (0.5 * bend * length * length);
                for (int a = 0; a < Free.Length; a++)
                {
                    direction[Free[a]] += length * vectors[a, k];
                }
            }

            return (direction, gain);
        }

        public double[] Errors()
        {
            Matrix? factor = Curvature.Cholesky();
            return [.. Enumerable.Range(0, Quantities).Select(Of)];

            double Of(int quantity)
            {
                double[] slopes = [.. Jacobian.Select(row => row[quantity])];
                factor?.SolveLower(slopes);
                return factor is null ? double.NaN : Math.Sqrt(slopes.Sum(slope => slope * slope));
            }
        }
    }
}

using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>A log-likelihood, which is negative infinity where it does not exist, and some quantities that go with its parameters.</summary>
internal readonly record struct LogLikelihood(double Value, double[] Quantities)
{
    public static LogLikelihood None => new(double.NegativeInfinity, []);
}

/// <summary>Where a <see cref="DerivativeFreeSearch"/> ended.</summary>
/// <param name="Position">The parameters.</param>
/// <param name="LogLikelihood">The function there.</param>
/// <param name="Converged">Whether that is a maximum.</param>
/// <param name="Errors">The standard error of each quantity. NaN where the Hessian is not a maximum's.</param>
internal sealed record LikelihoodOptimum(
    double[] Position,
    LogLikelihood LogLikelihood,
    bool Converged,
    double[] Errors
);

/// <summary>
/// Gives the <see cref="NewtonOptimiser"/> its steps on a costly function of k parameters that has no gradient. A step costs
/// (k² + 3k)/2 + 1 evaluations, and two or three steps are enough from a fair start.
/// </summary>
internal static class DerivativeFreeSearch
{
    /// <summary>The step of the finite differences. It is long, since the function may itself come from a search and carry its error.</summary>
    private const double Step = 2e-3;

    /// <summary>The longest move along any eigenvector. On a log scale, this is a factor of 4.5.</summary>
    private const double LongestMove = 1.5;
    private const int MostSteps = 80;

    /// <param name="function">The log-likelihood. It is also evaluated a little beyond the bounds.</param>
    /// <param name="box">The bounds.</param>
    /// <param name="start">The starting position, which is moved within the bounds.</param>
    /// <param name="tolerance">The last step is one that is expected to gain less than this.</param>
    public static LikelihoodOptimum Maximise(
        Func<double[], LogLikelihood> function,
        Box box,
        double[] start,
        double tolerance = 1e-4
    )
    {
        double[] position = box.Clamped(start);
        LogLikelihood current = function(position);
        double[] errors = [.. current.Quantities.Select(_ => double.NaN)];
        double expectedGain = double.PositiveInfinity;
        bool isStalled = !NewtonOptimiser.Maximise(NextStep, MostSteps);

        // Where rounding or a kink stalls the search, it is at the maximum if little more was to be expected.
        return new(position, current, expectedGain < (isStalled ? 100 * tolerance : tolerance), errors);

        NewtonStep? NextStep()
        {
            bool isDone = expectedGain < tolerance || !double.IsFinite(current.Value);
            if (isDone || Differentiate(function, box, position, current.Value) is not { } derivatives)
            {
                return null;
            }

            errors = [.. current.Quantities.Select((_, quantity) => derivatives.StandardError(quantity))];
            (double[] direction, expectedGain) = derivatives.SolveForStep(position.Length);

            // Trials are costly, so any gain is accepted. Each is a third as long as the last, until its expected gain is tolerance / 1000.
            return new(Try)
            {
                SufficientGain = 0,
                Shorten = (share, _, _) => share / 3,
                MostTries = (int)Math.Ceiling(Math.Log(Math.Max(1, expectedGain / (1e-3 * tolerance)), 3)),
            };

            Trial Try(double share)
            {
                double[] trial = box.Clamped([.. position.Zip(direction, (value, change) => value + (share * change))]);
                LogLikelihood atTrial = function(trial);
                return new(atTrial.Value - current.Value, share * expectedGain, Accept: () =>
                    (position, current) = (trial, atTrial)
                );
            }
        }
    }

    /// <summary>Continues a search by Hooke and Jeeves's pattern search, which needs no smoothness.</summary>
    public static LikelihoodOptimum Polish(Func<double[], LogLikelihood> function, Box box, LikelihoodOptimum best)
    {
        // A trial must gain more than rounding, and the step shrinks once a sweep gains too little to matter.
        const double FirstStep = 0.02;
        const double ShortestStep = 5e-4;
        const double LeastTrialGain = 1e-7;
        const double LeastSweepGain = 1e-5;
        double step = FirstStep;
        while (step > ShortestStep && double.IsFinite(best.LogLikelihood.Value))
        {
            LikelihoodOptimum before = best;
            foreach (int i in box.Free)
            {
                if (!TryMove(Moved(best.Position, i, step)))
                {
                    TryMove(Moved(best.Position, i, -step));
                }
            }

            // The whole move of the sweep is repeated for as long as it gains.
            double[] stride = [.. best.Position.Zip(before.Position, (now, then) => now - then)];
            while (TryMove([.. best.Position.Zip(stride, (value, change) => value + change)])) { }

            bool hasGained = best.LogLikelihood.Value > before.LogLikelihood.Value + LeastSweepGain;
            if (!hasGained)
            {
                step /= 3;
            }
        }

        return best with
        {
            Converged = double.IsFinite(best.LogLikelihood.Value),
        };

        bool TryMove(double[] position)
        {
            position = box.Clamped(position);
            LogLikelihood atTrial = position.SequenceEqual(best.Position) ? LogLikelihood.None : function(position);
            bool isHigher = atTrial.Value > best.LogLikelihood.Value + LeastTrialGain;
            if (isHigher)
            {
                best = best with { Position = position, LogLikelihood = atTrial };
            }

            return isHigher;
        }
    }

    /// <summary>Gives a copy of x with one coordinate shifted.</summary>
    public static double[] Moved(double[] x, int i, double by) =>
        [.. x.Select((value, j) => j == i ? value + by : value)];

    /// <summary>The derivatives at x, where the function has the value f. Null at the edge of where the function exists.</summary>
    private static Derivatives? Differentiate(Func<double[], LogLikelihood> function, Box box, double[] x, double f)
    {
        Axis[] axes =
        [
            .. box
                .Free.Select(i => new Axis(i, Up: function(Moved(x, i, Step)), Down: function(Moved(x, i, -Step))))
                .Where(axis => !box.Stops(axis.Coordinate, x[axis.Coordinate], axis.Slope)),
        ];
        var hessian = new Matrix(axes.Length, axes.Length);
        foreach ((int a, Axis axis) in axes.Index())
        {
            for (int b = 0; b <= a; b++)
            {
                // h²·∂²f/∂a² = f(x + h·a) + f(x - h·a) - 2·f(x), and h²·∂²f/∂a∂b = f(x + h·a + h·b) - f(x + h·a) - f(x + h·b) + f(x).
                double difference =
                    a == b
                        ? axis.Up.Value + axis.Down.Value - (2 * f)
                        : function(Moved(Moved(x, axis.Coordinate, Step), axes[b].Coordinate, Step)).Value
                            - axis.Up.Value
                            - axes[b].Up.Value
                            + f;
                if (!double.IsFinite(difference))
                {
                    return null;
                }

                hessian[a, b] = -difference / (Step * Step);
                hessian[b, a] = hessian[a, b];
            }
        }

        return new(axes, hessian);
    }

    /// <summary>The function a <see cref="Step"/> to either side along one coordinate, and the central differences of that.</summary>
    private sealed record Axis(int Coordinate, LogLikelihood Up, LogLikelihood Down)
    {
        public double Slope => (Up.Value - Down.Value) / (2 * Step);

        public double SlopeOf(int quantity) => (Up.Quantities[quantity] - Down.Quantities[quantity]) / (2 * Step);
    }

    /// <summary>The slopes and the negative Hessian along the coordinates that no bound stops.</summary>
    private sealed record Derivatives(Axis[] Axes, Matrix NegativeHessian)
    {
        /// <summary>Along each eigenvector, the step is slope / curvature. Where the function is not concave, it is a long one uphill.</summary>
        public (double[] Direction, double ExpectedGain) SolveForStep(int dimension)
        {
            // The shift makes the matrix positive definite, as Eigen needs, and changes no eigenvector.
            double shift =
                1 + (2 * Enumerable.Range(0, Axes.Length).Sum(a => NegativeHessian.Column(a).ToArray().Sum(Math.Abs)));
            (double[] values, Matrix vectors) = NegativeHessian.WithDiagonal(curvature => curvature + shift).Eigen();
            double[] gradient = [.. Axes.Select(axis => axis.Slope)];
            double[] direction = new double[dimension];
            double gain = 0;
            for (int k = 0; k < Axes.Length; k++)
            {
                double slope = Columns.Dot(vectors.Column(k), gradient);
                double curvature = values[k] - shift;
                double length =
                    curvature > 0
                        ? Math.Clamp(slope / curvature, -LongestMove, LongestMove)
                        : Math.CopySign(LongestMove / 3, slope);

                // On a parabola, a move of length l gains slope·l - ½·curvature·l².
                gain += (slope * length) - (0.5 * curvature * length * length);
                for (int a = 0; a < Axes.Length; a++)
                {
                    direction[Axes[a].Coordinate] += length * vectors[a, k];
                }
            }

            return (direction, gain);
        }

        /// <summary>The delta method: for a quantity's slopes j and the negative Hessian L·Lᵀ, the variance is |L⁻¹·j|².</summary>
        public double StandardError(int quantity)
        {
            if (NegativeHessian.Cholesky() is not { } factor)
            {
                return double.NaN;
            }

            double[] slopes = [.. Axes.Select(axis => axis.SlopeOf(quantity))];
            factor.SolveLower(slopes);
            return Math.Sqrt(slopes.Sum(slope => slope * slope));
        }
    }
}

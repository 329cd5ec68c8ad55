using Shoal.Numerics.Optimising;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Numerics;

/// <summary>The optimiser and the differenced Hessians, against answers worked out by algebra.</summary>
public sealed class OptimiserTests
{
    private static readonly Box Cube = Box.Between([(-3, 3), (-3, 3), (-3, 3)]);

    private delegate double Function(ReadOnlySpan<double> x, Span<double> gradient);

    /// <summary>On -√(1 + x²), a full Newton step goes from x to -x³, and so diverges from beyond 1.</summary>
    [Fact]
    public void The_line_search_tames_steps_that_would_diverge()
    {
        double x = 5;
        Assert.True(NewtonOptimiser.Maximise(NextStep, mostSteps: 20));
        AssertClose(0, x, 0, 1e-6);

        NewtonStep? NextStep()
        {
            double slope = -x / double.Hypot(1, x);
            double step = -x * (1 + (x * x));
            return Math.Abs(slope) < 1e-6 ? null : new(share => MoveBy(share * step, slope));
        }

        Trial MoveBy(double move, double slope) =>
            new(double.Hypot(1, x) - double.Hypot(1, x + move), slope * move, () => x += move);
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(0.05, 1)]
    [InlineData(1, -1)]
    [InlineData(double.NaN, 1)]
    [InlineData(double.PositiveInfinity, 1)]
    public void A_step_that_does_not_gain_enough_is_never_accepted(double gain, double promised) =>
        Assert.False(
            NewtonOptimiser.Maximise(
                () => new(_ => new(gain, promised, () => Assert.Fail("It was accepted."))),
                mostSteps: 5
            )
        );

    [Fact]
    public void The_quasi_Newton_search_finds_the_end_of_a_curved_valley_from_any_start_and_stops_on_a_bound()
    {
        var random = new RandomStream(4);
        var density = new Density(DensityLayout.Dense(3), Rosenbrock);
        var search = new QuasiNewtonSearch();
        for (int i = 0; i < 100; i++)
        {
            double[] start = [.. Enumerable.Range(0, 3).Select(_ => random.Uniform(-3, 3))];
            Assert.All(search.Maximise(density, Cube, start, 1e-8, 60).Position, x => AssertClose(1, x, 1e-6));
            Optimum held = search.Maximise(
                density,
                Cube with
                {
                    Upper = [0.5, 3, 3],
                },
                [Math.Abs(start[0]), .. start[1..]],
                1e-8,
                60
            );
            Assert.Equal((0.5, true), (held.Position[0], held.Slope <= 1e-8));
        }
    }

    /// <summary>-(e^x - best)² peaks at ln best, or on the lower bound if best is negative. Near that bound it is almost flat.</summary>
    [Theory]
    [InlineData(-1, -7, -25)]
    [InlineData(1, -24, 0)]
    public void A_logarithm_on_a_tail_ends_on_its_bound_only_if_its_best_value_is_zero(
        double best,
        double start,
        double expected
    )
    {
        var density = new Density(DensityLayout.Dense(1), Squares);
        Optimum optimum = new QuasiNewtonSearch().Maximise(density, Box.Between([(-25, 5)]), [start], 1e-8, 60);
        AssertClose(expected, optimum.Position[0], 0, 1e-7);

        double Squares(ReadOnlySpan<double> x, Span<double> gradient)
        {
            gradient[0] = -2 * (Math.Exp(x[0]) - best) * Math.Exp(x[0]);
            return -Math.Pow(Math.Exp(x[0]) - best, 2);
        }
    }

    [Fact]
    public void An_impossible_start_is_not_called_a_maximum()
    {
        var density = new Density(DensityLayout.Dense(3), (_, _) => double.NaN);
        Optimum optimum = new QuasiNewtonSearch().Maximise(density, Cube, [0, 0, 0], 1e-8, 60);
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (optimum.LogDensity, optimum.Slope));
        Assert.False(DerivativeFreeSearch.Maximise(_ => LogLikelihood.None, Cube, [0, 0, 0]).Converged);
        Assert.Null(Peak.Find(density, [0, 0, 0], maxSteps: 30, tolerance: 1e-4));
    }

    /// <summary>A normal sample's estimates are its mean and its root mean square s about that, with errors s/√n and s/√(2n).</summary>
    [Fact]
    public void The_derivative_free_search_gives_a_normal_sample_s_estimates_and_errors()
    {
        var random = new RandomStream(5);
        double[] sample = [.. Enumerable.Range(0, 50).Select(_ => 1 + (0.7 * random.Normal()))];
        double mean = sample.Average();
        double sd = Spread(mean);
        Box box = Box.Between([(-5, 5), (-5, 5)]);
        LikelihoodOptimum optimum = DerivativeFreeSearch.Maximise(Normal, box, [-3, 2], tolerance: 1e-8);
        Assert.True(optimum.Converged);

        // Central differences over 0.002 are right to about its square.
        AssertClose(mean, optimum.LogLikelihood.Quantities[0], 1e-5);
        AssertClose(sd, optimum.LogLikelihood.Quantities[1], 1e-5);
        AssertClose(sd / Math.Sqrt(50), optimum.Errors[0], 1e-4);
        AssertClose(sd / Math.Sqrt(100), optimum.Errors[1], 1e-4);

        // A mean that is fixed, or stopped by a bound, counts as known.
        foreach (Box limited in new[] { box.Fixing(0), box with { Upper = [0, 5] } })
        {
            LikelihoodOptimum held = DerivativeFreeSearch.Maximise(Normal, limited, [0, 2], tolerance: 1e-8);
            Assert.Equal((0, 0), (held.Position[0], held.Errors[0]));
            AssertClose(Spread(0), held.LogLikelihood.Quantities[1], 1e-5);
        }

        double Spread(double centre) => Math.Sqrt(sample.Average(y => Math.Pow(y - centre, 2)));

        LogLikelihood Normal(double[] x) =>
            new(-50 * (x[1] + (0.5 * Math.Pow(Spread(x[0]) / Math.Exp(x[1]), 2))), [x[0], Math.Exp(x[1])]);
    }

    /// <summary>x² - x⁴ has no slope at zero, as the likelihood of a random effect's sd has none, and peaks at ±√½.</summary>
    [Fact]
    public void The_derivative_free_search_leaves_a_minimum()
    {
        LikelihoodOptimum optimum = DerivativeFreeSearch.Maximise(
            x => new(Math.Pow(x[0], 2) - Math.Pow(x[0], 4), []),
            Box.Between([(-3, 3)]),
            [0]
        );
        AssertClose(Math.Sqrt(0.5), Math.Abs(optimum.Position[0]), 1e-3);
    }

    [Fact]
    public void The_pattern_search_finds_a_kink()
    {
        LikelihoodOptimum start = new([0, 0, 0], Kinked([0, 0, 0]), Converged: false, []);
        Assert.All(DerivativeFreeSearch.Polish(Kinked, Cube, start).Position, x => AssertClose(0.333, x, 0, 1e-3));

        static LogLikelihood Kinked(double[] x) => new(-x.Sum(value => Math.Abs(value - 0.333)), []);
    }

    /// <summary>The tolerances are about ten times the error of each formula.</summary>
    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 1e-9)]
    public void The_dense_Hessian_matches_the_exact_one(bool isCentral, double tolerance)
    {
        double[] x = [0.7, -0.4, 1.3];
        Hessian hessian = new Hessian([0, 1, 2]).Measure(new Density(DensityLayout.Dense(3), Rosenbrock), x, isCentral);
        double[] lowerTriangle =
        [
            (1200 * x[0] * x[0]) - (400 * x[1]) + 2,
            -400 * x[0],
            (1200 * x[1] * x[1]) - (400 * x[2]) + 202,
            0,
            -400 * x[1],
            200,
        ];
        Assert.All(lowerTriangle.Zip(hessian.Cells), pair => AssertClose(pair.First, pair.Second, 0, 1000 * tolerance));
    }

    /// <summary>
    /// The states of a random walk with steps of sd 1 start from a global, which is normal about 2 with precision 3. So each state
    /// follows the global one for one, has sd 1 given the one before, and peaks at 2.
    /// </summary>
    [Fact]
    public void The_banded_Hessian_and_its_peak_match_a_random_walk_s()
    {
        var random = new RandomStream(6);
        var density = new Density(new DensityLayout(Globals: 1, Latents: 10, Bandwidth: 1, []), Walk);
        double[] start = [.. Enumerable.Range(0, 11).Select(_ => random.Normal())];
        var hessian = new BandedHessian(density, [start]);
        BandFactor latents = hessian.FactorLatents()!;
        Matrix regression = hessian.Regression(latents);
        Assert.All(latents.LogSd[..10], logSd => AssertClose(0, logSd, 0, 1e-7));
        Assert.All(regression.Column(0).ToArray(), slope => AssertClose(1, slope, 1e-7));

        // A ridge of 0.25 is added to each global's precision.
        AssertClose(1 / Math.Sqrt(3.25), hessian.FactorGlobals(regression)![0, 0], 1e-7);
        Assert.All(Peak.Find(density, start, maxSteps: 30, tolerance: 1e-12)!.Position, x => AssertClose(2, x, 1e-5));

        static double Walk(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double logDensity = -1.5 * Math.Pow(x[0] - 2, 2);
            gradient[0] = -3 * (x[0] - 2);
            for (int t = 1; t < x.Length; t++)
            {
                double step = x[t] - x[t - 1];
                logDensity -= 0.5 * step * step;
                gradient[t] = -step;
                gradient[t - 1] += step;
            }

            return logDensity;
        }
    }

    [Fact]
    public void A_move_out_of_the_support_gives_no_change_of_gradient()
    {
        var density = new Density(DensityLayout.Dense(3), (x, gradient) =>
            x[0] > 0 ? double.NegativeInfinity : Rosenbrock(x, gradient)
        );
        var differences = new GradientDifferences(density, 3, 1e-6, mayLeaveSupport: true);
        differences.CentreOn([0, 1, 2]);
        AssertClose(-200e-6, differences.Forward(2)[2], 1e-6);
        Assert.Equal([0, 0, 0], differences.Forward(0));
    }

    /// <summary>Its maximum is at (1, 1, 1).</summary>
    private static double Rosenbrock(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double a = x[1] - (x[0] * x[0]);
        double b = x[2] - (x[1] * x[1]);
        gradient[0] = (400 * a * x[0]) + (2 * (1 - x[0]));
        gradient[1] = (400 * b * x[1]) - (200 * a) + (2 * (1 - x[1]));
        gradient[2] = -200 * b;
        return -((100 * ((a * a) + (b * b))) + Math.Pow(1 - x[0], 2) + Math.Pow(1 - x[1], 2));
    }

    private sealed record Density(DensityLayout Layout, Function Function) : ILogDensity
    {
        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => Function(position, gradient);
    }
}

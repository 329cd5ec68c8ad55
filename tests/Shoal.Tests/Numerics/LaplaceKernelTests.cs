using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Sparse;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Tests.Numerics;

/// <summary>The engine against finite differences, dense algebra and the Kalman filter.</summary>
public class LaplaceKernelTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_routine_gives_the_plain_values_and_the_derivatives_of_a_random_expression(int seed)
    {
        var random = new RandomStream(seed);
        Expr[] inputs = Arrays.Tabulate(4, Expr.Random);
        Expr formula = RandomFormula(inputs, random, 25);
        double[][] columns = Arrays.Tabulate(4, _ => Arrays.Tabulate(301, _ => random.Normal()));
        double[][] results = Arrays.Tabulate(5, _ => new double[301]);
        new Routine([formula, .. new Graph().Gradient(formula, inputs)]).Run(columns, results);
        var plain = new Formulas([formula]);
        foreach (int i in new[] { 0, 127, 128, 300 })
        {
            double[] point = Array.ConvertAll(columns, column => column[i]);
            AssertClose(plain.Values([], point)[0], results[0][i], 1e-12, 1e-12);
            AssertGradient(
                at => plain.Values([], at)[0],
                point,
                [.. results.Skip(1).Select(column => column[i])],
                1e-6
            );
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_gradients_of_a_random_model_match_finite_differences(int seed)
    {
        (CompiledModel model, _) = RandomModel(seed);
        double[] position = model.Start();
        double[] gradient = new double[position.Length];
        var objective = new LaplaceObjective(model);
        Assert.True(double.IsFinite(objective.Evaluate(position, gradient)));
        AssertGradient(at => objective.Evaluate(at, new double[at.Length]), position, gradient, 2e-6, count: 9);

        var joint = new JointDensity(model) { Horizon = model.Variables.Length };
        double[] state = [.. objective.Joint.State.Select((value, i) => value + (0.1 * Math.Sin(i)))];
        Joint(position, state);
        joint.Gradient();
        joint.Collect(gradient);
        double[] slopes = [.. joint.Slopes];
        AssertGradient(at => Joint(at, state), position, gradient, 1e-6, count: 9);
        AssertGradient(at => Joint(position, at), state, slopes, 1e-6);

        double Joint(double[] at, double[] effects)
        {
            joint.MoveTo(at);
            effects.CopyTo(joint.State, 0);
            return joint.Curvature();
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_sum_gives_what_one_wide_term_does_and_keeps_the_band_narrow(int seed)
    {
        ((CompiledModel narrow, Formulas own), (CompiledModel wide, Formulas same)) = (
            RandomModel(seed),
            RandomModel(seed, isWide: true)
        );
        Assert.True(narrow.Pattern.Width <= 8 && wide.Pattern.Width >= 12);
        (double[] gradient, double[] other) = (narrow.Start(), narrow.Start());
        AssertClose(
            new LaplaceObjective(wide).Evaluate(wide.Start(), other),
            new LaplaceObjective(narrow).Evaluate(narrow.Start(), gradient),
            1e-8
        );
        Assert.All(other.Zip(gradient), pair => AssertClose(pair.First, pair.Second, 1e-5, 1e-6));
        Assert.All(Fitted(wide).Errors.Of(same).Zip(Fitted(narrow).Errors.Of(own)), pair =>
        {
            AssertClose(pair.First.Value, pair.Second.Value, 1e-4, 1e-4);
            AssertClose(pair.First.Se, pair.Second.Se, 1e-3);
        });
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_samplers_density_has_its_gradient(int seed)
    {
        (CompiledModel model, Formulas formulas) = RandomModel(seed);
        var posterior = new LatentPosterior(Fitted(model), formulas);
        var random = new RandomStream(seed);
        double[] position = new double[posterior.Layout.Dimension];
        posterior.DrawStart(random, position);
        random.FillNormal(position.AsSpan(posterior.Layout.Globals));
        double[] gradient = new double[position.Length];
        Assert.True(double.IsFinite(posterior.Evaluate(position, gradient)));
        AssertGradient(at => posterior.Evaluate(at, new double[at.Length]), position, gradient, 3e-4, step: 0.005);
    }

    [Fact]
    public void Draws_of_the_effects_have_the_variances_of_the_inverse()
    {
        (CompiledModel model, Formulas formulas) = RandomModel(3);
        LaplaceErrors errors = Fitted(model).Errors;
        foreach (
            double[][] draws in new[]
            {
                errors.ManyDraws(formulas, 8000, new(1)),
                errors.Draws(formulas, i => Normals(8000, i)),
            }
        )
        {
            Assert.All(errors.Of(formulas).Zip(draws), pair =>
                AssertClose(pair.First.Se, Math.Sqrt(Columns.Variance(pair.Second)), 0.03)
            );
        }
    }

    [Theory, InlineData(1, 3), InlineData(2, 11), InlineData(3, 30)]
    public void The_banded_factor_agrees_with_a_dense_one(int seed, int reach)
    {
        const int Size = 60;
        var random = new RandomStream(seed);
        var pattern = new BandPattern(Arrays.Tabulate(Size, i => Math.Max(0, i - (int)random.Uniform(0, reach))));
        var dense = Matrix.Symmetric(Size, (i, j) => i == j ? 2 * reach
            : pattern.Holds(i, j) ? random.Uniform(-1, 1)
            : 0);
        (int I, int J)[] held =
        [
            .. from i in Enumerable.Range(0, Size)
            from j in Enumerable.Range(0, i + 1)
            where pattern.Holds(i, j)
            select (i, j),
        ];
        double[] cells = pattern.NewCells();
        Array.ForEach(held, at => cells[pattern.Cell(at.I, at.J)] = dense[at.I, at.J]);
        var factor = new BandedFactor(pattern);
        factor.Factor(cells, Size, new double[Size], 0);
        factor.Invert(cells);
        Matrix lower = dense.Cholesky()!;
        Matrix inverse = lower.InverseFromCholesky();
        double[] given = Normals(Size, seed);
        double[] solved = [.. given];
        factor.Solve(solved);
        AssertClose(Enumerable.Range(0, Size).Sum(i => 2 * Math.Log(lower[i, i])), factor.LogDeterminant, 1e-12);
        Assert.All(held, at => AssertClose(inverse[at.I, at.J], cells[pattern.Cell(at.I, at.J)], 1e-10, 1e-14));
        Assert.All(Enumerable.Range(0, Size), i =>
            AssertClose(Columns.Dot(inverse.Column(i), given), solved[i], 1e-10, 1e-14)
        );
    }

    /// <summary>Two states follow each other. One is seen at each step, and the other only as a sum over four.</summary>
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_linear_normal_model_has_the_Kalman_filters_likelihood_residuals_and_states(int seed)
    {
        var random = new RandomStream(seed);
        (double keep, double pull, double sd, double noise) = (
            random.Uniform(0.3, 1),
            random.Uniform(-0.5, 0.5),
            random.Uniform(0.2, 1),
            random.Uniform(0.1, 0.6)
        );
        var model = new LatentModel();
        var filter = new KalmanFilter(3);
        Expr processSd = Exp(model.Parameter(Math.Log(sd)));
        (Expr a, Expr b) = (0, 0);
        List<Expr> summed = [];
        List<(Observation Term, double Residual)> seen = [];
        double logLikelihood = 0;
        for (int t = 0; t < 40; t++)
        {
            a = model.Effect(new Normal((keep * a) + (pull * b), processSd), 0);
            b = model.Effect(new Normal(0.8 * b, 0.3), 0);
            filter.Define(0, [keep, pull, 0], 0, sd * sd);
            filter.Define(1, [0, 0.8, 0], 0, 0.09);
            filter.Define(2, [0, 1, t % 4 == 0 ? 0 : 1], 0, 0);
            summed.Add(b);
            if (t < 36)
            {
                See(a, [1, 0, 0]);
            }

            if (t % 4 == 3 && t < 36)
            {
                See(model.Sum([.. summed.TakeLast(4)]), [0, 0, 1]);
            }
        }

        CompiledModel compiled = model.Compile();
        var fit = new LaplaceFit(compiled, new([], [], []), compiled.Start());
        AssertClose(logLikelihood, fit.Best.LogDensity, 1e-10);
        Assert.All(
            seen.Zip(OneStepAhead.Residuals(fit.Objective(), compiled.Start(), [.. seen.Select(one => one.Term)])),
            pair => AssertClose(pair.First.Residual, pair.Second, 1e-6, 1e-6)
        );
        (double mean, double se) = fit.Errors.Of(new([a + b]))[0];
        AssertClose(filter.Observe([1, 1, 0], 0, 1e-300, weight: 0) * -se, mean, 1e-8, what: "the forecast");
        AssertClose(1, filter.Observe([1, 1, 0], mean + se, 1e-300, weight: 0), 1e-8, what: "its error");

        void See(Expr of, double[] form)
        {
            // With no weight the filter learns nothing, so two residuals give its predictive sd.
            double value = random.Normal();
            double perUnit =
                filter.Observe(form, value + 1, noise * noise, weight: 0)
                - filter.Observe(form, value, noise * noise, weight: 0);
            seen.Add((model.Observe(new Normal(of, noise), value), filter.Observe(form, value, noise * noise)));
            logLikelihood += Math.Log(perUnit) - (0.5 * (Math.Pow(seen[^1].Residual, 2) + Special.LogTwoPi));
        }
    }

    /// <summary>The posterior of one curved sum of two effects and their sd is summed on a grid. Laplace's approximation misses it.</summary>
    [Fact]
    public void The_sampler_gives_the_exact_posterior()
    {
        var model = new LatentModel();
        Expr logSd = model.Parameter(0);
        model.Penalise(new Normal(0, 0.3).Cost(logSd));
        Expr first = model.Effect(new Normal(0, Exp(logSd)), 0);
        Expr second = model.Effect(new Normal(0.5 * first, 1), 0);
        model.Observe(new Normal(Log(model.Sum([Exp(first), Exp(second)])), 0.7), 1.5);
        model.Effect(new Normal(second, 1), 0);
        CompiledModel compiled = model.Compile();
        var fit = new LaplaceFit(compiled, new([-5, 0, 0], [5, 0, 0], [0]), compiled.Start());
        var formulas = new Formulas([logSd, first, second]);
        SamplerRun run = Sampler.Run(() => new LatentPosterior(fit, formulas), [], new() { Draws = 3000 }, new())!;
        (double[] At, double Weight)[] grid =
        [
            .. from s in Steps(1.5)
            from x in Steps(7)
            from y in Steps(7)
            let squares = Math.Pow(s / 0.3, 2)
                + Math.Pow(x / Math.Exp(s), 2)
                + Math.Pow(y - (0.5 * x), 2)
                + Math.Pow((Math.Log(Math.Exp(x) + Math.Exp(y)) - 1.5) / 0.7, 2)
            select (new[] { s, x, y }, Math.Exp(-s - (0.5 * squares))),
        ];
        double[] means = Arrays.Tabulate(3, k =>
            grid.Sum(point => point.At[k] * point.Weight) / grid.Sum(point => point.Weight)
        );
        Assert.All(means.Zip(run.Summaries), pair =>
            Assert.Equal(pair.First, pair.Second.Mean, 4 * pair.Second.McseMean())
        );
        Assert.True(Math.Abs(fit.Errors.Of(formulas)[2].Value - means[2]) > 6 * run.Summaries[2].McseMean());

        static IEnumerable<double> Steps(double reach) => Enumerable.Range(-30, 61).Select(i => reach * i / 30);
    }

    [Fact]
    public void A_profile_has_the_curvature_of_the_standard_error_and_a_warm_refit_is_a_cold_one()
    {
        (CompiledModel model, _) = RandomModel(5);
        LaplaceFit fit = Fitted(model);
        double step = 0.2 * fit.Errors.Parameters.Errors[0];
        double rise = fit.Profile(0, [fit.Best.Position[0] + step, fit.Best.Position[0] - step])
            .Average(best => fit.Best.LogDensity - best.LogDensity);
        AssertClose(0.02, rise, 0.02);

        double[] start = model.Start();
        Change(start);
        AssertClose(new LaplaceFit(model, fit.Box, start).Best.LogDensity, fit.Refit(Change).Best.LogDensity, 0, 1e-5);

        void Change(double[] position)
        {
            position[model.Observations[1].Place] += 0.3;
            Array.ForEach(model.Observations[^9..], one => position[one.WeightPlace] = 0);
        }
    }

    [Fact]
    public void An_evaluation_allocates_nothing()
    {
        (CompiledModel model, _) = RandomModel(1);
        var objective = new LaplaceObjective(model);
        (double[] position, double[] gradient) = (model.Start(), model.Start());
        long before = 0;
        for (int i = 0; i < 20; i++)
        {
            before = i == 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            position[0] += 0.01;
            objective.Evaluate(position, gradient);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double[] Normals(int count, int seed)
    {
        double[] values = new double[count];
        new RandomStream(seed, 7).FillNormal(values);
        return values;
    }

    private static LaplaceFit Fitted(CompiledModel model)
    {
        int size = model.Start().Length;
        var fit = new LaplaceFit(model, new((-9.0).Repeated(size), 9.0.Repeated(size), [0, 1, 2]), model.Start());
        Assert.True(fit.IsAtRest && fit.Errors.Parameters.IsMaximum);
        return fit;
    }

    /// <summary>Each step joins earlier ones, and is squashed so that nothing overflows.</summary>
    private static Expr RandomFormula(Expr[] inputs, RandomStream random, int steps)
    {
        List<Expr> made = [.. inputs];
        for (int i = 0; i < steps; i++)
        {
            (Expr a, Expr b, double c) = (random.Pick([.. made]), random.Pick([.. made]), random.Uniform(0.5, 1.5));
            Expr bounded = a / Sqrt(1 + Square(a));
            made.Add(
                random.Pick([
                    a + b,
                    a - (c * b),
                    bounded * b,
                    -a,
                    Exp(bounded),
                    ExpM1(c * bounded),
                    Log(c + Square(b)),
                    b / (c + Square(a)),
                    Max(bounded, -2),
                ])
            );
        }

        return Sum([.. made.Skip(inputs.Length)]) / steps;
    }

    /// <summary>Two chains with random curved means, seen with outliers, through sums, and through a sum of those sums.</summary>
    private static (CompiledModel Model, Formulas Formulas) RandomModel(int seed, bool isWide = false)
    {
        var random = new RandomStream(seed);
        var model = new LatentModel();
        Expr[] parameters = [model.Parameter(-1.3), model.Parameter(0.3), model.Parameter(-1)];
        Array.ForEach(parameters, parameter => model.Penalise(new Normal(-0.7, 0.3).Cost(parameter)));
        (Expr a, Expr b) = (model.Effect(new Normal(0, 1), 0), model.Effect(0));
        model.Penalise(new Normal(parameters[1], 0.5).Cost(b));
        List<Expr> terms = [];
        List<Expr> sums = [];
        for (int t = 0; t < 40; t++)
        {
            Expr[] inputs = [a, b, parameters[1], random.Normal()];
            a = model.Effect(
                new Normal(
                    (0.5 * a) + (0.3 * RandomFormula(inputs, new(seed, 1), 8)),
                    Exp(parameters[0] + (t < 32 ? 0.1 * b : 0))
                ),
                0
            );
            b = model.Effect(new Normal((0.5 * b) + (0.3 * RandomFormula(inputs, new(seed, 2), 8)), 0.3), 0);
            terms.Add(Exp(b + (parameters[1] * a)));
            if (t < 32)
            {
                model.Observe(new NormalWithOutliers(a, Exp(parameters[2]), 9, 2), 0.4 * random.Normal());
            }

            if (t % 8 == 7 && t < 32)
            {
                sums.Add(Total([.. terms.TakeLast(8)]));
                model.Observe(new Normal(Log(sums[^1]) + (0.2 * a), 0.3), 2 + (0.3 * random.Normal()));
            }

            if (t == 15)
            {
                model.Observe(new Normal(Total([.. sums.Select(Sqrt)]), 0.5), 6);
            }
        }

        return (model.Compile(), new([a + parameters[0], Log(sums[1]), terms[3] * terms[20], b]));

        Expr Total(Expr[] all) => isWide ? Sum(all) : model.Sum(all);
    }

    private static void AssertGradient(
        Func<double[], double> function,
        double[] at,
        double[] gradient,
        double tolerance,
        int count = int.MaxValue,
        double step = 1e-4
    )
    {
        for (int i = 0; i < Math.Min(count, at.Length); i++)
        {
            AssertClose(
                ((8 * (Moved(1) - Moved(-1))) - (Moved(2) - Moved(-2))) / (12 * step),
                gradient[i],
                tolerance,
                tolerance,
                $"coordinate {i}"
            );

            double Moved(int steps) => function([.. at.Select((value, j) => value + (j == i ? steps * step : 0))]);
        }
    }
}

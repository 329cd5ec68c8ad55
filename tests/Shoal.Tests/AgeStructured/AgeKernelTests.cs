using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics.Sampling;

namespace Shoal.Tests.AgeStructured;

/// <summary>The vector kernel against finite differences and against the plain dynamics.</summary>
public sealed class AgeKernelTests
{
    public static readonly TheoryData<int> Seeds = [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_gradient_matches_finite_differences(int seed)
    {
        (AgeProblem problem, double[] position) = Awkward(seed, withConstants: true);
        AssertGradient(new AgeKernel(problem), position, problem.Box.Free);
    }

    [Fact]
    public void So_does_that_of_the_sampled_logits()
    {
        var density = new SampledAges.Unbounded(AgeStocks.Simulate(AgeStocks.Random(3)).Aged.Fit().Maximum);
        var random = new RandomStream(1);
        AssertGradient(
            density,
            [.. density.Start.Select(x => x + (0.003 * random.Normal()))],
            [.. Enumerable.Range(0, density.Layout.Dimension)]
        );
    }

    [Fact]
    public void Every_component_of_the_objective_has_a_Chinese_name()
    {
        (AgeProblem problem, double[] position) = Awkward(1);
        Assert.All(new AgeKernel(problem).Terms(position), term =>
            Assert.NotEqual(
                term.Component,
                Shoal.AgeStructured.Sections.AgeSections.Component(term.Component).In(Language.Chinese)
            )
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_kernel_matches_the_plain_dynamics_and_likelihoods(int seed)
    {
        (AgeProblem problem, double[] position) = Awkward(seed);
        var kernel = new AgeKernel(problem);
        ObjectiveTerm[] terms = kernel.Terms(position);
        History fast = kernel.History;
        AgeStructuredModel model = problem.Model;
        var plain = new History(model) { Curve = fast.Curve };
        fast.Curves.CopyTo(plain.Curves, 0);
        fast.Multipliers.CopyTo(plain.Multipliers, 0);
        fast.Catchabilities.CopyTo(plain.Catchabilities, 0);
        fast.Deviations.CopyTo(plain.Deviations, 0);
        new HistoryRun(plain, fast.Year(fast.Numbers, 0)).Run();
        Assert.All(plain.Numbers.Zip(fast.Numbers).Concat(plain.Spawners.Zip(fast.Spawners)), pair =>
            AssertClose(pair.First, pair.Second, 1e-11)
        );
        foreach (ObservedSeries series in problem.Series.Where(series => series.IsReal))
        {
            double totals = 0;
            double ages = 0;
            double offset = model.FollowsAsap && series.Kind != SeriesKind.Index ? 1e-5 : 0;
            foreach (int y in series.Data.Years.Where(y => series.Data.Totals[y] + offset > 0))
            {
                (double total, double[] amounts) = plain.Observe(series, y);
                double variance = Math.Log(1 + Math.Pow(series.Data.Cvs[y], 2));
                totals +=
                    series.Data.Weight
                    * 0.5
                    * (
                        Math.Log(variance)
                        + (Math.Pow(Math.Log((series.Data.Totals[y] + offset) / (total + offset)), 2) / variance)
                    );
                ages -= series
                    .Shares(y)
                    ?.Select(
                        (share, a) =>
                            series.Counts(y, series.Ages.First + a)
                                ? series.Data.SampleSizes[y]
                                    * share
                                    * Math.Log(Math.Max(1e-15, amounts[a] / amounts.Sum()))
                                : 0
                    )
                    .Sum()
                    ?? 0;
            }

            AssertClose(
                totals,
                terms.Single(term => term.Series == series.Name && term.Component == series.Kind.Word()).Value,
                1e-10
            );
            AssertClose(
                ages,
                terms.Single(term => term.Series == series.Name && term.Component == series.Kind.Word() + "_age").Value,
                1e-10
            );
        }
    }

    private static void AssertGradient(ILogDensity density, double[] position, int[] free)
    {
        double[] exact = new double[position.Length];
        double[] alone = new double[position.Length];
        double[] unused = new double[position.Length];
        double height = density.Evaluate(position, exact);
        density.Gradient(position, alone);
        Assert.Equal(exact, alone);
        foreach (int i in free)
        {
            AssertClose((At(1e-6) - At(-1e-6)) / 2e-6, exact[i], 1e-5, 2e-9 * Math.Abs(height), $"coordinate {i}");

            double At(double step) => density.Evaluate([.. position.Select((x, j) => j == i ? x + step : x)], unused);
        }
    }

    /// <summary>A model away from its optimum, with a closure, an F past its maximum, a narrow range of ages, and at times a share on its floor.</summary>
    private static (AgeProblem, double[]) Awkward(int seed, bool withConstants = false)
    {
        AgeStructuredModel model = AgeStocks
            .Simulate(AgeStocks.Random(seed), 1, seed % 3 == 0 ? ["selectivity.Fleet0.spread={ start = 0.03 }"] : [])
            .Aged;
        model = model.WithData(
            (kind, name, data) =>
                kind != SeriesKind.Index && name == "Fleet0"
                    ? data with
                    {
                        Totals = [.. data.Totals.Select((total, y) => y == seed % 4 ? 0 : total)],
                    }
                    : data
        );
        var problem = new AgeProblem(
            model with
            {
                MaxF = 0.1,
                HasConstants = withConstants,
                Fleets =
                [
                    .. model.Fleets.Select(fleet =>
                        fleet with
                        {
                            Ages = new(seed % 2, model.AgeCount - 1 - (seed % 2)),
                        }
                    ),
                ],
                FirstNumbers = model.FirstNumbers with
                {
                    AboutEquilibrium = seed % 4 > 0,
                    Values = Arrays.Tabulate(model.AgeCount, a => 4000.0 / (1 + a)),
                },
            }
        );
        double[] position = problem.Start;
        var random = new RandomStream(seed);
        Array.ForEach(problem.Box.Free, i => position[i] += 0.05 * random.Normal());
        return (problem, position);
    }
}

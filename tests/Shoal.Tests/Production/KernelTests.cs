using Shoal.Numerics.Sampling;
using Shoal.Production.Kernel;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Tests.Production;

/// <summary>The tuned density against finite differences and against the plain form, for every option.</summary>
public class KernelTests
{
    /// <summary>Follows a design's name where its indices run a year past the catches, and comes before their timing.</summary>
    private const string Late = ", late at ";

    public static TheoryData<string> EachPlain => [.. WithLateIndices(Designs.All.Keys)];

    public static TheoryData<string> Each => [.. WithLateIndices([.. Designs.All.Keys, .. Connections.All.Keys])];

    public static TheoryData<string> EachSampled =>
        [.. Designs.All.Keys, .. Connections.All.Keys, $"covariates{Late}0.5"];

    [Theory, MemberData(nameof(Each))]
    public void The_gradient_matches_finite_differences(string design) => AssertGradient(Problem(design));

    [Theory]
    [InlineData(1 - 3e-6), InlineData(1.0), InlineData(1 + 2e-5), InlineData(2.0)]
    public void The_gradient_by_the_shape_is_right_at_Fox_and_at_Schaefer(double m)
    {
        var problem = new ProductionProblem(Designs.Simulated("pella-through-fox") with { StateDependentNoise = true });
        AssertGradient(problem, position => position[problem.Stocks[0].Shape.Slot] = Math.Log(m));
    }

    [Theory, MemberData(nameof(EachPlain))]
    public void The_density_matches_the_plain_form(string design)
    {
        var problem = Problem(design);
        var kernel = new ProductionKernel(problem);
        var plain = new PlainModel(problem.Model);
        double[] gradient = new double[kernel.Layout.Dimension];
        double[] gaps =
        [
            .. Positions(problem, kernel)
                .Select(position =>
                {
                    double logJacobian = LogJacobian(problem, kernel, position);
                    double tuned = kernel.Evaluate(position, gradient);
                    return tuned - logJacobian - plain.LogPosterior(WorldOf(problem, kernel, position));
                }),
        ];

        // The two differ by a constant. The kernel's inputs are rounded to 1e-9, and these densities run to 1e4.
        Assert.Equal(gaps.Min(), gaps.Max(), 2e-4);
    }

    [Theory, MemberData(nameof(Each))]
    public void A_wild_position_leaves_no_trace(string design)
    {
        var problem = Problem(design);
        var kernel = new ProductionKernel(problem);
        double[] position = Positions(problem, kernel).First();
        double[] before = new double[position.Length];
        double[] after = new double[position.Length];
        double expected = kernel.Evaluate(position, before);
        foreach (double wild in new[] { double.NaN, 1e300, -1e300, 800, -800 })
        {
            for (int i = 0; i < position.Length; i++)
            {
                kernel.Evaluate([.. position[..i], wild, .. position[(i + 1)..]], after);
                Assert.Equal(expected, kernel.Evaluate(position, after));
                Assert.Equal(before, after);
            }
        }
    }

    [Theory, MemberData(nameof(Each))]
    public void Latents_interact_only_within_the_stated_bandwidth(string design)
    {
        var problem = Problem(design);
        var kernel = new ProductionKernel(problem);
        DensityLayout layout = kernel.Layout;
        double[] position = Positions(problem, kernel).First();
        double[] before = new double[position.Length];
        double[] after = new double[position.Length];
        Assert.True(double.IsFinite(kernel.Evaluate(position, before)));
        for (int i = layout.Globals; i < layout.Dimension; i++)
        {
            kernel.Evaluate([.. position[..i], position[i] + 0.01, .. position[(i + 1)..]], after);
            Assert.All(
                Enumerable.Range(layout.Globals, layout.Latents).Where(j => Math.Abs(i - j) > layout.Bandwidth),
                j => Assert.Equal(before[j], after[j])
            );
        }
    }

    [Theory, MemberData(nameof(EachSampled))]
    public void Sampling_allocates_nothing(string design)
    {
        var problem = Problem(design);
        var model = new SampledProduction(problem, new RecordLayout(problem), new StartingPoints(problem));
        var random = new RandomStream(1);
        var chain = new Chain(model, Chain.FindStart(model, random)!, random, _ => { });
        double[][] columns = [.. Enumerable.Range(0, model.RecordLength).Select(_ => new double[40])];
        chain.WarmUp(Chain.Schedule(1, isBrief: false), 0.8);

        // The least of a few batches, since the trajectory's store may still grow once or twice.
        Assert.Equal(
            0,
            Enumerable
                .Range(0, 5)
                .Min(_ =>
                {
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    chain.Sample(columns, 0, 40, 1);
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                })
        );
    }

    private static IEnumerable<string> WithLateIndices(IEnumerable<string> designs) =>
        designs.SelectMany(design => new[] { design, $"{design}{Late}0", $"{design}{Late}0.6" });

    private static ProductionProblem Problem(string design)
    {
        string[] parts = design.Split(Late);
        var model = Connections.All.GetValueOrDefault(parts[0]) ?? Designs.Simulated(parts[0]);
        return new(parts is [_, var timing] ? LateIndex.Of(model, timing.ToNumber()) : model);
    }

    private static void AssertGradient(ProductionProblem problem, Action<double[]>? adjust = null)
    {
        const double Step = 1e-6;
        var kernel = new ProductionKernel(problem);
        double[] gradient = new double[kernel.Layout.Dimension];
        double[] unused = new double[gradient.Length];
        foreach (double[] position in Positions(problem, kernel))
        {
            adjust?.Invoke(position);
            double noise = 1e-8 * (100 + Math.Abs(kernel.Evaluate(position, gradient)));
            for (int i = 0; i < position.Length; i++)
            {
                double above = kernel.Evaluate([.. position[..i], position[i] + Step, .. position[(i + 1)..]], unused);
                double below = kernel.Evaluate([.. position[..i], position[i] - Step, .. position[(i + 1)..]], unused);
                AssertClose((above - below) / (2 * Step), gradient[i], 1e-5, noise, $"coordinate {i}");
            }
        }
    }

    /// <summary>Scattered widely enough to pass walls, Plim and Bmsy, and every other one with a K so small that the floor is reached.</summary>
    private static IEnumerable<double[]> Positions(ProductionProblem problem, ProductionKernel kernel)
    {
        var random = new RandomStream(5);
        var starts = new StartingPoints(problem);
        for (int found = 0; found < 12; )
        {
            var position = new double[kernel.Layout.Dimension];
            starts.Draw(kernel, random, position);
            position = [.. position.Select(value => value + (0.25 * random.Normal()))];
            position[0] -= found % 2 == 1 && problem.HasProcessError ? 1.5 : 0;
            if (double.IsFinite(kernel.Evaluate(position, new double[position.Length])))
            {
                found++;
                yield return position;
            }
        }
    }

    /// <summary>From the coordinates to the parameters themselves and the catch errors. The map is triangular, so its diagonal is enough.</summary>
    private static double LogJacobian(ProductionProblem problem, ProductionKernel kernel, double[] position)
    {
        double sum = 0;
        foreach ((int i, Parameter parameter) in kernel.Priors.Free.Index())
        {
            sum += Math.Log((LogAt(1e-4) - LogAt(-1e-4)) / 2e-4) + LogAt(0);

            double LogAt(double step)
            {
                kernel.Priors.Forward([.. position[..i], position[i] + step, .. position[(i + 1)..]]);
                return kernel.Parameters.Logs[parameter.Slot];
            }
        }

        return sum
            + (
                problem.Model.CatchUnderReported
                    ? CatchCoordinates(problem, kernel, position).Sum(u => -Math.Log(1 + Math.Exp(-u)))
                    : 0
            );
    }

    private static IEnumerable<double> CatchCoordinates(
        ProductionProblem problem,
        ProductionKernel kernel,
        double[] position
    ) =>
        position
            .Skip(kernel.Priors.Free.Length)
            .Where((_, i) => problem.HasCatchError && (!problem.HasProcessError || i % 2 == 1))
            .Take(problem.YearCount);

    private static World WorldOf(ProductionProblem problem, ProductionKernel kernel, double[] position)
    {
        var world = new World
        {
            K = Value(problem.Stocks[0].K),
            Rate = Value(problem.Stocks[0].Rate),
            Shape = Value(problem.Stocks[0].Shape),
            First = Value(problem.Stocks[0].First),
            ProcessVariance = Value(problem.Stocks[0].ProcessVariance),
        };
        foreach (ObservedSeries series in problem.Indices.Concat(problem.Auxiliary))
        {
            (world.Scales[series.Name], world.Variances[series.Name]) = (Value(series.Scale), Value(series.Variance));
        }

        world.Factors.AddRange(problem.Reporting.Select(entry => Value(entry.Factor)));
        world.CatchErrors.AddRange(
            CatchCoordinates(problem, kernel, position)
                .Select(u => problem.Model.CatchUnderReported ? Math.Log(1 + Math.Exp(u)) : u)
        );
        for (int t = 0; t < problem.StateCount; t++)
        {
            world.Depletion.Add(
                problem.HasProcessError
                    ? Math.Exp(position[kernel.PlaceOfState(0, t)])
                    : new PlainModel(problem.Model).Median(world, t)
            );
        }

        return world;

        double Value(Parameter parameter) =>
            Math.Clamp(
                kernel.Parameters.Values[parameter.Slot] * parameter.Unit,
                parameter.Prior.Lower,
                parameter.Prior.Upper
            );
    }
}

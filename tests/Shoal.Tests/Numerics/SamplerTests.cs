using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Numerics;

/// <summary>The sampler on densities whose answers are known exactly.</summary>
public class SamplerTests
{
    private delegate double Density(ReadOnlySpan<double> x, Span<double> gradient);

    [Fact]
    public void It_samples_a_funnel()
    {
        // Neal's funnel: a log variance with sd 1.5, and 30 deviations with that variance.
        SamplerRun run = Run(new DensityLayout(1, 30, 1, [0]), (x, g) =>
        {
            double precision = Math.Exp(-x[0]);
            double squares = Columns.Dot(x[1..], x[1..]);
            Columns.Affine(x[1..], -precision, 0, g[1..]);
            g[0] = (-x[0] / 2.25) + (0.5 * squares * precision) - 15;
            return (-x[0] * x[0] / 4.5) - (0.5 * squares * precision) - (15 * x[0]);
        });
        AssertQuantiles(run, level => 1.5 * Special.NormalQuantile(level));
    }

    [Fact]
    public void It_samples_against_a_wall_far_stiffer_than_its_step()
    {
        // A half-normal with sd 1 to the right, joined to one with sd 0.02 to the left. Steps at the wall have to be split.
        const double Left = 0.02;
        const double Share = Left / (1 + Left);
        SamplerRun run = Run(DensityLayout.Dense(1), (x, g) =>
            0.5 * x[0] * (g[0] = -x[0] / (x[0] < 0 ? Left * Left : 1))
        );
        AssertQuantiles(run, level =>
            level < Share
                ? Left * Special.NormalQuantile(level / Share / 2)
                : Special.NormalQuantile(0.5 + ((level - Share) / (1 - Share) / 2))
        );
    }

    [Fact]
    public void The_edge_of_the_support_is_no_divergence()
    {
        SamplerRun run = Run(DensityLayout.Dense(1), (x, g) =>
            x[0] < -0.5 ? double.NegativeInfinity : 0.5 * x[0] * (g[0] = -x[0])
        );
        AssertQuantiles(run, level => Special.NormalQuantile(double.Lerp(Special.NormalCdf(-0.5), 1, level)));
    }

    [Fact]
    public void Divergences_make_it_adapt_again_and_are_then_reported()
    {
        // The density jumps where its gradient gives no warning, so no step across is ever accurate.
        SamplerRun run = Run(
            DensityLayout.Dense(1),
            (x, g) => (0.5 * x[0] * (g[0] = -x[0])) - (x[0] > 1 ? 50 : 0),
            draws: 500
        );
        Assert.True(run.WarmUp > Chain.Schedule(1, isBrief: false).Sum());
        Assert.True(run.DivergentShare > SamplerRun.DivergenceLimit);
    }

    [Fact]
    public void It_runs_on_until_the_target_is_met_and_stops_at_the_cap()
    {
        Density normal = (x, g) => 0.5 * x[0] * (g[0] = -x[0]);
        SamplerRun longer = Run(DensityLayout.Dense(1), normal, new SamplerSettings { TargetEss = 12_000 });
        Assert.True(longer.HasMixed && longer.Iterations > 1000 && longer.LeastEss >= 12_000);

        SamplerRun capped = Run(
            DensityLayout.Dense(1),
            normal,
            new SamplerSettings { TargetEss = 12_000, MaxIterations = 2500 }
        );
        Assert.Equal((false, 2000), (capped.HasMixed, capped.Iterations));
    }

    [Fact]
    public void Chains_under_different_peaks_do_not_pass()
    {
        // Two equal peaks, at -20 and 20.
        var model = new Toy(DensityLayout.Dense(1), (x, g) =>
            0.5 * (x[0] - Math.CopySign(20, x[0])) * (g[0] = Math.CopySign(20, x[0]) - x[0])
        );
        List<Peak> peaks = PeakSearch.Find(
            model,
            (random, position) => position[0] = 15 * random.Normal(),
            new RandomStream(1)
        );
        Assert.Equal([-20, 20], peaks.Select(peak => Math.Round(peak.Position[0])).Order());
        Assert.False(Sampler.Run(() => model, peaks, new SamplerSettings(), new RunOptions())!.HasMixed);
    }

    [Theory]
    [InlineData(1), InlineData(2), InlineData(4)]
    public void A_learnt_transport_is_invertible_and_its_gradient_matches_differences(int bandwidth)
    {
        // An autoregression about a mean x[1], whose innovations have the log variance x[0].
        const int Length = 13;
        var model = new Toy(new DensityLayout(2, Length, bandwidth, [0]), (x, g) =>
        {
            double precision = Math.Exp(-x[0]);
            double sum = -0.5 * ((x[0] * x[0]) + (x[1] * x[1]) + (Length * x[0]));
            g.Clear();
            (g[0], g[1]) = (-x[0] - (Length / 2.0), -x[1]);
            for (int i = 2; i < x.Length; i++)
            {
                int previous = Math.Max(1, i - bandwidth);
                double e = x[i] - x[1] - (0.6 * x[previous]);
                double push = e * precision;
                sum -= 0.5 * e * push;
                g[0] += 0.5 * e * push;
                g[i] -= push;
                g[1] += push;
                g[previous] += 0.6 * push;
            }

            return sum;
        });
        var random = new RandomStream(bandwidth);
        double[][] draws =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(_ => Enumerable.Range(0, Length + 2).Select(_ => random.Normal()).ToArray()),
        ];
        Transport transport = TransportFit.FromDraws(model, TransportFit.At(model, draws[0])!, draws);
        Assert.All(transport.Shape.Elasticities.Column(0).ToArray(), elasticity => Assert.Equal(0.5, elasticity, 1e-3));

        double[] store = Lanes.Buffer(3 * transport.Length);
        transport.FromModel(draws[1], store);
        Assert.All(transport.ToModel(store, 0).ToArray(), (value, i) => Assert.Equal(draws[1][i], value, 1e-10));
        transport.Evaluate(store, 0, transport.Length);
        for (int i = 0; i < transport.Dimension; i++)
        {
            store[i] += 1e-6;
            double above = transport.Evaluate(store, 0, 2 * transport.Length);
            store[i] -= 2e-6;
            AssertClose(
                (above - transport.Evaluate(store, 0, 2 * transport.Length)) / 2e-6,
                store[transport.Length + i],
                1e-6,
                1e-6
            );
            store[i] += 1e-6;
        }
    }

    private static SamplerRun Run(DensityLayout layout, Density density, int draws = 10_000) =>
        Run(layout, density, new SamplerSettings { Draws = draws });

    private static SamplerRun Run(DensityLayout layout, Density density, SamplerSettings settings) =>
        Sampler.Run(() => new Toy(layout, density), [], settings, new RunOptions())!;

    private static void AssertQuantiles(SamplerRun run, Func<double, double> exact)
    {
        Assert.True(run.HasMixed);
        Assert.Equal(0, run.Divergences);
        Assert.All([0.01, 0.1, 0.5, 0.9, 0.99], level =>
            Assert.Equal(exact(level), run.Summaries[0].Quantile(level), 4 * run.Summaries[0].McseQuantile(level))
        );
    }

    /// <summary>Records the first coordinate.</summary>
    private sealed class Toy(DensityLayout layout, Density density) : ISampledModel
    {
        public DensityLayout Layout => layout;

        public int RecordLength => 1;

        public int Monitored => 1;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => density(position, gradient);

        public void DrawStart(RandomStream random, Span<double> position) => position.Fill(random.Uniform());

        public void Record(ReadOnlySpan<double> position, RandomStream random, Span<double> record) =>
            record[0] = position[0];
    }
}

using Shoal.Numerics.Priors;

namespace Shoal.Tests.Numerics;

public class PriorTests
{
    private static readonly Prior[] All =
    [
        Prior.LogNormal(3, 0.7),
        Prior.LogNormal(3, 0.7).Truncate(2, 9),
        Prior.Normal(1, 2),
        Prior.Normal(5, 1).Truncate(upper: 5.5),
        Prior.Uniform(0, 4),
        Prior.Uniform(1, 1.2),
        Prior.LogUniform(0.01, 50),
        Prior.Gamma(2, 4),
        Prior.Gamma(3, 1).Truncate(4),
        Prior.InverseGamma(4, 0.01),
        Prior.InverseGamma(0.001, 0.001).Truncate(0.01, 2),
        Prior.Beta(14, 6),
        Prior.Beta(2, 1).Truncate(0.3),
    ];

    public static TheoryData<int> Each => [.. Enumerable.Range(0, All.Length)];

    [Theory, MemberData(nameof(Each))]
    public void The_density_integrates_to_the_probability_between_quantiles(int which)
    {
        Prior prior = All[which];
        double low = Math.Log(prior.Quantile(0.1));
        double step = (Math.Log(prior.Quantile(0.85)) - low) / 4000;
        double mass = Enumerable
            .Range(0, 4000)
            .Select(i => Math.Exp(low + ((i + 0.5) * step)))
            .Sum(x => Math.Exp(PriorDistribution.LogDensity(prior, x)) * x * step);
        Assert.Equal(0.75, mass, 1e-6);
    }

    [Theory, MemberData(nameof(Each))]
    public void The_kernel_form_is_the_density_of_the_log_in_any_unit(int which)
    {
        const double Unit = 0.37;
        const double Step = 1e-6;
        var scaled = new LogScalePrior(All[which], Unit);
        double[] gaps =
        [
            .. new[] { 0.02, 0.3, 0.6, 0.99 }
                .Select(All[which].Quantile)
                .Select(x =>
                {
                    double v = Math.Log(x / Unit);
                    double free = scaled.Release(v);
                    double density = scaled.LogDensity(v, x / Unit, out double derivative);
                    Assert.Equal(
                        v,
                        scaled.Confine(free, out double slope, out double logSlope, out double logSlopeDerivative),
                        1e-9
                    );
                    Assert.Equal(Math.Log(slope), logSlope, 1e-9);
                    Assert.Equal(Difference(u => scaled.Confine(u, out _, out _, out _), free), slope, 1e-6);
                    Assert.Equal(
                        Difference(
                            u =>
                            {
                                scaled.Confine(u, out _, out double log, out _);
                                return log;
                            },
                            free
                        ),
                        logSlopeDerivative,
                        1e-4
                    );
                    Assert.Equal(Difference(u => scaled.LogDensity(u, Math.Exp(u), out _), v), derivative, 1e-4);
                    return density - PriorDistribution.LogDensity(All[which], x) - v;
                }),
        ];
        Assert.Equal(gaps.Min(), gaps.Max(), 1e-6);

        static double Difference(Func<double, double> f, double at) => (f(at + Step) - f(at - Step)) / (2 * Step);
    }

    [Fact]
    public void Each_way_to_give_a_lognormal_or_a_beta_means_what_it_says()
    {
        // The hairtail paper's 80% interval for r, which it prints as log-mean -1.475 and precision 2.837.
        Prior range = Prior.LogNormalFromRange(0.107, 0.489, 0.8);
        Assert.Equal(-1.475, Math.Log(range.A), 0.001);
        Assert.Equal(2.837, 1 / (range.B * range.B), 0.01);
        Assert.Equal(0.489, range.Quantile(0.9), 1e-12);

        // JABBA's own range for K is off centre; this one is not.
        Assert.Equal(4000, Prior.LogNormalFromRange(1000, 16000).Quantile(0.5), 1e-9);
        Assert.Equal(Math.Sqrt(Math.Log(2)), Prior.LogNormalFromMedianAndCv(5, 1).B, 1e-15);
        Assert.All([Prior.LogNormalFromMeanAndCv(0.6, 0.3), Prior.BetaFromMeanAndCv(0.6, 0.3)], prior =>
        {
            double[] values = [.. Enumerable.Range(0, 4000).Select(i => prior.Quantile((i + 0.5) / 4000))];
            Assert.Equal(0.6, values.Average(), 1e-4);
            Assert.Equal(0.3, Math.Sqrt(values.Average(x => (x - 0.6) * (x - 0.6))) / 0.6, 1e-3);
        });
    }

    [Fact]
    public void Values_that_define_no_distribution_are_refused()
    {
        Func<Prior>[] bad =
        [
            () => Prior.Fixed(-1),
            () => Prior.LogNormal(0, 1),
            () => Prior.LogNormal(1, double.NaN),
            () => Prior.Uniform(2, 2),
            () => Prior.LogUniform(0, 1),
            () => Prior.Uniform(-1, 1),
            () => Prior.Beta(2, 2).Truncate(1.5),
            () => Prior.BetaFromMeanAndCv(0.9, 0.5),
            () => Prior.Normal(-50, 1),
            () => Prior.LogNormal(1, 0.1).Truncate(100),
            () => Prior.LogNormalFromRange(1, 2, 95),
            () => Prior.Fixed(1).Truncate(0, 2),
        ];
        Assert.All(bad, make => Assert.Throws<ArgumentException>(make));
    }
}

using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Numerics;

/// <summary>The tests, filter and reweighting behind the model checks, against R or closed forms.</summary>
public class InferenceTests
{
    /// <summary>From t.test, Box.test and shapiro.test in R 4.2.2.</summary>
    [Theory]
    [InlineData(6, 0.8243958671, 0.190344682, 0.7275110162)]
    [InlineData(9, 0.5233044176, 0.03522825469, 0.3753657387)]
    [InlineData(11, 0.3396348901, 0.07124486517, 0.2579740894)]
    [InlineData(12, 0.6349597661, 0.1135039299, 0.423649703)]
    [InlineData(25, 0.7810373725, 0.9292423073, 0.3856641418)]
    [InlineData(60, 0.6322389137, 0.09618029827, 0.04741631819)]
    public void Residual_tests_match_R(int count, double bias, double ljungBox, double shapiroWilk)
    {
        double[] x =
        [
            .. Enumerable.Range(1, count).Select(i => (Math.Sin(1.7 * Math.Pow(i, 1.3)) * Math.Exp(Math.Cos(i))) + 0.2),
        ];
        Assert.Equal(bias, ResidualTests.Bias(x), 1e-8);
        Assert.Equal(ljungBox, ResidualTests.LjungBox(x), 1e-8);
        Assert.Equal(shapiroWilk, ResidualTests.ShapiroWilk(x), 1e-6);
    }

    [Fact]
    public void The_runs_test_follows_its_formula()
    {
        // Six above and four below in three runs: a mean of 5.8 and a variance of 4.8·3.8/9.
        Assert.Equal(
            Special.NormalCdf(-2.8 / Math.Sqrt(4.8 * 3.8 / 9)),
            ResidualTests.Runs([1, 2, 1, -1, -2, -1, -3, 1, 1, 2]),
            1e-12
        );
        Assert.Equal(0.001, ResidualTests.Runs([1, 2, 3, 4]));
        Assert.Equal(double.NaN, ResidualTests.Runs([1, -2, 3]));

        // The step of 21 is more than 3.267 times the mean step, and is left out.
        Assert.Equal(3 / 1.128, ResidualTests.ThreeSigma([0, 1, 0, 1, 0, 1, 0, 21]), 1e-12);
    }

    [Fact]
    public void The_test_of_a_standard_normal_is_the_prior_predictive_one()
    {
        // x ~ N(0, 1) is seen as y = 3 with a variance of 0.5, so y is 3/√1.5 of its own sds out.
        Assert.Equal(
            Tails.NormalTwoSided(3 / Math.Sqrt(1.5)),
            ResidualTests.OfStandardNormal(Normal(2, Math.Sqrt(1.0 / 3))),
            1e-4
        );
    }

    [Fact]
    public void The_filter_gives_the_innovations_of_the_joint_normal()
    {
        // A random walk with an unknown drift, seen with noise. The ring of two states is reused.
        double[] y = [0.3, 1.1, 0.7, 2.4, 2.2];
        var filter = new KalmanFilter(3);
        filter.Define(2, [0, 0, 0], 0.2, 0.5);
        var covariance = new Matrix(y.Length, y.Length);
        double[] innovations = new double[y.Length];
        double[] expected = [.. y.Select((value, t) => value - (0.2 * (t + 1)))];
        for (int t = 0; t < y.Length; t++)
        {
            filter.Define(t % 2, [t % 2, 1 - (t % 2), 1], 0, 0.3);
            innovations[t] = filter.Observe([1 - (t % 2), t % 2, 0], y[t], 0.1);
            for (int s = 0; s <= t; s++)
            {
                covariance[t, s] = covariance[s, t] = (0.5 * (t + 1) * (s + 1)) + (0.3 * (s + 1)) + (s == t ? 0.1 : 0);
            }
        }

        covariance.Cholesky()!.SolveLower(expected);
        Assert.All(innovations, (value, t) => Assert.Equal(expected[t], value, 1e-10));
    }

    [Fact]
    public void Power_scaling_moves_a_normal_posterior_as_theory_says()
    {
        // A N(0, 1) prior to the power a, with y = 3 of variance 1: the mean is 3/(1 + a), whose slope by log2 a is -0.75·ln 2.
        double[] draws = Normal(1.5, Math.Sqrt(0.5));
        double[] logPrior = [.. draws.Select(x => -0.5 * x * x)];
        (double distance, double shift) = new PowerScaling(draws).Of(logPrior);
        Assert.Equal(-0.75 * Math.Log(2), shift, 2e-3);

        // The distance, straight from its definition (Nguyen and Vreeken 2015).
        double plain = new[] { 1.01, 1 / 1.01 }.Sum(power =>
            Math.Max(Distance(draws, power), Distance([.. draws.Reverse()], power))
        );
        Assert.Equal(plain / (2 * Math.Log2(1.01)), distance, 1e-5);
        Assert.Equal(0, new PowerScaling(draws).Of(new double[draws.Length]).Distance, 1e-6);

        static double Distance(double[] x, double power)
        {
            double total = x.Sum(value => Math.Exp(-0.5 * (power - 1) * value * value));
            double q = 0;
            double sum = 0;
            double bound = 0;
            for (int i = 0; i + 1 < x.Length; i++)
            {
                q += Math.Exp(-0.5 * (power - 1) * x[i] * x[i]) / total;
                double p = (i + 1.0) / x.Length;
                double gap = Math.Abs(x[i + 1] - x[i]);
                sum += gap * ((p * Math.Log2(2 * p / (p + q))) + (q * Math.Log2(2 * q / (p + q))));
                bound += gap * (p + q);
            }

            return Math.Sqrt(sum / bound);
        }
    }

    [Fact]
    public void Stacking_finds_the_best_mixture()
    {
        // ln(0.1 + 0.7w) twice and ln(0.8 - 0.7w) once peak at w = 5/7. The third model is worse everywhere.
        double[][] densities =
        [
            [0.8, 0.8, 0.1],
            [0.1, 0.1, 0.8],
            [0.1, 0.1, 0.1],
        ];
        double[] weights = Stacking.Weights([
            .. densities.Select(model => model.Select(density => Math.Log(density) - 900).ToArray()),
        ]);
        Assert.All(new[] { 5.0 / 7, 2.0 / 7, 0 }, (expected, k) => Assert.Equal(expected, weights[k], 1e-5));
    }

    [Fact]
    public void A_sketch_keeps_the_quantiles_of_a_skewed_sample()
    {
        QuantileSketch sketch = QuantileSketch.Of([.. Normal(5, 0.5).Select(Math.Exp)]);
        Assert.All([-1.96, -0.3, 0, 1.1, 1.96], score =>
            AssertClose(Math.Exp(5 + (0.5 * score)), sketch.At(score), 3e-3)
        );
    }

    private static double[] Normal(double mean, double sd) =>
        [.. Enumerable.Range(0, 8000).Select(i => mean + (sd * Special.NormalQuantile((i + 0.5) / 8000)))];
}

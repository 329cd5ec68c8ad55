using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>Tests of residuals in order of time. Each gives a p-value, which is NaN if there are too few residuals.</summary>
internal static class ResidualTests
{
    public const int LeastForRuns = 4;
    public const int LeastForOthers = 6;

    /// <summary>Wald and Wolfowitz's test of the signs, one-sided against too few runs. As in JABBA, a single run gives 0.001.</summary>
    public static double Runs(double[] residuals)
    {
        bool[] signs = [.. residuals.Where(residual => residual != 0).Select(residual => residual > 0)];
        double n = signs.Length;
        double positive = signs.Count(sign => sign);
        double runs = 1 + signs.Skip(1).Where((sign, i) => sign != signs[i]).Count();
        double mean = 1 + (2 * positive * (n - positive) / n);
        return n < LeastForRuns ? double.NaN
            : runs == 1 ? 0.001
            : Special.NormalCdf((runs - mean) / Math.Sqrt((mean - 1) * (mean - 2) / (n - 1)));
    }

    /// <summary>Three standard deviations as a control chart estimates them: from the mean step, less any outsized steps (Nelson 1982).</summary>
    public static double ThreeSigma(double[] residuals)
    {
        double[] steps = [.. residuals.Skip(1).Select((residual, i) => Math.Abs(residual - residuals[i]))];
        double outsized = 3.267 * Columns.Mean(steps);
        return residuals.Length < LeastForRuns
            ? double.NaN
            : 3 * Columns.Mean([.. steps.Where(step => step < outsized)]) / 1.128;
    }

    /// <summary>Student's test that the mean is zero.</summary>
    public static double Bias(double[] residuals) =>
        residuals.Length < LeastForOthers
            ? double.NaN
            : Tails.StudentTwoSided(
                Columns.Mean(residuals) / Math.Sqrt(Columns.Variance(residuals) / residuals.Length),
                residuals.Length - 1
            );

    /// <summary>Ljung and Box's test of autocorrelation, up to lag 4, or a fifth of the length if that is less.</summary>
    public static double LjungBox(double[] residuals)
    {
        int n = residuals.Length;
        int lags = Math.Min(4, n / 5);
        return n < LeastForOthers
            ? double.NaN
            : Tails.ChiSquaredAbove(
                n
                    * (n + 2.0)
                    * ChainStatistics
                        .Autocorrelation(residuals, lags)
                        .Select((value, lag) => lag == 0 ? 0 : value * value / (n - lag))
                        .Sum(),
                lags
            );
    }

    /// <summary>Box and Pierce's test of autocorrelation as SPiCT makes it: up to lag 4, with 3 degrees of freedom.</summary>
    public static double BoxPierce(double[] residuals) =>
        residuals.Length < LeastForOthers
            ? double.NaN
            : Tails.ChiSquaredAbove(
                residuals.Length * ChainStatistics.Autocorrelation(residuals, 4).Skip(1).Sum(value => value * value),
                3
            );

    /// <summary>Shapiro and Wilk's test of normality, with the approximations of Royston 1992.</summary>
    public static double ShapiroWilk(double[] residuals)
    {
        int n = residuals.Length;
        if (n < LeastForOthers)
        {
            return double.NaN;
        }

        double[] weights = [.. Enumerable.Range(1, n).Select(i => Special.NormalQuantile((i - 0.375) / (n + 0.25)))];
        double squares = Columns.Dot(weights, weights);
        double u = 1 / Math.Sqrt(n);
        double last =
            (weights[^1] / Math.Sqrt(squares)) + Polynomial(u, 0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056);
        double second =
            (weights[^2] / Math.Sqrt(squares)) + Polynomial(u, 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633);
        double inner =
            (squares - (2 * weights[^1] * weights[^1]) - (2 * weights[^2] * weights[^2]))
            / (1 - (2 * last * last) - (2 * second * second));
        Columns.Affine(weights, 1 / Math.Sqrt(inner), 0, weights);
        weights[0] = -last;
        weights[1] = -second;
        weights[^2] = second;
        weights[^1] = last;

        double w = Math.Pow(Columns.Dot(weights, [.. residuals.Order()]), 2) / ((n - 1) * Columns.Variance(residuals));
        double shortfall = Math.Log(Math.Max(0, 1 - w));
        double logN = Math.Log(n);
        double z =
            n < 12
                ? (
                    -Math.Log(Math.Max(0, (0.459 * n) - 2.273 - shortfall))
                    - Polynomial(n, 0.544, -0.39978, 0.025054, -6.714e-4)
                ) / Math.Exp(Polynomial(n, 1.3822, -0.77857, 0.062767, -0.0020322))
                : (shortfall - Polynomial(logN, -1.5861, -0.31082, -0.083751, 0.0038915))
                    / Math.Exp(Polynomial(logN, -0.4803, -0.082676, 0.0030302));
        return Special.NormalCdf(-z);

        static double Polynomial(double x, params double[] coefficients) =>
            MathNet.Numerics.Polynomial.Evaluate(x, coefficients);
    }

    /// <summary>
    /// Tests a quantity that is standard normal before the data are seen, from its posterior draws. Over sound data sets its
    /// posterior mean has a variance of 1 less its posterior variance, so the p-value is uniform; a posterior predictive p-value
    /// is not, and stays near 0.5. Where the data say almost nothing, that variance is too small to measure, and is given a floor.
    /// </summary>
    public static double OfStandardNormal(ReadOnlySpan<double> draws) =>
        Tails.NormalTwoSided(Columns.Mean(draws) / Math.Sqrt(Math.Max(0.15, 1 - Columns.Variance(draws))));
}

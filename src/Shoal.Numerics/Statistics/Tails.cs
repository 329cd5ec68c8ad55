using MathNet.Numerics;

namespace Shoal.Numerics.Statistics;

/// <summary>The tail probabilities and critical values of test statistics.</summary>
internal static class Tails
{
    public static double NormalTwoSided(double z) => 2 * Special.NormalCdf(-Math.Abs(z));

    public static double StudentTwoSided(double t, double freedom) =>
        double.IsNaN(t + freedom)
            ? double.NaN
            : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (t * t)));

    public static double ChiSquaredAbove(double x, double freedom) =>
        double.IsNaN(x) ? x
        : x > 1e12 ? 0
        : SpecialFunctions.GammaUpperRegularized(freedom / 2, x / 2);

    public static double ChiSquaredQuantile(double probability, double freedom) =>
        Special.RootOfIncreasing(x => 1 - probability - ChiSquaredAbove(x, freedom), 0, 100 + (3 * freedom), 1e-10);

    public static double FisherQuantile(double probability, double numerator, double denominator) =>
        denominator > 4e5
            ? ChiSquaredQuantile(probability, numerator) / numerator
            : Math.Exp(
                Special.RootOfIncreasing(
                    logF =>
                        SpecialFunctions.BetaRegularized(
                            numerator / 2,
                            denominator / 2,
                            1 / (1 + (denominator / (numerator * Math.Exp(logF))))
                        ) - probability,
                    -30,
                    30,
                    1e-11
                )
            );

    /// <summary>The probability of so few successes, or fewer.</summary>
    public static double BinomialAtMost(int successes, int trials, double probability) =>
        successes >= trials ? 1 : SpecialFunctions.BetaRegularized(trials - successes, successes + 1, 1 - probability);

    /// <summary>The probability that the least of so many independent p-values is this small (Šidák).</summary>
    public static double LeastOf(double p, int count) => p >= 1 ? 1 : -Special.ExpM1(count * Special.LogP1(-p));

    /// <summary>
    /// The largest of m p-values that Benjamini and Hochberg's rule rejects: the last, in ascending order, with p(i) ≤ rate·i/m.
    /// It is negative if the rule rejects none.
    /// </summary>
    public static double LargestDiscovery(IReadOnlyCollection<double> ps, double rate) =>
        ps.Order().Where((p, i) => p <= rate * (i + 1) / ps.Count).LastOrDefault(-1);
}

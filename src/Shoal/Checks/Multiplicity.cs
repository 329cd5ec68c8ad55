using Shoal.Numerics.Statistics;

namespace Shoal.Checks;

/// <summary>Allows for the number of tests in a table of checks, so that a sound model seldom fails any.</summary>
internal static class Multiplicity
{
    /// <summary>If the model is sound, this also bounds the probability that any test fails.</summary>
    public const double FalseDiscoveryRate = 0.1;

    /// <summary>A failure with a p-value stands only if Benjamini and Hochberg's rule rejects it among all the rows that have one.</summary>
    public static IEnumerable<Check> Allowed(IReadOnlyList<Check> checks)
    {
        double[] tests = [.. checks.Where(IsTestedRow).Select(check => check.PValue)];
        double largest = Tails.LargestDiscovery(tests, FalseDiscoveryRate);
        return checks.Select(check =>
            IsTestedRow(check) && check.Verdict == Verdict.Fail && check.PValue > largest
                ? check.Softened(Say($"Among {Count(tests.Length, "test")} this could be chance, so it only warns."))
                : check
        );
    }

    private static bool IsTestedRow(Check check) => !check.Kind.IsPart && !double.IsNaN(check.PValue);
}

using MathNet.Numerics;

namespace Shoal.Numerics;

/// <summary>Scalar functions that .NET lacks, or computes imprecisely near zero.</summary>
internal static class Special
{
    public const double LogTwoPi = 1.8378770664093453;

    /// <summary>e^x - 1, to full precision near zero.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < 0.5 ? x * ExpRel(x) : Math.Exp(x) - 1;

    /// <summary>(e^x - 1)/x, which is 1 at zero.</summary>
    public static double ExpRel(double x)
    {
        double u = Math.Exp(x);
        if (Math.Abs(x) >= 0.5)
        {
            return (u - 1) / x;
        }

        // Dividing by ln u in place of x cancels the rounding error of u (Kahan).
        return u == 1 ? 1 : (u - 1) / Math.Log(u);
    }

    /// <summary>ln(1 + x), to full precision near zero.</summary>
    public static double LogP1(double x)
    {
        double u = 1 + x;
        return u == 1 ? x
            : Math.Abs(x) < 0.5 ? x * Math.Log(u) / (u - 1)
            : Math.Log(u);
    }

    public static double NormalCdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    public static double NormalQuantile(double probability) =>
        -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>The point in [lower, upper] where an increasing function crosses zero, or the nearer end if it does not.</summary>
    public static double RootOfIncreasing(
        Func<double, double> function,
        double lower,
        double upper,
        double tolerance = 1e-13
    )
    {
        while (upper - lower > tolerance)
        {
            double middle = 0.5 * (lower + upper);
            if (middle <= lower || middle >= upper)
            {
                break;
            }

            (lower, upper) = function(middle) < 0 ? (middle, upper) : (lower, middle);
        }

        return 0.5 * (lower + upper);
    }

    /// <summary>The same for a smooth function that falls through zero, in about a fifth of the evaluations.</summary>
    public static double RootOfFalling(Func<double, double> function, double lower, double upper)
    {
        // Halving first keeps to the root that bisection would find, if there are several.
        double left = lower;
        double right = upper;
        for (int i = 0; i < 5; i++)
        {
            double middle = 0.5 * (left + right);
            (left, right) = function(middle) > 0 ? (middle, right) : (left, middle);
        }

        return left == lower && !(function(lower) > 0) ? lower
            : right == upper && function(upper) >= 0 ? upper
            : MathNet.Numerics.RootFinding.Brent.TryFindRoot(function, left, right, 1e-14, 40, out double root) ? root
            : RootOfIncreasing(x => -function(x), left, right);
    }

    public static double LogFactorial(double n) => SpecialFunctions.GammaLn(n + 1);

    /// <summary>
    /// Rounds to a multiple of 2^-30, about 1e-9. Logarithms that differ only by the rounding error of a change of units
    /// become equal, so a seeded fit takes exactly the same path in any units.
    /// </summary>
    public static double Snap(double logValue) => Math.ScaleB(Math.Round(Math.ScaleB(logValue, 30)), -30);
}

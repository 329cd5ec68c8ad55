using MathNet.Numerics;

namespace Shoal.Numerics.Priors;

/// <summary>The distribution function, quantiles and density of a <see cref="Prior"/> that is not fixed.</summary>
internal static class PriorDistribution
{
    /// <summary>The probability that the untruncated distribution has between the bounds; for the flat families, their width.</summary>
    public static double Mass(Prior prior) =>
        prior.Family == PriorFamily.Uniform ? 1 : Cdf(prior, prior.Upper) - Cdf(prior, prior.Lower);

    public static double Quantile(Prior prior, double probability)
    {
        double target = double.Lerp(Cdf(prior, prior.Lower), Cdf(prior, prior.Upper), probability);
        double value = prior.Family switch
        {
            PriorFamily.LogNormal => prior.A * Math.Exp(prior.B * Special.NormalQuantile(target)),
            PriorFamily.Normal => prior.A + (prior.B * Special.NormalQuantile(target)),
            PriorFamily.Uniform => target * prior.Upper,
            PriorFamily.LogUniform => Math.Exp(target),

            // On the log scale, since the quantiles of a vague gamma span hundreds of orders of magnitude.
            _ => Math.Exp(
                Special.RootOfIncreasing(
                    logValue => Cdf(prior, Math.Exp(logValue)) - target,
                    Math.Max(-690, Math.Log(prior.Lower)),
                    Math.Min(690, Math.Log(prior.Upper)),
                    1e-11
                )
            ),
        };
        return Math.Clamp(value, prior.Lower, prior.Upper);
    }

    /// <summary>The distribution function, within the bounds.</summary>
    public static Func<double, double> CdfOf(Prior prior)
    {
        double low = Cdf(prior, prior.Lower);
        double high = Cdf(prior, prior.Upper);
        return x => Math.Clamp((Cdf(prior, x) - low) / (high - low), 0, 1);
    }

    /// <summary>The normalised log density.</summary>
    public static double LogDensity(Prior prior, double x)
    {
        if (!(x > 0 && x >= prior.Lower && x <= prior.Upper))
        {
            return double.NegativeInfinity;
        }

        double a = prior.A;
        double b = prior.B;
        double logX = Math.Log(x);
        return -Math.Log(Mass(prior))
            + prior.Family switch
            {
                PriorFamily.LogNormal => LogNormalDensity((logX - Math.Log(a)) / b) - Math.Log(b) - logX,
                PriorFamily.Normal => LogNormalDensity((x - a) / b) - Math.Log(b),
                PriorFamily.Uniform => -Math.Log(prior.Upper - prior.Lower),
                PriorFamily.LogUniform => -logX,
                PriorFamily.Gamma => (a * Math.Log(b)) - SpecialFunctions.GammaLn(a) + ((a - 1) * logX) - (b * x),
                PriorFamily.InverseGamma => (a * Math.Log(b))
                    - SpecialFunctions.GammaLn(a)
                    - ((a + 1) * logX)
                    - (b / x),
                _ => ((a - 1) * logX) + (b == 1 ? 0 : (b - 1) * Special.LogP1(-x)) - SpecialFunctions.BetaLn(a, b),
            };

        static double LogNormalDensity(double z) => -0.5 * ((z * z) + Special.LogTwoPi);
    }

    /// <summary>The untruncated distribution function; for the flat families, one that differs from it by a linear change.</summary>
    private static double Cdf(Prior prior, double x) =>
        prior.Family switch
        {
            PriorFamily.LogNormal => Special.NormalCdf(Math.Log(x / prior.A) / prior.B),
            PriorFamily.Normal => Special.NormalCdf((x - prior.A) / prior.B),
            PriorFamily.Uniform => x / prior.Upper,
            PriorFamily.LogUniform => Math.Log(x),
            PriorFamily.Gamma => GammaCdf(prior.A, prior.B * x),
            PriorFamily.InverseGamma => 1 - GammaCdf(prior.A, prior.B / x),
            _ => SpecialFunctions.BetaRegularized(prior.A, prior.B, Math.Min(x, 1)),
        };

    /// <summary>Math.NET takes any x below 1e-15 as zero, which is most of the mass when the shape is tiny.</summary>
    private static double GammaCdf(double shape, double x) =>
        x > 1e100 ? 1
        : x < 1e-14 ? Math.Exp((shape * Math.Log(x)) - SpecialFunctions.GammaLn(shape + 1))
        : SpecialFunctions.GammaLowerRegularized(shape, x);
}

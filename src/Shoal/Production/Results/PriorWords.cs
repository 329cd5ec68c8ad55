using System.Globalization;
using Shoal.Numerics;
using Shoal.Numerics.Priors;

namespace Shoal.Production.Results;

/// <summary>A prior in the language of a report. In English it is <see cref="Prior.ToString"/>, which cannot be translated where it is.</summary>
internal static class PriorWords
{
    public static string InWords(this Prior prior)
    {
        (string a, string b) = (Short(prior.A), Short(prior.B));
        string family = prior.Family switch
        {
            PriorFamily.Fixed => Say($"fixed at {a}"),
            PriorFamily.LogNormal => Say($"lognormal, median {a}, sdlog {b}"),
            PriorFamily.Normal => Say($"normal, mean {a}, sd {b}"),
            PriorFamily.Uniform => Say("uniform"),
            PriorFamily.LogUniform => Say("log-uniform"),
            PriorFamily.Gamma => Say($"gamma, shape {a}, rate {b}"),
            PriorFamily.InverseGamma => Say($"inverse gamma, shape {a}, scale {b}"),
            _ => Say($"beta, alpha {a}, beta {b}"),
        };
        return !prior.IsBounded ? family
            : double.IsFinite(prior.Upper) ? Say($"{family}, from {Short(prior.Lower)} to {Short(prior.Upper)}")
            : Say($"{family}, above {Short(prior.Lower)}");
    }

    public static string InWords(this SignedPrior prior)
    {
        string normal = Say($"normal, mean {Signed(prior.Mean)}, sd {Signed(prior.Sd)}");
        return prior.Sd == 0 ? Say($"fixed at {Signed(prior.Mean)}")
            : double.IsInfinity(prior.Lower) && double.IsInfinity(prior.Upper) ? normal
            : Say($"{(double.IsInfinity(prior.Sd) ? Say("uniform") : normal)}, from {Signed(prior.Lower)} to {Signed(prior.Upper)}");

        static string Signed(double value) =>
            value.ToString("G4", CultureInfo.InvariantCulture).Replace("Infinity", Say("infinity"), StringComparison.Ordinal);
    }

    private static string Short(double value) =>
        value.ToString(value is >= 1e4 and < 1e12 ? "#,0" : "G4", CultureInfo.InvariantCulture).Replace("E", "e", StringComparison.Ordinal);
}

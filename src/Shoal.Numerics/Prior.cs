using System.Globalization;
using Shoal.Numerics.Priors;

namespace Shoal.Numerics;

/// <summary>
/// What is known beforehand about a quantity that cannot be negative: a fixed value or a distribution. A number converts to
/// a fixed value. The factories throw an <see cref="ArgumentException"/> for values that define no distribution.
/// </summary>
public sealed record Prior
{
    private Prior(PriorFamily family, double a, double b, double lower = 0, double upper = double.PositiveInfinity)
    {
        Family = family;
        A = a;
        B = b;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>Whether this is a single value.</summary>
    public bool IsFixed => Family == PriorFamily.Fixed;

    /// <summary>The least possible value.</summary>
    public double Lower { get; }

    /// <summary>The greatest possible value, which may be infinite.</summary>
    public double Upper { get; }

    internal PriorFamily Family { get; }

    /// <summary>The family's first parameter: the value, median, mean, shape or alpha.</summary>
    internal double A { get; }

    /// <summary>The family's second parameter: the log-sd, sd, rate, scale or beta.</summary>
    internal double B { get; }

    /// <summary>Fixes a quantity at a value.</summary>
    public static implicit operator Prior(double value) => Fixed(value);

    /// <summary>A single value, zero or more.</summary>
    public static Prior Fixed(double value)
    {
        Require(value >= 0 && double.IsFinite(value), $"a fixed value must be zero or more, not {value}");
        return new(PriorFamily.Fixed, value, 0, value, value);
    }

    /// <summary>A lognormal distribution, by its median and the standard deviation of its logarithm.</summary>
    public static Prior LogNormal(double median, double sdLog) =>
        new(PriorFamily.LogNormal, Positive(median, "median"), Positive(sdLog, "sdlog"));

    /// <summary>A lognormal distribution, by its median and its coefficient of variation.</summary>
    public static Prior LogNormalFromMedianAndCv(double median, double cv) =>
        LogNormal(median, SdLogOfCv(Positive(cv, "cv")));

    /// <summary>A lognormal distribution, by its mean and its coefficient of variation.</summary>
    public static Prior LogNormalFromMeanAndCv(double mean, double cv) =>
        LogNormalFromMedianAndCv(Positive(mean, "mean") / Math.Sqrt(1 + (Positive(cv, "cv") * cv)), cv);

    /// <summary>The lognormal distribution that has the share <paramref name="coverage"/> in a range, and equal tails outside it.</summary>
    public static Prior LogNormalFromRange(double low, double high, double coverage = 0.95)
    {
        Require(low > 0 && high > low && double.IsFinite(high), $"a range needs 0 < low < high, not [{low}, {high}]");
        Require(coverage is > 0 and < 1, $"coverage must be between 0 and 1, such as 0.95, not {coverage}");
        return LogNormal(
            Math.Sqrt(low) * Math.Sqrt(high),
            Math.Log(high / low) / (2 * Special.NormalQuantile(0.5 + (coverage / 2)))
        );
    }

    /// <summary>A normal distribution, cut off at zero.</summary>
    public static Prior Normal(double mean, double sd)
    {
        Require(double.IsFinite(mean), $"mean must be a finite number, not {mean}");
        return new Prior(PriorFamily.Normal, mean, Positive(sd, "sd")).Truncate();
    }

    /// <summary>A uniform distribution.</summary>
    public static Prior Uniform(double lower, double upper) =>
        new Prior(PriorFamily.Uniform, 0, 0).Truncate(lower, Positive(upper, "upper"));

    /// <summary>A distribution whose logarithm is uniform.</summary>
    public static Prior LogUniform(double lower, double upper) =>
        new Prior(PriorFamily.LogUniform, 0, 0).Truncate(Positive(lower, "lower"), Positive(upper, "upper"));

    /// <summary>A gamma distribution, with mean shape/rate.</summary>
    public static Prior Gamma(double shape, double rate) =>
        new(PriorFamily.Gamma, Positive(shape, "shape"), Positive(rate, "rate"));

    /// <summary>The distribution whose reciprocal is gamma with this shape, and with <paramref name="scale"/> as its rate.</summary>
    public static Prior InverseGamma(double shape, double scale) =>
        new(PriorFamily.InverseGamma, Positive(shape, "shape"), Positive(scale, "scale"));

    /// <summary>A beta distribution on (0, 1).</summary>
    public static Prior Beta(double alpha, double beta) =>
        new(PriorFamily.Beta, Positive(alpha, "alpha"), Positive(beta, "beta"), 0, 1);

    /// <summary>A beta distribution, by its mean and its coefficient of variation.</summary>
    public static Prior BetaFromMeanAndCv(double mean, double cv)
    {
        Require(mean is > 0 and < 1, $"the mean of a beta prior must be between 0 and 1, not {mean}");
        double size = ((1 - mean) / (mean * Positive(cv, "cv") * cv)) - 1;
        Require(
            size > 0,
            $"no beta distribution has mean {mean} and cv {cv}: the cv must be below {Math.Sqrt((1 - mean) / mean):G3}"
        );
        return Beta(mean * size, (1 - mean) * size);
    }

    /// <summary>The same distribution, confined to a range.</summary>
    public Prior Truncate(double lower = 0, double upper = double.PositiveInfinity)
    {
        Require(!IsFixed, $"a fixed value takes no bounds");
        Require(lower >= 0, $"lower must be zero or more, not {lower}");
        Require(lower < upper, $"lower ({lower}) must be below upper ({upper})");
        var result = new Prior(Family, A, B, Math.Max(lower, Lower), Math.Min(upper, Upper));
        Require(
            result.Lower < result.Upper && PriorDistribution.Mass(result) > 1e-10,
            $"the prior has almost no probability between {lower} and {upper}"
        );
        return result;
    }

    /// <summary>The value below which the share <paramref name="probability"/> of the distribution lies.</summary>
    public double Quantile(double probability)
    {
        Require(probability is >= 0 and <= 1, $"a probability must be from 0 to 1, not {probability}");
        return IsFixed ? A : PriorDistribution.Quantile(this, probability);
    }

    /// <summary>The prior in words, such as "lognormal, median 0.2, sdlog 0.5".</summary>
    public override string ToString() => FormattableString.Invariant(Description);

    /// <summary>The same as patterns and what fills them, which can be translated.</summary>
    internal FormattableString Description
    {
        get
        {
            string a = Short(A);
            string b = Short(B);
            FormattableString family = Family switch
            {
                PriorFamily.Fixed => Say($"fixed at {a}"),
                PriorFamily.LogNormal => Say($"lognormal, median {a}, sdlog {b}"),
                PriorFamily.Normal => Say($"normal, mean {a}, sd {b}"),
                PriorFamily.Uniform => Say($"uniform"),
                PriorFamily.LogUniform => Say($"log-uniform"),
                PriorFamily.Gamma => Say($"gamma, shape {a}, rate {b}"),
                PriorFamily.InverseGamma => Say($"inverse gamma, shape {a}, scale {b}"),
                _ => Say($"beta, alpha {a}, beta {b}"),
            };
            return !IsBounded ? family
                : double.IsFinite(Upper) ? Say($"{family}, from {Short(Lower)} to {Short(Upper)}")
                : Say($"{family}, above {Short(Lower)}");

            static string Short(double value) =>
                value
                    .ToString(value is >= 1e4 and < 1e12 ? "#,0" : "G4", CultureInfo.InvariantCulture)
                    .Replace("E", "e", StringComparison.Ordinal);
        }
    }

    /// <summary>Keeps an interpolated string as its pattern and its arguments.</summary>
    internal static FormattableString Say(FormattableString phrase) => phrase;

    /// <summary>Whether the bounds are narrower than the family's own.</summary>
    internal bool IsBounded =>
        !IsFixed && (Lower > 0 || Upper < (Family == PriorFamily.Beta ? 1 : double.PositiveInfinity));

    /// <summary>Whether it has a centre that means something: it is not flat, and its middle 80% spans less than a hundredfold.</summary>
    internal bool IsInformative =>
        Family is not (PriorFamily.Uniform or PriorFamily.LogUniform)
        && Quantile(0.9) < Math.Min(1e100, 100 * Quantile(0.1));

    internal static double SdLogOfCv(double cv) => Math.Sqrt(Special.LogP1(cv * cv));

    internal double Draw(RandomStream random) => IsFixed ? A : Quantile(random.Uniform());

    private static double Positive(double value, string name)
    {
        Require(value > 0 && double.IsFinite(value), $"{name} must be a finite number above zero, not {value}");
        return value;
    }

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw Complaint.Of(message);
        }
    }
}

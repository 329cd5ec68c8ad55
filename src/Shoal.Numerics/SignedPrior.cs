using System.Globalization;

namespace Shoal.Numerics;

/// <summary>
/// What is known beforehand about a quantity of either sign, such as a coefficient or a correlation. A number converts to a fixed
/// value. The factories throw an <see cref="ArgumentException"/> for values that define no distribution.
/// </summary>
public sealed record SignedPrior
{
    /// <summary>Its exponential must be a finite number.</summary>
    private const double Largest = 200;

    private SignedPrior(double mean, double sd, double lower, double upper)
    {
        Mean = mean;
        Sd = sd;
        Lower = lower;
        Upper = upper;
    }

    internal double Mean { get; }

    /// <summary>Infinite for a uniform distribution, and zero for a fixed value.</summary>
    internal double Sd { get; }

    internal double Lower { get; }

    internal double Upper { get; }

    internal bool IsZero => Sd == 0 && Mean == 0;

    /// <summary>Fixes a quantity at a value.</summary>
    public static implicit operator SignedPrior(double value) => Fixed(value);

    /// <summary>A single value.</summary>
    public static SignedPrior Fixed(double value) =>
        new(Moderate(value, (FormattableString)$"a fixed value"), 0, value, value);

    /// <summary>A normal distribution, confined to a range if one is given.</summary>
    public static SignedPrior Normal(
        double mean,
        double sd,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity
    )
    {
        var prior = new SignedPrior(Moderate(mean, "mean"), Moderate(sd, "sd"), lower, upper);
        return
            sd > 0
            && lower < upper
            && Special.NormalCdf((upper - mean) / sd) - Special.NormalCdf((lower - mean) / sd) > 1e-10
            ? prior
            : throw Complaint.Of(
                $"a normal prior needs an sd above zero, and some probability between lower and upper"
            );
    }

    /// <summary>A uniform distribution.</summary>
    public static SignedPrior Uniform(double lower, double upper) =>
        Moderate(lower, "lower") < Moderate(upper, "upper")
            ? new(0, double.PositiveInfinity, lower, upper)
            : throw Complaint.Of($"lower must be below upper");

    /// <summary>The prior in words, such as "normal, mean 0, sd 0.5".</summary>
    public override string ToString() => FormattableString.Invariant(Description);

    /// <inheritdoc cref="Prior.Description"/>
    internal FormattableString Description
    {
        get
        {
            FormattableString normal = Prior.Say($"normal, mean {Signed(Mean)}, sd {Signed(Sd)}");
            return Sd == 0 ? Prior.Say($"fixed at {Signed(Mean)}")
                : double.IsInfinity(Lower) && double.IsInfinity(Upper) ? normal
                : Prior.Say(
                    $"{(double.IsInfinity(Sd) ? Prior.Say($"uniform") : normal)}, from {Signed(Lower)} to {Signed(Upper)}"
                );

            static object Signed(double value) =>
                double.IsFinite(value) ? value.ToString("G4", CultureInfo.InvariantCulture)
                : value > 0 ? Prior.Say($"infinity")
                : Prior.Say($"-infinity");
        }
    }

    /// <summary>The prior of e to this quantity.</summary>
    internal Prior Exponential() =>
        Sd == 0 ? Math.Exp(Mean)
        : double.IsInfinity(Sd) ? Prior.LogUniform(Math.Exp(Lower), Math.Exp(Upper))
        : Prior.LogNormal(Math.Exp(Mean), Sd).Truncate(Math.Exp(Lower), Math.Exp(Upper));

    /// <summary>The prior of 1 plus this quantity, with that confined to within <paramref name="reach"/> of zero.</summary>
    internal Prior PlusOne(double reach) =>
        Sd == 0
            ? 1 + Mean
            : (double.IsInfinity(Sd) ? Prior.Uniform(0, 2) : Prior.Normal(1 + Mean, Sd)).Truncate(
                1 + Math.Max(Lower, -reach),
                1 + Math.Min(Upper, reach)
            );

    private static double Moderate(double value, object name) =>
        Math.Abs(value) <= Largest
            ? value
            : throw Complaint.Of($"{name} must be from {-Largest} to {Largest}, not {value}");
}

using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>A positive number of the model, fixed or estimated. The kernel works with v = ln(value/unit).</summary>
/// <param name="Slot">Its place among all the parameters.</param>
/// <param name="Prior">Its value or prior, in the user's units.</param>
/// <param name="Unit">The user's value of 1 in the kernel.</param>
/// <param name="Typical">A plausible range in the kernel's units, for starting when the prior is vague.</param>
internal sealed record Parameter(int Slot, Prior Prior, double Unit, (double Low, double High) Typical)
{
    /// <summary>
    /// It is sampled as v - KPower·ln K. The data fix q·K and B/K far better than q or B, so those are the free coordinates.
    /// </summary>
    public int KPower { get; init; }

    /// <summary>The slot of that K.</summary>
    public int KSlot { get; init; }

    /// <summary>A soft bound on v.</summary>
    public SoftBound SoftBound { get; init; } = SoftBound.None;

    public bool IsFree { get; } = !Prior.IsFixed;

    public bool IsZero => Prior.Upper == 0;

    /// <summary>The v of a value in the user's units.</summary>
    public double LogOf(double value) => Special.Snap(Math.Log(value / Unit));
}

/// <summary>A soft bound on a logarithm: -precision/2 times the squared distance past either end.</summary>
internal readonly record struct SoftBound(double Lower, double Upper, double Precision)
{
    public static SoftBound None => new(double.NegativeInfinity, double.PositiveInfinity, 0);

    public bool Exists => double.IsFinite(Lower) || double.IsFinite(Upper);

    /// <summary>The soft bound on ln((x/unit)^power) for bounds on x. A variance has power 2.</summary>
    public static SoftBound On((double Lower, double Upper)? bounds, double unit = 1, double power = 1) =>
        bounds is var (lower, upper)
            ? new(
                power * Special.Snap(Math.Log(lower / unit)),
                power * Special.Snap(Math.Log(upper / unit)),
                SoftBounds.Precision / (power * power)
            )
            : None;

    /// <summary>The signed distance past the nearer end; zero between the ends.</summary>
    public double Excess(double v) =>
        v > Upper ? v - Upper
        : v < Lower ? v - Lower
        : 0;
}

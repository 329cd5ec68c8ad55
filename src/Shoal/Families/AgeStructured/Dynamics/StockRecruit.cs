using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Dynamics;

/// <summary>A stock-recruit curve. Steepness is the share of <paramref name="R0"/> that a fifth of the unfished spawners gives.</summary>
/// <remarks>
/// The fit's gradient is derived by hand for Beverton and Holt's curve: by α and β in <see cref="Kernel.Population"/>, and from those to R0 and
/// steepness in <see cref="Kernel.AgeKernel"/>. α and β are worked out once, so make a new curve for another R0 or steepness, and do not use "with".
/// <see cref="FinalState"/> and <see cref="Fishery"/> make such curves too, and must be given any parameter that is added here.
/// </remarks>
/// <param name="R0">Unfished recruits.</param>
/// <param name="Steepness">From 0.2.</param>
/// <param name="UnfishedSpr">Unfished spawning biomass per recruit.</param>
/// <param name="Form">Only a stated truth has any but Beverton and Holt's.</param>
/// <param name="Shape">The power of Shepherd's curve.</param>
internal readonly record struct StockRecruit(
    double R0,
    double Steepness,
    double UnfishedSpr,
    RecruitmentCurve Form = default,
    double Shape = 1
)
{
    public double Ssb0 => R0 * UnfishedSpr;

    /// <summary>α = 4h·R0/(5h − 1) for steepness h: the recruits that the Beverton-Holt curve rises toward.</summary>
    public double Alpha { get; } = 4 * Steepness * R0 / ((5 * Steepness) - 1);

    /// <summary>β = SSB0·(1 − h)/(5h − 1): the spawning biomass that gives half of α.</summary>
    public double Beta { get; } = R0 * UnfishedSpr * (1 - Steepness) / ((5 * Steepness) - 1);

    /// <summary>Ricker's log compensation ratio, or Shepherd's ratio less 1.</summary>
    private double Compensation =>
        Form == RecruitmentCurve.Ricker
            ? 1.25 * Math.Log(5 * Steepness)
            : (Steepness - 0.2) / (0.2 - (Steepness * Math.Pow(0.2, Shape)));

    /// <summary>The curve that a model's scaler and steepness give, with its last year's biology.</summary>
    public static StockRecruit Of(AgeStructuredModel model, double scaler, double steepness, double unfishedSpr) =>
        new(model.Recruitment.ScalerIsR0 ? scaler : scaler / unfishedSpr, steepness, unfishedSpr);

    /// <summary>
    /// The recruitment equation. Beverton and Holt's is R = α·S/(β + S) for spawning biomass S.
    /// A year's recruits are this, at the S of the year before, times exp(deviation).
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public double Recruits(double ssb) =>
        Form == RecruitmentCurve.BevertonHolt
            ? (Beta == 0 ? Alpha : Alpha * ssb / (Beta + ssb))
            : RickerOrShepherd(ssb);

    /// <summary>The spawning biomass that replaces itself, and its derivative by spawning per recruit. Negative if the stock dies out.</summary>
    public (double Ssb, double Slope) Equilibrium(double spr)
    {
        // Each form solves S = spr·R(S). For Beverton and Holt's, S = α·spr − β.
        if (Form == RecruitmentCurve.BevertonHolt)
        {
            return ((Alpha * spr) - Beta, Alpha);
        }

        double c = Compensation;
        double power = (((1 + c) * spr / UnfishedSpr) - 1) / c;
        double ssb = Ssb0 * Math.CopySign(Math.Pow(Math.Abs(power), 1 / Shape), power);
        return Form == RecruitmentCurve.Ricker
            ? (Ssb0 * (1 + (Math.Log(spr / UnfishedSpr) / c)), Ssb0 / (c * spr))
            : (ssb, ssb / (Shape * power) * (1 + c) / (c * UnfishedSpr));
    }

    /// <summary>
    /// With compensation c and unfished spawning per recruit φ, Ricker's curve is R = (S/φ)·exp(c·(1 − S/SSB0)),
    /// and Shepherd's is R = (S/φ)·(1 + c)/(1 + c·(S/SSB0)^shape).
    /// </summary>
    private double RickerOrShepherd(double ssb) =>
        ssb
        / UnfishedSpr
        * (
            Form == RecruitmentCurve.Ricker
                ? Math.Exp(Compensation * (1 - (ssb / Ssb0)))
                : (1 + Compensation) / (1 + (Compensation * Math.Pow(ssb / Ssb0, Shape)))
        );
}

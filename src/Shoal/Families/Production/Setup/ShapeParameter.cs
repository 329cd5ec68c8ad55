using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>The three ways to give the shape.</summary>
internal enum ShapeForm
{
    M,
    Z,
    BmsyOverK,
}

/// <summary>Turns the parameters that the user chose for growth and shape into those of a <see cref="SurplusCurve"/>.</summary>
internal sealed record ShapeParameter(
    ProductionCurve Curve,
    ShapeForm Form,
    double Plim,
    DemographicPriors? RateFromLifeHistory
)
{
    /// <summary>A prior on Bmsy/K is cut off at these, since m is zero or infinite at its ends.</summary>
    public const double LeastShare = 0.01,
        MostShare = 0.99;

    /// <summary>The priors from life history, whether or not they give the rate.</summary>
    public DemographicPriors? Derived { get; init; }

    public static (ShapeForm Form, Prior Prior) Choose(ProductionModel model, DemographicPriors? derived) =>
        model switch
        {
            { Z: { } z } => (ShapeForm.Z, z),
            { BmsyOverK: { } share } => (
                ShapeForm.BmsyOverK,
                share.IsFixed ? share : share.Truncate(LeastShare, MostShare)
            ),
            _ => (ShapeForm.M, derived?.Shape ?? model.M ?? (model.Curve == ProductionCurve.Fox ? 1 : 2)),
        };

    public double M(double shape) =>
        Form switch
        {
            ShapeForm.M => shape,
            ShapeForm.Z => 1 + shape,
            _ => CurveShape.ShapeOf(Math.Log(shape)),
        };

    /// <summary>The derivative of m by the log of the shape parameter.</summary>
    public double MSlope(double shape, double m) =>
        Form == ShapeForm.BmsyOverK ? 1 / CurveShape.LogBmsyOverKSlope(m) : shape;

    /// <summary>
    /// A rate from life history is the intrinsic one, 2·Fmsy, whatever the curve's own r means. Its median follows m when both
    /// come from the same draws.
    /// </summary>
    public SurplusCurve CurveAt(double rate, double m) =>
        new(
            rate
                * RateFromLifeHistory switch
                {
                    null => SurplusCurve.FmsyPerR(Curve, m),
                    { Shape: { } shape } derived => 0.5 * Math.Pow(m / shape.A, derived.RateSlope),
                    _ => 0.5,
                },
            m,
            Curve == ProductionCurve.FletcherSchaefer,
            Plim
        );

    /// <summary>The derivative of ln Fmsy by m, at a given rate.</summary>
    public double LogFmsySlope(double m) =>
        RateFromLifeHistory is { } derived
            ? derived.RateSlope / m
            : Curve switch
            {
                ProductionCurve.HilbornWalters => 1 / (m * (m - 1)),
                ProductionCurve.FletcherSchaefer => 0,
                _ => -1 / m,
            };

    /// <summary>The r that gives a curve its Fmsy, in the meaning that r has for this kind of curve.</summary>
    public double ROf(SurplusCurve curve) => curve.Fmsy / SurplusCurve.FmsyPerR(Curve, curve.M);
}

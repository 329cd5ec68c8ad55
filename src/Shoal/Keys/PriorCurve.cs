using Shoal.Numerics;
using Shoal.Numerics.Priors;

namespace Shoal.Keys;

/// <summary>A prior of any kind, as far as drawing it needs.</summary>
/// <param name="Quantile">The value below which a share of it lies.</param>
/// <param name="LogDensity">At a value.</param>
internal sealed record PriorCurve(Func<double, double> Quantile, Func<double, double> LogDensity)
{
    /// <summary>Null for a fixed value.</summary>
    public static PriorCurve? Of(Prior prior) =>
        prior.IsFixed
            ? null
            : new(prior.Quantile, x =>
                x > prior.Lower && x < prior.Upper ? PriorDistribution.LogDensity(prior, x) : double.NegativeInfinity
            );

    /// <summary>The distribution of its logarithm.</summary>
    public PriorCurve OfLogarithm() => new(share => Math.Log(Quantile(share)), x => LogDensity(Math.Exp(x)) + x);
}

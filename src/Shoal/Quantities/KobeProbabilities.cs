namespace Shoal;

/// <summary>The probability of each quadrant of the Kobe plot in the last year. The targets are Bmsy and Fmsy, unless the model chose others.</summary>
public sealed class KobeProbabilities
{
    /// <summary>Two numbers within this factor are equal, so that round-off never decides a status.</summary>
    internal const double Rounding = 1 + 1e-9;

    internal KobeProbabilities(double[] biomassRatios, double[] fishingRatios, ReferencePoints? points = null)
        : this(Counts(biomassRatios, fishingRatios), biomassRatios.Length)
    {
        Points = points ?? ReferencePoints.Usual;
        BelowLimit = Points.BLimit is double least
            ? biomassRatios.Average(ratio => Rounding * ratio < least ? 1.0 : 0)
            : double.NaN;
        AboveLimit = Points.FLimit is double most
            ? fishingRatios.Average(ratio => ratio > Rounding * most ? 1.0 : 0)
            : double.NaN;
    }

    /// <param name="weights">Of green, orange, yellow and red.</param>
    /// <param name="total">What they add up to.</param>
    internal KobeProbabilities(double[] weights, double total = 1)
    {
        Green = weights[0] / total;
        Orange = weights[1] / total;
        Yellow = weights[2] / total;
        Red = weights[3] / total;
        Overfished = (weights[2] + weights[3]) / total;
        Overfishing = (weights[1] + weights[3]) / total;
    }

    /// <summary>B at or above Bmsy, and F at or below Fmsy.</summary>
    public double Green { get; }

    /// <summary>B at or above Bmsy, and F above Fmsy.</summary>
    public double Orange { get; }

    /// <summary>B below Bmsy, and F at or below Fmsy.</summary>
    public double Yellow { get; }

    /// <summary>B below Bmsy, and F above Fmsy.</summary>
    public double Red { get; }

    /// <summary>Green, orange, yellow and red.</summary>
    internal double[] Shares => [Green, Orange, Yellow, Red];

    internal ReferencePoints Points { get; init; } = ReferencePoints.Usual;

    /// <summary>The probability that biomass is below its limit; NaN if it has none.</summary>
    internal double BelowLimit { get; init; } = double.NaN;

    /// <summary>The same for F above its limit.</summary>
    internal double AboveLimit { get; init; } = double.NaN;

    internal double Overfished { get; }

    internal double Overfishing { get; }

    /// <summary>0 for green, 1 for orange, 2 for yellow and 3 for red. A stock at exactly Bmsy and Fmsy is green.</summary>
    internal static int Quadrant(double bOverBmsy, double fOverFmsy) =>
        (Rounding * bOverBmsy >= 1 ? 0 : 2) + (fOverFmsy > Rounding ? 1 : 0);

    private static double[] Counts(ReadOnlySpan<double> biomassRatios, ReadOnlySpan<double> fishingRatios)
    {
        var counts = new double[4];
        for (int i = 0; i < biomassRatios.Length; i++)
        {
            counts[Quadrant(biomassRatios[i], fishingRatios[i])]++;
        }

        return counts;
    }
}

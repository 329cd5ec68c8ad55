namespace Shoal;

/// <summary>The probability of each quadrant of the Kobe plot in the last year.</summary>
public sealed class KobeProbabilities
{
    /// <summary>Two numbers within this factor are equal, so that round-off never decides a status.</summary>
    internal const double Rounding = 1 + 1e-9;

    internal KobeProbabilities(ReadOnlySpan<double> biomassRatios, ReadOnlySpan<double> fishingRatios)
    {
        Span<int> counts = stackalloc int[4];
        for (int i = 0; i < biomassRatios.Length; i++)
        {
            counts[Quadrant(biomassRatios[i], fishingRatios[i])]++;
        }

        double total = biomassRatios.Length;
        Green = counts[0] / total;
        Orange = counts[1] / total;
        Yellow = counts[2] / total;
        Red = counts[3] / total;
        Overfished = (counts[2] + counts[3]) / total;
        Overfishing = (counts[1] + counts[3]) / total;
    }

    /// <param name="shares">Green, orange, yellow and red.</param>
    internal KobeProbabilities(double[] shares)
    {
        Green = shares[0];
        Orange = shares[1];
        Yellow = shares[2];
        Red = shares[3];
        Overfished = shares[2] + shares[3];
        Overfishing = shares[1] + shares[3];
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

    internal double Overfished { get; }

    internal double Overfishing { get; }

    /// <summary>0 for green, 1 for orange, 2 for yellow and 3 for red. A stock at exactly Bmsy and Fmsy is green.</summary>
    internal static int Quadrant(double bOverBmsy, double fOverFmsy) =>
        (Rounding * bOverBmsy >= 1 ? 0 : 2) + (fOverFmsy > Rounding ? 1 : 0);
}

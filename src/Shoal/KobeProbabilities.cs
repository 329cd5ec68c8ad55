namespace Shoal;

/// <summary>The probability of each quadrant of the Kobe plot in the last year.</summary>
public sealed class KobeProbabilities
{
    internal KobeProbabilities(ReadOnlySpan<double> biomassRatios, ReadOnlySpan<double> fishingRatios)
    {
        Span<int> counts = stackalloc int[4];
        for (int i = 0; i < biomassRatios.Length; i++)
        {
            counts[(biomassRatios[i] > 1 ? 0 : 2) + (fishingRatios[i] > 1 ? 1 : 0)]++;
        }

        double total = biomassRatios.Length;
        (Green, Orange, Yellow, Red) = (counts[0] / total, counts[1] / total, counts[2] / total, counts[3] / total);
        (Overfished, Overfishing) = ((counts[2] + counts[3]) / total, (counts[1] + counts[3]) / total);
    }

    /// <param name="shares">Green, orange, yellow and red.</param>
    internal KobeProbabilities(double[] shares) =>
        (Green, Orange, Yellow, Red, Overfished, Overfishing) = (
            shares[0],
            shares[1],
            shares[2],
            shares[3],
            shares[2] + shares[3],
            shares[1] + shares[3]
        );

    /// <summary>B above Bmsy, and F at or below Fmsy.</summary>
    public double Green { get; }

    /// <summary>B above Bmsy, and F above Fmsy.</summary>
    public double Orange { get; }

    /// <summary>B at or below Bmsy, and F at or below Fmsy.</summary>
    public double Yellow { get; }

    /// <summary>B at or below Bmsy, and F above Fmsy.</summary>
    public double Red { get; }

    internal double Overfished { get; }

    internal double Overfishing { get; }
}

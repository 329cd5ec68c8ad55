using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>A distribution kept as a few quantiles at evenly spaced normal scores, so that its draws need not be.</summary>
internal sealed record QuantileSketch(float[] Knots)
{
    public const int KnotCount = 33;

    private const double Reach = 3.2;

    private static readonly double[] Probabilities =
    [
        .. Enumerable.Range(0, KnotCount).Select(i => Special.NormalCdf(Reach * ((2.0 * i / (KnotCount - 1)) - 1))),
    ];

    public static QuantileSketch Of(ReadOnlySpan<double> draws) =>
        new(Array.ConvertAll(Ordering.Quantiles(draws, Probabilities), knot => (float)knot));

    /// <summary>The quantile at a normal score. Past the outer knots it stays level.</summary>
    [MethodImpl(Lanes.Inline)]
    public double At(double score)
    {
        double place = Math.Clamp(0.5 * ((score / Reach) + 1), 0, 1) * (Knots.Length - 1);
        int below = Math.Min((int)place, Knots.Length - 2);
        return Knots[below] + ((place - below) * ((double)Knots[below + 1] - Knots[below]));
    }

    [MethodImpl(Lanes.Hot)]
    public void Fill(ReadOnlySpan<double> scores, Span<double> values)
    {
        for (int i = 0; i < scores.Length; i++)
        {
            values[i] = At(scores[i]);
        }
    }

    /// <summary>Values of equal probability that stand in for draws.</summary>
    public double[] Spread(int count) =>
        [.. Enumerable.Range(0, count).Select(i => At(Special.NormalQuantile((i + 0.5) / count)))];
}

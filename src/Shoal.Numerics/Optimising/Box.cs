namespace Shoal.Numerics.Optimising;

/// <summary>The bounds of a position, and which of its coordinates may move. Each should have a scale near 1, as a logarithm has.</summary>
internal sealed record Box(double[] Lower, double[] Upper, int[] Free)
{
    /// <summary>A box in which every coordinate is free.</summary>
    public static Box Between((double Low, double High)[] bounds) =>
        new(
            [.. bounds.Select(bound => bound.Low)],
            [.. bounds.Select(bound => bound.High)],
            [.. Enumerable.Range(0, bounds.Length)]
        );

    /// <summary>The same box, with some coordinates kept wherever a search starts them.</summary>
    public Box Fixing(params int[] coordinates) => this with { Free = [.. Free.Except(coordinates)] };

    /// <summary>The free coordinates that are on neither bound.</summary>
    public int[] Inside(double[] position) => [.. Free.Where(i => position[i] > Lower[i] && position[i] < Upper[i])];

    /// <summary>Whether a bound is active, which it is if the coordinate is on it and the gradient points out of the box.</summary>
    public bool Stops(int i, double value, double slope) => slope < 0 ? value <= Lower[i] : value >= Upper[i];

    public double[] Clamped(double[] position)
    {
        double[] inside = [.. position];
        Array.ForEach(Free, i => inside[i] = Math.Clamp(inside[i], Lower[i], Upper[i]));
        return inside;
    }
}

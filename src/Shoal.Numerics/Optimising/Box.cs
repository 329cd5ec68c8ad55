namespace Shoal.Numerics.Optimising;

/// <summary>The bounds of a position, and which of its coordinates may move. Each should have a scale near 1, as a logarithm has.</summary>
internal sealed record Box(double[] Lower, double[] Upper, int[] Free)
{
    /// <summary>The free coordinates that are on neither bound.</summary>
    public int[] Inside(double[] position) => [.. Free.Where(i => position[i] > Lower[i] && position[i] < Upper[i])];

    public double[] Clamped(double[] position)
    {
        double[] inside = [.. position];
        Array.ForEach(Free, i => inside[i] = Math.Clamp(inside[i], Lower[i], Upper[i]));
        return inside;
    }
}

/// <summary>Where a climb ended.</summary>
/// <param name="Position">The whole position.</param>
/// <param name="Height">The log density there.</param>
/// <param name="Slope">The largest size of the gradient along a coordinate that no bound stops.</param>
/// <param name="Steepest">That coordinate.</param>
internal sealed record Top(double[] Position, double Height, double Slope, int Steepest);

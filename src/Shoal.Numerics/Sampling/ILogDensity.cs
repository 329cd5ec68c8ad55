namespace Shoal.Numerics.Sampling;

/// <summary>All that a sampler or optimiser knows about a model. An instance serves one thread.</summary>
internal interface ILogDensity
{
    DensityLayout Layout { get; }

    /// <summary>
    /// The log density on the unconstrained scale, up to a constant, and its gradient. Negative infinity means that the
    /// position is impossible; NaN, that the arithmetic broke down.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);

    /// <summary>The gradient alone, at a possible position, for a model that can give that faster.</summary>
    void Gradient(ReadOnlySpan<double> position, Span<double> gradient) => Evaluate(position, gradient);
}

/// <summary>
/// Which coordinates of a position interact. It decides how fast the sampler is, never what it converges to.
/// </summary>
/// <param name="Globals">The count of leading coordinates, which may interact with any other. Each has a spread near 1 or less.</param>
/// <param name="Latents">The count of coordinates after those, such as a state for each year.</param>
/// <param name="Bandwidth">Two latents interact only if they are at most this far apart.</param>
/// <param name="Scales">The globals that are logarithms of a variance, and so set the spread of the latents.</param>
internal sealed record DensityLayout(int Globals, int Latents, int Bandwidth, IReadOnlyList<int> Scales)
{
    public int Dimension => Globals + Latents;

    public static DensityLayout Dense(int dimension) => new(dimension, 0, 0, []);
}

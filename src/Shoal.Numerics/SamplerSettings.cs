namespace Shoal.Numerics;

/// <summary>How long to sample. Nothing here tunes the sampler, which tunes itself.</summary>
public sealed record SamplerSettings
{
    /// <summary>How to sample. The default lets Shoal choose.</summary>
    public SamplerMethod Method { get; init; }

    /// <summary>The number of chains. The default is 4.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>Draws kept from each chain; null, the default, for as many as convergence needs.</summary>
    public int? Draws { get; init; }

    /// <summary>The bulk and tail effective sample size that every quantity must reach. The default, and the least, is 400.</summary>
    public int TargetEss { get; init; } = 400;

    /// <summary>The most iterations of each chain after warm-up, when <see cref="Draws"/> is null. The default is 64,000.</summary>
    public int MaxIterations { get; init; } = 64_000;

    /// <summary>The same seed gives the same draws, on any number of threads. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// Whether this is one of many fits of which only medians and intervals are wanted. It starts with half the draws, and needs an
    /// R-hat below 1.05 and, unless it has one of its own, a quarter of the effective sample size.
    /// </summary>
    internal bool IsRough { get; init; }

    /// <summary>A rough fit's own effective sample size. It then warms up briefly, and samples little more than it must.</summary>
    internal int? RoughEss { get; init; }

    /// <summary>Whether a gradient is so dear that chains which are far from agreeing are given up at once, and the rest adapt again only once.</summary>
    internal bool IsCostly { get; init; }

    internal int LeastEss => RoughEss ?? TargetEss / (IsRough ? 4 : 1);
}

/// <summary>The ways to sample a posterior.</summary>
public enum SamplerMethod
{
    /// <summary>The no-U-turn sampler, or sequential Monte Carlo where that suits the model and chains would fail.</summary>
    Auto,

    /// <summary>The no-U-turn sampler.</summary>
    Nuts,

    /// <summary>Tempered sequential Monte Carlo, for a few parameters and no process error.</summary>
    Smc,
}

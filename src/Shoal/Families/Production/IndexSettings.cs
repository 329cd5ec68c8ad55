using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>Settings for one index. One left null takes the model's.</summary>
public sealed record IndexSettings
{
    /// <summary>Its catchability.</summary>
    public Prior? Q { get; init; }

    /// <summary>The estimated part of its log variance.</summary>
    public Prior? Variance { get; init; }

    /// <summary>A log-sd added to its standard errors.</summary>
    public double? FixedSd { get; init; }

    /// <summary>When in the year it is observed, from 0 to 1.</summary>
    public double? Timing { get; init; }

    /// <summary>Multiplies its log-likelihood. The default is 1, and 0 leaves the index out.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The yearly change in its log catchability, counted from its first year. The default is none.</summary>
    public SignedPrior? QTrend { get; init; }

    /// <summary>The variance of the yearly steps of a random walk in its log catchability. The default is none.</summary>
    public Prior? QWalkVariance { get; init; }
}

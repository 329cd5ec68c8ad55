using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>What an auxiliary series is proportional to. H is the harvest fraction C/B.</summary>
public enum AuxiliaryType
{
    /// <summary>H.</summary>
    Effort,

    /// <summary>1 - (1 - Fmsy)(1 - H), at least 0.001: Fmsy stands in for natural mortality.</summary>
    TotalMortality,

    /// <summary>The instantaneous rate -ln(1 - H), with H at most 0.99.</summary>
    FishingMortality,

    /// <summary>F/Fmsy.</summary>
    FOverFmsy,

    /// <summary>B/Bmsy.</summary>
    BOverBmsy,

    /// <summary>B/K.</summary>
    BOverK,
}

/// <summary>How the auxiliary series are observed. A setting left null takes its default.</summary>
public sealed record AuxiliarySettings
{
    /// <summary>What they measure.</summary>
    public required AuxiliaryType Type { get; init; }

    /// <summary>They see the mean of this many previous years, or their own year if 0. The default is 0 for biomass, otherwise 1.</summary>
    public int? Lag { get; init; }

    /// <summary>A log-sd added to their standard errors. The default is 0.1, or 0.001 if all have standard errors.</summary>
    public double? FixedSd { get; init; }

    /// <summary>An estimated log variance that they share, eta squared. The default is inverse gamma (0.001, 0.001).</summary>
    public Prior? Variance { get; init; }

    /// <summary>Each one's constant of proportion. The default is log-uniform for effort, otherwise lognormal with median 1 and log-sd 0.1.</summary>
    public Prior? Scale { get; init; }
}

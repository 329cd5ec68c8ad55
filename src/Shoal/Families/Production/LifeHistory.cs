using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>
/// Biology from which to derive priors by the demographic method of McAllister, Pikitch and Babcock 2001. Each value is fixed
/// or has a distribution.
/// </summary>
public sealed record LifeHistory
{
    internal const double UsualBmsyOverKSd = 0.1;

    /// <summary>Whether it gives the prior for r. The default is true.</summary>
    public bool GivesR { get; init; } = true;

    /// <summary>Whether it gives the prior for m, by Fowler's relation of Bmsy/K to the rate of increase per generation.</summary>
    public bool GivesM { get; init; }

    /// <summary>Natural mortality per year, from age 1.</summary>
    public required Prior NaturalMortality { get; init; }

    /// <summary>Beverton-Holt steepness, between 0.2 and 1.</summary>
    public required Prior Steepness { get; init; }

    /// <summary>The age at which half are mature.</summary>
    public required Prior AgeAtMaturity { get; init; }

    /// <summary>Years from half mature to 95% mature. The default is 1.</summary>
    public double MaturityWidth { get; init; } = 1;

    /// <summary>The oldest age.</summary>
    public required int MaxAge { get; init; }

    /// <summary>Von Bertalanffy's growth rate k. The asymptotic length cancels out.</summary>
    public required Prior GrowthRate { get; init; }

    /// <summary>Von Bertalanffy's age at length zero, below 1. The default is 0.</summary>
    public double T0 { get; init; }

    /// <summary>The power of length to which weight and fecundity are proportional. The default is 3.</summary>
    public double WeightExponent { get; init; } = 3;

    /// <summary>The scatter of Bmsy/K about Fowler's relation. The default is 0.1.</summary>
    public double BmsyOverKSd { get; init; } = UsualBmsyOverKSd;
}

using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>What a covariate acts on.</summary>
public enum CovariateTarget
{
    /// <summary>The growth parameter.</summary>
    R,

    /// <summary>Carrying capacity.</summary>
    K,

    /// <summary>Catchability.</summary>
    Q,
}

/// <summary>A yearly variable x that multiplies r, K or q by exp(beta·x). Reference points are those at x = 0.</summary>
public sealed record Covariate
{
    /// <summary>Its values, which may run before and after the years of catch.</summary>
    public required Series Values { get; init; }

    /// <summary>What it acts on.</summary>
    public required CovariateTarget On { get; init; }

    /// <summary>It acts this many years later. The default is 0.</summary>
    public int Lag { get; init; }

    /// <summary>The one stock, or for q the one index, that it acts on. By default it acts on all, with one beta.</summary>
    public string? Only { get; init; }

    /// <summary>Beta. The default is normal with mean 0 and sd 0.5.</summary>
    public SignedPrior? Effect { get; init; }

    /// <summary>Whether x is first given a mean of 0 and an sd of 1 over the years of catch. The default is true.</summary>
    public bool Standardise { get; init; } = true;

    /// <summary>Its value in a year. After the last year of the data, a scenario takes the place of its own series.</summary>
    internal double ValueIn(int year, int lastYear, YearlyValue? scenario) =>
        year > lastYear && scenario is not null ? scenario[year] : Values[year];
}

namespace Shoal.Production;

/// <summary>How surplus production per unit of K depends on P = B/K.</summary>
public enum ProductionCurve
{
    /// <summary>r·P·(1 - P).</summary>
    Schaefer,

    /// <summary>-r·P·ln P.</summary>
    Fox,

    /// <summary>r/(m - 1)·P·(1 - P^(m - 1)), as in JABBA.</summary>
    PellaTomlinson,

    /// <summary>r·P·(1 - P^z): the same curve with m = z + 1, but another meaning of r.</summary>
    HilbornWalters,

    /// <summary>Fletcher's curve above Bmsy and a Schaefer curve below it, so that r = 2·Fmsy is the intrinsic rate at any shape.</summary>
    FletcherSchaefer,
}

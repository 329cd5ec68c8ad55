using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>One of several connected stocks. A prior left null is the model's, though the stock still has a parameter of its own.</summary>
public sealed record StockSettings
{
    /// <summary>The name by which flows and results refer to it.</summary>
    public required string Name { get; init; }

    /// <summary>The fleets that fish it. The default is all of them if it has a share, and otherwise the one of its name.</summary>
    public IReadOnlyList<string>? Fleets { get; init; }

    /// <summary>Its share of those fleets' catches. The default is all that other stocks' shares leave.</summary>
    public YearlyValue? Share { get; init; }

    /// <summary>The indices that see it. One that several stocks list sees their sum. The default is the one of its name, if there is one.</summary>
    public IReadOnlyList<string>? Indices { get; init; }

    /// <summary>The auxiliary series that see it.</summary>
    public IReadOnlyList<string> Auxiliary { get; init; } = [];

    /// <inheritdoc cref="ProductionModel.K"/>
    public Prior? K { get; init; }

    /// <inheritdoc cref="ProductionModel.R"/>
    public Prior? R { get; init; }

    /// <inheritdoc cref="ProductionModel.M"/>
    public Prior? M { get; init; }

    /// <inheritdoc cref="ProductionModel.Z"/>
    public Prior? Z { get; init; }

    /// <inheritdoc cref="ProductionModel.BmsyOverK"/>
    public Prior? BmsyOverK { get; init; }

    /// <inheritdoc cref="ProductionModel.Psi"/>
    public Prior? Psi { get; init; }

    /// <inheritdoc cref="ProductionModel.FirstBiomass"/>
    public Prior? FirstBiomass { get; init; }

    /// <inheritdoc cref="ProductionModel.ProcessVariance"/>
    public Prior? ProcessVariance { get; init; }

    /// <inheritdoc cref="ProductionModel.ProcessAutocorrelation"/>
    public SignedPrior? ProcessAutocorrelation { get; init; }

    /// <summary>The catchability of each of its indices that has no setting of its own.</summary>
    public Prior? Q { get; init; }

    /// <summary>The same for their estimated variance.</summary>
    public Prior? IndexVariance { get; init; }
}

/// <summary>The parameters of which connected stocks have one between them.</summary>
[Flags]
public enum SharedParameters
{
    /// <summary>Each stock has its own of all.</summary>
    None = 0,

    /// <summary>Each has the same carrying capacity.</summary>
    K = 1,

    /// <summary>The growth parameter.</summary>
    R = 2,

    /// <summary>m, z or Bmsy/K.</summary>
    Shape = 4,

    /// <summary>Psi, or the first biomass.</summary>
    First = 8,

    /// <summary>The variance of the process error. The errors themselves are independent.</summary>
    ProcessVariance = 16,

    /// <summary>Its autocorrelation.</summary>
    ProcessAutocorrelation = 32,
}

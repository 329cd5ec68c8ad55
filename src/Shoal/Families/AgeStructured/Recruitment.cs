namespace Shoal.AgeStructured;

/// <summary>The settings of Beverton-Holt recruitment. The equation is <see cref="Dynamics.StockRecruit.Recruits"/>.</summary>
internal sealed record Recruitment
{
    /// <summary>Unfished recruits, or unfished spawning biomass.</summary>
    public Guess Scaler { get; init; } = Guess.Free(Phases.Scale);

    public bool ScalerIsR0 { get; init; } = true;

    public string ScalerName => ScalerIsR0 ? AgeNames.R0 : QuantityNames.Ssb0;

    public Guess Steepness { get; init; } = Guess.Free(-1);

    /// <summary>The penalty on the recruitment deviations. <see cref="Cvs"/> takes the place of its own CV.</summary>
    public Penalty Deviations { get; init; } = new(1, 1, Phases.Deviations);

    /// <summary>The CV of each year's deviation.</summary>
    public double[] Cvs { get; init; } = [];
}

/// <summary>The numbers at age in the first year. The first age's serves only as the centre of a penalty.</summary>
internal sealed record FirstNumbers
{
    /// <summary>Null leaves the start to Shoal.</summary>
    public double[]? Values { get; init; }

    public Penalty Penalty { get; init; } = Penalty.Free(Phases.Deviations);

    /// <summary>Whether the penalty is about the equilibrium under the first year's mortality, or else about the values.</summary>
    public bool AboutEquilibrium { get; init; } = true;
}

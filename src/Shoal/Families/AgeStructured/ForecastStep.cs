namespace Shoal.AgeStructured;

/// <summary>How a year of a forecast sets the directed F. The numbers are ASAP's.</summary>
internal enum ForecastRule
{
    Catch = 1,
    Spr,
    Fmsy,
    CurrentF,
    F,
}

/// <summary>One year of a deterministic projection.</summary>
/// <param name="Rule">How it sets F.</param>
/// <param name="Target">The landings, the share of unfished spawning per recruit, or the F.</param>
/// <param name="Recruits">Null to take them from the curve.</param>
/// <param name="Bycatch">Multiplies the F of the fleets that are not directed.</param>
internal sealed record ForecastStep(ForecastRule Rule, double Target, double? Recruits, double Bycatch);

internal enum RecruitmentCurve
{
    BevertonHolt,
    Ricker,
    Shepherd,
}

/// <summary>What an age-structured model's simulations take as true, and what noise they add.</summary>
internal sealed record AgeSimulation
{
    /// <summary>Whether the truth is the model's own values with nothing fitted.</summary>
    public bool IsStated { get; init; }

    /// <summary>By fleet, its F in each year. A stated fleet with none takes its catch exactly.</summary>
    public IReadOnlyDictionary<string, double[]> Fishing { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Each year's recruits, in place of the curve.</summary>
    public double[]? Recruits { get; init; }

    /// <summary>Each year's log deviation from the curve, in place of random ones.</summary>
    public double[]? Deviations { get; init; }

    public RecruitmentCurve Curve { get; init; }

    /// <summary>The power of Shepherd's curve.</summary>
    public double Shape { get; init; } = 1;

    /// <summary>False gives every observation its expected value.</summary>
    public bool HasNoise { get; init; } = true;

    /// <summary>The indices whose errors are drawn once, and are the same in every replicate.</summary>
    public string[] SharedNoise { get; init; } = [];
}

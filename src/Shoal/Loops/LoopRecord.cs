using System.Text.Json.Serialization;

namespace Shoal.Loops;

// Checkpoints store these records under their property names, so a change to them is a change of format.

/// <summary>What one procedure did to one replicate of a truth, from the year of its first decision.</summary>
/// <param name="FirstYear">That year.</param>
/// <param name="BOverBmsy">By year, and for the year after the last.</param>
/// <param name="FOverFmsy">By year.</param>
/// <param name="Biomass">By year, and for the year after the last.</param>
/// <param name="Catch">The true catch.</param>
/// <param name="CatchSet">The limit.</param>
/// <param name="Shortfall">The catch that was attempted, and could not be taken.</param>
/// <param name="Msy">Each year's true MSY.</param>
/// <param name="Stocks">Each connected stock.</param>
/// <param name="Decisions">In order.</param>
/// <param name="Warnings">In the first replicate, those of the truth's own fit.</param>
internal sealed record LoopRecord(
    int FirstYear,
    double[] BOverBmsy,
    double[] FOverFmsy,
    double[] Biomass,
    double[] Catch,
    double[] CatchSet,
    double[] Shortfall,
    double[] Msy,
    StockRecord[] Stocks,
    DecisionRecord[] Decisions,
    string[]? Warnings = null
)
{
    /// <summary>
    /// Raised whenever the same settings come to step a truth differently. At 0, future recruits had the curve as their median, and a
    /// fleet could take the whole stock.
    /// </summary>
    public const int CurrentRevision = 1;

    /// <summary>The <see cref="CurrentRevision"/> of the Shoal that made it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Revision { get; init; }

    /// <summary>The same as <see cref="Warnings"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[]? ChineseWarnings { get; init; }

    /// <summary>Biomass over its target, by year as for Bmsy. Null if the targets are those of MSY.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? BOverTarget { get; init; }

    /// <summary>The same for F.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? FOverTarget { get; init; }

    /// <summary>Biomass over its target, whichever that is.</summary>
    [JsonIgnore]
    public double[] BStatus => BOverTarget ?? BOverBmsy;

    [JsonIgnore]
    public double[] FStatus => FOverTarget ?? FOverFmsy;

    /// <summary>The warnings in both languages.</summary>
    [JsonIgnore]
    public Message[] Messages => Message.FromRendered(Warnings ?? [], ChineseWarnings);

    /// <summary>A record of zeros, for a loop to fill in.</summary>
    public static LoopRecord Empty(int firstYear, int years, IEnumerable<string> stocks)
    {
        StockRecord[] parts = [.. stocks.Select(name => new StockRecord(name, Yearly(), Yearly()))];
        return new(
            firstYear,
            Yearly(extra: 1),
            Yearly(),
            Yearly(extra: 1),
            Yearly(),
            Yearly(),
            Yearly(),
            Yearly(),
            parts,
            Decisions: []
        );

        double[] Yearly(int extra = 0) => new double[years + extra];
    }
}

/// <summary>One of several connected stocks, against its isolated Bmsy, which unlike the joint one is never zero; or against any other target that it has.</summary>
internal sealed record StockRecord(string Name, double[] BOverBmsy, double[] Catch);

/// <param name="Year">The first for which it sets the catch.</param>
/// <param name="Advised">The catch before any limits; NaN after a failure.</param>
/// <param name="Status">The year's B/Bmsy as an assessment saw it, or NaN.</param>
/// <param name="Ess">The least effective sample size of a sampled assessment, or NaN.</param>
/// <param name="Failure">Why the fallback was used, if it was.</param>
internal sealed record DecisionRecord(int Year, double Advised, double Status, double Ess, string? Failure)
{
    /// <summary>The same as <see cref="Failure"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ChineseFailure { get; init; }

    /// <summary>The failure in both languages.</summary>
    [JsonIgnore]
    public Message? Reason => Failure is null ? null : Message.FromRendered(Failure, ChineseFailure);
}

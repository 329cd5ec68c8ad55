using Shoal.AgeStructured;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>Axis labels, with units.</summary>
internal static class Labels
{
    public const string BOverBmsy = "B/B_{MSY}",
        FOverFmsy = "F/F_{MSY}";

    public static string InUnit(this ProductionFit fit, string quantity) => InUnit(quantity, fit.Model.Data.Unit);

    /// <summary>One of the stock's yearly quantities.</summary>
    public static string Yearly(string name, string? unit) =>
        name switch
        {
            QuantityNames.B => InUnit(Say("Biomass"), unit),
            QuantityNames.F => Say("F (per year)"),
            QuantityNames.BOverBmsy => BOverBmsy,
            QuantityNames.FOverFmsy => FOverFmsy,
            QuantityNames.CatchOverMsy => Say("Catch/MSY"),
            QuantityNames.Catch => InUnit(Say("Catch"), unit),
            AgeNames.Ssb => InUnit("SSB", unit),
            AgeNames.January => InUnit(Say("Biomass"), unit),
            AgeNames.FReport => Say("Reported F"),
            AgeNames.Recruits => Say("Recruits"),
            _ when name == QuantityNames.Isolated(QuantityNames.BOverBmsy) => Say($"Isolated {Yearly(QuantityNames.BOverBmsy, unit)}"),
            _ when name == QuantityNames.Isolated(QuantityNames.FOverFmsy) => Say($"Isolated {Yearly(QuantityNames.FOverFmsy, unit)}"),
            _ => QuantityNames.Label(name),
        };

    public static string Interval(this ProductionFit fit) => StatusSummary.IntervalName(fit);

    public static Panel ByYear(this ProductionFit fit, string? yLabel, string? title = null) =>
        Panel.ByYear(fit.Model.Data.FirstYear, fit.Model.Data.LastYear, yLabel, title);

    public static string Quantity(this ProductionFit fit, string name) =>
        name is QuantityNames.LastBOverBmsy or QuantityNames.LastFOverFmsy
            ? Say($"{QuantityNames.Label(name[..name.LastIndexOf('_')])} in {Wording.Plain(fit.Model.Data.LastYear)}")
            : Quantity(name, fit.Model.Data.Unit);

    /// <summary>A quantity under about the name that the result files use, with its unit if it has one.</summary>
    public static string Quantity(string name, string? unit) =>
        name is QuantityNames.K or QuantityNames.Msy or QuantityNames.Bmsy or QuantityNames.FirstBiomass
        || name.StartsWith("B[", StringComparison.Ordinal)
            ? InUnit(name, unit)
            : Panel.Literal(QuantityNames.Label(name));

    public static string InUnit(string quantity, string? unit) =>
        unit is { Length: > 0 } ? Wording.WithUnit(quantity, Panel.Literal(unit)) : quantity;
}

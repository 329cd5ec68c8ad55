using static Shoal.Quantities.QuantityNames;

namespace Shoal.Quantities;

/// <summary>What quantities are called on axes and in the headings of tables, with their units.</summary>
internal static class Labels
{
    public static readonly Message BOverBmsy = Symbol("B/B_{MSY}");
    public static readonly Message FOverFmsy = Symbol("F/F_{MSY}");

    /// <summary>One of the stock's yearly quantities, on an axis.</summary>
    public static Message Yearly(string name, string? unit) =>
        name switch
        {
            F => Say("F (per year)"),
            QuantityNames.BOverBmsy => BOverBmsy,
            QuantityNames.FOverFmsy => FOverFmsy,
            _ when name == Isolated(QuantityNames.BOverBmsy) => Say($"Isolated {BOverBmsy}"),
            _ when name == Isolated(QuantityNames.FOverFmsy) => Say($"Isolated {FOverFmsy}"),
            _ => Heading(name, unit),
        };

    /// <summary>The same, over a column.</summary>
    public static Message Heading(string name, string? unit) =>
        name switch
        {
            B or January => WithUnit(Say("Biomass"), unit),
            CatchOverMsy => Say("Catch/MSY"),
            Catch => WithUnit(Say("Catch"), unit),
            Ssb => WithUnit("SSB", unit),
            FReport => Say("Reported F"),
            Recruits => Say("Recruits"),
            _ => Label(name),
        };

    /// <summary>A quantity under about the name that the result files use, with its unit if it has one.</summary>
    /// <param name="name">Its name there.</param>
    /// <param name="unit">Of catch and biomass.</param>
    /// <param name="lastYear">Named in place of "last", if given.</param>
    public static Message Quantity(string name, string? unit, int? lastYear = null) =>
        name switch
        {
            LastBOverBmsy or LastFOverFmsy or LastBOverK when lastYear is int year => Say(
                $"{Label(name[..name.LastIndexOf('_')])} in {year}"
            ),
            K or Msy or Bmsy or FirstBiomass or ['B', '[', ..] => WithUnit(name, unit),
            _ => Label(name),
        };
}

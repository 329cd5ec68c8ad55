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
    /// <param name="points">Gives the targets their own names, such as F40%.</param>
    public static Message Quantity(string name, string? unit, int? lastYear = null, ReferencePoints? points = null) =>
        name switch
        {
            LastBOverTarget or LastFOverTarget when points is not null && lastYear is int year => Say(
                $"{points.Label(name)} in {year}"
            ),
            Btarget => WithUnit(points?.BLabel ?? name, unit),
            Ftarget => points?.FLabel ?? name,
            LastBOverBmsy or LastFOverFmsy or LastBOverK when lastYear is int year => Say(
                $"{Label(name[..name.LastIndexOf('_')])} in {year}"
            ),
            K or Msy or Bmsy or FirstBiomass or ['B', '[', ..] => WithUnit(name, unit),
            _ => Label(name),
        };

    /// <summary>A parameter or a setting by what it means, and then by the name that files use.</summary>
    public static Message Described(string name) =>
        Meaning(Kind(name)) is { } meaning ? Say($"{meaning} ({name})") : Label(name);

    private static Message? Meaning(string name) =>
        name switch
        {
            K => Say("Carrying capacity"),
            R => Say("Growth parameter"),
            M or Z => Say("Shape of the production curve"),
            Psi => Say("First year's B/K"),
            FirstBiomass => Say("First year's biomass"),
            ProcessSd => Say("Process error sd"),
            Autocorrelation or "process_autocorrelation" => Say("Process autocorrelation"),
            Catchability => Say("Catchability"),
            "tau" => Say("Estimated observation sd"),
            "sigma_index" => Say("Error sd of the index"),
            "sigma_catch" => Say("Error sd of the catch"),
            "sigma_effort" => Say("Error sd of effort"),
            "sigma_F" => Say("Sd of changes in ln F"),
            "alpha" => Say("Index error over process error"),
            "beta" => Say("Catch error over changes in ln F"),
            "curve" => Say("Production curve"),
            "process_variance" => Say("Process variance"),
            "process_error_from" => Say("First year of full process error"),
            "index_variance" => Say("Estimated observation variance"),
            "fixed_sd" => Say("Fixed observation sd"),
            "catch_sdlog" => Say("Catch error"),
            "soft_bounds" => Say("Soft bounds"),
            "depletion" => Say("Depletion prior"),
            "timing" => Say("Timing of the index"),
            "weight" => Say("Weight of the index"),
            "plim" => Say("B/K of reduced production"),
            "same_q" => Say("Shared catchability"),
            "same_variance" => Say("Shared variance"),
            "q_trend" => Say("Trend in catchability"),
            _ => null,
        };
}

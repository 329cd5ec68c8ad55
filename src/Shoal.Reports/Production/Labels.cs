using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>Axis labels, with units.</summary>
internal static class Labels
{
    public const string BOverBmsy = "B/B_{MSY}",
        FOverFmsy = "F/F_{MSY}";

    public static string InUnit(this ProductionFit fit, string quantity) =>
        fit.Model.Data.Unit is { Length: > 0 } unit ? $"{quantity} ({Panel.Literal(unit)})" : quantity;

    public static string Interval(this ProductionFit fit) => StatusSummary.IntervalName(fit);

    public static Panel ByYear(this ProductionFit fit, string? yLabel, string? title = null) =>
        Panel.ByYear(fit.Model.Data.FirstYear, fit.Model.Data.LastYear, yLabel, title);

    /// <summary>A quantity under the name that the result files use, with its unit if it has one.</summary>
    public static string Quantity(this ProductionFit fit, string name) =>
        name switch
        {
            QuantityNames.K or QuantityNames.Msy or QuantityNames.Bmsy or QuantityNames.FirstBiomass => fit.InUnit(name),
            QuantityNames.LastBOverBmsy => $"B/Bmsy in {Wording.Plain(fit.Model.Data.LastYear)}",
            QuantityNames.LastFOverFmsy => $"F/Fmsy in {Wording.Plain(fit.Model.Data.LastYear)}",
            _ => Panel.Literal(name),
        };
}

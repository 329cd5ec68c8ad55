using OxyPlot;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>The Kobe plot.</summary>
internal static class KobeFigure
{
    public static Figure Of(ProductionFit fit)
    {
        YearEstimate[] biomass = fit.Over(QuantityNames.BOverBmsy),
            fishing = fit.Over(QuantityNames.FOverFmsy);
        PosteriorSummary lastBiomass = fit.Quantities[QuantityNames.LastBOverBmsy],
            lastFishing = fit.Quantities[QuantityNames.LastFOverFmsy];
        DataPoint[] path = [.. biomass.Zip(fishing, (b, f) => new DataPoint(b.Estimate, f.Estimate))];
        DataPoint first = path[0],
            last = path[^1];
        double right = Extent(biomass, lastBiomass),
            top = Extent(fishing, lastFishing),
            bottom = -0.02 * top;

        var panel = new Panel(Labels.BOverBmsy, Labels.FOverFmsy);
        (panel.X.Minimum, panel.X.Maximum, panel.X.IntervalLength, panel.Y.Minimum, panel.Y.Maximum, panel.Y.IntervalLength) = (
            0,
            right,
            50,
            bottom,
            top,
            50
        );
        panel.Y.MajorGridlineStyle = LineStyle.None;
        panel
            .Region(1, right, bottom, 1, Palette.Green.Faded(0.35))
            .Region(1, right, 1, top, Palette.Orange.Faded(0.35))
            .Region(0, 1, bottom, 1, Palette.Yellow.Faded(0.4))
            .Region(0, 1, 1, top, OxyColor.Parse("#C8321A").Faded(0.45))
            .Strokes([(new(1, bottom), new(1, top)), (new(0, 1), new(right, 1))], OxyColors.White, 1.5)
            .Points(Densities.Pairs(lastBiomass.Draws, lastFishing.Draws, 1200), Palette.Blue.Faded(0.22), 1.8)
            .Line(path, Palette.Ink, 1, marker: MarkerType.Circle, markerSize: 2)
            .Strokes(
                [(new(biomass[^1].Lower, last.Y), new(biomass[^1].Upper, last.Y)), (new(last.X, fishing[^1].Lower), new(last.X, fishing[^1].Upper))],
                OxyColor.Parse("#003A5C"),
                2.2
            )
            .Points([first], OxyColors.White, 4.5, Wording.Plain(biomass[0].Year), MarkerType.Square, Palette.Ink)
            .Points([last], OxyColors.White, 5.5, Wording.Plain(biomass[^1].Year), MarkerType.Circle, Palette.Ink)
            .Label($"Red {Wording.Probability(fit.Kobe.Red)}", new(0, top), 1, -1, bold: true)
            .Label($"Orange {Wording.Probability(fit.Kobe.Orange)}", new(right, top), -1, -1, bold: true)
            .Label($"Yellow {Wording.Probability(fit.Kobe.Yellow)}", new(0, bottom), 1, 1, bold: true)
            .Label($"Green {Wording.Probability(fit.Kobe.Green)}", new(right, 1), -1, -1, bold: true)
            .WithLegend();
        string caption =
            $"The line joins each year's median. Blue dots are posterior draws for {Wording.Plain(biomass[^1].Year)}, the thick cross is its {fit.Interval()}, "
            + "and the percentages are its probabilities. Left of 1 the stock is overfished; above 1 it is subject to overfishing.";
        return new Figure("kobe", "Kobe plot", caption, [panel], PanelHeight: 470, Width: 500);
    }

    private static double Extent(YearEstimate[] years, PosteriorSummary last) =>
        Math.Max(
            2,
            1.08 * Math.Max(Math.Max(years.Max(year => year.Estimate), years[^1].Upper), Math.Min(last.Quantile(0.995), 1.5 * years[^1].Upper))
        );
}

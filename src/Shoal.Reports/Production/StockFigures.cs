using OxyPlot;
using Shoal.Numerics.Statistics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>The stock through time, and its productivity.</summary>
internal static class StockFigures
{
    public static IEnumerable<Figure> Of(ProductionFit fit) =>
        [Trajectories(fit), ProductionCurve(fit), .. fit.Draws.Problem.HasProcessError ? [Deviations(fit)] : Array.Empty<Figure>()];

    private static Figure Trajectories(ProductionFit fit)
    {
        (string Quantity, double Level)[] panels =
        [
            (QuantityNames.B, Median(QuantityNames.Bmsy)),
            (QuantityNames.F, Median(QuantityNames.Fmsy)),
            (QuantityNames.BOverBmsy, 1),
            (QuantityNames.FOverFmsy, 1),
            (QuantityNames.BOverK, Ordering.Quantiles(fit.Draws.BmsyOverK, 0.5)[0]),
            (QuantityNames.CatchOverMsy, 1),
        ];
        bool longLabels = fit.Over(QuantityNames.B).Max(year => year.Upper) >= 1e6;
        return new Figure(
            "trajectories",
            "Trajectories",
            $"Medians within their {fit.Interval()}s. Biomass is that at the start of each year, and F is catch over biomass. Dashed lines are the levels at MSY.",
            [
                .. panels.Select(
                    (panel, i) =>
                        fit.ByYear(Labels.Yearly(panel.Quantity, fit.Model.Data.Unit))
                            .FromZero()
                            .WithLeftMargin(
                                i % 2 == 1 ? 58
                                : longLabels ? 90
                                : 74
                            )
                            .Estimates(fit.Over(panel.Quantity), i % 2 == 0 ? Palette.Blue : Palette.Red)
                            .Level(panel.Level)
                ),
            ],
            Columns: 2,
            PanelHeight: 240
        );

        double Median(string quantity) => fit.Quantities[quantity].Median;
    }

    private static Figure ProductionCurve(ProductionFit fit)
    {
        YearEstimate[] biomass = fit.Over(QuantityNames.B);
        DataPoint[] catches = [.. biomass.Zip(fit.Over(QuantityNames.Catch), (b, c) => new DataPoint(b.Estimate, c.Estimate))];
        (SurplusCurve Curve, double K)[] draws =
        [
            .. Ordering.Thinned(fit.Draws.Count, 1000).Select(i => (fit.Draws.Curve(i), fit.Draws[QuantityNames.K][i])),
        ];
        double right = 1.15 * Math.Max(fit.Quantities[QuantityNames.K].Median, catches.Max(point => point.X)),
            tail = 0.5 * (1 - fit.Model.Level);
        (double B, double[] Quantiles)[] curve =
        [
            (0, [0, 0, 0]),
            .. Densities
                .Grid(0, right)
                .Select(b => (b, Ordering.Quantiles([.. draws.Select(draw => draw.K * draw.Curve.Production(b / draw.K))], tail, 0.5, 1 - tail))),
        ];

        Panel panel = new Panel(fit.InUnit("Biomass"), fit.InUnit("Surplus production and catch")).WithLegend();
        double top = 1.08 * Math.Max(curve.Max(point => point.Quantiles[2]), catches.Max(point => point.Y));
        (panel.X.Minimum, panel.X.Maximum, panel.Y.Minimum, panel.Y.Maximum) = (0, right, -0.025 * top, top);
        panel
            .Band(curve.Select(point => (point.B, point.Quantiles[0], point.Quantiles[2])), Palette.Blue.Faded(0.2))
            .Line(curve.Select(point => new DataPoint(point.B, point.Quantiles[1])), Palette.Blue, name: "Surplus production")
            .Line(catches, Palette.Ink, 0.8, "Catch", MarkerType.Circle, 2)
            .Points([catches[0]], OxyColors.White, 4.5, Wording.Plain(biomass[0].Year), MarkerType.Square, Palette.Ink)
            .Points([catches[^1]], OxyColors.White, 5.5, Wording.Plain(biomass[^1].Year), MarkerType.Circle, Palette.Ink)
            .Points(
                [new(fit.Quantities[QuantityNames.Bmsy].Median, fit.Quantities[QuantityNames.Msy].Median)],
                Palette.Orange,
                5,
                "MSY",
                MarkerType.Diamond,
                Palette.Ink
            );
        string caption =
            $"Median surplus production at each biomass, within its {fit.Interval()}, and each year's catch at that year's median biomass. A catch above the curve tends to shrink the stock.";
        return new Figure("production-curve", "Production curve", caption, [panel], PanelHeight: 400);
    }

    private static Figure Deviations(ProductionFit fit) =>
        new(
            "process-deviations",
            "Process deviations",
            $"The log of each year's biomass over what the year before predicts, with its {fit.Interval()}. A long run on one side of zero suggests that productivity has changed.",
            [fit.ByYear("Log deviation").Estimates(fit.Over(QuantityNames.Deviation), Palette.Green).Level(0)],
            PanelHeight: 270
        );
}

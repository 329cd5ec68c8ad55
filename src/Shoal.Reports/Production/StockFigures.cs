using OxyPlot;
using Shoal.Numerics.Statistics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>The stock through time, and its productivity.</summary>
internal static class StockFigures
{
    public static IEnumerable<Figure> Of(ProductionFit fit) =>
        [Trajectories(fit), .. ProductionCurves(fit), .. fit.Draws.Problem.HasProcessError ? Deviations(fit) : [], Target(fit)];

    private static Figure Trajectories(ProductionFit fit)
    {
        (string Quantity, double Level)[] panels =
        [
            (QuantityNames.B, Median(QuantityNames.Bmsy)),
            (QuantityNames.F, Median(QuantityNames.Fmsy)),
            (QuantityNames.BOverBmsy, 1),
            (QuantityNames.FOverFmsy, 1),
            (
                QuantityNames.BOverK,
                Ordering.Quantiles([.. fit.Draws[QuantityNames.Bmsy].Zip(fit.Draws[QuantityNames.K], (bmsy, k) => bmsy / k)], 0.5)[0]
            ),
            (QuantityNames.CatchOverMsy, 1),
        ];
        bool longLabels = fit.Over(QuantityNames.B).Max(year => year.Upper) >= 1e6;
        return new Figure(
            "trajectories",
            Say("Trajectories"),
            Say(
                $"Medians within their {fit.Interval()}s. Biomass is that at the start of each year, and F is catch over biomass. Dashed lines are the levels at MSY."
            ),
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

    /// <summary>Harvest rates against the F0.1 target and the Fmsy limit.</summary>
    private static Figure Target(ProductionFit fit)
    {
        StockProblem[] stocks = [.. fit.Draws.Problem.Stocks.Take(12)];
        return Figure
            .Tiled(
                "target-and-limit",
                Say("Fishing against its target and limit"),
                fit.Draws.Problem.IsConnected
                    ? Say(
                        $"The median harvest rate within its {fit.Interval()}, against the medians of F0.1 and Fmsy that the stock would have in isolation."
                    )
                    : Say($"The median harvest rate within its {fit.Interval()}, against the medians of F0.1 and Fmsy."),
                [.. stocks.Select(Of)]
            )
            .Single() with
        {
            Key = new([(Say("Harvest rate"), Palette.Blue), (Say("Target, F0.1"), Palette.Green), (Say("Limit, Fmsy"), Palette.Red)]),
        };

        Panel Of(StockProblem stock) =>
            fit.ByYear(Say("F (per year)"), TitleOf(stock))
                .FromZero()
                .Estimates(fit.Years.Over(QuantityNames.F, stock: stock.Name), Palette.Blue)
                .Line(Across(stock.Own(QuantityNames.F01)), Palette.Green, dashed: true)
                .Line(Across(stock.Isolated(QuantityNames.Fmsy)), Palette.Red, dashed: true);

        DataPoint[] Across(string quantity) =>
            [new(fit.Model.Data.FirstYear - 1, fit.Quantities[quantity].Median), new(fit.Model.Data.LastYear + 1, fit.Quantities[quantity].Median)];
    }

    private static string? TitleOf(StockProblem stock) => stock.Name is null ? null : Panel.Literal(stock.Name);

    private static IEnumerable<Figure> ProductionCurves(ProductionFit fit) =>
        new Figure(
            "production-curve",
            Say("Production curve"),
            Sentences(
                Say($"Median surplus production at each biomass, within its {fit.Interval()}, and each year's catch at that year's median biomass."),
                fit.Draws.Problem.IsConnected
                    ? Say("Exchange is left out, and MSY is the isolated one.")
                    : Say("A catch above the curve tends to shrink the stock.")
            ),
            [.. fit.Draws.Problem.Stocks.Select(stock => ProductionCurve(fit, stock))],
            Math.Min(2, fit.Draws.Problem.Stocks.Length),
            PanelHeight: 400
        ).InPages(6);

    private static Panel ProductionCurve(ProductionFit fit, StockProblem stock)
    {
        YearEstimate[] biomass = fit.Years.Over(QuantityNames.B, stock: stock.Name);
        DataPoint[] catches =
        [
            .. biomass.Zip(fit.Years.Over(QuantityNames.Catch, stock: stock.Name), (b, c) => new DataPoint(b.Estimate, c.Estimate)),
        ];
        (SurplusCurve Curve, double K)[] draws =
        [
            .. Ordering.Thinned(fit.Draws.Count, 1000).Select(i => (fit.Draws.Curve(stock, i), fit.Draws[stock.Own(QuantityNames.K)][i])),
        ];
        double right = 1.15 * Math.Max(fit.Quantities[stock.Own(QuantityNames.K)].Median, catches.Max(point => point.X)),
            tail = 0.5 * (1 - fit.Model.Level);
        (double B, double[] Quantiles)[] curve =
        [
            (0, [0, 0, 0]),
            .. Densities
                .Grid(0, right)
                .Select(b => (b, Ordering.Quantiles([.. draws.Select(draw => draw.K * draw.Curve.Production(b / draw.K))], tail, 0.5, 1 - tail))),
        ];

        Panel panel = new Panel(fit.InUnit(Say("Biomass")), fit.InUnit(Say("Surplus production and catch")), TitleOf(stock)).WithLegend();
        double top = 1.08 * Math.Max(curve.Max(point => point.Quantiles[2]), catches.Max(point => point.Y));
        (panel.X.Minimum, panel.X.Maximum, panel.Y.Minimum, panel.Y.Maximum) = (0, right, -0.025 * top, top);
        panel
            .Band(curve.Select(point => (point.B, point.Quantiles[0], point.Quantiles[2])), Palette.Blue.Faded(0.2))
            .Line(curve.Select(point => new DataPoint(point.B, point.Quantiles[1])), Palette.Blue, name: Say("Surplus production"))
            .Line(catches, Palette.Ink, 0.8, Say("Catch"), MarkerType.Circle, 2)
            .Points([catches[0]], OxyColors.White, 4.5, Wording.Plain(biomass[0].Year), MarkerType.Square, Palette.Ink)
            .Points([catches[^1]], OxyColors.White, 5.5, Wording.Plain(biomass[^1].Year), MarkerType.Circle, Palette.Ink)
            .Points(
                [new(fit.Quantities[stock.Isolated(QuantityNames.Bmsy)].Median, fit.Quantities[stock.Isolated(QuantityNames.Msy)].Median)],
                Palette.Orange,
                5,
                "MSY",
                MarkerType.Diamond,
                Palette.Ink
            );
        return panel;
    }

    private static IEnumerable<Figure> Deviations(ProductionFit fit) =>
        Figure.Tiled(
            "process-deviations",
            Say("Process deviations"),
            Say(
                $"The log of each year's biomass over what the year before predicts, with its {fit.Interval()}. A long run on one side of zero suggests that productivity has changed."
            ),
            [
                .. fit.Draws.Problem.Stocks.Select(stock =>
                    fit.ByYear(Say("Log deviation"), TitleOf(stock))
                        .Estimates(fit.Years.Over(QuantityNames.Deviation, stock: stock.Name), Palette.Green)
                        .Level(0)
                ),
            ]
        );
}

using Shoal.Fits;
using Shoal.Numerics.Statistics;
using Shoal.Production.Setup;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Sections;

/// <summary>The stock's productivity, and its fishing against that.</summary>
internal static class StockFigures
{
    public static Chart?[] Of(ProductionFit fit) =>
        [ProductionCurves(fit), fit.Draws.Problem.HasProcessError ? Deviations(fit) : null, Target(fit)];

    /// <summary>One stock's yearly estimates of a quantity.</summary>
    public static Panel Trajectory(
        ProductionFit fit,
        StockProblem stock,
        string quantity,
        Message label,
        Colour colour
    ) => fit.ByYear(label, stock.Name).Estimates(fit.Years.Over(quantity, stock: stock.Name), colour);

    /// <summary>Harvest rates against the F0.1 target and the Fmsy limit.</summary>
    private static Chart Target(ProductionFit fit)
    {
        return Chart.Tiled(
            "target-and-limit",
            Say("Fishing against its target and limit"),
            fit.Draws.Problem.IsConnected
                ? Say(
                    $"The median harvest rate within its {IntervalName(fit.Model.Level)}, against the medians of F0.1 and Fmsy that the stock would have in isolation."
                )
                : Say(
                    $"The median harvest rate within its {IntervalName(fit.Model.Level)}, against the medians of F0.1 and Fmsy."
                ),
            fit.Draws.Problem.Stocks.Take(12).Select(Of)
        ) with
        {
            Legend = new([
                (Say("Harvest rate"), Palette.Blue),
                (Say("Target, F0.1"), Palette.Green),
                (Say("Limit, Fmsy"), Palette.Red),
            ]),
        };

        Panel Of(StockProblem stock) =>
            Trajectory(fit, stock, F, Say("F (per year)"), Palette.Blue)
                .FromZero()
                .Line(Across(stock.Own(F01)), Palette.Green, dashed: true)
                .Line(Across(stock.Isolated(Fmsy)), Palette.Red, dashed: true);

        DataPoint[] Across(string quantity) =>
            [
                new(fit.Model.Data.FirstYear - 1, fit.Quantities[quantity].Median),
                new(fit.Model.Data.LastYear + 1, fit.Quantities[quantity].Median),
            ];
    }

    private static Chart ProductionCurves(ProductionFit fit) =>
        new Chart(
            "production-curve",
            Say("Production curve"),
            Sentences(
                Say(
                    $"Median surplus production at each biomass, within its {IntervalName(fit.Model.Level)}, and each year's catch at that year's median biomass."
                ),
                fit.Draws.Problem.IsConnected
                    ? Say("Exchange is left out, and MSY is the isolated one.")
                    : Say("A catch above the curve tends to shrink the stock.")
            ),
            [.. fit.Draws.Problem.Stocks.Select(stock => ProductionCurve(fit, stock))],
            Math.Min(2, fit.Draws.Problem.Stocks.Length),
            PanelHeight: 400
        )
        {
            PanelsPerPage = 6,
        };

    private static Panel ProductionCurve(ProductionFit fit, StockProblem stock)
    {
        YearEstimate[] biomass = fit.Years.Over(B, stock: stock.Name);
        DataPoint[] catches =
        [
            .. biomass.Zip(fit.Years.Over(Catch, stock: stock.Name), (b, c) => new DataPoint(b.Estimate, c.Estimate)),
        ];
        (SurplusCurve Curve, double K)[] draws =
        [
            .. Ordering
                .Thinned(fit.Draws.Count, 1000)
                .Select(i => (fit.Draws.Curve(stock, i), fit.Draws[stock.Own(K)][i])),
        ];
        double right = 1.15 * Math.Max(fit.Quantities[stock.Own(K)].Median, catches.Max(point => point.X));
        double tail = 0.5 * (1 - fit.Model.Level);
        (double B, double[] Quantiles)[] curve =
        [
            (0, [0, 0, 0]),
            .. Densities
                .Grid(0, right)
                .Select(b =>
                    (
                        b,
                        Ordering.Quantiles(
                            [.. draws.Select(draw => draw.K * draw.Curve.Production(b / draw.K))],
                            tail,
                            0.5,
                            1 - tail
                        )
                    )
                ),
        ];

        string? unit = fit.Model.Data.Unit;
        DataPoint msy = new(fit.Quantities[stock.Isolated(Bmsy)].Median, fit.Quantities[stock.Isolated(Msy)].Median);
        double top = 1.08 * Math.Max(curve.Max(point => point.Quantiles[2]), catches.Max(point => point.Y));
        return new Panel(
            WithUnit(Say("Biomass"), unit),
            WithUnit(Say("Surplus production and catch"), unit),
            stock.Name
        )
            .WithLegend()
            .XRange(0, right)
            .YRange(-0.025 * top, top)
            .Band(curve.Select(point => (point.B, point.Quantiles[0], point.Quantiles[2])), Palette.Blue.Faded(0.2))
            .Line(
                curve.Select(point => new DataPoint(point.B, point.Quantiles[1])),
                Palette.Blue,
                name: Say("Surplus production")
            )
            .Line(catches, Palette.Ink, 0.8, Say("Catch"), Marker.Circle, 2)
            .Ends(catches, biomass[0].Year, biomass[^1].Year)
            .Points([msy], Palette.Orange, 5, "MSY", Marker.Diamond, Palette.Ink);
    }

    private static Chart Deviations(ProductionFit fit) =>
        Chart.Tiled(
            "process-deviations",
            Say("Process deviations"),
            Say(
                $"The log of each year's biomass over what the year before predicts, with its {IntervalName(fit.Model.Level)}. A long run on one side of zero suggests that productivity has changed."
            ),
            fit.Draws.Problem.Stocks.Select(stock =>
                Trajectory(fit, stock, Deviation, Say("Log deviation"), Palette.Green).Level(0)
            )
        );
}

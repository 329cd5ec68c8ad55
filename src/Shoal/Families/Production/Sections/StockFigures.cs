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

    /// <summary>Harvest rates against the target that the model chose, and its limit if it has one.</summary>
    private static Chart Target(ProductionFit fit)
    {
        ReferencePoints points = fit.Model.Common.Points;
        return Chart.Tiled(
            "target-and-limit",
            points.FLimit is null ? Say("Fishing against its target") : Say("Fishing against its target and limit"),
            Sentences(
                Say(
                    $"The median harvest rate within its {IntervalName(fit.Model.Level)}, against the median of {points.FLabel}."
                ),
                fit.Draws.Problem.IsConnected
                    ? Say("Each stock's target is the one that it would have in isolation.")
                    : null
            ),
            fit.Draws.Problem.Stocks.Take(12).Select(Of)
        ) with
        {
            Legend = new([
                (Say("Harvest rate"), Palette.Blue),
                (Say($"Target, {points.FLabel}"), Palette.Green),
                .. points.FLimit is null ? [] : new[] { (Say($"Limit, {points.FLimitLabel}"), Palette.KobeRed) },
            ]),
        };

        Panel Of(StockProblem stock)
        {
            double target = fit.Quantities[points.IsMsy ? stock.Isolated(Fmsy) : stock.Own(Ftarget)].Median;
            Panel panel = Trajectory(fit, stock, F, Say("F (per year)"), Palette.Blue).FromZero();
            panel.Line([new(panel.X.Minimum, target), new(panel.X.Maximum, target)], Palette.Green, dashed: true);
            return points.FLimit is double limit ? panel.Limit(limit * target) : panel;
        }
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

using Shoal.Fits;
using Shoal.Production.Setup;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Sections;

/// <summary>Each connected stock, and whatever changes from year to year besides biomass.</summary>
internal static class ConnectionFigures
{
    public static Chart Stocks(ProductionFit fit) =>
        new Chart(
            "stocks",
            Say("Each stock"),
            Say(
                $"Medians within their {IntervalName(fit.Model.Level)}s. Status is against the reference points that the stock would have in isolation."
            ),
            [
                .. from stock in fit.Draws.Problem.Stocks
                let points = fit.Model.Common.Points
                from quantity in points.IsMsy
                    ? [B, Isolated(BOverBmsy), Isolated(FOverFmsy)]
                    : new[] { B, BOverTarget, FOverTarget }
                let colour = IsFishing(quantity) ? Palette.Red : Palette.Blue
                let panel = StockFigures
                    .Trajectory(fit, stock, quantity, points.Axis(quantity, fit.Model.Data.Unit), colour)
                    .FromZero()
                select quantity == B ? panel : points.Marked(panel, quantity),
            ],
            Columns: 3,
            PanelHeight: 215
        )
        {
            PanelsPerPage = 12,
        };

    public static Chart Exchange(ProductionFit fit) =>
        Chart.Tiled(
            "exchange",
            Say("Exchange"),
            Say(
                "The share of a stock that moves in each year, as given. The dashed line is the rate that reference points and projections assume."
            ),
            from flow in fit.Draws.Problem.Flows
            where flow.ByYear is not null
            select fit.ByYear(Say("Rate"), Say($"{flow.From.Name} to {flow.To.Name}"))
                .FromZero()
                .Line(
                    flow.ByYear!.Select((rate, t) => new DataPoint(fit.Model.Data.FirstYear + t, rate)),
                    Palette.Blue,
                    marker: Marker.Circle
                )
                .Level(flow.Rate.Prior.A)
        );

    public static Chart Covariates(ProductionFit fit) =>
        Chart.Tiled(
            "covariates",
            Say("Effects of the covariates"),
            Say(
                $"The factor by which each covariate multiplies its parameter, within its {IntervalName(fit.Model.Level)}. Reference points are those at a factor of 1."
            ),
            fit.Draws.Problem.Effects.Where(effect => effect.Source is not null)
                .Select(effect =>
                    fit.ByYear(Say("Factor"), effect.Name).Estimates(Factors(fit, effect), Palette.Green).Level(1)
                )
        );

    private static YearEstimate[] Factors(ProductionFit fit, Effect effect) =>
        [
            .. effect.Values.Select(
                (x, t) =>
                    fit.Draws.Estimate(
                        effect.Name,
                        null,
                        t,
                        Array.ConvertAll(fit.Draws[effect.Name], beta => Math.Exp(beta * x))
                    )
            ),
        ];
}

using OxyPlot;
using Shoal.Production;
using Shoal.Production.Setup;
using Shoal.Reports.Drawing;
using static Shoal.Production.Results.QuantityNames;

namespace Shoal.Reports.Production;

/// <summary>Each connected stock, and whatever changes from year to year besides biomass.</summary>
internal static class ConnectionFigures
{
    public static IEnumerable<Figure> Stocks(ProductionFit fit) =>
        new Figure(
            "stocks",
            Say("Each stock"),
            Say($"Medians within their {fit.Interval()}s. Status is against the reference points that the stock would have in isolation."),
            [
                .. from stock in fit.Draws.Problem.Stocks
                from quantity in new[] { B, Isolated(BOverBmsy), Isolated(FOverFmsy) }
                let panel = fit.ByYear(Labels.Yearly(quantity, fit.Model.Data.Unit), Panel.Literal(stock.Name!))
                    .FromZero()
                    .Estimates(fit.Years.Over(quantity, stock: stock.Name), quantity == Isolated(FOverFmsy) ? Palette.Red : Palette.Blue)
                select quantity == B ? panel : panel.Level(1),
            ],
            Columns: 3,
            PanelHeight: 215
        ).InPages(12);

    public static IEnumerable<Figure> Exchange(ProductionFit fit) =>
        Figure.Tiled(
            "exchange",
            Say("Exchange"),
            Say("The share of a stock that moves in each year, as given. The dashed line is the rate that reference points and projections assume."),
            [
                .. from flow in fit.Draws.Problem.Flows
                where flow.ByYear is not null
                select fit.ByYear(Say("Rate"), Panel.Literal(Say($"{flow.From.Name} to {flow.To.Name}")))
                    .FromZero()
                    .Line(
                        flow.ByYear!.Select((rate, t) => new DataPoint(fit.Model.Data.FirstYear + t, rate)),
                        Palette.Blue,
                        marker: MarkerType.Circle
                    )
                    .Level(flow.Rate.Prior.A),
            ]
        );

    public static IEnumerable<Figure> Environment(ProductionFit fit) =>
        [
            .. Figure.Tiled(
                "covariates",
                Say("Effects of the covariates"),
                Say(
                    $"The factor by which each covariate multiplies its parameter, within its {fit.Interval()}. Reference points are those at a factor of 1."
                ),
                [
                    .. fit
                        .Draws.Problem.Effects.Where(effect => effect.Source is not null)
                        .Select(effect =>
                            fit.ByYear(Say("Factor"), Panel.Literal(effect.Name)).Estimates(Factors(fit, effect), Palette.Green).Level(1)
                        ),
                ]
            ),
            .. Figure.Tiled(
                "catchability",
                Say("Catchability"),
                Say($"Medians within their {fit.Interval()}s, for each index whose q changes."),
                [
                    .. from index in fit.Draws.Problem.Indices
                    where index.Drifts
                    select Panel
                        .ByYear(index.Years[0], index.Years[^1], "q", Panel.Literal(index.Name))
                        .FromZero()
                        .Estimates(fit.Over(Catchability, index.Name), Palette.Orange),
                ]
            ),
        ];

    private static YearEstimate[] Factors(ProductionFit fit, Effect effect) =>
        [
            .. effect.Values.Select(
                (x, t) => fit.Draws.Estimate(effect.Name, null, t, Array.ConvertAll(fit.Draws[effect.Name], beta => Math.Exp(beta * x)))
            ),
        ];
}

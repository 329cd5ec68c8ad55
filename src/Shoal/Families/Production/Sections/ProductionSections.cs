using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Production.Results;

namespace Shoal.Production.Sections;

/// <summary>What a production model adds to the report of a fit.</summary>
internal static class ProductionSections
{
    public static Section?[] Of(ProductionFit fit) =>
        [
            new("data", Say("Data"), DataFigures.Of(fit)),
            new("stock", StockSection.Heading(fit), [.. StockFigures.Of(fit), ConnectionFigures.Covariates(fit)]),
            fit.Draws.Problem.IsConnected ? Stocks(fit) : null,
            fit.Criteria is { } criteria ? new("fit", Say("Fit to the data"), Criteria(criteria)) : null,
            new(
                "parameters",
                Say("Parameters"),
                [PosteriorFigures.Priors(fit), EstimateTables.Shown(fit), .. Bounds(fit)]
            ),
            new(
                "chains",
                Say("The chains"),
                [
                    new Paragraph(ConvergenceMessages.Sampling(fit)),
                    .. PosteriorFigures.Chains(fit),
                    PosteriorFigures.Joint(fit),
                ]
            ),
        ];

    private static Section Stocks(ProductionFit fit) =>
        new(
            "stocks",
            Say("The connected stocks"),
            ConnectionSummary.Table(fit.Draws),
            new Note(
                Sentences(
                    Say($"Medians in {fit.Model.Data.LastYear}."),
                    Say(
                        "The first columns are against the joint optimum, and Closed is the share of draws in which that leaves the stock unfished; a dash is then an undefined ratio."
                    ),
                    Say(
                        "The last columns are as if the stock were isolated, and are not advice for a stock that exchanges fish."
                    )
                )
            ),
            ConnectionFigures.Stocks(fit),
            ConnectionFigures.Exchange(fit)
        );

    private static Block[] Criteria(InformationCriteria criteria)
    {
        Cell[][] rows =
        [
            Row(Say("DIC, plug-in"), criteria.DicPlugIn, null, criteria.PdPlugIn),
            Row(Say("DIC, half the variance"), criteria.DicHalfVariance, null, criteria.PdHalfVariance),
            Row("WAIC", criteria.Waic, criteria.WaicSe, criteria.PWaic),
            Row("PSIS-LOO", criteria.Looic, criteria.LooicSe, criteria.PLoo),
        ];
        string limit = Plain(Math.Round(criteria.ParetoKLimit, 2));
        Message pareto =
            criteria.UnreliableCount == 0
                ? Say($"No observation has a Pareto k above {limit}.")
                : Say(
                    $"The Pareto k is above {limit} for {Count(criteria.UnreliableCount, "observation")}, so PSIS-LOO and WAIC are only approximate."
                );
        return
        [
            new Table(
                "criteria",
                [Say("Criterion"), Say("Value"), Say("Standard error"), Say("Effective parameters")],
                rows
            )
            {
                Caption = Say("Information criteria"),
            },
            new Note(
                Say(
                    $"Over {Count(criteria.Pointwise.Count, "index observation")}. Lower is better, among fits to the same data. {pareto}"
                )
            ),
        ];

        static Cell[] Row(Message name, double value, double? se, double parameters) =>
            [
                name,
                Cell.Decimals(value, 1),
                se is double known ? Cell.Decimals(known, 1) : "",
                Cell.Decimals(parameters, 1),
            ];
    }

    private static Block[] Bounds(ProductionFit fit)
    {
        Cell[][] rows =
        [
            .. fit
                .Bounds.Where(bound => bound.Share > 0)
                .Select(bound => new[] { bound.Description, Cell.Percent(bound.Share) }),
        ];
        Block shares =
            rows.Length > 0
                ? new Table("bounds", [Say("Draws with"), Say("Share")], rows)
                : new Paragraph(Say("No draw is at a floor or past a soft bound."));
        return fit.Bounds.Count == 0 ? [] : [new Subheading(Say("Floors and soft bounds")), shares];
    }
}

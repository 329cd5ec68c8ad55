using Shoal.Numerics.Statistics;

namespace Shoal.Advice;

/// <summary>The parts of a report that give catch advice. They come before those of the fit or the ensemble.</summary>
internal static class AdvicePage
{
    private const int MostYears = 16;

    public static Block[] Opening(Projection projection, IEnumerable<Message> fitWarnings) =>
        [
            new Headline(projection.Advice, projection.Converged ? projection.Basis.Tone : Tone.Unusable) { Id = "advice" },
            new WarningList([.. fitWarnings, .. projection.Cautions]) { Id = "advice-warnings" },
        ];

    /// <param name="projection">The projection.</param>
    /// <param name="history">The years before it.</param>
    public static Section[] Sections(Projection projection, IReadOnlyList<YearEstimate> history)
    {
        string[] stocks = [.. projection.Decisions.Except(projection.Wholes).Select(decision => decision.Stock!).Distinct()];
        Message measures = Sentences(
                stocks.Length > 0 ? Say("For the total.") : null,
                Say(
                    $"The first seven measures are means and probabilities in {projection.FinalYear}, after {Count(projection.Settings.Years, "year")} of the policy."
                ),
                Say($"The start is {projection.StartYear}, and collapse is biomass below a quarter of Bmsy."),
                Say(
                    "Mean catch is over the years of the policy, and the shortfall is the share of the attempted catch that the stock could not give."
                )
            ),
            shading = Sentences(
                Say("Probabilities in percent, shaded from 50, 60 and 80."),
                stocks.Length > 0 ? Say("They are for the total; strategy_matrix.csv has each stock.") : null
            );
        return
        [
            new(
                "decisions",
                Say("Decision table"),
                [
                    Decisions(projection, null),
                    new Note(measures),
                    .. stocks.Select(stock => Decisions(projection, stock)),
                    AdviceFigures.YieldAndRisk(projection),
                ]
            ),
            new(
                "strategy",
                Say("Kobe II strategy matrix"),
                Matrix(projection, "p_green", Say("Both: the green zone"), odds => odds.Green),
                Matrix(projection, "p_no_overfishing", Say("No overfishing: F at or below Fmsy"), odds => odds.NoOverfishing),
                Matrix(projection, "p_above_Bmsy", Say("Not overfished: B at or above Bmsy"), odds => odds.AboveBmsy),
                new Note(shading)
            ),
            new(
                "futures",
                Say("The years to come"),
                [.. AdviceFigures.Fans(projection, history, stocks), new Subheading(Say("Assumptions")), new Bullets(projection.Assumptions)]
            ),
        ];
    }

    /// <summary>The terminal has room only for the seven measures of the final year.</summary>
    public static Block[] Printout(Projection projection)
    {
        Table all = Decisions(projection, null);
        Message caption = Say($"Means and probabilities in {projection.FinalYear}:");
        return [new Table(all.Name, all.Columns[..^2], all.Rows.Select(row => row[..^2])) { Caption = caption }, new Paragraph(projection.Advice)];
    }

    /// <summary>For the whole, or for a stock against its isolated Bmsy.</summary>
    private static Table Decisions(Projection projection, string? stock) =>
        new(
            "decisions",
            [
                Say("Policy"),
                Say("Biomass"),
                Say("Catch"),
                "B/Bmsy",
                "B/K",
                Say("P(B > start)"),
                "P(B > Bmsy)",
                Say("P(collapse)"),
                Say("Mean catch"),
                Say("Shortfall"),
            ],
            from row in stock is null ? projection.Wholes : projection.Decisions.Where(decision => decision.Stock == stock)
            let odds = stock is null ? row.Final : row.IsolatedOdds[projection.FinalYear]
            select new[]
            {
                PolicyCell(projection, row),
                row.Biomass,
                row.Catch,
                Cell.Decimals(stock is null ? row.BOverBmsy : row.IsolatedBOverBmsy, 2),
                Cell.Decimals(row.BOverK, 2),
                Cell.Decimals(odds.AboveStart, 3),
                Cell.Decimals(odds.AboveBmsy, 3),
                Cell.Decimals(odds.Collapse, 3),
                row.MeanCatch,
                Cell.Percent(row.Shortfall > 0 ? row.Shortfall / (row.Shortfall + row.MeanCatch) : 0),
            }
        )
        {
            Caption = stock is null ? null : Say($"{stock}, against its isolated Bmsy"),
            Layout = TableLayout.Wide,
        };

    private static Table Matrix(Projection projection, string name, Message caption, Func<Odds, double> probability)
    {
        int[] years =
        [
            .. Ordering.Thinned(projection.Settings.Years, MostYears - 1).Select(step => projection.StartYear + step),
            projection.FinalYear,
        ];
        return new(name, [Say("Policy"), .. years.Select(year => Plain(year))], projection.Wholes.Select(Row))
        {
            Caption = caption,
            Layout = TableLayout.Matrix,
        };

        Cell[] Row(Decision whole) => [PolicyCell(projection, whole), .. years.Select(year => Shaded(probability(whole.Odds[year])))];
    }

    /// <summary>Rounded down, so that no cell claims a threshold that it misses.</summary>
    private static Cell Shaded(double p) =>
        Cell.ShownAs(100 * p, Plain(Math.Floor((100 * p) + 1e-9))) with
        {
            Style = p switch
            {
                >= 0.8 => CellStyle.DarkShade,
                >= 0.6 => CellStyle.MediumShade,
                >= 0.5 => CellStyle.LightShade,
                _ => CellStyle.Plain,
            },
        };

    private static Cell PolicyCell(Projection projection, Decision row) =>
        (Cell)row.Policy.Label with
        {
            Style = row.Policy == projection.Best?.Policy ? CellStyle.Best : CellStyle.Plain,
        };
}

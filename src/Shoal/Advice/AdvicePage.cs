using Shoal.Numerics.Statistics;

namespace Shoal.Advice;

/// <summary>The parts of a report that give catch advice. They come before those of the fit or the ensemble.</summary>
internal static class AdvicePage
{
    private const int MostYears = 16;

    public static Block[] Opening(Projection projection, IEnumerable<Message> fitWarnings) =>
        [
            new Headline(projection.Advice, projection.Converged ? projection.Basis.Tone : Tone.Unusable)
            {
                Id = "advice",
            },
            new WarningList([.. fitWarnings, .. projection.Cautions]) { Id = "advice-warnings" },
        ];

    /// <param name="projection">The projection.</param>
    /// <param name="history">The years before it.</param>
    public static Section[] Sections(Projection projection, IReadOnlyList<YearEstimate> history)
    {
        string[] stocks =
        [
            .. projection.Decisions.Except(projection.Wholes).Select(decision => decision.Stock!).Distinct(),
        ];
        Message measures = Sentences(
            stocks.Length > 0 ? Say("For the total.") : null,
            Say(
                $"The first seven measures are means and probabilities in {projection.FinalYear}, after {Count(projection.Settings.Years, "year")} of the policy."
            ),
            Say($"The start is {projection.StartYear}, and collapse is biomass below a quarter of Bmsy."),
            Say(
                "Mean catch is over the years of the policy, and the shortfall is the share of the attempted catch that the stock could not give."
            )
        );
        Message shading = Sentences(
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
                Matrix(projection, "p_no_overfishing", Say("No overfishing: F at or below Fmsy"), odds =>
                    odds.NoOverfishing
                ),
                Matrix(projection, "p_above_Bmsy", Say("Not overfished: B at or above Bmsy"), odds => odds.AboveBmsy),
                new Note(shading)
            ),
            new(
                "futures",
                Say("The years to come"),
                [
                    .. AdviceFigures.Fans(projection, history, stocks),
                    new Subheading(Say("Assumptions")),
                    new Bullets(projection.Assumptions),
                ]
            ),
        ];
    }

    /// <summary>The terminal has room only for the seven measures of the final year.</summary>
    public static Block[] Printout(Projection projection)
    {
        Table all = Decisions(projection, null);
        Message caption = Say($"Means and probabilities in {projection.FinalYear}:");
        return
        [
            new Table(all.Name, all.Columns[..^2], all.Rows.Select(row => row[..^2])) { Caption = caption },
            new Paragraph(projection.Advice),
        ];
    }

    /// <summary>The decision table for the whole, or for a stock against its isolated Bmsy.</summary>
    private static Table Decisions(Projection projection, string? stock)
    {
        IEnumerable<Decision> rows = stock is null
            ? projection.Wholes
            : projection.Decisions.Where(decision => decision.Stock == stock);
        return rows.AsRows()
            .Column(Say("Policy"), row => PolicyCell(projection, row))
            .Column(Say("Biomass"), row => row.Biomass)
            .Column(Say("Catch"), row => row.Catch)
            .Column("B/Bmsy", row => Cell.Decimals(stock is null ? row.BOverBmsy : row.IsolatedBOverBmsy, 2))
            .Column("B/K", row => Cell.Decimals(row.BOverK, 2))
            .Column(Say("P(B > start)"), row => Cell.Decimals(row.OwnFinal.AboveStart, 3))
            .Column("P(B > Bmsy)", row => Cell.Decimals(row.OwnFinal.AboveBmsy, 3))
            .Column(Say("P(collapse)"), row => Cell.Decimals(row.OwnFinal.Collapse, 3))
            .Column(Say("Mean catch"), row => row.MeanCatch)
            .Column(Say("Shortfall"), row =>
                Cell.Percent(row.Shortfall > 0 ? row.Shortfall / (row.Shortfall + row.MeanCatch) : 0)
            )
            .ToTable("decisions", stock is null ? null : Say($"{stock}, against its isolated Bmsy"), TableLayout.Wide);
    }

    private static Table Matrix(Projection projection, string name, Message caption, Func<Odds, double> probability)
    {
        TableBuilder<Decision> table = projection
            .Wholes.AsRows()
            .Column(Say("Policy"), whole => PolicyCell(projection, whole));
        foreach (
            int step in Ordering.Thinned(projection.Settings.Years, MostYears - 1).Append(projection.Settings.Years)
        )
        {
            int year = projection.StartYear + step;
            table.Column(Plain(year), whole => Shaded(probability(whole.Odds[year])));
        }

        return table.ToTable(name, caption, TableLayout.Matrix);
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

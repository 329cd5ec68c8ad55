using Shoal.Numerics.Statistics;

namespace Shoal.Advice;

/// <summary>The parts of a report that give catch advice. They come before those of the fit or the ensemble.</summary>
internal static class AdvicePage
{
    private const int MostYears = 16,
        MostMedians = 11;

    public static Block[] Opening(Projection projection, IEnumerable<Message> fitWarnings) =>
        [Headline(projection), new WarningList([.. fitWarnings, .. projection.Cautions]) { Id = "advice-warnings" }];

    public static Headline Headline(Projection projection) =>
        new(projection.Advice, projection.Converged ? projection.Basis.Tone : Tone.Unusable) { Id = "advice" };

    /// <summary>The advice of a paper, whose methods have the assumptions.</summary>
    public static Block?[] Chapter(Projection projection, IReadOnlyList<YearEstimate> history) =>
        [Headline(projection), .. Paper.Within(Sections(projection, history, withAssumptions: false))];

    /// <param name="projection">The projection.</param>
    /// <param name="history">The years before it.</param>
    /// <param name="withAssumptions">Whether the last section ends with them.</param>
    public static Section[] Sections(
        Projection projection,
        IReadOnlyList<YearEstimate> history,
        bool withAssumptions = true
    )
    {
        ReferencePoints points = projection.Points;
        string[] stocks =
        [
            .. projection.Decisions.Except(projection.Wholes).Select(decision => decision.Stock!).Distinct(),
        ];
        Message measures = Sentences(
            stocks.Length > 0 ? Say("For the total.") : null,
            Say(
                $"The first seven measures are means and probabilities in {projection.FinalYear}, after {Count(projection.Settings.Years, "year")} of the policy."
            ),
            Say($"The start is {projection.StartYear}, and collapse is biomass below a quarter of {points.BLabel}."),
            Say(
                "Mean catch is over the years of the policy, and the shortfall is the share of the attempted catch that the stock could not give."
            )
        );
        Message shading = Sentences(
            Say("Probabilities in percent, shaded from 50, 60 and 80."),
            !points.HasLimits ? null : Say("The risks of breaching a limit are rounded up, and are not shaded."),
            Say(
                $"The catch is that of {projection.StartYear}. No probability has a Monte Carlo standard error above {Decimals(100 * projection.ErrorOf(0.5), 1)} percentage points."
            ),
            stocks.Length > 0 ? Say("They are for the total; strategy_matrix.csv has each stock.") : null
        );
        return
        [
            .. projection.Own is { } own ? [own.Section] : Array.Empty<Section>(),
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
                Matrix(projection, "p_green", Say("Both: the green zone"), odds => Shaded(odds.Green)),
                Matrix(projection, "p_no_overfishing", Say($"No overfishing: F at or below {points.FLabel}"), odds =>
                    Shaded(odds.NoOverfishing)
                ),
                Matrix(projection, "p_above_Bmsy", Say($"Not overfished: B at or above {points.BLabel}"), odds =>
                    Shaded(odds.AboveTarget)
                ),
                points.BLimit is null
                    ? null
                    : Matrix(
                        projection,
                        "p_below_b_limit",
                        Say($"Breaching the limit: B below {points.BLimitLabel}"),
                        odds => RoundedUp(odds.BelowLimit)
                    ),
                points.FLimit is null
                    ? null
                    : Matrix(
                        projection,
                        "p_above_f_limit",
                        Say($"Breaching the limit: F above {points.FLimitLabel}"),
                        odds => RoundedUp(odds.AboveLimit)
                    ),
                new Note(shading)
            ),
            CatchOptions.Section(projection),
            new(
                "futures",
                Say("The years to come"),
                [
                    AdviceFigures.Overlaid(projection, history),
                    .. AdviceFigures.Fans(projection, history, stocks),
                    Medians(projection, QuantityNames.Catch, WithUnit(Say("Median catch"), projection.Unit)),
                    Medians(projection, QuantityNames.B, WithUnit(Say("Median biomass"), projection.Unit)),
                    Medians(projection, QuantityNames.F, Say("Median F")),
                    new Subheading(withAssumptions ? Say("Assumptions") : null),
                    new Bullets(withAssumptions ? projection.Assumptions : []),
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
            .. projection.Own is { } own ? [own.Shown] : Array.Empty<Block>(),
            new Paragraph(projection.Advice),
        ];
    }

    /// <summary>The decision table for the whole, or for a stock against its isolated Bmsy.</summary>
    private static Table Decisions(Projection projection, string? stock)
    {
        IEnumerable<Decision> rows = stock is null
            ? projection.Wholes
            : projection.Decisions.Where(decision => decision.Stock == stock);
        string target = stock is null ? projection.Points.BLabel : QuantityNames.Bmsy;
        return rows.AsRows()
            .Column(Say("Policy"), row => PolicyCell(projection, row.Policy))
            .Column(Say("Biomass"), row => Cell.Estimated(row.Biomass))
            .Column(Say("Catch"), row => Cell.Estimated(row.Catch))
            .Column($"B/{target}", row => Cell.Decimals(stock is null ? row.BOverTarget : row.IsolatedBOverBmsy, 2))
            .Column("B/K", row => Cell.Decimals(row.BOverK, 2))
            .Column(Say("P(B > start)"), row => Cell.Decimals(row.OwnFinal.AboveStart, 3))
            .Column($"P(B > {target})", row => Cell.Decimals(row.OwnFinal.AboveTarget, 3))
            .Column(Say("P(collapse)"), row => Cell.Decimals(row.OwnFinal.Collapse, 3))
            .Column(Say("Mean catch"), row => Cell.Estimated(row.MeanCatch))
            .Column(Say("Shortfall"), row =>
                Cell.Percent(row.Shortfall > 0 ? row.Shortfall / (row.Shortfall + row.MeanCatch) : 0)
            )
            .ToTable("decisions", stock is null ? null : Say($"{stock}, against its isolated Bmsy"), TableLayout.Wide);
    }

    private static Table Matrix(Projection projection, string name, Message caption, Func<Odds, Cell> probability)
    {
        TableBuilder<Decision> table = ByPolicy(projection)
            .Column(WithUnit(Say("Catch"), projection.Unit), whole => CatchCell(whole.Policy, whole.CatchLimit));
        return ByYear(table, projection, MostYears, (whole, year) => probability(whole.Odds[year]))
            .ToTable(name, caption, TableLayout.Matrix) with
        {
            Title = Say($"{caption} (Kobe II strategy matrix, in percent)"),
        };
    }

    private static Table Medians(Projection projection, string quantity, Message caption) =>
        ByYear(ByPolicy(projection), projection, MostMedians, (whole, year) =>
                Cell.Estimated(whole.Median(quantity, year))
            )
            .ToTable($"median_{quantity}", caption, TableLayout.Wide);

    private static TableBuilder<Decision> ByPolicy(Projection projection) =>
        projection.Wholes.AsRows().Column(Say("Policy"), whole => PolicyCell(projection, whole.Policy));

    /// <summary>Adds a column for each year of the policies, or for as many as there is room for.</summary>
    private static TableBuilder<Decision> ByYear(
        TableBuilder<Decision> table,
        Projection projection,
        int most,
        Func<Decision, int, Cell> cell
    ) =>
        Ordering
            .Thinned(projection.Settings.Years, most - 1)
            .Append(projection.Settings.Years)
            .Select(step => projection.StartYear + step)
            .Aggregate(table, (columns, year) => columns.Column(Plain(year), whole => cell(whole, year)));

    /// <summary>So that no cell makes a risk look smaller than it is.</summary>
    private static Cell RoundedUp(double risk) =>
        Cell.ShownAs(100 * risk, Plain(Math.Ceiling((100 * risk) - 1e-9) + 0.0));

    /// <summary>A catch that follows from the data alone is shown in full, and one that comes from the draws to the digits that they support.</summary>
    public static Cell CatchCell(Policy policy, double amount) =>
        policy.IsConstantCatch ? amount : Cell.Estimated(amount);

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

    public static Cell PolicyCell(Projection projection, Policy policy) =>
        (Cell)policy.Label with
        {
            Style = policy == projection.Best?.Policy ? CellStyle.Best : CellStyle.Plain,
        };
}

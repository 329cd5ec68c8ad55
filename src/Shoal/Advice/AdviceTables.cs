using System.Text.Json.Nodes;

namespace Shoal.Advice;

/// <summary>A projection's tables, for its results folder.</summary>
internal static class AdviceTables
{
    private static readonly string[] PolicyColumns = ["policy", "value"];
    private static readonly string[] MatrixColumns = ["p_no_overfishing", "p_above_Bmsy", "p_green", "p_collapse"];
    private static readonly string[] TargetColumns = ["p_above_Btarget", "p_below_b_limit", "p_above_f_limit"];

    public static Table[] Of(Projection projection)
    {
        string[] text =
        [
            .. projection.Decisions.SelectMany(decision => new[] { decision.Policy.Name, decision.Stock ?? "" }),
        ];
        Table years = projection
            .Decisions.SelectMany(
                row => row.Years.GroupBy(year => year.Quantity).SelectMany(quantity => quantity),
                (row, year) => (row.Policy, Year: year)
            )
            .AsRows()
            .Columns(PolicyColumns, row => CellsOf(row.Policy))
            .Columns(YearEstimates.Columns, row => row.Year.Cells(projection.Level))
            .ToTable("projection", text: text);
        return
        [
            Decisions(projection),
            years,
            StrategyMatrix(projection, text),
            CatchOptions.File(projection),
            .. projection.Own is { } own ? [own.File] : Array.Empty<Table>(),
        ];
    }

    /// <summary>What a projection adds to summary.json.</summary>
    public static JsonObject Summary(Projection projection)
    {
        RiskLimit risk = projection.Settings.Risk;
        JsonObject json = new()
        {
            ["advice"] = projection.Sentence,
            ["catch_limit"] = projection.Best?.CatchLimit,
            ["start_year"] = projection.StartYear,
            ["final_year"] = projection.FinalYear,
            ["draws"] = projection.Settings.Draws,
            ["risk"] = Json.Numbers(("limit", risk.Limit), ("year", projection.RiskYear))
                .With("of", AdviceWords.Risks.WordFor(risk.Of)),
            ["best"] = projection.Best is { } best
                ? Json.Numbers(
                        ("value", best.Policy.Value),
                        ("first_catch", best.FirstCatch),
                        ("mean_catch", best.MeanCatch),
                        ("risk", best.Probability(risk.Of, projection.RiskYear))
                    )
                    .With("policy", best.Policy.Name)
                : null,
            ["largest_catch"] = projection.LargestCatch,
            ["rho_adjustment"] = projection.Adjustment,
            ["assumptions"] = Json.Strings(projection.Assumptions),
            ["warnings"] = Json.Strings(projection.Cautions),
        };
        return new() { ["projection"] = projection.Own is { } own ? json.With(own.File.Name, own.Summary()) : json };
    }

    private static Table Decisions(Projection projection) =>
        projection
            .Decisions.AsRows()
            .Columns(PolicyColumns, row => CellsOf(row.Policy))
            .Column("stock", row => row.Stock ?? "")
            .Column("year", _ => projection.FinalYear)
            .Column("B", row => row.Biomass)
            .Column("catch", row => row.Catch)
            .Column("B_Bmsy", row => row.BOverBmsy)
            .Column("B_K", row => row.BOverK)
            .Column("p_above_start", row => row.Final.AboveStart)
            .Column("p_above_Bmsy", row => row.Final.AboveBmsy)
            .Column("p_collapse", row => row.Final.Collapse)
            .Column("p_green", row => row.Final.Green)
            .Column("p_shortfall", row => row.Final.Shortfall)
            .Column("first_catch", row => row.FirstCatch)
            .Column("mean_catch", row => row.MeanCatch)
            .Column("mean_shortfall", row => row.Shortfall)
            .Column("B_Bmsy_isolated", row => row.IsolatedBOverBmsy)
            .Column("p_above_Bmsy_isolated", row => Isolated(row, projection.FinalYear).AboveBmsy)
            .Column("p_collapse_isolated", row => Isolated(row, projection.FinalYear).Collapse)
            .Column("catch_limit", row => row.CatchLimit)
            .Column("B_Btarget", row => row.BOverTarget)
            .Columns(TargetColumns, row => TargetCellsOf(row.Final))
            .ToTable("decision");

    private static Table StrategyMatrix(Projection projection, string[] text) =>
        projection
            .Decisions.SelectMany(
                row => row.Odds,
                (row, year) =>
                    (row.Policy, row.Stock, Year: year.Key, Odds: year.Value, Isolated: Isolated(row, year.Key))
            )
            .AsRows()
            .Columns(PolicyColumns, row => CellsOf(row.Policy))
            .Column("stock", row => row.Stock ?? "")
            .Column("year", row => row.Year)
            .Columns(MatrixColumns, row => CellsOf(row.Odds))
            .Column("p_shortfall", row => row.Odds.Shortfall)
            .Columns([.. MatrixColumns.Select(QuantityNames.Isolated)], row => CellsOf(row.Isolated))
            .Columns(TargetColumns, row => TargetCellsOf(row.Odds))
            .Columns([.. MatrixColumns.Concat(TargetColumns).Select(name => $"mcse_{name}")], row =>
                CellsOf(row.Odds).Concat(TargetCellsOf(row.Odds)).Select(cell => (Cell)projection.ErrorOf(cell.Number))
            )
            .ToTable("strategy_matrix", text: text);

    private static Cell[] CellsOf(Policy policy) => [policy.Name, policy.Value];

    private static Cell[] CellsOf(Odds odds) => [odds.NoOverfishing, odds.AboveBmsy, odds.Green, odds.Collapse];

    private static Odds Isolated(Decision row, int year) => row.IsolatedOdds.GetValueOrDefault(year, Odds.None);

    private static Cell[] TargetCellsOf(Odds odds) => [odds.AboveTarget, odds.BelowLimit, odds.AboveLimit];
}

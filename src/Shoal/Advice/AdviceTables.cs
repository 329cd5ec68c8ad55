using System.Text.Json.Nodes;

namespace Shoal.Advice;

/// <summary>A projection's tables, for its results folder.</summary>
internal static class AdviceTables
{
    public static Table[] Of(Projection projection)
    {
        string[] text = [.. projection.Decisions.SelectMany(decision => new[] { decision.Policy.Name, decision.Stock ?? "" })];
        return
        [
            new(
                "decision",
                [
                    "policy",
                    "value",
                    "stock",
                    "year",
                    "B",
                    "catch",
                    "B_Bmsy",
                    "B_K",
                    "p_above_start",
                    "p_above_Bmsy",
                    "p_collapse",
                    "p_green",
                    "p_shortfall",
                    "first_catch",
                    "mean_catch",
                    "mean_shortfall",
                    "B_Bmsy_isolated",
                    "p_above_Bmsy_isolated",
                    "p_collapse_isolated",
                    "catch_limit",
                ],
                from row in projection.Decisions
                let odds = row.Final
                let alone = Alone(row, projection.FinalYear)
                select new Cell[]
                {
                    row.Policy.Name,
                    row.Policy.Value,
                    row.Stock ?? "",
                    projection.FinalYear,
                    row.Biomass,
                    row.Catch,
                    row.BOverBmsy,
                    row.BOverK,
                    odds.AboveStart,
                    odds.AboveBmsy,
                    odds.Collapse,
                    odds.Green,
                    odds.Shortfall,
                    row.FirstCatch,
                    row.MeanCatch,
                    row.Shortfall,
                    row.IsolatedBOverBmsy,
                    alone.AboveBmsy,
                    alone.Collapse,
                    row.CatchLimit,
                }
            ),
            new(
                "projection",
                ["policy", "value", .. YearEstimates.Columns],
                from row in projection.Decisions
                from quantity in row.Years.GroupBy(year => year.Quantity)
                from year in quantity
                select (Cell[])[row.Policy.Name, row.Policy.Value, .. year.Cells(projection.Level)]
            )
            {
                Text = text,
            },
            new(
                "strategy_matrix",
                [
                    "policy",
                    "value",
                    "stock",
                    "year",
                    "p_no_overfishing",
                    "p_above_Bmsy",
                    "p_green",
                    "p_collapse",
                    "p_shortfall",
                    "p_no_overfishing_isolated",
                    "p_above_Bmsy_isolated",
                    "p_green_isolated",
                    "p_collapse_isolated",
                ],
                from row in projection.Decisions
                from year in row.Odds
                let odds = year.Value
                let alone = Alone(row, year.Key)
                select new Cell[]
                {
                    row.Policy.Name,
                    row.Policy.Value,
                    row.Stock ?? "",
                    year.Key,
                    odds.NoOverfishing,
                    odds.AboveBmsy,
                    odds.Green,
                    odds.Collapse,
                    odds.Shortfall,
                    alone.NoOverfishing,
                    alone.AboveBmsy,
                    alone.Green,
                    alone.Collapse,
                }
            )
            {
                Text = text,
            },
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
            ["risk"] = Json.Numbers(("limit", risk.Limit), ("year", projection.RiskYear)).With("of", AdviceWords.Risks.WordFor(risk.Of)),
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
            ["assumptions"] = Json.Strings(projection.Assumptions),
            ["warnings"] = Json.Strings(projection.Cautions),
        };
        return new() { ["projection"] = json };
    }

    private static Odds Alone(Decision row, int year) =>
        row.IsolatedOdds.GetValueOrDefault(year, new Odds(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN));
}

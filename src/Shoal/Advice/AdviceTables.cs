using static Shoal.Wording;

namespace Shoal.Advice;

/// <summary>A projection's tables, for files and for reading.</summary>
internal static class AdviceTables
{
    public static ResultTable[] Of(Projection projection)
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

    /// <summary>The seven measures in words, with a header: for the whole, or for a stock against its isolated Bmsy.</summary>
    public static string[][] Shown(Projection projection, string? stock = null) =>
        [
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
            .. from row in stock is null ? projection.Wholes : projection.Decisions.Where(decision => decision.Stock == stock)
            let odds = stock is null ? row.Final : row.IsolatedOdds[projection.FinalYear]
            select new[]
            {
                row.Policy.ToString(),
                Number(row.Biomass),
                Number(row.Catch),
                Decimals(stock is null ? row.BOverBmsy : row.IsolatedBOverBmsy, 2),
                Decimals(row.BOverK, 2),
                Decimals(odds.AboveStart, 3),
                Decimals(odds.AboveBmsy, 3),
                Decimals(odds.Collapse, 3),
                Number(row.MeanCatch),
                Percent(row.Shortfall > 0 ? row.Shortfall / (row.Shortfall + row.MeanCatch) : 0),
            },
        ];

    private static Odds Alone(Decision row, int year) =>
        row.IsolatedOdds.GetValueOrDefault(year, new Odds(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN));
}

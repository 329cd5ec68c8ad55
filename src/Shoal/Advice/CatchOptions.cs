using static Shoal.Quantities.QuantityNames;

namespace Shoal.Advice;

/// <summary>The catch options as ICES lays them out: for each policy, the medians of its first year, and of the biomass that it leaves.</summary>
internal static class CatchOptions
{
    public static Table File(Projection projection) =>
        Rows(projection)
            .Columns(["policy", "value", "basis"], row => [row.Policy.Name, row.Policy.Value, row.Policy.Label])
            .Columns(["year", "catch", "F", "B_next"], row =>
                [projection.StartYear, row.Catch, row.Fishing, row.Biomass]
            )
            .Columns(["B_change", "catch_change", "advice_change"], row =>
                [row.BiomassChange, row.Over(projection.CatchBefore), row.Over(projection.Settings.PreviousAdvice)]
            )
            .Column("p_below_b_limit", row => row.BelowLimit)
            .ToTable("catch_options");

    public static Section Section(Projection projection)
    {
        int year = projection.StartYear;
        double? advised = projection.Settings.PreviousAdvice;
        TableBuilder<Option> table = Rows(projection)
            .Column(Say("Basis"), row => AdvicePage.PolicyCell(projection, row.Policy))
            .Column(WithUnit(Say($"Catch in {year}"), projection.Unit), row =>
                AdvicePage.CatchCell(row.Policy, row.Catch)
            )
            .Column(Say($"F in {year}"), row => row.Fishing)
            .Column(WithUnit(Say($"Biomass in {year + 1}"), projection.Unit), row => Cell.Estimated(row.Biomass))
            .Column(Say("Change in biomass"), row => Cell.Change(row.BiomassChange))
            .Column(advised is null ? Say("Change in catch") : Say("Change in advice"), row =>
                Cell.Change(row.Over(advised ?? projection.CatchBefore))
            );
        if (projection.Points.BLimit is not null)
        {
            table.Column($"P(B < {projection.Points.BLimitLabel})", row => Cell.Percent(row.BelowLimit));
        }

        Message note = Sentences(
            Say(
                $"Medians. The change in biomass is from {year} to {year + 1}, and in a model with ages biomass is SSB and F is fully selected."
            ),
            advised is double amount
                ? Say($"The change in advice is from the {Number(amount)} that was advised for {year - 1}.")
                : Say($"The change in catch is from the {Number(projection.CatchBefore)} of {year - 1}."),
            projection.Wholes.All(whole => Projection.CanBeTaken(whole.Odds[year]))
                ? null
                : Say("Where the stock cannot give a policy's catch in most futures, the catch is what it can give.")
        );
        return new(
            "catch-options",
            Say("Catch options"),
            table.ToTable("catch_options", layout: TableLayout.Measures),
            new Note(note)
        );
    }

    private static TableBuilder<Option> Rows(Projection projection) =>
        (
            from whole in projection.Wholes
            let year = projection.StartYear
            let next = whole.Median(B, year + 1)
            let isShort = !Projection.CanBeTaken(whole.Odds[year])
            select new Option(
                whole.Policy,
                isShort ? whole.Median(Catch, year) : whole.CatchLimit,
                whole.Median(F, year),
                next,
                (next / whole.Median(B, year)) - 1,
                whole.Odds[year + 1].BelowLimit
            )
        ).AsRows();

    private sealed record Option(
        Policy Policy,
        double Catch,
        double Fishing,
        double Biomass,
        double BiomassChange,
        double BelowLimit
    )
    {
        /// <summary>The relative change from another catch; NaN if there is none.</summary>
        public double Over(double? earlier) => earlier > 0 ? (Catch / earlier.Value) - 1 : double.NaN;
    }
}

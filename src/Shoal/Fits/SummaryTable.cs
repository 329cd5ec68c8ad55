using static Shoal.Quantities.QuantityNames;

namespace Shoal.Fits;

/// <summary>The table of management quantities with which a working group's paper opens.</summary>
internal static class SummaryTable
{
    private const int MeanYears = 5;

    /// <summary>Null if the fit gives no status.</summary>
    public static Table? Of(IHasStatus fit) =>
        fit.Converged && StatusSummary.InformedKobe(fit) is { } kobe
            ? Of(fit.ReportedCatches, fit.Model.Years.Last, fit.Model.Unit, fit.Level, kobe, name =>
                fit.Has(name) ? (fit.Estimate(name), EstimateTables.ErrorOf(fit, name)) : null
            )
            : null;

    /// <param name="catches">By year.</param>
    /// <param name="lastYear">Of the status.</param>
    /// <param name="unit">Of catch and biomass.</param>
    /// <param name="level">The probability in each interval.</param>
    /// <param name="kobe">The status.</param>
    /// <param name="estimate">Gives a quantity with its Monte Carlo error, or null if there is none of that name.</param>
    public static Table Of(
        YearEstimate[] catches,
        int lastYear,
        string? unit,
        double level,
        KobeProbabilities kobe,
        Func<string, (Interval Value, double Error)?> estimate
    )
    {
        ReferencePoints points = kobe.Points;
        TargetNames names = points.Names;
        YearEstimate[] recent = [.. catches.TakeLast(MeanYears)];
        (Message Label, double Share)[] chances =
        [
            (Say("Probability of green: not overfished, no overfishing"), kobe.Green),
            (Say("Probability of yellow: overfished, no overfishing"), kobe.Yellow),
            (Say("Probability of orange: not overfished, overfishing"), kobe.Orange),
            (Say("Probability of red: overfished, overfishing"), kobe.Red),
            (Say($"Probability of {Advice.AdviceWords.Phrase(Advice.Risk.BelowBLimit, points)}"), kobe.BelowLimit),
            (Say($"Probability of {Advice.AdviceWords.Phrase(Advice.Risk.AboveFLimit, points)}"), kobe.AboveLimit),
        ];
        IEnumerable<Cell[]> rows =
        [
            .. recent is [var first, .., var last]
                ?
                [
                    [WithUnit(Say($"Catch in {last.Year}"), unit), last.Estimate, ""],
                    [
                        WithUnit(Say($"Mean catch, {first.Year} to {last.Year}"), unit),
                        recent.Average(year => year.Estimate),
                        "",
                    ],
                ]
                : Array.Empty<Cell[]>(),
            .. from name in (string[])[Msy, names.F, names.B, names.LastF, names.LastB, LastBOverK]
            // Where a proxy is the target, MSY is seldom known well enough to stand in a summary.
            where name != Msy || points.Basis != TargetBasis.Spr
            let found = estimate(name)
            where found is not null
            select new[]
            {
                Labels.Quantity(name, unit, lastYear, points),
                Cell.Estimated(found.Value.Value.Estimate, found.Value.Error),
                Cell.EndsOf(found.Value.Value),
            },
            .. from chance in chances
            where !double.IsNaN(chance.Share)
            select new[] { chance.Label, Cell.ShownAs(chance.Share, Probability(chance.Share)), "" },
        ];
        return new("management_summary", [Say("Quantity"), Say("Estimate"), IntervalName(level)], rows)
        {
            Caption = Say("Management quantities"),
            Id = "management-summary",
        };
    }
}

using Shoal.Data;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Fits;

/// <summary>A paper's account of the catches and indices to which a stock's model was fitted.</summary>
internal static class DataChapter
{
    /// <param name="fit">The fit.</param>
    /// <param name="own">Its family's figures of the data, if it has any.</param>
    public static Block?[] Of(IFit fit, Section? own)
    {
        YearEstimate[] catches = (fit as IHasStatus)?.ReportedCatches ?? [];
        IReadOnlyList<Series> indices = fit is IHasResiduals fitted
            ? [.. fitted.Indices.Concat(fitted.Auxiliary).Where(index => index.ObservedYears.Any())]
            : [];
        string? unit = (fit.Model as IAssessment)?.Unit;
        return
        [
            new Paragraph(
                Sentences([
                    Catches(catches, unit),
                    fit is IHasResiduals ? Indices(indices) : null,
                    fit.Data,
                    .. fit.Model.Caveats,
                ])
            ),
            indices.Count == 0
                ? null
                : indices
                    .AsRows()
                    .Column(Say("Series"), index => index.Name)
                    .Column(Say("First year"), index => index.ObservedYears.First())
                    .Column(Say("Last year"), index => index.ObservedYears.Last())
                    .Column(Say("Values"), index => index.ObservedYears.Count())
                    .Column(Say("Mean log-sd in the fit"), index =>
                        fit.Years.Over(Observed, index.Name).Select(row => row.Se).DefaultIfEmpty(double.NaN).Average()
                    )
                    .ToTable("series", Say("The indices of abundance")),
            .. own?.Blocks ?? [catches.Length == 0 ? null : CatchFigure(catches, unit)],
            indices.Count == 0 ? null : new Folded(Say("The indices by year"), [.. indices.Chunk(8).Select(ByYear)]),
        ];
    }

    private static Message? Catches(YearEstimate[] catches, string? unit) =>
        catches.MaxBy(year => year.Estimate) is not { } peak
            ? null
            : Say(
                $"The catches run from {catches[0].Year} to {catches[^1].Year}. They were largest in {peak.Year}, at {Amount(peak.Estimate, unit)}, and were {Amount(catches[^1].Estimate, unit)} in the last year."
            );

    private static Message Indices(IReadOnlyList<Series> indices) =>
        indices.Count == 0
            ? Say("There is no index of abundance.")
            : Say(
                $"The model was fitted to {Count(indices.Count, "index", "indices")}: {List(indices.Select(index => index.Name))}."
            );

    private static Chart CatchFigure(YearEstimate[] catches, string? unit) =>
        new(
            "catches",
            Say("Catch by year"),
            "",
            [
                Panel
                    .ByYear(catches[0].Year, catches[^1].Year, Labels.Yearly(Catch, unit))
                    .FromZero()
                    .Bars(catches.Select(year => ((double)year.Year, 0.0, year.Estimate)), Palette.Blue),
            ],
            PanelHeight: 260
        );

    private static Table ByYear(Series[] indices) =>
        new(
            "indices",
            [Say("Year"), .. indices.Select(index => index.Name)],
            indices
                .SelectMany(index => index.ObservedYears)
                .Distinct()
                .Order()
                .Select(year => (Cell[])[year, .. indices.Select(index => index[year])])
        );
}

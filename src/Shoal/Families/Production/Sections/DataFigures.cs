using Shoal.Data;
using Shoal.Fits;
using Shoal.Production.Setup;

namespace Shoal.Production.Sections;

/// <summary>The catches and the indices as they were given.</summary>
internal static class DataFigures
{
    /// <summary>More series than this cannot be told apart in one panel.</summary>
    private const int MostFleets = 7,
        MostIndices = 14;

    public static Chart[] Of(ProductionFit fit) => [Catches(fit), .. Indices(fit)];

    private static Chart Catches(ProductionFit fit)
    {
        StockData data = fit.Model.Data;
        Panel panel = fit.ByYear(WithUnit(Say("Catch"), fit.Model.Data.Unit)).FromZero().WithLegend();
        IReadOnlyList<Series> fleets =
            data.Catches.Count <= MostFleets
                ? data.Catches
                : [new Series("all", data.FirstYear, data.Years.Select(data.TotalCatch))];
        for (int i = 0; i < fleets.Count; i++)
        {
            panel.Bars(
                data.Years.Select(year =>
                    (
                        (double)year,
                        fleets.Take(i).Sum(fleet => fleet[year]),
                        fleets.Take(i + 1).Sum(fleet => fleet[year])
                    )
                ),
                Palette.Of(i).Faded(0.8),
                fleets == data.Catches ? fleets[i].Name : Say("All fleets")
            );
        }

        bool estimated = fit.Draws.Problem.EstimatesCatch;
        if (estimated)
        {
            panel.Estimates(fit.Over(QuantityNames.Catch), Palette.Ink, Say("Estimated true catch"));
        }

        if (fit.Model.Common.Points.IsMsy)
        {
            panel.Level(fit.Quantities[QuantityNames.Msy].Median, Say("Median MSY"));
        }

        return new Chart(
            "catch",
            Say("Catch"),
            Sentences(
                Say("Bars are the reported catch."),
                estimated
                    ? Say($"The line is the median true catch, within its {IntervalName(fit.Model.Level)}.")
                    : null
            ),
            [panel],
            PanelHeight: 320
        );
    }

    private static IEnumerable<Chart> Indices(ProductionFit fit) =>
        fit
            .Draws.Problem.Indices.Chunk(MostIndices)
            .Select(
                (page, number) =>
                {
                    Panel panel = Panel
                        .ByYear(
                            page.Min(index => index.Years[0]),
                            page.Max(index => index.Years[^1]),
                            Say("Index over its mean")
                        )
                        .FromZero()
                        .WithLegend();
                    foreach ((int i, ObservedSeries index) in page.Index())
                    {
                        double mean = index.Years.Average(year => index.Series[year]);
                        panel.Line(
                            fit.Model.Data.IndexYears.Select(year => new DataPoint(year, index.Series[year] / mean)),
                            Palette.Of(i),
                            1.2,
                            index.Name,
                            Palette.MarkerOf(i)
                        );
                    }

                    return new Chart(
                        number == 0 ? "indices" : $"indices-{Wording.Plain(number + 1)}",
                        Say("Indices of abundance"),
                        Say("Each index is divided by its own mean. A break in a line is a year with no observation."),
                        [panel]
                    );
                }
            );
}

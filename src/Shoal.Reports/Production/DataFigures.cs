using OxyPlot;
using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>The data, and how the model fits them.</summary>
internal static class DataFigures
{
    /// <summary>More series than this cannot be told apart in one panel.</summary>
    private const int MostFleets = 7,
        MostIndices = 14;

    public static IEnumerable<Figure> Data(ProductionFit fit) => [Catches(fit), .. Indices(fit)];

    public static IEnumerable<Figure> Fits(ProductionFit fit)
    {
        ObservedSeries[] all = [.. fit.Draws.Problem.Observed];
        return
        [
            .. Figure.Tiled(
                "index-fits",
                Say("Fits to the indices"),
                Say(
                    $"Points are observations, with the {fit.Interval()} of their whole observation error. The line is the model's median, within its {fit.Interval()}. Each index is in its own unit."
                ),
                [.. all.Select(series => Fit(fit, series))]
            ),
            .. Figure.Tiled(
                "residuals",
                Say("Residuals"),
                Say(
                    "The log of each observation over the model's median. Long runs on one side of zero mean that the model misses a trend in that index."
                ),
                [.. all.Select(series => Residuals(fit, series))]
            ),
        ];
    }

    private static Figure Catches(ProductionFit fit)
    {
        StockData data = fit.Model.Data;
        Panel panel = fit.ByYear(fit.InUnit(Say("Catch"))).FromZero().WithLegend();
        IReadOnlyList<Series> fleets =
            data.Catches.Count <= MostFleets ? data.Catches : [new Series(Say("All fleets"), data.FirstYear, data.Years.Select(data.TotalCatch))];
        for (int i = 0; i < fleets.Count; i++)
        {
            panel.Bars(
                data.Years.Select(year => ((double)year, fleets.Take(i).Sum(fleet => fleet[year]), fleets.Take(i + 1).Sum(fleet => fleet[year]))),
                Palette.Of(i).Faded(0.8),
                Panel.Literal(fleets[i].Name)
            );
        }

        bool estimated = fit.Draws.Problem.EstimatesCatch;
        if (estimated)
        {
            panel.Estimates(fit.Over(QuantityNames.Catch), Palette.Ink, Say("Estimated true catch"));
        }

        panel.Level(fit.Quantities[QuantityNames.Msy].Median, Say("Median MSY"));
        return new Figure(
            "catch",
            Say("Catch"),
            Sentences(
                Say("Bars are the reported catch."),
                estimated ? Say($"The line is the median true catch, within its {fit.Interval()}.") : null
            ),
            [panel],
            PanelHeight: 320
        );
    }

    private static IEnumerable<Figure> Indices(ProductionFit fit) =>
        fit
            .Draws.Problem.Indices.Chunk(MostIndices)
            .Select(
                (page, number) =>
                {
                    Panel panel = Panel
                        .ByYear(page.Min(index => index.Years[0]), page.Max(index => index.Years[^1]), Say("Index over its mean"))
                        .FromZero()
                        .WithLegend();
                    foreach ((int i, ObservedSeries index) in page.Index())
                    {
                        double mean = index.Years.Average(year => index.Series[year]);
                        panel.Line(
                            fit.Model.Data.IndexYears.Select(year => new DataPoint(year, index.Series[year] / mean)),
                            Palette.Of(i),
                            1.2,
                            Panel.Literal(index.Name),
                            Palette.MarkerOf(i)
                        );
                    }

                    return new Figure(
                        number == 0 ? "indices" : $"indices-{Wording.Plain(number + 1)}",
                        Say("Indices of abundance"),
                        Say("Each index is divided by its own mean. A break in a line is a year with no observation."),
                        [panel]
                    );
                }
            );

    private static Panel Fit(ProductionFit fit, ObservedSeries series)
    {
        YearEstimate[] observed = fit.Over(QuantityNames.Observed, series.Name);
        return Over(series, series.IsIndex ? Say("Index") : Say("Auxiliary series"))
            .FromZero()
            .Estimates(fit.Over(QuantityNames.Fitted, series.Name), Palette.Blue)
            .Strokes(observed.Select(year => (new DataPoint(year.Year, year.Lower), new DataPoint(year.Year, year.Upper))), Palette.Grey.Faded(0.8))
            .Points(observed.Select(year => new DataPoint(year.Year, year.Estimate)), Palette.Ink, 2.6);
    }

    private static Panel Residuals(ProductionFit fit, ObservedSeries series)
    {
        DataPoint[] residuals = [.. fit.Over(QuantityNames.Residual, series.Name).Select(year => new DataPoint(year.Year, year.Estimate))];
        double reach = 1.15 * Math.Max(0.05, fit.Years.Where(row => row.Quantity == QuantityNames.Residual).Max(row => Math.Abs(row.Estimate)));
        return Over(series, Say("Log residual")).AboutZero(reach).Stems(residuals, Palette.Blue);
    }

    private static Panel Over(ObservedSeries series, string yLabel) =>
        Panel.ByYear(series.Years[0], series.Years[^1], yLabel, Panel.Literal(series.Name));
}

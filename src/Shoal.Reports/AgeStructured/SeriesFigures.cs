using OxyPlot;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.Production.Results;
using Shoal.Reports.Drawing;
using Shoal.Reports.Production;

namespace Shoal.Reports.AgeStructured;

/// <summary>The fit to each series of totals.</summary>
internal static class SeriesFigures
{
    public static IEnumerable<Figure> Of(AgeStructuredFit fit)
    {
        AgeStructuredModel model = fit.Model;
        ILookup<bool, ObservedSeries> all = fit
            .Maximum.Problem.Series.Where(series => Rows(series, QuantityNames.Observed).Length > 0)
            .ToLookup(series => series.Kind == SeriesKind.Index);
        string caption = Say($"Points are observations, with the {StatusSummary.IntervalName(model.Level)}s of their CVs. The line is the fit.");
        return
        [
            .. Figure.Tiled("catch-fit", Say("Fit to the catches"), caption, [.. all[false].Select(Fit)]),
            .. Figure.Tiled("index-fit", Say("Fit to the indices"), caption, [.. all[true].Select(Fit)]),
            .. Figure.Tiled(
                "residuals",
                Say("Standardised residuals"),
                Say(
                    "Log residuals over the sds that their CVs give. Those of an index should scatter, with 19 in 20 inside the band. A catch is usually fitted far more closely."
                ),
                [.. all[true].Concat(all[false]).Select(Residuals)]
            ),
            .. Figure.Tiled(
                "catchability",
                Say("Catchability"),
                Say($"Of each index whose q walks, within its {StatusSummary.IntervalName(model.Level)}."),
                [
                    .. model
                        .Indices.Where(index => index.Walk.IsEstimated)
                        .Select(index =>
                            model
                                .ByYear("q", Panel.Literal(index.Name))
                                .FromZero()
                                .Estimates(fit.Years.Over(QuantityNames.Catchability, index.Name), Palette.Blue)
                        ),
                ]
            ),
        ];

        YearEstimate[] Rows(ObservedSeries series, string name) => fit.Years.Over(AgeYears.NameOf(series.Kind, name), series.Name);

        Panel Fit(ObservedSeries series)
        {
            (YearEstimate[] observed, YearEstimate[] fitted) = (Rows(series, QuantityNames.Observed), Rows(series, QuantityNames.Fitted));
            Panel panel = model
                .ByYear(
                    series.Kind == SeriesKind.Index ? Say("Index") : Labels.InUnit(Wording.Sense("Weight", Later("Weight of fish")), model.Unit),
                    Panel.Literal(series.Label)
                )
                .FromZero();
            double highest = observed.Concat(fitted).Max(row => row.Estimate);
            panel.Y.Maximum = highest > 0 ? 1.05 * Math.Clamp(observed.Max(row => double.MaxNumber(0, row.Upper)), highest, 1.6 * highest) : 1;
            return panel
                .Strokes(
                    observed.Select(row => (new DataPoint(row.Year, row.Lower), new DataPoint(row.Year, Math.Min(row.Upper, panel.Y.Maximum)))),
                    Palette.Grey.Faded(0.6)
                )
                .Points(observed.Select(row => new DataPoint(row.Year, row.Estimate)), Palette.Ink, 2.2)
                .Line(fitted.Select(row => new DataPoint(row.Year, row.Estimate)), Palette.Blue);
        }

        Panel Residuals(ObservedSeries series)
        {
            DataPoint[] points =
            [
                .. Rows(series, QuantityNames.Residual)
                    .Zip(Rows(series, QuantityNames.Observed), (row, observed) => new DataPoint(row.Year, row.Estimate / observed.Se))
                    .Where(point => double.IsFinite(point.Y)),
            ];
            Panel panel = model
                .ByYear(Say("Residual (sd)"), Panel.Literal(series.Label))
                .AboutZero(1.1 * points.Select(point => Math.Abs(point.Y)).Append(2.9).Max());
            return panel.Region(panel.X.Minimum, panel.X.Maximum, -1.96, 1.96, Palette.Grey.Faded(0.14)).Stems(points, Palette.Blue);
        }
    }
}

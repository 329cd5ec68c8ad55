using static Shoal.Quantities.QuantityNames;

namespace Shoal.Fits;

/// <summary>A series' observations, with the fit to them and the log residuals.</summary>
internal sealed record FittedSeries(
    Message Name,
    Message Axis,
    YearEstimate[] Observed,
    YearEstimate[] Fitted,
    YearEstimate[] Residuals
)
{
    public bool IsCatch { get; init; }

    public static IEnumerable<FittedSeries> IndicesOf(IHasResiduals fit) =>
        [
            .. fit.Indices.Select(index => Of(fit, index.Name, Say("Index"))),
            .. fit.Auxiliary.Select(series => Of(fit, series.Name, Say("Auxiliary series"))),
        ];

    /// <param name="fit">The fit.</param>
    /// <param name="series">Its name in years.csv.</param>
    /// <param name="axis">What it measures.</param>
    /// <param name="prefix">What the names of its quantities start with there.</param>
    public static FittedSeries Of(IFit fit, string series, Message axis, string prefix = "") =>
        new(
            series,
            axis,
            fit.Years.Over(prefix + QuantityNames.Observed, series),
            fit.Years.Over(prefix + QuantityNames.Fitted, series),
            fit.Years.Over(prefix + Residual, series)
        );

    public Panel ByYear(Message yLabel) => Panel.ByYear(Observed[0].X, Observed[^1].X, yLabel, Name);
}

/// <summary>The fit to the indices and catches, for every family.</summary>
internal static class FitSection
{
    /// <summary>A few wide error bars must not flatten a fit that has no band, so its panel ends at this multiple of its highest value.</summary>
    private const double Headroom = 1.6;

    /// <summary>Null if no series is fitted.</summary>
    public static Section? Of(IHasResiduals fit)
    {
        FittedSeries[] all = [.. fit.FittedSeries.Where(series => series.Observed.Length > 0)];
        return all.Length == 0
            ? null
            : new(
                "fit",
                Say("Fit to the data"),
                Fits(fit.IndexFigureName, Say("Fits to the indices"), fit, [.. all.Where(series => !series.IsCatch)]),
                Fits("catch-fit", Say("Fit to the catches"), fit, [.. all.Where(series => series.IsCatch)]),
                Residuals(all),
                Catchability(fit)
            );
    }

    private static Chart Fits(string name, Message title, IFit fit, FittedSeries[] all)
    {
        double level = fit.Level;
        bool hasBands = all.Any(series => series.Fitted.Intervals().Any());
        Message caption = Sentences(
            Say($"Points are observations, with the {IntervalName(level)} of their whole observation error."),
            !hasBands ? Say("The line is the fit.")
                : fit.Posterior is null ? Say($"The line is the fit, within its {IntervalName(level)}.")
                : Say($"The line is the model's median, within its {IntervalName(level)}."),
            Say("Each series is in its own unit.")
        );
        return Chart.Tiled(name, title, caption, all.Select(Of));

        Panel Of(FittedSeries series)
        {
            double highest = series.Observed.Concat(series.Fitted).Max(row => row.Estimate);
            double top =
                highest > 0
                    ? 1.05
                        * Math.Clamp(
                            series.Observed.Max(row => double.MaxNumber(0, row.Upper)),
                            highest,
                            Headroom * highest
                        )
                    : 1;
            return series
                .ByYear(series.Axis)
                .FromZero(hasBands ? double.NaN : top)
                .Estimates(series.Fitted, Palette.Blue)
                .ErrorBars(series.Observed.Intervals(), Palette.Grey.Faded(0.8))
                .Points(series.Observed.Points(), Palette.Ink, 2.4);
        }
    }

    private static Chart Residuals(FittedSeries[] all)
    {
        Message caption = Sentences(
            Say(
                "The log of each observation over the fit. The band is 1.96 sds of the observation error each way, and should hold 19 in 20."
            ),
            Say("Long runs on one side of zero mean that the model misses a trend in that series."),
            all.Any(series => series.IsCatch) ? Say("A catch is usually fitted far more closely.") : null
        );
        return Chart.Tiled("residuals", Say("Residuals"), caption, all.Select(Of));

        static Panel Of(FittedSeries series)
        {
            DataPoint[] points = [.. series.Residuals.Points().Where(point => point.IsDefined)];
            double[] widths = [.. series.Observed.Select(row => 1.96 * row.Se)];

            // One year's very large error must not flatten the residuals.
            double half =
                0.5 * series.Observed.Zip(series.Observed.Skip(1), (one, next) => next.X - one.X).Append(1).Min();
            double usualWidth = widths.Order().ElementAt(widths.Length / 2);
            double reach = 1.15 * points.Select(point => Math.Abs(point.Y)).Append(1.3 * usualWidth).Append(0.01).Max();
            return series
                .ByYear(Say("Log residual"))
                .AboutZero(reach)
                .Band(
                    series
                        .Observed.Zip(widths)
                        .SelectMany(year =>
                            new[] { -half, half }.Select(side => (year.First.X + side, -year.Second, year.Second))
                        ),
                    Palette.Grey.Faded(0.14)
                )
                .Stems(points, Palette.Blue);
        }
    }

    private static Chart Catchability(IHasResiduals fit) =>
        Chart.Tiled(
            "catchability",
            Say("Catchability"),
            Say($"Of each index whose q changes, within its {IntervalName(fit.Level)}."),
            from index in fit.Indices
            let years = fit.Years.Over(QuantityNames.Catchability, index.Name)
            where years.Any(year => year.Estimate != years[0].Estimate)
            select Panel
                .ByYear(years[0].Year, years[^1].Year, "q", index.Name)
                .FromZero()
                .Estimates(years, Palette.Orange)
        );
}

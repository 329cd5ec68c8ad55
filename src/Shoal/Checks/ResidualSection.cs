using Shoal.Numerics;

namespace Shoal.Checks;

/// <summary>The runs tests, and the one-step-ahead residuals.</summary>
internal static class ResidualSection
{
    public static Section Of(ResidualChecks residuals, CheckResults results)
    {
        IReadOnlyList<SeriesResiduals> all = residuals.Series;
        SeriesResiduals[] predicted = [.. all.Where(series => series.Predicted.Length > 0)];
        double reach = 1.1 * all.Max(series => double.MaxNumber(series.ThreeSigma, series.Logs.Max(Math.Abs)));
        return new(
            "residual-checks",
            Say("Residuals"),
            Chart.Tiled(
                "runs-tests",
                Say("Runs tests"),
                Say(
                    "Log residuals. The band is three sigma, green if the runs test passes and red if it fails. Red points lie outside it."
                ),
                [.. all.Select(series => Runs(series, Math.Max(0.05, reach)))]
            ),
            Chart.Tiled(
                "one-step-ahead",
                Say("One-step-ahead residuals"),
                Say(
                    "The error of predicting each value from all earlier data, in standard deviations. They should look like independent draws from a normal, with 19 in 20 inside the band."
                ),
                [.. predicted.Select(OneStep)]
            ),
            Chart.Tiled(
                "one-step-ahead-qq",
                Say("Normal quantile plots of those residuals"),
                Say(
                    "The points should follow a straight line. If they follow the dashed one, the errors have the size that the model expects."
                ),
                predicted.Select(Quantiles)
            ),
            BySeries(all, results),
            new Note(
                residuals.HasPredictions && results.Checked.Posterior is null
                    ? Say("Each series' own p-values. Bias, Ljung-Box and normality test its one-step-ahead residuals.")
                : residuals.HasPredictions
                    ? Say(
                        "Each series' own p-values. Bias, Ljung-Box and normality test its one-step-ahead residuals; spread and trend are the posterior predictive checks."
                    )
                : Say(
                    "Each series' own p-values. Bias, Ljung-Box and normality test its one-step-ahead residuals, which here are its residuals over their sds."
                )
            )
        );
    }

    private static Table BySeries(IReadOnlyList<SeriesResiduals> all, CheckResults results)
    {
        return new(
            "residual_tests",
            [Say("Series"), Say("Values"), Say("RMSE, %"), .. TestsOf(all[0]).Select(check => check.Kind.Column!)],
            all.Select(Row)
        );

        Cell[] Row(SeriesResiduals series) =>
            [
                series.Name,
                series.Years.Length,
                Cell.Decimals(ResidualChecks.RmseOf(series), 1),
                .. TestsOf(series).Select(check => check.Cell),
            ];

        IEnumerable<Check> TestsOf(SeriesResiduals series) =>
            results.Checks.Values.Where(check =>
                check.Kind.Column is not null && check.Kind.Subject?.English == series.Name
            );
    }

    private static Panel Runs(SeriesResiduals series, double reach)
    {
        Panel panel = Over(series, Say("Log residual"), reach);
        DataPoint[] points = [.. ByYear(series, series.Logs)];
        if (double.IsFinite(series.ThreeSigma))
        {
            panel.Stripe(series.ThreeSigma, (series.RunsP < 0.05 ? Palette.Red : Palette.Green).Faded(0.18));
        }

        return panel.Stems(points, Palette.Ink).Points(points.Where((_, i) => series.IsOutlier(i)), Palette.Red, 4);
    }

    private static Panel OneStep(SeriesResiduals series) =>
        Over(series, Say("Residual (sd)"), Math.Max(3.2, 1.1 * series.Predicted.Max(Math.Abs)))
            .Stripe(1.96, Palette.Grey.Faded(0.14))
            .Stems([.. ByYear(series, series.OneStep).Where(point => double.IsFinite(point.Y))], Palette.Blue);

    private static Panel Quantiles(SeriesResiduals series) =>
        new Panel(Say("Normal quantile"), Say("Residual (sd)"), series.Name)
            .Line([new(-2.6, -2.6), new(2.6, 2.6)], Palette.Ink, 1, dashed: true)
            .Points(
                series
                    .Predicted.Order()
                    .Select(
                        (residual, i) =>
                            new DataPoint(Special.NormalQuantile((i + 0.5) / series.Predicted.Length), residual)
                    ),
                Palette.Blue,
                2.6
            );

    private static Panel Over(SeriesResiduals series, Message label, double reach) =>
        Panel.ByYear(series.Times[0], series.Times[^1], label, series.Name).AboutZero(reach);

    private static IEnumerable<DataPoint> ByYear(SeriesResiduals series, double[] residuals) =>
        series.Times.Zip(residuals, (time, residual) => new DataPoint(time, residual));
}

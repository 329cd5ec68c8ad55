using Shoal.AgeStructured.Results;

namespace Shoal.AgeStructured.Sections;

/// <summary>The fit to the samples of ages.</summary>
internal static class CompositionFigures
{
    /// <summary>The residual whose bubble touches its neighbours.</summary>
    private const double FullResidual = 3;

    public static Chart[] Of(AgeStructuredFit fit) =>
        [
            Chart.Tiled(
                "ages-pooled",
                Say("Ages over all years"),
                Say("Bars are the observed shares and the line is the fit, both weighted by sample size."),
                [.. fit.Compositions.Select(Pooled)]
            ),
            Chart.Tiled(
                "mean-age",
                Say("Mean age"),
                Say(
                    "Points are observed, with the 95% intervals that their sample sizes imply, and the line is the fit. If it misses many, the sizes are too large."
                ),
                [.. fit.Compositions.Select(MeanAge)]
            ),
            Bubbles(
                "ages-observed",
                Say("Observed ages"),
                Say("Area is in proportion to each age's share of its year."),
                fit.Compositions,
                (one, y, a) =>
                    FullResidual
                    * Math.Max(0, one.Samples[y].Observed[a])
                    / one.Samples.Max(sample => sample.Observed.Max())
            ),
            Residuals("ages-residuals", Say("Pearson residuals of the ages"), fit.Compositions, (one, y, a) =>
                one.Samples[y].Pearson(a)
            ),
        ];

    /// <summary>The residual is by series, sample and age.</summary>
    public static Chart Residuals(
        string name,
        Message title,
        Composition[] all,
        Func<Composition, int, int, double> residual
    ) =>
        Bubbles(
            name,
            title,
            Say(
                "Blue is more fish than the fit expects, and orange fewer. Area is in proportion to the residual: bubbles touch at about 3, and stop growing at 6. A row of one colour points to selectivity, and a diagonal to a cohort."
            ),
            all,
            residual
        );

    private static Chart Bubbles(
        string name,
        Message title,
        Message caption,
        Composition[] all,
        Func<Composition, int, int, double> size
    )
    {
        int columns = all.Length > 1 && all.Max(one => one.Years.Last - one.Years.First) < 45 ? 2 : 1;
        int height = Math.Clamp(85 + ((columns == 1 ? 17 : 12) * all.Max(one => one.Series.Ages.Count)), 190, 400);
        return new Chart(name, title, caption, [.. all.Select(Of)], columns, height) { PanelsPerPage = 4 * columns };

        Panel Of(Composition one)
        {
            (Panel panel, double radius) = StockFigures.Grid(
                one.Years,
                one.Ages,
                one.Series.Label,
                Chart.FullWidth / columns,
                height
            );
            (DataPoint At, double Size)[] cells =
            [
                .. from y in Enumerable.Range(0, one.Samples.Length)
                from a in Enumerable.Range(0, one.Series.Ages.Count)
                select (new DataPoint(one.Samples[y].Year, one.Ages.First + a), size(one, y, a)),
            ];
            return panel.Bubbles(Sized(1), Palette.Blue.Faded(0.6)).Bubbles(Sized(-1), Palette.Red.Faded(0.6));

            IEnumerable<(DataPoint, double)> Sized(int sign) =>
                cells
                    .Where(cell => sign * cell.Size > 0)
                    .Select(cell => (cell.At, radius * Math.Sqrt(Math.Min(2, sign * cell.Size / FullResidual))));
        }
    }

    private static Panel Pooled(Composition one)
    {
        double total = one.Samples.Sum(sample => sample.Size);
        return StockFigures
            .ByAge(one.Ages.First, one.Ages.Last, Say("Share"), one.Series.Label)
            .Bars(Mean(sample => sample.Observed).Select(share => (share.X, 0.0, share.Y)), Palette.Grey.Faded(0.45))
            .Line(Mean(sample => sample.Expected), Palette.Blue, marker: Marker.Circle, markerSize: 2);

        DataPoint[] Mean(Func<AgeSample, double[]> shares) =>
            Arrays.Tabulate(one.Series.Ages.Count, a => new DataPoint(
                one.Ages.First + a,
                one.Samples.Sum(sample => sample.Size * shares(sample)[a]) / total
            ));
    }

    private static Panel MeanAge(Composition one) =>
        Panel
            .ByYear(one.Years.First, one.Years.Last, Say("Mean age"), one.Series.Label)
            .ErrorBars(
                one.Samples.Select(sample =>
                    (
                        (double)sample.Year,
                        sample.ObservedMean - (1.96 * sample.MeanError),
                        sample.ObservedMean + (1.96 * sample.MeanError)
                    )
                ),
                Palette.Grey.Faded(0.6)
            )
            .Points(one.Samples.Select(sample => new DataPoint(sample.Year, sample.ObservedMean)), Palette.Ink, 2.2)
            .Line(one.Samples.Select(sample => new DataPoint(sample.Year, sample.ExpectedMean)), Palette.Blue);
}

using Shoal.Cpue.Results;
using Shoal.Numerics;
using Shoal.Numerics.Spatial;
using Shoal.Numerics.Statistics;

namespace Shoal.Cpue.Sections;

/// <summary>The residuals of a CPUE model, and how alike nearby ones are.</summary>
internal static class MisfitFigures
{
    private const int MostPoints = 1200;

    public static Chart Residuals(CpueFit fit) =>
        new(
            "residuals",
            Say("Residuals"),
            Sentences(
                Say(
                    "They are standard normal if the model is right: an even band about zero, points on the line, and each year's middle half within about ±0.7."
                ),
                fit.Parts[^1].Spatial is null ? null : Say("The spatial correlation is taken out of the last two."),
                fit.Problem.HasZeros ? Say("Those of presence and of zeros are randomised.") : null
            ),
            [.. fit.Parts.Reverse().SelectMany(part => Of(fit, part))],
            Columns: 3,
            PanelHeight: 240
        );

    public static Chart Variogram(CpueFit fit)
    {
        Panel panel = new Panel(
            Say($"Distance, in {fit.Problem.Positions!.Unit}"),
            Say("Semivariance over the variance")
        )
            .FromZero()
            .WithLegend();
        panel.XRange(0, fit.Residuals.Reach).Level(1);
        foreach (
            (int i, (ResidualStage stage, Lag[] lags)) in fit.Residuals.Stages.Zip(fit.Residuals.Variograms).Index()
        )
        {
            panel.Line(
                lags.Select(lag => new DataPoint(lag.Distance, lag.Semivariance)),
                new[] { Palette.Orange, Palette.Blue, Palette.Green }[i],
                1.4,
                stage.Label,
                Palette.MarkerOf(i)
            );
        }

        if (fit.Parts[^1].Spatial is { Correlogram: var fitted })
        {
            double[] distances = Arrays.Tabulate(101, k => k * fit.Residuals.Reach / 100);
            panel.Line(
                distances.Select(distance => new DataPoint(distance, 1 - fitted.At(distance))),
                Palette.Ink,
                1.2,
                Say("Fitted correlation")
            );
        }

        return new(
            "variogram",
            Say("Variogram of the residuals, before and after"),
            Say(
                "Half the mean squared difference between two records of one year. It is level at 1 if they are independent, and lower at short distances if neighbours are alike."
            ),
            [panel]
        );
    }

    private static Panel[] Of(CpueFit fit, Part part)
    {
        Residuals residuals = part.Residuals;
        double[] sorted = [.. residuals.Decorrelated.Order()];
        int count = sorted.Length;
        DataPoint[] ranked =
        [
            .. Ordering
                .Thinned(count, 300)
                .Union(Enumerable.Range(0, Math.Min(count, 40)).SelectMany(rank => new[] { rank, count - 1 - rank }))
                .Select(rank => new DataPoint(Special.NormalQuantile((rank + 0.5) / count), sorted[rank])),
        ];
        double end = Special.NormalQuantile((count - 0.5) / count);
        (int Year, double[] Quantiles)[] years =
        [
            .. residuals
                .Decorrelated.Zip(part.Design.YearOf)
                .GroupBy(pair => pair.Second, pair => pair.First)
                .Select(year => (year.Key, Ordering.Quantiles([.. year], 0.025, 0.25, 0.5, 0.75, 0.975))),
        ];

        // A separated level's predictor is all but infinite.
        double least = residuals.Predictors.Max() - 15;
        DataPoint[] fitted =
        [
            .. Ordering.Thinned(count, MostPoints).Select(i => new DataPoint(Fitted(i), residuals.Values[i])),
        ];
        return
        [
            new Panel(
                part.IsPresence ? Say("Chance of a catch") : Say("Linear predictor"),
                Say("Residual"),
                IndexFigures.Titled(part, Say("Against the fit"))
            )
                .Points(fitted, Palette.Blue.Faded(0.35), 1.6)
                .Line(
                    [new(fitted.Min(point => point.X), 0), new(fitted.Max(point => point.X), 0)],
                    Palette.Ink,
                    1,
                    dashed: true
                ),
            new Panel(Say("Normal quantile"), Say("Residual"), IndexFigures.Titled(part, "Q-Q"))
                .Points(ranked, Palette.Blue.Faded(0.6), 1.6)
                .Line([new(-end, -end), new(end, end)], Palette.Ink, 1, dashed: true),
            IndexFigures
                .ByYear(fit, Say("Residual"), IndexFigures.Titled(part, Say("By year")))
                .ErrorBars(
                    years.Select(year => ((double)year.Year, year.Quantiles[0], year.Quantiles[4])),
                    Palette.Grey
                )
                .Bars(
                    years.Select(year => ((double)year.Year, year.Quantiles[1], year.Quantiles[3])),
                    Palette.Blue.Faded(0.45)
                )
                .Points(years.Select(year => new DataPoint(year.Year, year.Quantiles[2])), Palette.Ink, 1.6)
                .Level(0),
        ];

        double Fitted(int i) =>
            part.IsPresence ? part.MeanOf(residuals.Predictors[i]) : Math.Max(least, residuals.Predictors[i]);
    }
}

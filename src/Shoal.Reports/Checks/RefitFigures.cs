using OxyPlot;
using Shoal.Checks;
using Shoal.Numerics.Statistics;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Production.Results;
using Shoal.Reports.Drawing;
using Shoal.Reports.Production;
using static Shoal.Wording;

namespace Shoal.Reports.Checks;

/// <summary>The fit beside what the model gives with less data, with none, or with simulated data.</summary>
internal static class RefitFigures
{
    /// <summary>Years shown before the deepest peel.</summary>
    private const int Lead = 15;

    public static Figure Peels(CheckResults results)
    {
        (IFittedModel fit, Retrospective retrospective) = (results.Model, results.Retrospective);
        int first = Math.Max(fit.Years[0].Year, retrospective.Peels[^1].LastYear - Lead);
        return new Figure(
            "retrospective",
            Say("Retrospective peels"),
            Say(
                $"Black is the full fit, within its {StatusSummary.IntervalName(fit.Level)}. Each peel ends at a dot in its last year of observations, and its forecast of the next is dashed. Dots that all lie on one side show a bias."
            ),
            [.. retrospective.Compared.Select(Of)],
            Columns: 2,
            PanelHeight: 260
        )
        {
            Key = PeelKey(retrospective),
        };

        Panel Of(string quantity, int place)
        {
            Panel panel = Panel
                .ByYear(
                    first,
                    retrospective.LastYear,
                    Labels.Yearly(quantity, fit.Unit),
                    Say($"Mohn's rho {results.Checks[$"mohn_rho_{quantity}"].Shown}")
                )
                .WithLeftMargin(place % 2 == 0 ? 84 : 58)
                .FromZero()
                .Estimates(
                    [.. fit.Years.Over(quantity).Where(row => row.Year >= first && row.Year <= retrospective.LastYear)],
                    Palette.Ink,
                    opacity: 0.1
                );
            foreach ((int i, Peel peel) in retrospective.Peels.Index())
            {
                DataPoint[] line = [.. Medians(peel.Years.Over(quantity).Where(row => row.Year >= first))];
                panel
                    .Line(line[..^1], Palette.Line(i), 1.4)
                    .Line(line[^2..], Palette.Line(i), 1.2, dashed: true)
                    .Points([line[^2]], Palette.Line(i), 3.2);
            }

            return panel;
        }
    }

    public static IEnumerable<Figure> Hindcasts(CheckResults results)
    {
        Retrospective retrospective = results.Retrospective;
        int first = retrospective.Peels[^1].LastYear - 4;
        return Figure
            .Tiled(
                "hindcasts",
                Say("Hindcasts"),
                Say(
                    "Black points are observations. Each coloured stroke runs from a peel's fit in its last year to a dot at its prediction of the next observation, which it has not seen."
                ),
                [.. results.Hindcasts.All.Where(hindcast => hindcast.Predictions.Length > 0).Select(Of)]
            )
            .Select(figure => figure with { Key = PeelKey(retrospective) });

        Panel Of(Hindcast hindcast)
        {
            string name = hindcast.Index.Name;
            Panel panel = Panel
                .ByYear(first, retrospective.LastYear, Say("Index"), Say($"{Panel.Literal(name)}: MASE {results.Checks[$"mase[{name}]"].Shown}"))
                .Line(
                    hindcast
                        .Index.ObservedYears.Where(year => year >= first && year <= retrospective.LastYear)
                        .Select(year => new DataPoint(year, hindcast.Index[year])),
                    Palette.Ink,
                    0.8,
                    marker: MarkerType.Circle
                );
            foreach (
                (int i, Peel peel) in retrospective
                    .Peels.Index()
                    .Where(entry => hindcast.Predictions.Any(prediction => prediction.Year == entry.Item.LastYear + 1))
            )
            {
                DataPoint next = new(peel.LastYear + 1, peel.Predictions[name].Next);
                panel.Line([new(peel.LastYear, peel.Predictions[name].Last), next], Palette.Line(i), 1.6).Points([next], Palette.Line(i), 4);
            }

            return panel;
        }
    }

    public static Figure Dropped(CheckResults results)
    {
        (IFittedModel fit, IReadOnlyList<Dropped> all) = (results.Model, results.Dropped.Fits);
        bool named = all.Count <= Palette.Distinct;
        return new Figure(
            "dropped-indices",
            Say("Status without each index"),
            Say($"Black is the fit to all the data, within its {StatusSummary.IntervalName(fit.Level)}. Each other line leaves out one index."),
            [.. new[] { QuantityNames.BOverBmsy, QuantityNames.FOverFmsy }.Select(Of)],
            Columns: 2,
            PanelHeight: 290
        )
        {
            Key = named ? new(all.Select((dropped, i) => (Say($"Without {dropped.Index}"), Palette.Line(i)))) : null,
        };

        Panel Of(string quantity) =>
            all.Index()
                .Aggregate(
                    Panel
                        .ByYear(fit.Years[0].Year, fit.Years.Over(quantity)[^1].Year, Labels.Yearly(quantity, null))
                        .FromZero()
                        .Level(1)
                        .Estimates(fit.Years.Over(quantity), Palette.Ink, opacity: 0.1),
                    (panel, dropped) =>
                        panel.Line(Medians(dropped.Item.Years.Over(quantity)), named ? Palette.Line(dropped.Index) : Palette.Blue.Faded(0.4), 1.3)
                );
    }

    public static Figure PriorPredictive(ProductionCheckResults results)
    {
        (ProductionFit fit, IReadOnlyList<YearEstimate> survivors) = (results.Fit, results.PriorPredictive.Survivors);
        Panel panel = fit.ByYear("B/K").FromZero().WithLegend();
        panel.Y.Maximum = Math.Min(3, 1.1 * Math.Max(1, survivors.Concat(fit.Over(QuantityNames.BOverK)).Max(row => row.Upper)));
        foreach (double[] path in results.PriorPredictive.Examples)
        {
            panel.Line(
                path.Select((depletion, t) => new DataPoint(fit.Model.Data.FirstYear + t, Math.Min(depletion, 100))),
                Palette.Grey.Faded(0.45),
                0.6
            );
        }

        (survivors.Count > 0 ? panel.Estimates(survivors, Palette.Orange, Say("Prior, where the stock survives")) : panel).Estimates(
            fit.Over(QuantityNames.BOverK),
            Palette.Blue,
            Say("Posterior")
        );
        return new Figure(
            "prior-predictive",
            Say("Prior predictive trajectories"),
            Say(
                $"Grey lines are histories drawn from the parameters' priors and the catches alone. The stock survives in {Percent(results.PriorPredictive.Check.Value)} of such histories. Bands are {fit.Interval()}s."
            ),
            [panel],
            PanelHeight: 360
        );
    }

    public static Figure SelfTest(SelfTest test)
    {
        var panel = new Panel(null, Say("Relative error, %"));
        (panel.X.Minimum, panel.X.Maximum) = (-0.5, test.Recoveries.Count - 0.5);
        panel.WithNames([.. test.Recoveries.Select(recovery => QuantityNames.Label(recovery.Quantity))]).Level(0);
        foreach ((int x, Recovery recovery) in test.Recoveries.Index())
        {
            panel
                .Points(
                    Ordering
                        .Thinned(recovery.Errors.Length, 500)
                        .Select(i => new DataPoint(x + (0.44 * ((i * 0.618 % 1) - 0.5)), 100 * recovery.Errors[i])),
                    Palette.Blue.Faded(0.45),
                    2.4
                )
                .Strokes([(new(x - 0.32, 100 * recovery.Bias), new(x + 0.32, 100 * recovery.Bias))], Palette.Red, 2.5);
        }

        return new Figure(
            "self-test",
            Say("Self-test"),
            Say(
                "Each point is a refit's estimate against the truth from which its data were simulated. Red bars are the medians, which should be near zero."
            ),
            [panel]
        );
    }

    private static IEnumerable<DataPoint> Medians(IEnumerable<YearEstimate> years) => years.Select(row => new DataPoint(row.Year, row.Estimate));

    private static Key PeelKey(Retrospective retrospective) =>
        new(retrospective.Peels.Take(Palette.Distinct).Select((peel, i) => (Say($"Data to {Plain(peel.LastYear)}"), Palette.Line(i))));
}

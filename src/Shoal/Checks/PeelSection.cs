namespace Shoal.Checks;

/// <summary>The fit beside its peels, and their predictions of the indices.</summary>
internal sealed class PeelSection(IRefittable fit, Retrospective retrospective, CheckResults results)
{
    /// <summary>Years shown before the deepest peel.</summary>
    private const int EarlierYears = 15;

    public Section Section =>
        new(
            "retrospective",
            Say("Peels and hindcasts"),
            Peels(),
            Errors(),
            new Note(
                Say(
                    "Each peel's estimate for its last year over the full fit's, less 1. Mohn's rho is the mean of a column."
                )
            ),
            Hindcasts()
        );

    private Legend PeelLegend =>
        Legend.OfLines(retrospective.Peels.Take(Palette.Distinct).Select(peel => Say($"Data to {peel.LastYear}")));

    private Message ValueOf(string check) => results.Checks[check].Cell.Shown;

    private Panel ByYear(int first, Message label, Message title) =>
        Panel.ByYear(first, retrospective.LastYear, label, title);

    private bool IsShown(double year, int first) => year >= first && year <= retrospective.LastYear;

    private Table Errors()
    {
        string[] quantities = [.. retrospective.Compared, QuantityNames.Msy];
        return new(
            "peel_errors",
            [Say("Data to"), .. quantities.Select(QuantityNames.Label), ""],
            from peel in retrospective.Peels
            let errors = quantities.Select(quantity => Cell.Decimals(retrospective.RelativeError(peel, quantity, 0), 3))
            select (Cell[])[peel.LastYear, .. errors, peel.Converged ? "" : Say("not converged")]
        );
    }

    private Chart Peels()
    {
        int first = Math.Max(fit.Years[0].Year, retrospective.Peels[^1].LastYear - EarlierYears);
        return new Chart(
            "retrospective",
            Say("Retrospective peels"),
            Say(
                $"Black is the full fit, within its {IntervalName(fit.Level)}. Each peel ends at a dot in its last year of observations, and its forecast of the next is dashed. Dots that all lie on one side show a bias."
            ),
            [.. retrospective.Compared.Select(Of)],
            Columns: 2,
            PanelHeight: 260
        )
        {
            Legend = PeelLegend,
        };

        Panel Of(string quantity, int place)
        {
            Panel panel = ByYear(
                    first,
                    Labels.Yearly(quantity, fit.Model.Unit),
                    Say($"Mohn's rho {ValueOf($"mohn_rho_{quantity}")}")
                )
                .WithLeftMargin(place % 2 == 0 ? 84 : 58)
                .FromZero()
                .Estimates(
                    [.. fit.PeelYears.Over(quantity).Where(row => IsShown(row.Year, first))],
                    Palette.Ink,
                    opacity: 0.1
                );
            foreach ((int i, Peel peel) in retrospective.Peels.Index())
            {
                DataPoint[] line = [.. peel.Years.Over(quantity).Where(row => row.Year >= first).Points()];
                panel
                    .Line(line[..^1], Palette.Line(i), 1.4)
                    .Line(line[^2..], Palette.Line(i), 1.2, dashed: true)
                    .Points([line[^2]], Palette.Line(i), 3.2);
            }

            return panel;
        }
    }

    private Chart Hindcasts()
    {
        int first = retrospective.Peels[^1].LastYear - 4;
        return Chart.Tiled(
            "hindcasts",
            Say("Hindcasts"),
            Say(
                "Black points are observations. Each coloured stroke runs from a peel's fit in its last year to a dot at its prediction of the next observation, which it has not seen."
            ),
            [.. retrospective.Hindcasts.All.Where(hindcast => hindcast.Predictions.Length > 0).Select(Of)]
        ) with
        {
            Legend = PeelLegend,
        };

        Panel Of(Hindcast hindcast)
        {
            string name = hindcast.Index;
            double last = Math.Max(retrospective.LastYear, hindcast.Predictions[^1].Observed.X);
            Panel panel = Panel
                .ByYear(first, last, Say("Index"), Say($"{name}: MASE {ValueOf($"mase[{name}]")}"))
                .Line(
                    fit.Years.Over(QuantityNames.Observed, name)
                        .Points()
                        .Where(point => point.X >= first && point.X <= last),
                    Palette.Ink,
                    0.8,
                    marker: Marker.Circle
                );
            foreach (Prediction one in hindcast.Predictions.Reverse())
            {
                DataPoint next = new(one.Observed.X, one.Value);
                panel.Line([one.From, next], Palette.Line(one.Peel), 1.6).Points([next], Palette.Line(one.Peel), 4);
            }

            return panel;
        }
    }
}

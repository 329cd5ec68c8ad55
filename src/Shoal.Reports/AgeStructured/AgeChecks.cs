using OxyPlot;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.Production.Results;
using Shoal.Reports.Checks;
using Shoal.Reports.Drawing;
using Shoal.Reports.Pages;
using Shoal.Reports.Production;
using static Shoal.Wording;

namespace Shoal.Reports.AgeStructured;

/// <summary>The report of a checked age-structured fit, with its restarts, its profiles and the checks of its ages.</summary>
internal static class AgeChecks
{
    /// <summary>A profile is cut off at this height, so that its floor can be seen.</summary>
    private const double Tallest = 20;

    public static Html Of(AgeCheckResults results, Gallery gallery)
    {
        var page = new AgePage(results.Fit, gallery);
        return CheckPage.Of(
            results,
            gallery,
            page.Title,
            Say($"Checks of an age-structured model: {page.Size}"),
            page.Opening(),
            () => Sections(results, gallery),
            page.Sections
        );
    }

    private static IEnumerable<Section> Sections(AgeCheckResults results, Gallery gallery)
    {
        if (results.Ages.Residuals.Length > 0)
        {
            Dictionary<Shoal.AgeStructured.Results.Composition, double[][]> residuals = results.Ages.Residuals.ToDictionary();
            yield return new(
                "age-checks",
                Say("Ages and their weights"),
                gallery.Show([
                    .. CompositionFigures.Residuals(
                        "ages-one-step-ahead",
                        Say("One-step-ahead residuals of the ages"),
                        [.. residuals.Keys],
                        (one, y, a) => residuals[one][y][a]
                    ),
                    Reweighted(results),
                ])
            );
        }

        yield return new(
            "profiles",
            Say("Profiles and restarts"),
            gallery.Show([Profiles(results.Profiles), .. results.Optimum.Restarts.Length == 0 ? [] : new[] { Restarts(results) }])
        );
    }

    private static Figure Reweighted(AgeCheckResults results)
    {
        Reweighted[] refits = [.. results.Ages.Refits.Where(refit => refit.Fit.Converged)];
        return new(
            "reweighting",
            Say("The fit under other weights"),
            Say("Black is the fit as given. Each other line has every sample size multiplied once as that method suggests."),
            [.. new[] { AgeNames.Ssb, AgeNames.FReport }.Select(Of)],
            Columns: 2,
            PanelHeight: 270
        )
        {
            Key = new(refits.Select((refit, k) => (refit.Method, Palette.Line(k)))),
        };

        Panel Of(string name) =>
            refits
                .Index()
                .Aggregate(
                    results
                        .Fit.Model.ByYear(Labels.Yearly(name, results.Model.Unit))
                        .FromZero()
                        .Estimates(results.Model.Years.Over(name), Palette.Ink, opacity: 0.1),
                    (panel, refit) =>
                        panel.Line(
                            refit.Item.Fit.Years.Over(name).Select(row => new DataPoint(row.Year, row.Estimate)),
                            Palette.Line(refit.Index),
                            1.4
                        )
                );
    }

    private static Figure Profiles(LikelihoodProfile[] all)
    {
        LikelihoodProfile[] profiles = [.. all.Where(profile => profile.Points.Length > 1)];
        string[] names =
        [
            .. profiles
                .SelectMany(profile => profile.Components)
                .GroupBy(part => part.Component)
                .OrderByDescending(group => group.Max(part => part.Excess.Max()))
                .Take(Palette.Distinct)
                .Select(group => group.Key),
        ];
        return new(
            "profiles",
            Say("Likelihood profiles"),
            Say(
                $"The objective with one thing held and all else estimated again: the total in black, and each component above its own least. Values whose total is under the dashed level of {Plain(LikelihoodProfile.Support)} are supported. Components that fall in opposite directions are in conflict."
            ),
            [.. profiles.Select(Of)],
            Columns: Math.Max(1, profiles.Length),
            PanelHeight: 290
        )
        {
            Key = new(names.Select((name, k) => (AgePage.Component(name), Palette.Line(k))).Prepend((Say("total"), Palette.Ink))),
        };

        Panel Of(LikelihoodProfile profile)
        {
            double least = profile.Points.Min(point => point.Total);
            var panel = new Panel(
                profile.Name == LikelihoodProfile.Mortality ? Say("Multiple of M") : QuantityNames.Label(profile.Name),
                Say("Excess")
            );
            double top = Math.Clamp(profile.Points.Max(point => point.Total) - least, 3, Tallest),
                pad = 0.03 * (profile.Points[^1].Value - profile.Points[0].Value);
            (panel.X.Minimum, panel.X.Maximum, panel.Y.Minimum, panel.Y.Maximum) = (
                profile.Points[0].Value - pad,
                profile.Points[^1].Value + pad,
                -0.03 * top,
                1.05 * top
            );
            foreach ((string name, double[] excess) in profile.Components.Where(part => names.Contains(part.Component)))
            {
                panel.Line(
                    profile.Points.Zip(excess, (point, value) => new DataPoint(point.Value, value)),
                    Palette.Line(Array.IndexOf(names, name)),
                    1.3
                );
            }

            return panel
                .Level(LikelihoodProfile.Support)
                .Line(
                    profile.Points.Select(point => new DataPoint(point.Value, point.Total - least)),
                    Palette.Ink,
                    2.2,
                    marker: MarkerType.Circle,
                    markerSize: 2.2
                );
        }
    }

    private static Figure Restarts(AgeCheckResults results)
    {
        Restart[] all = [.. results.Optimum.Restarts.Where(restart => double.IsFinite(restart.Excess)).OrderBy(restart => restart.Excess)];
        return new(
            "jitter",
            Say("Random restarts"),
            Say(
                "Where each restart ended, from the lowest objective to the highest. The dashed levels are the fit's. Grey restarts did not converge."
            ),
            [
                Of(Say("Objective above the fit's"), restart => Math.Round(restart.Excess, 3), 0, 1),
                Of(
                    Labels.InUnit(Say("Last SSB"), results.Model.Unit),
                    restart => restart.LastSsb,
                    results.Fit.Maximum[AgeNames.LastSsb],
                    0.05 * results.Fit.Maximum[AgeNames.LastSsb]
                ),
            ],
            Columns: 2,
            PanelHeight: 230
        );

        Panel Of(string label, Func<Restart, double> value, double fitted, double leastRange)
        {
            var panel = new Panel(Say("Restart"), label);
            (panel.X.Minimum, panel.X.Maximum, panel.X.MinimumMajorStep, panel.Y.MinimumRange) = (0, all.Length + 1, 1, leastRange);
            return all.Index()
                .GroupBy(entry => entry.Item.Converged)
                .Aggregate(panel.Level(fitted), (marked, group) =>
                    marked.Points(
                        group.Select(entry => new DataPoint(entry.Index + 1, value(entry.Item))),
                        group.Key ? Palette.Blue : Palette.Grey,
                        2.6
                    )
                );
        }
    }
}

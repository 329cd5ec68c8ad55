using Shoal.Checks;
using Shoal.Production.Checks;
using Shoal.Reports.Checks;
using Shoal.Reports.Pages;
using static Shoal.Reports.Checks.CheckPage;
using static Shoal.Wording;

namespace Shoal.Reports.Production;

/// <summary>The report of a checked production model, with the checks of its priors and its chains.</summary>
internal static class ProductionChecks
{
    public static Html Of(ProductionCheckResults results, Gallery gallery) =>
        CheckPage.Of(
            results,
            gallery,
            ProductionPage.Title(results.Fit),
            Say($"Checks of a {ProductionPage.Subtitle(results.Fit)}"),
            ProductionPage.Opening(results.Fit, gallery),
            () => [new("prior-checks", Say("Priors"), Html.Of($"{gallery.Show(RefitFigures.PriorPredictive(results))}{Priors(results)}"))],
            () => ProductionPage.Sections(results.Fit, gallery, Convergence(results.Convergence))
        );

    private static Html Priors(ProductionCheckResults results)
    {
        Html table = Page.Table(
            [Say("Prior for"), Say("Conflict, p"), Say("KS: prior, p"), Say("KS: lognormal, p"), Say("Sensitivity"), "B/Bmsy", "F/Fmsy"],
            results.Priors.Effects.Select(effect =>
                new[]
                {
                    effect.Name,
                    PValue(effect.ConflictP),
                    PValue(effect.AgainstPrior.P),
                    PValue(effect.AgainstLogNormal.P),
                    Decimals(effect.Sensitivity, 3),
                    Change(Math.Exp(effect.Biomass.Shift) - 1),
                    Change(Math.Exp(effect.Fishing.Shift) - 1),
                }
            )
        );
        string note = Sentences(
            Say("A small p for conflict means that the data contradict the prior."),
            Say(
                "The Kolmogorov-Smirnov (KS) tests set the thinned posterior against the prior, and against the nearest lognormal; the second says only that it has another shape."
            ),
            Say(
                "Sensitivity is how far the distribution of status moves when the prior is made twice as firm, by power-scaling, and the last columns are the change in status that this would bring."
            )
        );
        return results.Priors.Effects.Count == 0 ? Html.Empty : Html.Of($"{table}{Page.Note(note)}");
    }

    private static Html Convergence(ConvergenceChecks convergence)
    {
        Html table = Page.Table(
            [
                Say("Quantity"),
                "R-hat",
                Say("Bulk ESS"),
                Say("Tail ESS"),
                "Gelman-Rubin",
                Say("Its upper limit"),
                "Geweke z",
                Say("Lag 1"),
                Say("Lag 10"),
                Say("Lag 50"),
            ],
            convergence.Table.Rows.Select(row =>
                row.Select(
                        (cell, i) =>
                            cell.Text
                            ?? Decimals(
                                cell.Number,
                                i is 2 or 3 ? 0
                                    : i < 6 ? 3
                                    : 2
                            )
                    )
                    .ToArray()
            )
        );
        return Html.Of(
            $"{table}{Page.Note(Say("Geweke's z is that of the chain where it is largest. The last columns are autocorrelations, averaged over the chains."))}"
        );
    }
}

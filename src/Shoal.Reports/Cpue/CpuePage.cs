using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Reports.Pages;
using static Shoal.Wording;

namespace Shoal.Reports.Cpue;

/// <summary>The report of a CPUE model: what it says, and in what order.</summary>
internal static class CpuePage
{
    public static Html Of(CpueFit fit, Gallery gallery)
    {
        Html opening = Html.Of(
            $"""
            <p class="status{(fit.Converged ? "" : " failed")}" id="status">{CpueSummary.Sentence(fit)}</p>
            {Page.Warnings(fit.Warnings)}
            """
        );
        Section?[] sections =
        [
            new(
                "index",
                Say("The index"),
                Html.Of(
                    $"{gallery.Show(IndexFigures.Index(fit))}{Table(CpueSummary.Years(fit))}{Page.Note(Say($"The index is {fit.Problem.Domain.Description}. Its CV is the standard error of its logarithm."))}"
                )
            ),
            fit.Diagnostics.Effects.Length == 0 ? null : new("effects", Say("Effects"), gallery.Show(EffectFigures.Of(fit))),
            new(
                "influence",
                Say("Influence and steps"),
                Html.Of($"{gallery.Show(IndexFigures.Influence(fit))}{gallery.Show(IndexFigures.Steps(fit))}{Steps(fit)}")
            ),
            new("residuals", Say("Residuals"), gallery.Show(MisfitFigures.Residuals(fit))),
            fit.Problem.Positions is null
                ? null
                : new("space", Say("In space"), Html.Of($"{gallery.Show(Maps.Of(fit))}{Autocorrelation(fit, gallery)}")),
            new("parameters", Say("Parameters"), Parameters(fit)),
            new("settings", Say("Model and records"), Settings(fit)),
        ];
        return Page.Of(
            fit.Model.Title ?? Say("CPUE standardisation"),
            Say($"A {fit.Problem.Family} model of {Count(fit.Problem.Rows.Length, "record")}, {Spans(fit.Problem.Years)}"),
            opening,
            [.. sections.OfType<Section>()]
        );
    }

    private static Html Table(string[][] rows) => Page.Table(rows[0], rows[1..]);

    private static Html Steps(CpueFit fit)
    {
        Step[] steps = fit.Diagnostics.Steps;
        Html table = Page.Table(
            [Say("Step"), "AIC", Say("Change"), Say("Influence")],
            steps.Select(
                (step, i) =>
                    new[]
                    {
                        step.Added,
                        Decimals(step.Aic, 1),
                        i == 0 ? "" : Decimals(step.Aic - steps[i - 1].Aic, 1),
                        Commas(
                            fit.Diagnostics.Influences.Where(term => step.Added == $"+ {term.Term}")
                                .Select(term => term.Part.IsPresence ? Say($"{Percent(term.Overall)} (presence)") : Percent(term.Overall))
                        ),
                    }
            )
        );
        return Html.Of(
            $"{table}{Page.Note(Sentences(Say("A term earns its place if the AIC falls. Its influence is the typical size of its yearly ones in the whole model."), fit.Model.Reml ? Say("REML cannot compare terms, so there is no AIC here.") : null))}"
        );
    }

    private static Html Autocorrelation(CpueFit fit, Gallery gallery) =>
        fit.Residuals.Stages.Length == 0
            ? Page.Note(Say("There are too few positions to measure how alike nearby residuals are."))
            : Html.Of(
                $"""
                {gallery.Show(MisfitFigures.Variogram(fit))}
                {Page.Table(
                    [Say("Residuals from"), "Moran's I", Say("If independent"), "p"],
                    fit.Residuals.Stages.Select(stage => new[] { Say(stage.Label), Decimals(stage.Moran.I, 3), $"{Decimals(stage.Moran.Expected, 3)} ± {Decimals(stage.Moran.Sd, 3)}", PValue(stage.Moran.P) })
                )}
                {Page.Note(Say($"Moran's I is the correlation of each residual with its {Plain(Numerics.Spatial.SpatialPattern.Neighbours)} nearest neighbours in the same year. It should fall to near zero."))}
                """
            );

    private static Html Parameters(CpueFit fit) =>
        Html.Of(
            $"""
            {Table(CpueSummary.Spreads(fit))}
            {Page.Note(Sentences(CpueSummary.Criterion(fit), CpueSummary.Approximation(fit)))}
            {fit.Parts.Reverse().Select(part =>
                Html.Of(
                    $"<details><summary>{IndexFigures.Titled(part, Count(part.Design.Matrix.Width, "coefficient"))}</summary>{Coefficients(part)}</details>"
                )
            )}
            """
        );

    private static Html Coefficients(Part part) =>
        Page.Table(
            [Say("Term"), Say("Estimate"), Say("SE")],
            part.Reported()
                .Select(entry =>
                    new[] { entry.Name, double.IsNaN(entry.Value.Value) ? Say("aliased") : Number(entry.Value.Value), Number(entry.Value.Se) }
                )
        );

    private static Html Settings(CpueFit fit) =>
        Html.Of(
            $"""
            {Page.Table([Say("Setting"), Say("Value")], CpueSummary.Settings(fit.Problem), numeric: false)}
            {(
                fit.Excluded.Count == 0
                    ? Html.Empty
                    : Page.Table([Say("Left out because"), Say("Records")], fit.Excluded.Select(cause => new[] { cause.Key, Decimals(cause.Value, 0) }))
            )}
            {fit.Problem.Notes.Select(Page.Note)}
            {Page.Note(Say($"Made by Shoal {Product.Version}. The file model.toml has every setting, and excluded.csv each record that was left out."))}
            """
        );
}

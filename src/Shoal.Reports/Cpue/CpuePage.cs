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
                "The index",
                Html.Of(
                    $"{gallery.Show(IndexFigures.Index(fit))}{Table(CpueSummary.Years(fit))}{Page.Note($"The index is {fit.Problem.Domain.Description}. Its CV is the standard error of its logarithm.")}"
                )
            ),
            fit.Diagnostics.Effects.Length == 0 ? null : new("effects", "Effects", gallery.Show(EffectFigures.Of(fit))),
            new(
                "influence",
                "Influence and steps",
                Html.Of($"{gallery.Show(IndexFigures.Influence(fit))}{gallery.Show(IndexFigures.Steps(fit))}{Steps(fit)}")
            ),
            new("residuals", "Residuals", gallery.Show(MisfitFigures.Residuals(fit))),
            fit.Problem.Positions is null ? null : new("space", "In space", Html.Of($"{gallery.Show(Maps.Of(fit))}{Autocorrelation(fit, gallery)}")),
            new("parameters", "Parameters", Parameters(fit)),
            new("settings", "Model and records", Settings(fit)),
        ];
        return Page.Of(
            fit.Model.Title ?? "CPUE standardisation",
            $"A {fit.Problem.Family} model of {Count(fit.Problem.Rows.Length, "record")}, {Spans(fit.Problem.Years)}",
            opening,
            [.. sections.OfType<Section>()]
        );
    }

    private static Html Table(string[][] rows) => Page.Table(rows[0], rows[1..]);

    private static Html Steps(CpueFit fit)
    {
        Step[] steps = fit.Diagnostics.Steps;
        Html table = Page.Table(
            ["Step", "AIC", "Change", "Influence"],
            steps.Select(
                (step, i) =>
                    new[]
                    {
                        step.Added,
                        Decimals(step.Aic, 1),
                        i == 0 ? "" : Decimals(step.Aic - steps[i - 1].Aic, 1),
                        string.Join(
                            ", ",
                            fit.Diagnostics.Influences.Where(term => step.Added == $"+ {term.Term}")
                                .Select(term => Percent(term.Overall) + (term.Part.IsPresence ? " (presence)" : ""))
                        ),
                    }
            )
        );
        return Html.Of(
            $"{table}{Page.Note("A term earns its place if the AIC falls. Its influence is the typical size of its yearly ones in the whole model." + (fit.Model.Reml ? " REML cannot compare terms, so there is no AIC here." : ""))}"
        );
    }

    private static Html Autocorrelation(CpueFit fit, Gallery gallery) =>
        fit.Residuals.Stages.Length == 0
            ? Page.Note("There are too few positions to measure how alike nearby residuals are.")
            : Html.Of(
                $"""
                {gallery.Show(MisfitFigures.Variogram(fit))}
                {Page.Table(
                    ["Residuals from", "Moran's I", "If independent", "p"],
                    fit.Residuals.Stages.Select(stage => new[] { stage.Label, Decimals(stage.Moran.I, 3), $"{Decimals(stage.Moran.Expected, 3)} ± {Decimals(stage.Moran.Sd, 3)}", PValue(stage.Moran.P) })
                )}
                {Page.Note($"Moran's I is the correlation of each residual with its {Plain(Numerics.Spatial.SpatialPattern.Neighbours)} nearest neighbours in the same year. It should fall to near zero.")}
                """
            );

    private static Html Parameters(CpueFit fit) =>
        Html.Of(
            $"""
            {Table(CpueSummary.Spreads(fit))}
            {Page.Note($"{CpueSummary.Criterion(fit)} {CpueSummary.Approximation(fit)}")}
            {fit.Parts.Reverse().Select(part =>
                Html.Of(
                    $"<details><summary>{IndexFigures.Titled(part, Count(part.Design.Matrix.Width, "coefficient"))}</summary>{Coefficients(part)}</details>"
                )
            )}
            """
        );

    private static Html Coefficients(Part part) =>
        Page.Table(
            ["Term", "Estimate", "SE"],
            part.Reported()
                .Select(entry =>
                    new[] { entry.Name, double.IsNaN(entry.Value.Value) ? "aliased" : Number(entry.Value.Value), Number(entry.Value.Se) }
                )
        );

    private static Html Settings(CpueFit fit) =>
        Html.Of(
            $"""
            {Page.Table(["Setting", "Value"], CpueSummary.Settings(fit.Problem), numeric: false)}
            {(
                fit.Excluded.Count == 0
                    ? Html.Empty
                    : Page.Table(["Left out because", "Records"], fit.Excluded.Select(cause => new[] { cause.Key, Decimals(cause.Value, 0) }))
            )}
            {fit.Problem.Notes.Select(Page.Note)}
            {Page.Note($"Made by Shoal {Product.Version}. The file model.toml has every setting, and excluded.csv each record that was left out.")}
            """
        );
}

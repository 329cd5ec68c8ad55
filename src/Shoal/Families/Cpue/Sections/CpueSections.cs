using Shoal.Cpue.Results;

namespace Shoal.Cpue.Sections;

/// <summary>The sections of a CPUE model's report.</summary>
internal static class CpueSections
{
    public static Section?[] Of(CpueFit fit) =>
        [
            new(
                "index",
                Say("The index"),
                IndexFigures.Index(fit),
                CpueSummary.Years(fit),
                new Note(
                    Say(
                        $"The index is {fit.Problem.Domain.Description}. Its CV is the standard error of its logarithm."
                    )
                )
            ),
            fit.Effects.Length == 0 ? null : new("effects", Say("Effects"), EffectFigures.Of(fit)),
            new(
                "influence",
                Say("Influence and steps"),
                [IndexFigures.Influence(fit), IndexFigures.Steps(fit), .. Steps(fit)]
            ),
            new("residuals", Say("Residuals"), MisfitFigures.Residuals(fit)),
            fit.Problem.Positions is null
                ? null
                : new("space", Say("In space"), [.. Maps.Of(fit, fit.Problem.Positions), .. Autocorrelation(fit)]),
            new(
                "parameters",
                Say("Parameters"),
                [
                    CpueSummary.Spreads(fit),
                    new Note(Sentences(CpueSummary.Criterion(fit), CpueSummary.Approximation(fit))),
                    .. fit.Parts.Reverse().Select(Coefficients),
                ]
            ),
            new(
                "settings",
                Say("Model and records"),
                [.. Excluded(fit), .. fit.Problem.Notes.Select(note => new Note(note))]
            ),
        ];

    private static Block[] Steps(CpueFit fit)
    {
        Step[] steps = fit.Steps;
        Message note = Sentences(
            Say(
                "A term earns its place if the AIC falls. Its influence is the typical size of its yearly ones in the whole model."
            ),
            fit.Model.Reml ? Say("REML cannot compare terms, so there is no AIC here.") : null
        );
        return
        [
            new Table("steps", [Say("Step"), "AIC", Say("Change"), Say("Influence")], steps.Select(Row)),
            new Note(note),
        ];

        Cell[] Row(Step step, int i) =>
            [
                step.Added,
                Cell.Decimals(step.Aic, 1),
                i == 0 ? "" : Cell.Decimals(step.Aic - steps[i - 1].Aic, 1),
                Commas(
                    from term in fit.Influences
                    where i > 0 && step.Terms.SequenceEqual([term.Term])
                    select term.Part.IsPresence ? Say($"{Percent(term.Overall)} (presence)") : Percent(term.Overall)
                ),
            ];
    }

    private static Block[] Autocorrelation(CpueFit fit) =>
        fit.Residuals.Stages.Length == 0
            ? [new Note(Say("There are too few positions to measure how alike nearby residuals are."))]
            :
            [
                MisfitFigures.Variogram(fit),
                new Table(
                    "moran",
                    [Say("Residuals from"), "Moran's I", Say("If independent"), "p"],
                    from stage in fit.Residuals.Stages
                    let expected = Cell.Decimals(stage.Moran.Expected, 3) with
                    {
                        Aside = $"± {Decimals(stage.Moran.Sd, 3)}",
                    }
                    select new[] { stage.Label, Cell.Decimals(stage.Moran.I, 3), expected, Cell.PValue(stage.Moran.P) }
                ),
                new Note(
                    Say(
                        $"Moran's I is the correlation of each residual with its {Numerics.Spatial.SpatialPattern.Neighbours} nearest neighbours in the same year. It should fall to near zero."
                    )
                ),
            ];

    private static Folded Coefficients(Part part) =>
        new(
            IndexFigures.Titled(part, Count(part.Design.Matrix.Width, "coefficient")),
            new Table(
                "coefficients",
                [Say("Term"), Say("Estimate"), Say("SE")],
                part.Reported()
                    .Select(entry =>
                        new Cell[]
                        {
                            entry.Name,
                            double.IsNaN(entry.Value.Value) ? Say("aliased") : entry.Value.Value,
                            entry.Value.Se,
                        }
                    )
            )
        );

    private static Block[] Excluded(CpueFit fit) =>
        fit.Excluded.Count == 0
            ? []
            :
            [
                new Table(
                    "excluded_counts",
                    [Say("Left out because"), Say("Records")],
                    fit.ExcludedByCause.Select(cause => new[] { cause.Key, Cell.Decimals(cause.Value, 0) })
                ),
                new Note(Say("The file excluded.csv has each record that was left out.")),
            ];
}

using Shoal.Advice;
using Shoal.Checks;

namespace Shoal.Fits;

/// <summary>A paper's methods, written from what was done: the family's model, and then the parts that all families share.</summary>
internal static class MethodsChapter
{
    public static Block?[] OfFit(IFit fit) =>
        [
            new Subsection(Say("The model"), [.. fit.Methods()]),
            new Subsection(Say("Priors and settings"), SettingsSection.TableOf(fit.Model)),
            new Subsection(
                Say("Estimation"),
                Estimation(fit),
                new Paragraph(
                    Say($"The work was done with Shoal {Product.Version} and the seed {fit.Model.Common.Seed}.")
                )
            ),
            fit is IHasStatus stock
                ? new Subsection(Say("Reference points"), new Paragraph(Status(stock.Points)))
                : null,
        ];

    public static Subsection OfChecks(CheckResults checks)
    {
        int peels = checks.Outcomes.OfType<Retrospective>().Sum(retrospective => retrospective.Peels.Count);
        int refits = checks.Outcomes.OfType<SelfTest>().Sum(test => test.Replicates);
        return new(
            Say("Diagnostics"),
            new Paragraph(
                Say(
                    $"The diagnostics follow the usual practice ({Source.Diagnostics}). The residuals of each index were tested for runs, and their root mean square error (RMSE) was measured. The table of checks gives every statistic with its limit."
                )
            )
            {
                Cites = [Source.Diagnostics],
            },
            peels == 0
                ? null
                : new Paragraph(
                    Say(
                        $"The model was fitted again without the observations of the last 1 to {peels} years. Mohn's rho ({Source.Mohn}) is the mean relative difference between the last estimate X of each of these n fits and that of the full fit for the same year, and it has the usual limits ({Source.RhoLimits})."
                    )
                )
                {
                    Cites = [Source.Mohn, Source.RhoLimits],
                },
            peels == 0 ? null : new Equation(@"ρ = \frac{1}{n} \sum{p}{\frac{X_{T−p,p} − X_{T−p}}{X_{T−p}}}"),
            peels == 0
                ? null
                : new Paragraph(
                    Say(
                        $"The same fits predicted each index a year ahead. The mean absolute scaled error (MASE; {Source.Hindcasts}) is the mean error of those predictions on the log scale, over that of predicting no change. A value below 1 shows skill."
                    )
                )
                {
                    Cites = [Source.Hindcasts],
                },
            refits == 0
                ? null
                : new Paragraph(
                    Say(
                        $"As a self-test, the model was fitted to {Count(refits, "data set")} that were simulated from its own fit."
                    )
                )
        );
    }

    public static Subsection OfProjection(Projection projection) =>
        new(
            Say("Projections"),
            new Paragraph(
                Sentences([
                    Say(
                        $"The stock was projected to {projection.FinalYear} under {Count(projection.Wholes.Count, "policy", "policies")}."
                    ),
                    .. projection.Assumptions.Except([projection.Points.Definition]),
                ])
            )
        );

    private static Paragraph Estimation(IFit fit) =>
        fit.Chains is not { } run
            ? new(
                Sentences(
                    fit.Posterior is null
                        ? Say(
                            $"The estimates are those of greatest likelihood. Standard errors are by the delta method, and each range is a {IntervalName(fit.Level)}."
                        )
                        : Say($"The estimates are posterior medians, and each range is a {IntervalName(fit.Level)}."),
                    fit.Fitting
                )
            )
            : new(
                Sentences(
                    run.Islands > 0
                        ? Say($"The posterior was sampled by sequential Monte Carlo ({Source.Smc}).")
                        : Say($"The posterior was sampled with the No-U-Turn sampler ({Source.Nuts})."),
                    Say(
                        $"Convergence was judged by the rank-normalised R-hat and the effective sample size ({Source.Rhat})."
                    ),
                    fit.Fitting,
                    Say($"The estimates are posterior medians, and each range is a {IntervalName(fit.Level)}.")
                )
            )
            {
                Cites = [run.Islands > 0 ? Source.Smc : Source.Nuts, Source.Rhat],
            };

    private static Message Status(ReferencePoints points) =>
        Sentences(
            points.IsMsy
                ? Say(
                    "The targets are the biomass and the F that give the maximum sustainable yield (MSY), Bmsy and Fmsy."
                )
                : null,
            points.Definition,
            Say(
                $"The stock is called overfished when its biomass is below {points.BLabel}, and subject to overfishing when F is above {points.FLabel}."
            )
        );
}

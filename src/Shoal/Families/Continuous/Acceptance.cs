using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

[assembly: Check<Shoal.Continuous.Acceptance>(order: 15)]

namespace Shoal.Continuous;

/// <summary>The seven points by which ICES accepts a SPiCT assessment, as one verdict. Most follow from other checks.</summary>
internal sealed class Acceptance(ContinuousFit fit) : ICheck
{
    private static readonly CheckKind Kind = new(
        CheckGroup.Plausibility,
        "spict_acceptance",
        Say("Points of SPiCT's acceptance list that are missed"),
        Limit.AtMost(0),
        Say("The fit meets all seven points by which ICES accepts a SPiCT assessment."),
        Say("ICES would ask about: {0}.")
    );

    /// <summary>For each series, the p-values of bias, autocorrelation and normality as SPiCT gives them.</summary>
    private readonly (string Series, double[] P)[] _tests =
    [
        .. from series in fit.OneStepResiduals()
        let residuals = Array.FindAll(series.Value, double.IsFinite)
        select (
            series.Key,
            new[]
            {
                ResidualTests.Bias(residuals),
                ResidualTests.BoxPierce(residuals),
                ResidualTests.ShapiroWilk(residuals),
            }
        ),
    ];

    public IEnumerable<Check> Checks => [Kind.Judge(0)];

    public IEnumerable<Table> Tables =>
        [
            new(
                "spict_residual_tests",
                ["series", "bias", "box_pierce", "shapiro_wilk"],
                _tests.Select(test => (Cell[])[test.Series, .. test.P])
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is ContinuousFit own ? new Acceptance(own) : null;

    /// <summary>It fails only on a point that is clearly missed, since the list itself allows slight misses.</summary>
    public Check Revise(Check check, IReadOnlyList<Check> all)
    {
        (Message Point, Verdict Verdict)[] missed =
            check.Kind == Kind ? Array.FindAll(Points(all), one => one.Verdict > Verdict.Pass) : [];
        return missed is []
            ? check
            : (Kind with { Tolerated = missed.Any(one => one.Verdict == Verdict.Fail) ? null : Limit.Any }).Judge(
                missed.Length,
                subject: Semicolons(missed.Select(one => one.Point))
            );
    }

    public Section Section(CheckResults all) =>
        new(
            "acceptance",
            Say("SPiCT's acceptance list"),
            new Table(
                "acceptance",
                [Say("Point"), Say("Verdict")],
                Points([.. all.Checks.Values])
                    .Select(one =>
                        new Cell[]
                        {
                            one.Point.Capitalised(),
                            (Cell)one.Verdict.Word() with
                            {
                                Style = one.Verdict.Appearance().Style,
                            },
                        }
                    )
            )
            {
                Layout = TableLayout.Words,
            },
            new Subheading(Say("Residuals")),
            new Table(
                "spict_residual_tests",
                [Say("Series"), Say("Bias"), "Box-Pierce", Say("Normality")],
                _tests.Select(test => (Cell[])[test.Series, .. test.P.Select(Cell.PValue)])
            ),
            new Note(
                Say(
                    "These are the p-values that SPiCT prints for the one-step-ahead residuals. One below 0.05 warns, and fails only if chance is an unlikely cause among so many tests."
                )
            )
        );

    private (Message Point, Verdict Verdict)[] Points(IReadOnlyList<Check> all)
    {
        double[] tests = [.. _tests.SelectMany(test => test.P).Where(double.IsFinite).DefaultIfEmpty(1)];
        return
        [
            (Say("convergence"), Worst("converged")),
            (Say("finite standard errors"), Worst("uninformed", "on_bounds")),
            (
                Say("residuals with no bias, autocorrelation or outliers"),
                tests.Min() >= Check.Significance ? Verdict.Pass
                : Tails.LeastOf(tests.Min(), tests.Length) >= 0.01 ? Verdict.Warn
                : Verdict.Fail
            ),
            (
                Say("a consistent retrospective pattern"),
                Worst("mohn_rho_B_Bmsy", "mohn_rho_F_Fmsy", "peels_outside_interval")
            ),
            (
                Say("a production curve that peaks between 0.1 and 0.9 of K"),
                ContinuousWarnings.HasSoundCurve(fit) ? Verdict.Pass : Verdict.Fail
            ),
            (
                Say("intervals of status that span at most tenfold"),
                ContinuousWarnings.Span(fit) <= ContinuousWarnings.WidestSpan ? Verdict.Pass : Verdict.Fail
            ),
            (Say("the same fit from other starting values"), Worst("jitter_better", "jitter_same")),
        ];

        Verdict Worst(params string[] names) =>
            all.Where(check => names.Contains(check.Name)).Max(check => check.Verdict);
    }
}

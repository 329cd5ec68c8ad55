using Shoal.AgeStructured.Results;
using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;

[assembly: Check<Shoal.AgeStructured.Checks.OptimumChecks>(order: 11)]

namespace Shoal.AgeStructured.Checks;

/// <summary>Where one restart ended.</summary>
/// <param name="Excess">Its objective less the fit's.</param>
/// <param name="Converged">Whether its gradient is within the limit.</param>
/// <param name="LastSsb">Its last spawning biomass.</param>
internal sealed record Restart(double Excess, bool Converged, double LastSsb);

/// <summary>Whether the fit is a minimum, and the lowest that random starts can find.</summary>
internal sealed class OptimumChecks : ICheck
{
    private static readonly CheckKind Whole = CheckKind.Converged(Say("The fit is a minimum of the objective."));
    private static readonly CheckKind Gradient = Kind(
        "max_gradient",
        Say("Largest gradient, in millionths"),
        Limit.AtMost(1e6 * Search.GradientLimit),
        Say("The objective is level."),
        Say("The objective still slopes along {0}. Fix that parameter, or give it a penalty."),
        tolerated: Limit.AtMost(1e7 * Search.GradientLimit)
    );
    private static readonly CheckKind Flat = Kind(
        "uninformed",
        Say("Parameters not informed"),
        Limit.AtMost(0),
        Say("The Hessian is positive definite."),
        Say("The Hessian is singular along {0}. Fix one or more, or give them penalties.")
    );
    private static readonly CheckKind Bound = Kind(
        "on_bounds",
        Say("Parameters on a bound"),
        Limit.AtMost(0),
        Say("Every estimate is within its bounds."),
        Say("The standard errors take {0} as known. Fix each at its bound, or change the form of its curve."),
        tolerated: Limit.Any
    );
    private static readonly CheckKind Better = Kind(
        "jitter_better",
        Say("Restarts that end lower"),
        Limit.AtMost(0),
        Say("No random start finds a better optimum."),
        Say("The fit is only a local minimum: {0}. Simplify the model until the restarts agree.")
    );
    private static readonly CheckKind Returned = Kind(
        "jitter_same",
        Say("Share of restarts that return"),
        Limit.AtLeast(0.5),
        Say("Most random starts lead to this fit."),
        Say("Most random starts end at other minima, so a lower one may have been missed. Fix the weakest parameters."),
        tolerated: Limit.AtLeast(0.1)
    );

    private readonly AgeStructuredFit _fit;

    public OptimumChecks(AgeStructuredFit fit, RunOptions options)
    {
        _fit = fit;
        Maximum maximum = fit.Maximum;
        Attempt<Restart>[] attempts = Runner.Run(Say("Restarts"), fit.Model.Jitters, options, (i, _) =>
            RestartOf(maximum, i)
        );
        Restarts = [.. attempts.Select(attempt => attempt.Result ?? new(double.NaN, false, double.NaN))];
        Message none = Say("checks.jitters is 0");
        Restart? best = Restarts.Where(restart => restart.Excess < -Search.Same).MinBy(restart => restart.Excess);
        Checks =
        [
            Whole.Judge(fit.Converged ? 1 : 0, subject: fit.Failures.FirstOrDefault()),
            Gradient.Judge(1e6 * maximum.Best.Slope, subject: Names([maximum.Best.Steepest])),
            Flat.Judge(
                maximum.Delta.IsMaximum ? maximum.Uninformed.Count() : double.NaN,
                Say("the Hessian is not positive definite"),
                Names(maximum.Uninformed)
            ),
            Bound.Judge(maximum.OnBounds.Count(), subject: Names(maximum.OnBounds)),
            Better.Judge(
                Restarts.Length == 0 ? double.NaN : Restarts.Count(restart => restart.Excess < -Search.Same),
                none,
                best is null
                    ? ""
                    : Say($"a restart ends {Number(-best.Excess)} lower, with a last SSB of {Number(best.LastSsb)}")
            ),
            Returned.Judge(
                (double)Restarts.Count(restart => Math.Abs(restart.Excess) <= Search.Same) / Restarts.Length,
                none
            ),
        ];

        Message Names(IEnumerable<int> coordinates) => List(maximum.NamesOf(coordinates), most: 4);
    }

    public Restart[] Restarts { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "jitter",
                ["restart", "converged", "excess", AgeNames.LastSsb],
                Restarts.Select(
                    (restart, i) => new Cell[] { i + 1, restart.Converged, restart.Excess, restart.LastSsb }
                )
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is AgeStructuredFit aged ? new OptimumChecks(aged.Sampled ?? aged, options) : null;

    public Section? Section(CheckResults all) =>
        Restarts.Length == 0 ? null : new("restarts", Say("Random restarts"), Endings());

    private static Restart RestartOf(Maximum maximum, int number)
    {
        var search = new Search(maximum.Problem);
        Numerics.Optimising.Optimum optimum = search.Jittered(
            new RandomStream(maximum.Model.SeedFor("jitter"), number)
        );
        search.Kernel.Terms(optimum.Position);
        return new(
            maximum.Best.LogDensity - optimum.LogDensity,
            optimum.Slope <= Search.GradientLimit,
            search.Kernel.History.LastSsb
        );
    }

    private Chart Endings()
    {
        double lastSsb = _fit.Maximum[AgeNames.LastSsb];
        Restart[] all =
        [
            .. Restarts.Where(restart => double.IsFinite(restart.Excess)).OrderBy(restart => restart.Excess),
        ];
        return new(
            "jitter",
            Say("Random restarts"),
            Say(
                "Where each restart ended, from the lowest objective to the highest. The dashed levels are the fit's. Grey restarts did not converge."
            ),
            [
                Of(Say("Objective above the fit's"), restart => Math.Round(restart.Excess, 3), 0, 1),
                Of(WithUnit(Say("Last SSB"), _fit.Model.Unit), restart => restart.LastSsb, lastSsb, 0.05 * lastSsb),
            ],
            Columns: 2,
            PanelHeight: 230
        );

        Panel Of(Message label, Func<Restart, double> value, double fitted, double leastRange)
        {
            var panel = new Panel(Say("Restart"), label)
            {
                X = { Scale = AxisScale.Whole },
                Y = { LeastRange = leastRange },
            };
            panel.XRange(0, all.Length + 1).Level(fitted);
            foreach (
                var group in all.Index()
                    .GroupBy(entry => entry.Item.Converged, entry => new DataPoint(entry.Index + 1, value(entry.Item)))
            )
            {
                panel.Points(group, group.Key ? Palette.Blue : Palette.Grey, 2.6);
            }

            return panel;
        }
    }

    private static CheckKind Kind(
        string name,
        Message label,
        Limit limit,
        Message good,
        Message bad,
        Limit? tolerated = null
    ) => new(CheckGroup.Convergence, name, label, limit, good, bad, tolerated);
}

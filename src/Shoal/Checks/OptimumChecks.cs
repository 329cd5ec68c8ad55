using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;

[assembly: Check<OptimumChecks>(order: 11)]

namespace Shoal.Checks;

/// <summary>Where one restart ended.</summary>
/// <param name="Excess">Its objective less the fit's.</param>
/// <param name="Converged">Whether its gradient is within the limit.</param>
/// <param name="Watched">Its value of the quantity by which restarts are compared.</param>
internal sealed record Restart(double Excess, bool Converged, double Watched);

/// <summary>A fit that is the least of an objective.</summary>
internal interface IHasOptimum : IFit
{
    OptimumFacts Optimum { get; }

    /// <summary>Searches again from the random start of a number.</summary>
    Restart Restart(int number);
}

/// <summary>How a search ended.</summary>
/// <param name="Failure">Why the fit did not converge, if it did not. That covers any sampling too.</param>
/// <param name="Slope">The largest gradient, its limit, and the parameter that has it.</param>
/// <param name="Uninformed">The parameters along which the objective is flat; null if the Hessian is not positive definite.</param>
/// <param name="OnBounds">The parameters that are on a bound.</param>
/// <param name="Restarts">How many restarts to make.</param>
/// <param name="Watched">The quantity by which they are compared: its name in files and in a report, and the fit's value.</param>
internal sealed record OptimumFacts(
    Message? Failure,
    (double Size, double Limit, string Along) Slope,
    string[]? Uninformed,
    string[] OnBounds,
    int Restarts,
    (string Name, Message Label, double Value) Watched
);

/// <summary>Whether the fit is a minimum, and the lowest that random starts can find.</summary>
internal sealed class OptimumChecks : ICheck
{
    /// <summary>Two objectives that are this close are the same minimum.</summary>
    private const double Same = 0.01;

    private static readonly CheckKind Whole = CheckKind.Converged(Say("The fit is a minimum of the objective."));
    private static readonly CheckKind Gradient = Kind(
        "max_gradient",
        Say("Largest gradient, in millionths"),
        Limit.Any,
        Say("The objective is level."),
        Say("The objective still slopes along {0}. Fix that parameter, or give it a prior or a penalty.")
    );
    private static readonly CheckKind Flat = Kind(
        "uninformed",
        Say("Parameters not informed"),
        Limit.AtMost(0),
        Say("The Hessian is positive definite."),
        Say("The Hessian is singular along {0}. Fix one or more, or give them priors or penalties.")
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

    private readonly OptimumFacts _facts;

    public OptimumChecks(IHasOptimum fit, RunOptions options)
    {
        _facts = fit.Optimum;
        Attempt<Restart>[] attempts = Runner.Run(Say("Restarts"), _facts.Restarts, options, (i, _) => fit.Restart(i));
        Restarts = [.. attempts.Select(attempt => attempt.Result ?? new(double.NaN, false, double.NaN))];
        Message none = Say("checks.jitters is 0");
        Restart? best = Restarts.Where(restart => restart.Excess < -Same).MinBy(restart => restart.Excess);
        (double slope, double limit, string steepest) = _facts.Slope;
        Checks =
        [
            Whole.Judge(_facts.Failure is null ? 1 : 0, subject: _facts.Failure),
            (Gradient with { Limit = Limit.AtMost(1e6 * limit), Tolerated = Limit.AtMost(1e7 * limit) }).Judge(
                1e6 * slope,
                subject: steepest
            ),
            Flat.Judge(
                _facts.Uninformed?.Length ?? double.NaN,
                Say("the Hessian is not positive definite"),
                List(_facts.Uninformed ?? [], most: 4)
            ),
            Bound.Judge(_facts.OnBounds.Length, subject: List(_facts.OnBounds, most: 4)),
            Better.Judge(
                Restarts.Length == 0 ? double.NaN : Restarts.Count(restart => restart.Excess < -Same),
                none,
                best is null
                    ? ""
                    : Say(
                        $"a restart ends {Number(-best.Excess)} lower, where {QuantityNames.Label(_facts.Watched.Name)} is {Number(best.Watched)}"
                    )
            ),
            Returned.Judge((double)Restarts.Count(restart => Math.Abs(restart.Excess) <= Same) / Restarts.Length, none),
        ];
    }

    public Restart[] Restarts { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "jitter",
                ["restart", "converged", "excess", _facts.Watched.Name],
                Restarts.Select(
                    (restart, i) => new Cell[] { i + 1, restart.Converged, restart.Excess, restart.Watched }
                )
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IHasOptimum searched ? new OptimumChecks(searched, options) : null;

    public Section? Section(CheckResults all) =>
        Restarts.Length == 0 ? null : new("restarts", Say("Random restarts"), Endings());

    private Chart Endings()
    {
        (_, Message watched, double fitted) = _facts.Watched;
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
                Of(watched, restart => restart.Watched, fitted, 0.05 * fitted),
            ],
            Columns: 2,
            PanelHeight: 230
        );

        Panel Of(Message label, Func<Restart, double> value, double level, double leastRange)
        {
            var panel = new Panel(Say("Restart"), label)
            {
                X = { Scale = AxisScale.Whole },
                Y = { LeastRange = leastRange },
            };
            panel.XRange(0, all.Length + 1).Level(level);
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

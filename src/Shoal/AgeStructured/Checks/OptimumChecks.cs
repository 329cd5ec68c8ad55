using Shoal.AgeStructured.Results;
using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using static Shoal.Wording;

namespace Shoal.AgeStructured.Checks;

/// <summary>Where one restart ended.</summary>
/// <param name="Excess">Its objective less the fit's.</param>
/// <param name="Converged">Whether its gradient is within the limit.</param>
/// <param name="LastSsb">Its last spawning biomass.</param>
internal sealed record Restart(double Excess, bool Converged, double LastSsb);

/// <summary>Whether the fit is a minimum, and the lowest that random starts can find.</summary>
internal sealed class OptimumChecks
{
    private static readonly CheckKind Whole = Kind(
            "converged",
            Later("The fit converged"),
            Limit.AtLeast(1),
            Limit.AtLeast(1),
            Later("The fit is a minimum of the objective."),
            "{0}"
        ),
        Gradient = Kind(
            "max_gradient",
            Later("Largest gradient, in millionths"),
            Limit.AtMost(1e6 * Search.GradientLimit),
            Limit.AtMost(1e7 * Search.GradientLimit),
            Later("The objective is level."),
            Later("The objective still slopes along {0}. Fix that parameter, or give it a penalty.")
        ),
        Flat = Kind(
            "uninformed",
            Later("Parameters not informed"),
            Limit.AtMost(0),
            Limit.AtMost(0),
            Later("The Hessian is positive definite."),
            Later("The Hessian is singular along {0}. Fix one or more, or give them penalties.")
        ),
        Bound = Kind(
            "on_bounds",
            Later("Parameters on a bound"),
            Limit.AtMost(0),
            Limit.Any,
            Later("Every estimate is within its bounds."),
            Later("The standard errors take {0} as known. Fix each at its bound, or change the form of its curve.")
        ),
        Better = Kind(
            "jitter_better",
            Later("Restarts that end lower"),
            Limit.AtMost(0),
            Limit.AtMost(0),
            Later("No random start finds a better optimum."),
            Later("The fit is only a local minimum: {0}. Simplify the model until the restarts agree.")
        ),
        Returned = Kind(
            "jitter_same",
            Later("Share of restarts that return"),
            Limit.AtLeast(0.5),
            Limit.AtLeast(0.1),
            Later("Most random starts lead to this fit."),
            Later("Most random starts end at other minima, so a lower one may have been missed. Fix the weakest parameters.")
        );

    public OptimumChecks(AgeStructuredFit fit, RunOptions options)
    {
        (Maximum maximum, AgeStructuredModel model) = (fit.Maximum, fit.Model);
        Restarts =
        [
            .. Runner
                .Run("Restarts", model.Jitters, options, (i, _) =>
                {
                    var search = new Search(maximum.Problem);
                    Numerics.Optimising.Optimum top = search.Jittered(new RandomStream(RandomStream.SeedOf(model.Sampler.Seed, "jitter"), i));
                    search.Kernel.Terms(top.Position);
                    return new Restart(
                        maximum.Tops[0].LogDensity - top.LogDensity,
                        top.Slope <= Search.GradientLimit,
                        search.Kernel.History.Spawners[model.YearCount - 1]
                    );
                })
                .Select(attempt => attempt.Result ?? new(double.NaN, false, double.NaN)),
        ];
        string none = Later("checks.jitters is 0");
        Restart? best = Restarts.Where(restart => restart.Excess < -Search.Same).MinBy(restart => restart.Excess);
        Checks =
        [
            Whole.Judge(fit.Converged ? 1 : 0, subject: () => fit.Failures.FirstOrDefault("")),
            Gradient.Judge(1e6 * maximum.Tops[0].Slope, subject: () => Names([maximum.Tops[0].Steepest])),
            Flat.Judge(maximum.Delta.IsMaximum ? maximum.Uninformed.Count() : double.NaN, Later("the Hessian is not positive definite"), () =>
                Names(maximum.Uninformed)
            ),
            Bound.Judge(maximum.OnBounds.Count(), subject: () => Names(maximum.OnBounds)),
            Better.Judge(Restarts.Length == 0 ? double.NaN : Restarts.Count(restart => restart.Excess < -Search.Same), none, () =>
                best is null ? "" : Say($"a restart ends {Number(-best.Excess)} lower, with a last SSB of {Number(best.LastSsb)}")
            ),
            Returned.Judge((double)Restarts.Count(restart => Math.Abs(restart.Excess) <= Search.Same) / Restarts.Length, none),
        ];

        string Names(IEnumerable<int> coordinates) => List(coordinates.Select(i => maximum.Problem.Coordinates[i].Name), most: 4);
    }

    public Restart[] Restarts { get; }

    public IReadOnlyList<Check> Checks { get; }

    public ResultTable Table =>
        new(
            "jitter",
            ["restart", "converged", "excess", AgeNames.LastSsb],
            Restarts.Select((restart, i) => new Cell[] { i + 1, restart.Converged, restart.Excess, restart.LastSsb })
        );

    private static CheckKind Kind(string name, string label, Limit limit, Limit tolerated, string good, string bad) =>
        new(CheckGroup.Convergence, name, label, limit, tolerated, good, bad);
}

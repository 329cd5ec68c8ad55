using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

[assembly: Check<Shoal.Checks.SelfTest>(order: 110)]

namespace Shoal.Checks;

/// <summary>How one quantity was recovered over the refits that converged.</summary>
/// <param name="Quantity">Its name.</param>
/// <param name="Errors">Each estimate over its truth, less 1.</param>
/// <param name="Coverage">The share of intervals that held the truth.</param>
internal sealed record Recovery(string Quantity, double[] Errors, double Coverage)
{
    /// <summary>The median relative error.</summary>
    public double Bias => Ordering.Median(Errors);

    /// <summary>Its Monte Carlo error, which for a median is about 1.25 times that of a mean.</summary>
    public double BiasError =>
        (1 + Bias) * 1.2533 * Math.Sqrt(Columns.Variance([.. Errors.Select(Special.LogP1)]) / Errors.Length);
}

/// <summary>Simulates data from a fit and fits them again, to see whether the model can recover what it has itself estimated.</summary>
internal sealed class SelfTest : ICheck
{
    private const int LeastReplicates = 5;

    private static readonly CheckKind Finished = new(
        CheckGroup.SelfTest,
        "self_test_converged",
        Say("Share of refits that converged"),
        Limit.AtLeast(0.9),
        Say("The model fits data like these reliably."),
        Say(
            "Data like these are often hard to fit, and the other figures leave those out. Give the weakest parameters informative priors."
        ),
        Tolerated: Limit.AtLeast(0.7)
    );
    private static readonly CheckKind Bias = new(
        CheckGroup.SelfTest,
        "self_test_bias",
        Say("Largest median relative error"),
        new(-0.1, 0.1),
        Say("The refits recover status and MSY with no bias that matters or that so many refits can show."),
        Say(
            "The refits misjudge {0} even though the model is true. The usual cause is a prior that pulls against the data; look at the priors or penalties."
        )
    );
    private static readonly CheckKind Coverage = new(
        CheckGroup.SelfTest,
        "self_test_coverage",
        Say("Least interval coverage"),
        Limit.AtLeast(0),
        Say("The intervals for status and MSY hold the truth as often as they should."),
        Say("The intervals for {0} miss the truth too often. Widen any prior or penalty that the data contradict.")
    );

    private readonly Attempt<Replicate>[] _attempts;
    private readonly string[] _reported;

    public SelfTest(IRefittable fit, ISimulable truth, RunOptions options)
    {
        int replicates = fit.Model.Common.Simulation.Replicates;
        long seed = fit.Model.Common.Seed;
        string[] mainNames = [.. QuantityNames.LastStatus(fit.Model.Stocks), QuantityNames.Msy];
        _reported =
        [
            .. mainNames,
            QuantityNames.Bmsy,
            QuantityNames.Fmsy,
            .. fit.Model.Family.Scales.Where(name => fit.Posterior?.ContainsKey(name) != false),
        ];
        _attempts = Runner.Run(Say("Self-test"), replicates, options, (i, inner) =>
        {
            SimulatedData simulated = truth.Simulate(i + 1);
            IRefittable refit = fit.Refit(simulated, RandomStream.SeedOf(seed, $"self-test {Plain(i + 1)}"), inner);
            return new Replicate(
                refit.Converged,
                [.. _reported.Select(name => (simulated.Truth[name], refit.Estimate(name)))]
            );
        });
        Replicate[] converged = [.. _attempts.Results().Where(replicate => replicate.Converged)];
        Converged = converged.Length;
        Recoveries =
        [
            .. from named in _reported.Index()
            let values = converged.Select(replicate => replicate.Values[named.Index]).ToArray()
            where
                values.Length >= LeastReplicates
                && values.All(value => value.Truth > 0 && value.Fitted.Upper > value.Fitted.Lower)
            select new Recovery(
                named.Item,
                [.. values.Select(value => (value.Fitted.Estimate / value.Truth) - 1)],
                values.Average(value => value.Fitted.Covers(value.Truth) ? 1.0 : 0)
            ),
        ];

        Recovery[] judged = [.. Recoveries.Where(recovery => mainNames.Contains(recovery.Quantity))];
        Message none =
            replicates == 0 ? Say("simulation.replicates is 0")
            : _attempts.All(attempt => attempt.Failure is not null) ? _attempts[0].FailureAsClause()!
            : Converged < LeastReplicates ? (Say($"it needs {Plain(LeastReplicates)} refits that converge"))
            : Say("neither status nor MSY is estimated");

        // Both limits allow for chance, and for the worst of several being taken.
        double noise =
            Special.NormalQuantile(1 - (0.025 / mainNames.Length))
            * judged.Select(recovery => recovery.BiasError).DefaultIfEmpty().Max();
        double most = Math.Max(0.1, noise);
        Checks =
        [
            Finished.Judge((double)Converged / replicates, none),
            .. (Bias with { Limit = new(-most, most), Tolerated = new(-most - 0.1, most + 0.1) }).Worst(
                judged.Select(recovery => (recovery.Quantity, recovery.Bias)),
                Math.Abs,
                none,
                QuantityNames.Label
            ),
            .. (
                Coverage with
                {
                    Limit = LeastCoverage(0.05 / mainNames.Length),
                    Tolerated = LeastCoverage(0.01 / mainNames.Length),
                }
            )
                .Worst(
                    judged.Select(recovery => (recovery.Quantity, recovery.Coverage)),
                    share => -share,
                    none,
                    QuantityNames.Label
                )
                .Select(check => check.Kind.IsPart || !check.IsComputed ? check : check.Tested(CoverageP(check.Value))),
        ];

        double CoverageP(double share) =>
            Math.Min(
                1,
                mainNames.Length * Tails.BinomialAtMost((int)Math.Round(share * Converged), Converged, fit.Level)
            );

        Limit LeastCoverage(double chance) =>
            Limit.AtLeast(
                Converged == 0
                    ? fit.Level
                    : Enumerable
                        .Range(0, Converged + 1)
                        .First(covered => Tails.BinomialAtMost(covered, Converged, fit.Level) > chance)
                        / (double)Converged
            );
    }

    public int Replicates => _attempts.Length;

    public int Converged { get; }

    /// <summary>Of the quantities that are estimated; none if too few refits converged.</summary>
    public IReadOnlyList<Recovery> Recoveries { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "self_test",
                ["replicate", "status", "quantity", "truth", "estimate", "lower", "upper"],
                _attempts.SelectMany(RowsOf)
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IRefittable refittable and ISimulable truth ? new SelfTest(refittable, truth, options) : null;

    public Section? Section(CheckResults all) =>
        Recoveries.Count == 0
            ? null
            : new(
                "self-test",
                Say("Self-test"),
                Errors(),
                Recoveries
                    .AsRows()
                    .Column(Say("Quantity"), one => QuantityNames.Label(one.Quantity))
                    .Column(Say("Median relative error"), one => Cell.Change(one.Bias))
                    .Column(Say("Its Monte Carlo error"), one =>
                        Cell.ShownAs(one.BiasError, Decimals(100 * one.BiasError, 1) + "%")
                    )
                    .Column(Say($"Coverage of the {IntervalName(all.Fit.Level)}"), one => Cell.Percent(one.Coverage))
                    .ToTable("recoveries"),
                new Note(Say($"Over the {Converged} of {Count(Replicates, "refit")} that converged."))
            );

    private IEnumerable<Cell[]> RowsOf(Attempt<Replicate> attempt, int i) =>
        attempt.Result is not { } replicate
            ?
            [
                [i + 1, $"failed: {attempt.Failure}", "", "", "", "", ""],
            ]
            : from one in _reported.Zip(replicate.Values, (name, value) => (Name: name, value.Truth, value.Fitted))
            let status = replicate.Converged ? "ok" : "not converged"
            select new Cell[]
            {
                i + 1,
                status,
                one.Name,
                one.Truth,
                one.Fitted.Estimate,
                one.Fitted.Lower,
                one.Fitted.Upper,
            };

    private Chart Errors()
    {
        Panel panel = new Panel(null, Say("Relative error, %"))
            .XRange(-0.5, Recoveries.Count - 0.5)
            .WithNames(Recoveries.Select(recovery => QuantityNames.Label(recovery.Quantity)))
            .Level(0);
        foreach ((int x, Recovery recovery) in Recoveries.Index())
        {
            panel
                .Points(
                    Ordering
                        .Thinned(recovery.Errors.Length, 500)
                        .Select(i => new DataPoint(x + (0.44 * ((i * 0.618 % 1) - 0.5)), 100 * recovery.Errors[i])),
                    Palette.Blue.Faded(0.45),
                    2.4
                )
                .Strokes([(new(x - 0.32, 100 * recovery.Bias), new(x + 0.32, 100 * recovery.Bias))], Palette.Red, 2.5);
        }

        return new Chart(
            "self-test",
            Say("Self-test"),
            Say(
                "Each point is a refit's estimate against the truth from which its data were simulated. Red bars are the medians, which should be near zero."
            ),
            [panel]
        );
    }

    private sealed record Replicate(bool Converged, (double Truth, Interval Fitted)[] Values);
}

using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Results;
using static Shoal.Wording;

namespace Shoal.Checks;

/// <summary>How one quantity was recovered over the refits that converged.</summary>
/// <param name="Quantity">Its name.</param>
/// <param name="Errors">Each estimate over its truth, less 1.</param>
/// <param name="Coverage">The share of intervals that held the truth.</param>
internal sealed record Recovery(string Quantity, double[] Errors, double Coverage)
{
    /// <summary>The median relative error.</summary>
    public double Bias => Ordering.Quantiles(Errors, 0.5)[0];

    /// <summary>Its Monte Carlo error, which for a median is about 1.25 times that of a mean.</summary>
    public double BiasError => (1 + Bias) * 1.2533 * Math.Sqrt(Columns.Variance([.. Errors.Select(Special.LogP1)]) / Errors.Length);
}

/// <summary>Simulates data from a fit and fits them again, to see whether the model can recover what it has itself estimated.</summary>
internal sealed class SelfTest
{
    private const int LeastReplicates = 5;

    private static readonly CheckKind Finished = new(
        CheckGroup.SelfTest,
        "self_test_converged",
        Later("Share of refits that converged"),
        Limit.AtLeast(0.9),
        Limit.AtLeast(0.7),
        Later("The model fits data like these reliably."),
        Later("Data like these are often hard to fit, and the other figures leave those out. Give the weakest parameters informative priors.")
    );
    private static readonly CheckKind Bias = new(
        CheckGroup.SelfTest,
        "self_test_bias",
        Later("Largest median relative error"),
        new(-0.1, 0.1),
        new(-0.2, 0.2),
        Later("The refits recover status and MSY with no bias that matters or that so many refits can show."),
        Later(
            "The refits misjudge {0} even though the model is true. The usual cause is a prior that pulls against the data; look at the priors or penalties."
        )
    );
    private static readonly CheckKind Coverage = new(
        CheckGroup.SelfTest,
        "self_test_coverage",
        Later("Least interval coverage"),
        Limit.AtLeast(0),
        Limit.AtLeast(0),
        Later("The intervals for status and MSY hold the truth as often as they should."),
        Later("The intervals for {0} miss the truth too often. Widen any prior or penalty that the data contradict.")
    );

    private readonly Attempt<Replicate>[] _attempts;
    private readonly string[] _reported;

    public SelfTest(IFittedModel fit, int replicates, long seed, RunOptions options)
    {
        string[] mainNames = [.. QuantityNames.LastStatus(fit.Stocks), QuantityNames.Msy];
        _reported = [.. mainNames, QuantityNames.Bmsy, QuantityNames.Fmsy, .. fit.Scales];
        _attempts = Runner.Run("Self-test", replicates, options, (i, inner) =>
        {
            SimulatedData simulated = fit.Simulate(i + 1);
            IFittedModel refit = fit.Refit(simulated, RandomStream.SeedOf(seed, $"self-test {Plain(i + 1)}"), inner);
            return new Replicate(refit.Converged, [.. _reported.Select(name => (simulated.Truth[name], refit.Estimate(name)))]);
        });
        Replicate[] converged = [.. _attempts.Select(attempt => attempt.Result).OfType<Replicate>().Where(replicate => replicate.Converged)];
        Converged = converged.Length;
        Recoveries =
        [
            .. from named in _reported.Index()
            let values = converged.Select(replicate => replicate.Values[named.Index]).ToArray()
            where values.Length >= LeastReplicates && values.All(value => value.Truth > 0 && value.Fitted.Upper > value.Fitted.Lower)
            select new Recovery(
                named.Item,
                [.. values.Select(value => (value.Fitted.Estimate / value.Truth) - 1)],
                values.Average(value => value.Fitted.Covers(value.Truth) ? 1.0 : 0)
            ),
        ];

        Recovery[] judged = [.. Recoveries.Where(recovery => mainNames.Contains(recovery.Quantity))];
        Reason none =
            replicates == 0 ? Later("simulation.replicates is 0")
            : _attempts.All(attempt => attempt.Failure is not null) ? new Reason(() => _attempts[0].Failure!.TrimEnd('.'))
            : Converged < LeastReplicates ? new Reason(() => Say($"it needs {Plain(LeastReplicates)} refits that converge"))
            : Later("neither status nor MSY is estimated");

        // Both limits allow for chance, and for the worst of several being taken.
        double noise = Special.NormalQuantile(1 - (0.025 / mainNames.Length)) * judged.Select(recovery => recovery.BiasError).DefaultIfEmpty().Max(),
            most = Math.Max(0.1, noise);
        Checks =
        [
            Finished.Judge((double)Converged / replicates, none),
            .. (Bias with { Limit = new(-most, most), Tolerated = new(-most - 0.1, most + 0.1) }).Worst(
                judged.Select(recovery => (recovery.Quantity, recovery.Bias)),
                Math.Abs,
                none,
                QuantityNames.Label
            ),
            .. (Coverage with { Limit = LeastCoverage(0.05 / mainNames.Length), Tolerated = LeastCoverage(0.01 / mainNames.Length) }).Worst(
                judged.Select(recovery => (recovery.Quantity, recovery.Coverage)),
                share => -share,
                none,
                QuantityNames.Label
            ),
        ];

        Limit LeastCoverage(double chance) =>
            Limit.AtLeast(
                Converged == 0
                    ? fit.Level
                    : Enumerable.Range(0, Converged + 1).First(covered => Tails.BinomialAtMost(covered, Converged, fit.Level) > chance)
                        / (double)Converged
            );
    }

    public int Replicates => _attempts.Length;

    public int Converged { get; }

    /// <summary>Of the quantities that are estimated; none if too few refits converged.</summary>
    public IReadOnlyList<Recovery> Recoveries { get; }

    public IReadOnlyList<Check> Checks { get; }

    public ResultTable Table =>
        new(
            "self_test",
            ["replicate", "status", "quantity", "truth", "estimate", "lower", "upper"],
            _attempts.SelectMany(
                (attempt, i) =>
                    attempt.Result is { } replicate
                        ? _reported.Zip(replicate.Values, (name, value) =>
                            new Cell[]
                            {
                                i + 1,
                                replicate.Converged ? "ok" : "not converged",
                                name,
                                value.Truth,
                                value.Fitted.Estimate,
                                value.Fitted.Lower,
                                value.Fitted.Upper,
                            }
                        )
                        :
                        [
                            [i + 1, $"failed: {attempt.Failure}", "", "", "", "", ""],
                        ]
            )
        );

    private sealed record Replicate(bool Converged, (double Truth, Interval Fitted)[] Values);
}

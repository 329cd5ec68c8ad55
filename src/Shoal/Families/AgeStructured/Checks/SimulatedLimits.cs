using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

[assembly: Check<Shoal.AgeStructured.Checks.SimulatedLimits>(order: 120)]

namespace Shoal.AgeStructured.Checks;

/// <summary>
/// A parametric bootstrap of the checks of peels, hindcasts and ages that are not tests. How far those stray on sound data depends on the
/// stock and its sampling, so each is made again on the data sets of the self-test.
/// </summary>
internal sealed class SimulatedLimits : ICheck
{
    /// <summary>With fewer values than this, a check is left to its conventional limit.</summary>
    public const int LeastReplicates = 20;

    private readonly (int Replicate, string Name, double Value)[] _values;
    private readonly ILookup<string, double> _byName;

    public SimulatedLimits(AgeStructuredFit fit, RunOptions options)
    {
        int replicates = fit.Model.Simulation.Replicates;
        Attempt<Check[]>[] attempts = Runner.Run(
            Say("Simulating limits"),
            fit.Converged && replicates >= LeastReplicates ? replicates : 0,
            options,
            (i, inner) =>
                ChecksOf(
                    ((IRefittable)fit).Refit(fit.Simulate(i + 1), fit.Model.SeedFor($"limits {Plain(i + 1)}"), inner),
                    inner
                )
        );
        _values =
        [
            .. from attempt in attempts.Index()
            from check in attempt.Item.Result ?? []
            where double.IsFinite(check.Value) && !check.Kind.IsPValue
            select (attempt.Index + 1, check.Name, check.Value),
        ];
        _byName = _values.ToLookup(one => one.Name, one => one.Value);
    }

    public IEnumerable<Check> Checks => [];

    public IEnumerable<Table> Tables =>
        [
            new(
                "simulated_checks",
                ["replicate", "check", "value"],
                _values.Select(one => new Cell[] { one.Replicate, one.Name, one.Value })
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is AgeStructuredFit aged ? new SimulatedLimits(aged, options) : null;

    public Check Revise(Check check, IReadOnlyList<Check> all)
    {
        // A row that shows the worst of its parts is judged by those, since each part has its own spread.
        Check[] parts =
        [
            .. all.Where(part =>
                part.Kind.IsPart && part.IsComputed && part.Name.StartsWith($"{check.Name}[", StringComparison.Ordinal)
            ),
        ];
        Check? worst = Array.Find(parts, part => part.Value == check.Value);
        Check[] judged = worst is null ? [check] : [worst, .. parts.Where(part => part.Conventional != Verdict.Pass)];
        if (judged.Any(one => _byName[one.Name].Count() < LeastReplicates))
        {
            return check;
        }

        (double P, Limit Limit)[] tests = Array.ConvertAll(judged, one => Test(one, [.. _byName[one.Name]]));
        double p = Tails.LeastOf(tests.Min(test => test.P), worst is null ? 1 : parts.Length);
        return p >= Check.Significance && judged.Any(IsSystematic)
            ? check
                .Tested(p, simulated: tests[0].Limit)
                .Softened(
                    Say(
                        "Most data sets simulated from the fit do the same, so the cause may be the model's own penalties or structure and not the data."
                    )
                )
            : check.Tested(
                p,
                Say(
                    "This is past its conventional limit, but sound data like these often go as far. It shows how little they settle, and is no sign of a fault."
                ),
                tests[0].Limit
            );
    }

    /// <summary>The p-value of a check's value among simulated ones, and the limit that holds 95% of those.</summary>
    internal static (double P, Limit Limit) Test(Check check, double[] simulated)
    {
        Limit conventional = check.Kind.Limit;
        int n = simulated.Length;
        if (conventional.Upper == 0)
        {
            // A count is far from normal, so it is ranked.
            return (Rank(check.Value), Limit.AtMost(simulated.Where(count => Rank(count) >= Check.Significance).Max()));
        }

        // Ranks among so few could give no small p-value. So the logs of the ratios are taken as normal, and a new one then has
        // t = (x - mean) / (sd·√(1 + 1/n)).
        bool hasTwoSides = double.IsFinite(conventional.Lower);
        double shift = IsChange(check) ? 1 : 0;
        double[] logs = Array.ConvertAll(simulated, value => Math.Log(value + shift));
        double mean = Columns.Mean(logs);
        double sd = Math.Sqrt(Columns.Variance(logs) * (1 + (1.0 / n)));
        double t = (Math.Log(check.Value + shift) - mean) / sd;

        // Past a conventional limit, only the tail beyond that limit counts.
        bool isHigh = !hasTwoSides || check.Value > conventional.Upper || (check.Value >= conventional.Lower && t > 0);
        double half = 0.5 * Tails.StudentTwoSided(t, n - 1);
        int sides = hasTwoSides ? 2 : 1;
        double reach = sd * Math.Sqrt(Tails.FisherQuantile(1 - (2 * Check.Significance / sides), 1, n - 1));
        return (
            Math.Min(1, sides * (isHigh == t > 0 ? half : 1 - half)),
            new(hasTwoSides ? Math.Exp(mean - reach) - shift : double.NegativeInfinity, Math.Exp(mean + reach) - shift)
        );

        double Rank(double count) => (1.0 + simulated.Count(other => other >= count)) / (n + 1);
    }

    /// <summary>
    /// Whether an estimate is biased on the model's own data too, which chance does not excuse. Recruits are exempt, since every data
    /// set has the same last year classes, which a peel cannot yet see.
    /// </summary>
    private bool IsSystematic(Check check) =>
        check.Conventional != Verdict.Pass
        && IsChange(check)
        && !check.Name.EndsWith(QuantityNames.Recruits, StringComparison.Ordinal)
        && !check.Kind.Limit.Holds(Ordering.Median([.. _byName[check.Name]]));

    /// <summary>Whether its value is a relative change, such as a rho, and so a ratio less 1.</summary>
    private static bool IsChange(Check check) => check.Kind.Limit.Lower is > -1 and < 0;

    /// <summary>A fit or a peel that has not converged could widen the limits, so it gives no values.</summary>
    private static Check[] ChecksOf(IRefittable refit, RunOptions options)
    {
        if (!refit.Converged)
        {
            return [];
        }

        var peels = new Retrospective(refit, options);
        return
        [
            .. peels.Peels.All(peel => peel.Converged) ? peels.Checks : [],
            .. new CompositionChecks((AgeStructuredFit)refit, options).Checks,
        ];
    }
}

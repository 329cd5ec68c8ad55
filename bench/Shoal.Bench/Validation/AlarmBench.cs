using Shoal.Checks;
using Shoal.Tests.Shared;
using Trial = System.Collections.Generic.IReadOnlyDictionary<string, Shoal.Checks.Check>;

namespace Shoal.Bench;

/// <summary>
/// How often the checks raise an alarm on sound data, and on data with a fault. Each figure is given by the conventional limits alone,
/// and then by the verdicts.
/// </summary>
internal static class AlarmBench
{
    /// <summary>The rules of the verdicts were chosen on the data sets of seed 1, so these are others.</summary>
    private const int Seed = 2;

    private static readonly RunOptions One = new() { Threads = 1 };

    public static void Run(int sound, int faulty, int selfTests)
    {
        Print(Faults.All, sound, faulty, (name, model, i) => (
                model with
                {
                    Sampler = new() { Seed = i },
                    Simulation = new() { Replicates = name == Faults.Exact ? 0 : selfTests },
                }
            ).Fit(One).Check(One));
        Print(AgeFaults.All, sound, faulty, (_, model, i) => (
                model with
                {
                    Sampler = new() { Seed = i },
                    Simulation = new() { Replicates = selfTests },
                }
            ).Fit(One).Check(One));
    }

    /// <summary>The first case is the main sound one. Any other sound case has a quarter as many data sets.</summary>
    private static void Print<T>(
        OrderedDictionary<string, (Func<RandomStream, T> Make, string[] Checks)> cases,
        int sound,
        int faulty,
        Func<string, T, int, CheckResults> check
    )
    {
        string main = cases.GetAt(0).Key;
        var trials = new Dictionary<string, Trial[]>();
        Measure.Header("stocks", "data sets", "overall fail", "overall warn or fail");
        foreach ((string name, (Func<RandomStream, T> make, string[] checks)) in cases)
        {
            int count =
                name == main ? sound
                : checks.Length == 0 ? Math.Max(1, sound / 4)
                : faulty;
            trials[name] = Workers.Map(count, Environment.ProcessorCount, i =>
                check(name, make(new RandomStream(Seed, i)), i).Checks
            );
            Measure.Row(name, Plain(count), Rate(name, Verdict.Fail), Rate(name, Verdict.Warn));
        }

        Console.WriteLine();
        Measure.Header("check", "sound: warn or fail", "fail", "fault", "warn or fail", "fail");
        IEnumerable<Check> rows = trials[main].SelectMany(trial => trial.Values).Where(one => !one.Kind.IsPart);
        foreach (IGrouping<string, Check> row in rows.GroupBy(one => one.Name))
        {
            string? fault = cases.FirstOrDefault(entry => entry.Value.Checks.Contains(row.Key)).Key;
            if (fault is not null || row.Any(one => one.Verdict != Verdict.Pass))
            {
                Measure.Row([
                    $"`{row.Key}`",
                    .. Rates(main),
                    .. fault is null ? ["", "", ""] : (string[])[fault, .. Rates(fault)],
                ]);
            }

            string[] Rates(string of) => [Rate(of, Verdict.Warn, row.Key), Rate(of, Verdict.Fail, row.Key)];
        }

        Console.WriteLine();

        // The share of a case's data sets in which one check, or else any row, has at least this verdict.
        string Rate(string of, Verdict least, string? only = null)
        {
            return $"{Share(one => one.Conventional)} → {Share(one => one.Verdict)}";

            string Share(Func<Check, Verdict> verdict) =>
                Decimals(
                    100.0
                        * trials[of]
                            .Count(trial =>
                                trial.Values.Any(one =>
                                    (only is null ? !one.Kind.IsPart : one.Name == only) && verdict(one) >= least
                                )
                            )
                        / trials[of].Length,
                    of == main ? 1 : 0
                );
        }
    }
}

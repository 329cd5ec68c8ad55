using Shoal.Checks;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>How often each check raises an alarm on sound data, and on data with the fault that it looks for.</summary>
internal static class AlarmBench
{
    public static void Run(int sound, int faulty, int selfTests)
    {
        Dictionary<string, Dictionary<string, Check>[]> trials = Faults.All.Keys.ToDictionary(
            name => name,
            name =>
                Trials(
                    name,
                    name is Faults.Sound or Faults.Exact ? sound : faulty,
                    name == Faults.Exact ? 0 : selfTests
                )
        );
        Measure.Header("check", "sound: warn or fail", "fail", "exact: warn or fail", "fault", "warn or fail", "fail");
        foreach (
            string name in trials[Faults.Sound][0].Values.Where(check => !check.Kind.IsPart).Select(check => check.Name)
        )
        {
            string? fault = Faults.All.FirstOrDefault(entry => entry.Value.Checks.Contains(name)).Key;
            Measure.Row([
                $"`{name}`",
                .. Rates(Faults.Sound),
                trials[Faults.Exact].Any(checks => checks.GetValueOrDefault(name)?.IsComputed == true)
                    ? Rates(Faults.Exact)[0]
                    : "",
                .. fault is null ? ["", "", ""] : (string[])[fault, .. Rates(fault)],
            ]);

            string[] Rates(string of) =>
                [
                    .. new[] { Verdict.Warn, Verdict.Fail }.Select(least =>
                        Decimals(
                            100 * trials[of].Average(checks => checks[name].Verdict >= least ? 1.0 : 0),
                            of == fault ? 0 : 1
                        ) + "%"
                    ),
                ];
        }
    }

    private static Dictionary<string, Check>[] Trials(string fault, int count, int selfTests) =>
        Workers.Map(count, Environment.ProcessorCount, i =>
        {
            var one = new RunOptions { Threads = 1 };
            return (
                Faults.All[fault].Make(new RandomStream(1, i)) with
                {
                    Sampler = new() { Seed = i },
                    Simulation = new() { Replicates = selfTests },
                }
            ).Fit(one).Check(one).Checks.ToDictionary();
        });
}

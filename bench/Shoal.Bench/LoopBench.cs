using Shoal.Files.Experiments;
using Shoal.Files.Settings;
using Shoal.Loops;
using Shoal.Tests.Shared;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>
/// A closed loop on swordfish beside one Stan fit of it in the same run. A refit pays for everything: its share of the truth's steps,
/// building the model, warm-up, sampling, judging convergence, and the projection that makes its advice.
/// </summary>
internal static class LoopBench
{
    private const int Years = 30,
        Interval = 3;

    public static void Run(string tool)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("shoal-bench");
        string file = Write(scratch);
        string[] data = [.. Repository.ReferenceData("swordfish").SelectMany(setting => new[] { "--set", setting })];
        Stan.Fit("swordfish", [], draws: 20, seed: 1);
        int[] seeds = [1, 2, 3];
        double stan = seeds.Select(seed => Stan.Fit("swordfish", [], 1000, seed).Seconds).Median();
        Console.WriteLine($"One Stan fit of swordfish, 4 × 2,000 iterations: {Number(stan)} CPU s (the median of {seeds.Length} seeds).\n");
        InProcess(file, stan);

        Console.WriteLine();
        Measure.Header("procedure", "replicates", "refits", "CPU s", "clock s", "CPU ms for each further replicate", "peak MB", "checkpoints, MB");
        Scale("assessment", Years / Interval, [25, 100, 400], []);
        Scale("index rule", 0, [1_000, 10_000, 100_000], ["--set", "procedures.Only={ type = 'index-ratio' }"]);
        scratch.Delete(recursive: true);

        void Scale(string name, int refits, int[] counts, string[] more)
        {
            (int Count, double Cpu)? before = null;
            foreach (int count in counts)
            {
                string folder = Path.Combine(scratch.FullName, $"{name} {Plain(count)}");
                Usage usage = Measure.Timed(
                    tool,
                    ["experiment", file, .. data, .. more, "--set", $"replicates={Plain(count)}", "--quiet", "--out", folder]
                );
                Measure.Row(
                    name,
                    Decimals(count, 0),
                    Decimals(count * refits, 0),
                    Number(usage.Cpu),
                    Number(usage.Wall),
                    before is var (fewer, cpu) ? Number(1000 * (usage.Cpu - cpu) / (count - fewer)) : "",
                    Number(usage.Megabytes),
                    Number(new DirectoryInfo(new Checkpoints(folder).Folder).EnumerateFiles().Sum(checkpoint => checkpoint.Length) / 1e6)
                );
                before = (count, usage.Cpu);
            }
        }
    }

    /// <summary>Shoal's side alone, for profiling.</summary>
    public static void RunAlone()
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("shoal-bench");
        InProcess(Write(scratch), double.NaN);
        scratch.Delete(recursive: true);
    }

    private static string Write(DirectoryInfo scratch)
    {
        string file = Path.Combine(scratch.FullName, "loop.toml");
        File.WriteAllText(
            file,
            $$"""
            base = '{{Repository.ReferenceModelFile("swordfish")}}'
            [loop]
            years = {{Years}}
            implementation_sd = 0.1
            [procedures.Only]
            rule = { type = "hockey-stick", target = 0.8 }
            interval = {{Interval}}
            """
        );
        return file;
    }

    private static void InProcess(string file, double stan)
    {
        const int Untimed = 3,
            Replicates = 30;
        var options = new RunOptions { Threads = 1 };
        var source = new ExperimentSource(file, [.. Repository.ReferenceData("swordfish").Select(Override.OfSet)], options);
        DecisionRecord[] decisions = Decisions(Replicates, Untimed);
        double each = Measure.CpuSeconds(() => decisions = Decisions(0, Replicates)) / decisions.Length;
        double[] sizes = [.. decisions.Where(decision => decision.Failure is null).Select(decision => decision.Ess)];
        Measure.Header("refits", "failed", "least ESS", "median ESS", "CPU ms each", "refits in one Stan fit", "target");
        Measure.Row(
            Plain(decisions.Length),
            Plain(decisions.Length - sizes.Length),
            Number(sizes.Min()),
            Number(sizes.Median()),
            Number(1000 * each),
            $"**{Decimals(stan / each, 0)}**",
            "200"
        );

        DecisionRecord[] Decisions(int first, int count) =>
            [.. Enumerable.Range(first, count).SelectMany(run => source.Run(run, null, options).Result.Detail.Loop!.Decisions)];
    }
}

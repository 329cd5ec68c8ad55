using System.Text.Json;
using Shoal.Tests.Shared;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>The commands that fit many times, as whole processes of the installed tool, beside one Stan fit of swordfish in the same run.</summary>
internal static class RepeatBench
{
    public static void Run(string tool)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("shoal-bench");
        string stocks = Path.Combine(scratch.FullName, "stocks.toml");
        File.WriteAllText(
            stocks,
            $"base = '{Repository.Reference("data", "user_cmsy_mediterranean", "O_Stocks_Catch_15_Med.csv")}'\n[vary]\n'data.stock' = 'all'\n"
        );
        string[] yellowfin =
        [
            "experiment",
            Path.Combine(Repository.Root, "studies", "yellowfin-shape", "experiment.toml"),
            "--set",
            $"data.catch={Repository.Reference("data", "yellowfin_io", "catch.csv")}",
            "--set",
            $"data.index={Repository.Reference("data", "yellowfin_io", "cpue.csv")}",
        ];

        Stan.Fit("swordfish", [], draws: 20, seed: 1);
        int[] seeds = [1, 2, 3];
        double stan = seeds.Select(seed => Stan.Fit("swordfish", [], 1000, seed).Seconds).Median();
        Console.WriteLine($"One Stan fit of swordfish, 4 × 2,000 iterations: {Number(stan)} CPU s (the median of {seeds.Length} seeds).\n");
        Measure.Header("command", "converged", "CPU s", "clock s", "peak MB", "Stan fits", "limit");
        Row(
            "`check`, swordfish",
            "check",
            seeds
                .Select(seed => Timed("check", ["check", .. Measure.ReferenceCase("swordfish"), "--seed", Plain(seed)]))
                .OrderBy(usage => usage.Cpu)
                .ElementAt(1),
            "1"
        );

        // Two processes each do the whole experiment, so their throughput is twice its runs over their time.
        (Usage Threads, double Processes)[] pairs =
        [
            .. seeds.Select(seed =>
                (
                    Timed($"threads{Plain(seed)}", [.. yellowfin, "--threads", "2"]),
                    Workers.Map(2, 2, i => Timed($"process{Plain(seed)}-{Plain(i)}", [.. yellowfin, "--threads", "1"]).Wall).Sum(wall => 1 / wall)
                )
            ),
        ];
        Row("`experiment`, yellowfin", "threads1", pairs.Select(pair => pair.Threads).OrderBy(usage => usage.Cpu).ElementAt(1), "10");
        Row(
            "the same with 4 times the shapes",
            "more",
            Timed("more", [.. yellowfin, "--threads", "2", "--set", "vary.\"parameters.m\".count=156"]),
            ""
        );
        Row("`experiment`, Mediterranean stocks", "stocks", Timed("stocks", ["experiment", stocks]), "");

        Console.WriteLine(
            $"\nOn the yellowfin study, two threads have {Percent(pairs.Select(pair => 1 / pair.Threads.Wall / pair.Processes).Median())} of the throughput of two processes (the least allowed is 90%)."
        );
        scratch.Delete(recursive: true);

        Usage Timed(string folder, string[] arguments) =>
            Measure.Timed(tool, [.. arguments, "--quiet", "--out", Path.Combine(scratch.FullName, folder)]);

        void Row(string name, string folder, Usage usage, string limit)
        {
            using JsonDocument summary = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(scratch.FullName, folder, "summary.json")));
            string converged = summary.RootElement.TryGetProperty("runs", out JsonElement runs)
                ? $"{runs.GetProperty("ok")} of {runs.GetProperty("total")}"
                : "";
            Measure.Row(
                name,
                converged,
                Number(usage.Cpu),
                Number(usage.Wall),
                Number(usage.Megabytes),
                $"**{Decimals(usage.Cpu / stan, 2)}**",
                limit
            );
        }
    }
}

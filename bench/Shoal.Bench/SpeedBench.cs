using System.Text.Json;
using Shoal.Production;
using Shoal.Tests.Shared;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>
/// Effective draws per CPU second, beside the tuned Stan model in the same run. Both keep the same number of draws, and both pay
/// for their warm-up. Stan does not pay for compiling, starting R or summarising; Shoal pays for its summaries.
/// </summary>
internal static class SpeedBench
{
    /// <summary>The effective sample size is the least bulk one of these, as in the peer's script.</summary>
    private static readonly string[] Judged = ["K", "r", "MSY", "sigma_proc", "B_Bmsy_last", "F_Fmsy_last"];

    /// <summary>Each case, with the options that Stan was tuned with.</summary>
    private static readonly (string Name, string[] Tuning)[] Cases = [("swordfish", []), ("bigeye", ["centre=0.7"])];

    public static void Run(string tool, int seeds)
    {
        Stan.Fit("swordfish", [], draws: 20, seed: 1);
        Console.WriteLine($"{64 * System.Numerics.Vector<double>.Count}-bit vectors; medians over {seeds} seeds.\n");
        Measure.Header("case", "how", "Shoal CPU s", "ESS", "ESS/s", "Stan CPU s", "ESS", "ESS/s", "ratio", "target");
        foreach ((string name, string[] tuning) in Cases)
        {
            // Once untimed, so that the library is compiled, as Stan's model is.
            InProcess(name, seed: 0);
            Compare(name, "in process, 4 × 1,000", 30, seed => InProcess(name, seed), seed => Stan.Fit(name, tuning, 1000, seed));
            Compare(
                name,
                "whole process, 4 × 5,000",
                15,
                seed => WholeProcess(tool, name, seed, "--no-report", "--set", "sampler.draws=5000").Rate,
                seed => Stan.Fit(name, tuning, 5000, seed)
            );
        }

        (Rate rate, double megabytes) = WholeProcess(tool, "swordfish", seed: 1);
        Console.WriteLine(
            $"\nA default swordfish fit with its report: {Decimals(rate.Seconds, 2)} CPU s, and {Decimals(megabytes, 0)} MB at the peak (the limit is 200)."
        );

        void Compare(string name, string how, int target, Func<int, Rate> ours, Func<int, Rate> theirs)
        {
            (Rate Shoal, Rate Stan)[] runs = [.. Enumerable.Range(1, seeds).Select(seed => (ours(seed), theirs(seed)))];
            double ratio = runs.Select(run => run.Shoal.PerSecond).Median() / runs.Select(run => run.Stan.PerSecond).Median();
            Measure.Row(
                [
                    name,
                    how,
                    .. Cells([.. runs.Select(run => run.Shoal)]),
                    .. Cells([.. runs.Select(run => run.Stan)]),
                    $"**{Decimals(ratio, 0)}×**",
                    $"{target}×",
                ]
            );
        }

        static string[] Cells(Rate[] runs) =>
            [
                Number(runs.Select(run => run.Seconds).Median()),
                Number(runs.Select(run => run.Ess).Median()),
                Number(runs.Select(run => run.PerSecond).Median()),
            ];
    }

    private static Rate InProcess(string name, int seed)
    {
        ProductionModel model = Repository.ReferenceModel(name) with
        {
            Sampler = new SamplerSettings { Draws = 1000, Seed = seed },
        };
        ProductionFit? fit = null;
        double seconds = Measure.CpuSeconds(() => fit = model.Fit(new RunOptions { Threads = 1 }));
        return new Rate(seconds, Judged.Min(quantity => fit!.Quantities[quantity].EssBulk));
    }

    private static (Rate Rate, double Megabytes) WholeProcess(string tool, string name, int seed, params string[] options)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("shoal-bench");
        Usage usage = Measure.Timed(
            tool,
            ["fit", .. Measure.ReferenceCase(name), "--seed", Plain(seed), "--quiet", "--out", folder.FullName, .. options]
        );
        using JsonDocument summary = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(folder.FullName, "summary.json")));
        folder.Delete(recursive: true);
        double ess = Judged.Min(quantity => summary.RootElement.GetProperty("quantities").GetProperty(quantity).GetProperty("ess_bulk").GetDouble());
        return (new Rate(usage.Cpu, ess), usage.Megabytes);
    }
}

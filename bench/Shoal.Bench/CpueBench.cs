using System.Text.Json;
using Shoal.Tests.Shared;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>The whole command on simulated logbooks: beside nlme's gls, and against the number of records.</summary>
internal static class CpueBench
{
    public static void Run(string tool)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("shoal-bench");
        string records = Path.Combine(folder.FullName, "logbook.csv"),
            model = Path.Combine(folder.FullName, "cpue.toml"),
            results = Path.Combine(folder.FullName, "results");
        File.WriteAllText(model, "model = \"cpue\"\n[data]\nrecords = \"logbook.csv\"\n[cpue]\ncorrelation = \"exponential\"\n");

        // gls refuses two records at one position.
        int count = Write(5_000, grain: 1e-6);
        double[] peer =
        [
            .. Measure
                .Run("Rscript", [Path.Combine(Repository.Root, "bench", "gls.R"), records, Fishery.Terms])
                .Trim()
                .Split(' ')
                .Select(Measure.Parse),
        ];
        Usage own = Enumerable
            .Range(0, 5)
            .Select(_ => Fit(Fishery.Terms, "--no-report", "--set", "cpue.likelihood=exact"))
            .OrderBy(usage => usage.Cpu)
            .ElementAt(2);
        JsonElement summary = JsonElement.Parse(File.ReadAllText(Path.Combine(results, "summary.json")));
        Measure.Header($"{Decimals(count, 0)} records", "CPU s", "Log-likelihood", "Range", "Nugget");
        Row("gls", peer);
        Row("shoal fit", [own.Cpu, summary.GetProperty("log_likelihood").GetDouble(), Estimate("range"), Estimate("nugget")]);
        Console.WriteLine($"\n{Decimals(peer[0] / own.Cpu, 0)} times as fast.\n");

        Measure.Header("Records", "CPU s", "Clock s", "Peak MB", "CPU over that of the first");
        double? first = null;
        foreach (int size in new[] { 50_000, 500_000, 1_000_000 })
        {
            count = Write(size, grain: 0.001);
            own = Fit($"{Fishery.Terms} + (1 | vessel)");
            Measure.Row(
                Decimals(count, 0),
                Decimals(own.Cpu, 1),
                Decimals(own.Wall, 1),
                Decimals(own.Megabytes, 0),
                Decimals(own.Cpu / (first ??= own.Cpu), 1)
            );
        }

        folder.Delete(recursive: true);

        int Write(int size, double grain)
        {
            Haul[] hauls = new Fishery { PerYear = 2 + (size / 14), Grain = grain }.Simulate(seed: 1)[..size];
            File.WriteAllText(records, Fishery.Csv(hauls));
            return hauls.Length;
        }

        Usage Fit(string terms, params string[] options) =>
            Measure.Timed(tool, ["fit", model, "--out", results, "--quiet", "--set", $"cpue.formula=catch / effort ~ {terms}", .. options]);

        double Estimate(string name) => summary.GetProperty("quantities").GetProperty(name).GetProperty("estimate").GetDouble();

        static void Row(string name, double[] values) =>
            Measure.Row(name, Number(values[0]), Decimals(values[1], 3), Decimals(values[2], 4), Decimals(values[3], 4));
    }
}

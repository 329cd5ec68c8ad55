using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>The whole command on simulated logbooks: beside nlme's gls, and against the number of records.</summary>
internal static class CpueBench
{
    public static IEnumerable<Line> Lines(Tool tool)
    {
        string model = tool.Write(
            "cpue.toml",
            "model = \"cpue\"\n[data]\nrecords = \"logbook.csv\"\n[cpue]\ncorrelation = \"exponential\"\n"
        );

        // gls refuses two records at one position.
        string records = Write(5_000, grain: 1e-6);
        double[] peer = Measure.Numbers(
            Measure.Run("Rscript", [Path.Combine(Repository.Root, "bench", "gls.R"), records, Fishery.Terms])
        );
        var cost = Line.Both(narrow =>
            tool.Typical(5, [.. Fit(Fishery.Terms), "--no-report", "--set", "cpue.likelihood=exact"], narrow).Cpu
        );
        double gap = Math.Abs(tool.Summary.GetProperty("log_likelihood").GetDouble() - peer[1]);
        yield return gap < 0.01
            ? Line.Faster("A spatial model of 5,000 records, whole command", cost, "`gls`", peer[0], 50)
            : throw new InvalidOperationException($"The log-likelihood differs from that of gls by {Number(gap)}.");

        Usage few = Large(50_000);
        Usage many = Large(500_000);
        yield return Line.Multiple(
            "500,000 records, with vessels and the report",
            (many.Cpu, double.NaN),
            "50,000 records",
            few.Cpu,
            "≤ 15"
        );
        yield return Line.Memory("The same", many, 2000);

        string Write(int size, double grain) =>
            tool.Write(
                "logbook.csv",
                Fishery.Csv(new Fishery { PerYear = 2 + (size / 14), Grain = grain }.Simulate(seed: 1)[..size])
            );

        string[] Fit(string terms) => ["fit", model, "--set", $"cpue.formula=catch / effort ~ {terms}"];

        Usage Large(int size)
        {
            Write(size, grain: 0.001);
            return tool.Run(Fit($"{Fishery.Terms} + (1 | vessel)"));
        }
    }
}

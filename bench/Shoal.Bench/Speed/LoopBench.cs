using Shoal.Files.Experiments;
using Shoal.Files.Toml;
using Shoal.Loops;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>
/// A closed loop on swordfish beside one Stan fit of it. A refit pays for everything: its share of the truth's steps, building the
/// model, warm-up, sampling, judging convergence, and the projection that makes its advice.
/// </summary>
internal static class LoopBench
{
    public static IEnumerable<Line> Lines(Tool tool)
    {
        string file = tool.Write(
            "loop.toml",
            $$"""
            base = '{{Repository.ReferenceModelFile("swordfish")}}'
            [loop]
            years = 30
            implementation_sd = 0.1
            [procedures.Only]
            rule = { type = "hockey-stick", target = 0.8 }
            interval = 3
            """
        );
        double[] own = Probes.Run(false, "refits", file);
        double[] narrow = Probes.Run(true, "refits", file);
        yield return Line.Faster(
            $"A refit: {Plain(own[1])} converged of {Plain(own[2])}, least ESS {Decimals(own[3], 0)}",
            (own[0], narrow[0]),
            "one Stan fit",
            Stan.Swordfish,
            200
        );

        Usage few = IndexRule(2_000);
        Usage many = IndexRule(20_000);
        yield return Line.Multiple(
            "20,000 replicates of an index rule",
            (many.Cpu, double.NaN),
            "2,000 replicates",
            few.Cpu,
            ""
        );
        yield return Line.Multiple(
            "The same, peak MB",
            (many.Megabytes, double.NaN),
            "2,000 replicates",
            few.Megabytes,
            ""
        );

        Usage IndexRule(int replicates) =>
            tool.Run([
                "experiment",
                file,
                .. Measure.ReferenceCase("swordfish")[1..],
                "--set",
                "procedures.Only={ type = 'index-ratio' }",
                "--set",
                $"replicates={Plain(replicates)}",
            ]);
    }

    /// <summary>The CPU seconds of a refit, how many converged, of how many, and their least effective sample size.</summary>
    public static double[] Refit(string file)
    {
        const int Untimed = 3;
        const int Replicates = 30;
        var options = new RunOptions { Threads = 1 };
        var source = new ExperimentSource(
            file,
            [.. Repository.ReferenceData("swordfish").Select(Override.OfSet)],
            new() { Options = options }
        );
        DecisionRecord[] decisions = Decisions(Replicates, Untimed);
        double each = Measure.CpuSeconds(() => decisions = Decisions(0, Replicates)) / decisions.Length;
        double[] sizes = [.. decisions.Where(decision => decision.Failure is null).Select(decision => decision.Ess)];
        return [each, sizes.Length, decisions.Length, sizes.Min()];

        DecisionRecord[] Decisions(int first, int count) =>
            [
                .. Enumerable
                    .Range(first, count)
                    .SelectMany(run => source.Run(run, null, options).Result.Detail.Loop!.Decisions),
            ];
    }
}

using Shoal.Continuous;
using Shoal.Files.Models;
using Shoal.Tests.Shared;
using static Shoal.Bench.Measure;

namespace Shoal.Bench;

/// <summary>The model in continuous time against SPiCT: a fit of each reference case, the checks, and growth with the years.</summary>
internal static class ContinuousBench
{
    private static readonly int[] Lengths = [30, 300];

    public static IEnumerable<Line> Lines(Tool tool)
    {
        string[] lists = Array.ConvertAll(SpictCases.Names, name => SpictCases.WriteList(name, tool[""]));
        double[] own = Probes.Run(false, "continuous", lists);
        double[] theirs = Array.ConvertAll(lists, list => SpictSeconds(list, "fit"));
        double[] narrow = Probes.Run(true, "continuous", lists);
        int[] order = [.. Enumerable.Range(0, lists.Length).OrderBy(i => theirs[i] / own[i])];
        foreach (
            (string rank, int i, int? least) in new (string, int, int?)[]
            {
                ("middle", order[order.Length / 2], 30),
                ("worst", order[0], 10),
                ("best", order[^1], null),
            }
        )
        {
            yield return Line.Faster(
                $"The {rank} ratio of {lists.Length} cases, in process: {SpictCases.Names[i]}",
                (own[i], narrow[i]),
                "SPiCT",
                theirs[i],
                least
            );
        }

        foreach (string name in new[] { "albacore", "lobster-ices", "cod-quarterly" })
        {
            string[] check = ["check", SpictCases.WriteList(name, tool[""])];
            Usage usage = tool.Typical(3, check);
            yield return Line.Faster(
                $"`shoal check` of {name}, whole command",
                (usage.Cpu, tool.Run(check, narrow: true).Cpu),
                "SPiCT",
                SpictSeconds(check[1], "checks"),
                30
            );
            if (name == "cod-quarterly")
            {
                yield return Line.Memory("The same", usage, 200);
            }
        }

        double[] grown = Probes.Run(false, "continuous-years");
        yield return Line.Multiple(
            "Five stocks with 300 years of quarterly catches, in process",
            (grown[1], double.NaN),
            "30 years",
            grown[0],
            "≤ 15"
        );
    }

    /// <summary>The CPU seconds from each file to every result, once the runtime has finished optimising the code.</summary>
    public static double[] FitAll(string[] files) =>
        Typical([.. files.Select(file => (Action)(() => Fit(ModelSource.Load([file], []).Model)))]);

    /// <summary>The same for five stocks of 30 years, and five of 300.</summary>
    public static double[] Grow() =>
        Typical([
            .. from years in Lengths
            let stocks = Arrays.Tabulate(5, seed => QuarterlyStock.Simulated(years, seed + 1).Model)
            select (Action)(() => Array.ForEach(stocks, model => Fit(model with { }))),
        ]);

    private static double[] Typical(Action[] works)
    {
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 8; )
        {
            Array.ForEach(works, work => work());
        }

        return [.. works.Select(work => Enumerable.Range(0, 9).Select(_ => CpuSeconds(work)).Median())];
    }

    private static void Fit(IModel model)
    {
        var fit = (ContinuousFit)model.Fit(new() { Threads = 1 });
        _ = (fit.Years, fit.States, fit.Warnings, fit.Kobe, fit.AtMaximum);
    }

    private static double SpictSeconds(string list, string work) =>
        Numbers(
            Run("Rscript", [Path.Combine(Repository.Root, "bench", "spict.R"), list, work])
                .Split('\n')
                .Last(line => line is [>= '0' and <= '9', ..])
        )[0];
}

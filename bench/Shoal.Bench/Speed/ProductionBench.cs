using Shoal.Production;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>
/// The cost of effective draws, beside the tuned Stan model. Both keep the same number of draws, and both pay for their warm-up.
/// Shoal also pays for its summaries.
/// </summary>
internal static class ProductionBench
{
    /// <summary>The effective sample size is the least bulk one of these, as in the peer's script.</summary>
    private static readonly string[] Judged = ["K", "r", "MSY", "sigma_proc", "B_Bmsy_last", "F_Fmsy_last"];

    public static IEnumerable<Line> Lines(Tool tool)
    {
        foreach (string name in (string[])["swordfish", "bigeye"])
        {
            yield return Compare(name, "in process", 1000, 100, (seed, narrow) =>
                Probes.Run(narrow, "fit", name, Plain(seed))[0]
            );
            yield return Compare(name, "whole command", 5000, 15, (seed, narrow) => Whole(tool, name, seed, narrow));
        }

        Usage usual = tool.Typical(7, ["fit", .. Measure.ReferenceCase("swordfish")]);
        yield return new("`shoal fit` of swordfish, with its report", Number(usual.Cpu));
        yield return Line.Memory("The same", usual, 200);
        Usage paper = tool.Typical(
            7,
            ["fit", .. Measure.ReferenceCase("swordfish"), "--set", """report.formats=["html", "docx", "xlsx"]"""]
        );
        yield return new("What Word and Excel add to it", Number(paper.Cpu - usual.Cpu), Target: "< 2");
        yield return new(
            "Start-up: `shoal fit` of 10 draws, with no report",
            Number(
                tool.Typical(
                    7,
                    [
                        "fit",
                        .. Measure.ReferenceCase("swordfish"),
                        "--no-report",
                        "--set",
                        "sampler.draws=10",
                        "--set",
                        "sampler.chains=1",
                    ]
                ).Cpu
            )
        );
    }

    /// <summary>The first fits are not timed, so that the library is compiled, as Stan's model is.</summary>
    public static double[] Fit(string name, int seed)
    {
        ProductionModel model = Repository.ReferenceModel(name) with
        {
            Sampler = new() { Draws = 1000, Seed = seed },
        };
        ProductionFit? fit = null;
        double[] seconds =
        [
            .. Enumerable.Range(0, 15).Select(_ => Measure.CpuSeconds(() => fit = model.Fit(new() { Threads = 1 }))),
        ];
        return [new Rate(seconds[10..].Median(), Judged.Min(quantity => fit!.Quantities[quantity].EssBulk)).Cost];
    }

    /// <summary>Each seed's three fits follow one another, so that a drift in the machine's speed touches them alike.</summary>
    private static Line Compare(string name, string how, int draws, int target, Func<int, bool, double> cost)
    {
        (double Own, double Stan, double Narrow)[] runs =
        [
            .. Stan.Seeds.Select(seed => (cost(seed, false), Stan.Fit(name, draws, seed).Cost, cost(seed, true))),
        ];
        return Line.Faster(
            $"1,000 effective draws of {name}, {how}",
            (runs.Select(run => run.Own).Median(), runs.Select(run => run.Narrow).Median()),
            "Stan",
            runs.Select(run => run.Stan).Median(),
            target
        );
    }

    private static double Whole(Tool tool, string name, int seed, bool narrow)
    {
        Usage usage = tool.Typical(
            3,
            [
                "fit",
                .. Measure.ReferenceCase(name),
                "--seed",
                Plain(seed),
                "--no-report",
                "--set",
                "sampler.draws=5000",
            ],
            narrow
        );
        return new Rate(
            usage.Cpu,
            Judged.Min(quantity =>
                tool.Summary.GetProperty("quantities").GetProperty(quantity).GetProperty("ess_bulk").GetDouble()
            )
        ).Cost;
    }
}

using Shoal.Advice;
using Shoal.Production;
using Shoal.Tests.Shared;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>The cost of projecting swordfish, beside that of fitting it in the same run: in process, and as whole processes of the installed tool.</summary>
internal static class ProjectionBench
{
    public static void Run(string tool)
    {
        ProductionModel model = Repository.ReferenceModel("swordfish");
        var one = new RunOptions { Threads = 1 };
        ProductionFit fit = model.Fit(one);
        var settings = new ProjectionSettings
        {
            Years = 30,
            ImplementationSd = 0.1,
            Policies = [.. Enumerable.Range(0, 20).Select(i => Policy.FmsyMultiple(0.08 * i))],
        };
        (double Fit, double Projection)[] pairs =
        [
            .. Enumerable
                .Range(0, 15)
                .Select(_ => (Measure.CpuSeconds(() => model.Fit(one)), Measure.CpuSeconds(() => fit.Project(settings, one))))
                .ToArray()
                .Skip(4),
        ];
        Measure.Header("10,000 draws × 30 years × 20 policies", "fit, CPU s", "projection, CPU s", "fits", "limit");
        Row("in process", pairs.Select(pair => pair.Fit).Median(), pairs.Select(pair => pair.Projection).Median());

        DirectoryInfo scratch = Directory.CreateTempSubdirectory("shoal-bench");
        double fitting = Enumerable.Range(0, 5).Select(_ => Timed("fit", 20).Cpu).Median();
        Row(
            "what `project` adds to `fit`, reports included",
            fitting,
            Enumerable.Range(0, 5).Select(_ => Timed("project", 20).Cpu).Median() - fitting
        );
        int[] counts = [20, 80, 320];
        Console.WriteLine(
            $"\nPeak MB of `project` with {List(counts.Select(count => Plain(count)))} policies: {List(counts.Select(count => Decimals(Timed("project", count).Megabytes, 0)))}."
        );
        scratch.Delete(recursive: true);

        Usage Timed(string command, int policies) =>
            Measure.Timed(
                tool,
                [
                    command,
                    .. Measure.ReferenceCase("swordfish"),
                    "--out",
                    Path.Combine(scratch.FullName, command),
                    "--set",
                    "projection.years=30",
                    "--set",
                    "projection.implementation_sd=0.1",
                    "--set",
                    $"projection.fmsy_multiples=[{string.Join(',', Enumerable.Range(0, policies).Select(i => Plain(1.6 * i / policies)))}]",
                ]
            );

        static void Row(string name, double fit, double projection) =>
            Measure.Row(name, Number(fit), Number(projection), $"**{Decimals(projection / fit, 2)}**", "2");
    }
}

using Shoal.Advice;
using Shoal.Production;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>The cost of projecting swordfish, with process and implementation error, beside that of its default fit.</summary>
internal static class ProjectionBench
{
    public static IEnumerable<Line> Lines(Tool tool)
    {
        double[] own = Probes.Run(false, "projection");
        double[] narrow = Probes.Run(true, "projection");

        // Each width is set against its own fit.
        yield return Line.Multiple(
            "10,000 draws × 30 years × 20 policies, in process",
            (own[1], narrow[1] / narrow[0] * own[0]),
            "its fit",
            own[0],
            "≤ 2"
        );
        yield return Line.Multiple(
            "`shoal project` of 320 policies, peak MB",
            (Megabytes(320), double.NaN),
            "80 policies",
            Megabytes(80),
            ""
        );

        double Megabytes(int policies) =>
            tool.Run([
                "project",
                .. Measure.ReferenceCase("swordfish"),
                "--set",
                "projection.years=30",
                "--set",
                "projection.implementation_sd=0.1",
                "--set",
                $"projection.fmsy_multiples=[{string.Join(',', Enumerable.Range(0, policies).Select(i => Plain(1.6 * i / policies)))}]",
            ]).Megabytes;
    }

    /// <summary>The CPU seconds of a fit, and of a projection.</summary>
    public static double[] Project()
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
                .Range(0, 11)
                .Select(_ =>
                    (Measure.CpuSeconds(() => model.Fit(one)), Measure.CpuSeconds(() => fit.Project(settings, one)))
                ),
        ];
        return [pairs[4..].Select(pair => pair.Fit).Median(), pairs[4..].Select(pair => pair.Projection).Median()];
    }
}

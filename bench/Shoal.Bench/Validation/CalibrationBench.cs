using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>Simulation-based calibration of each design, with the sampler at its defaults.</summary>
internal static class CalibrationBench
{
    private const int Bins = 20;

    public static void Run(int replicates, string[] designs)
    {
        var all = new List<double>();
        Measure.Header("design", "converged", "quantities", "least p", "of", "90% coverage");
        foreach (string design in designs.Length > 0 ? designs : [.. Designs.All.Keys])
        {
            (RankTest[] tests, int converged) = Calibration.Run(design, replicates, new SamplerSettings());
            RankTest worst = tests.MinBy(test => test.PValue(Bins))!;
            all.AddRange(tests.Select(test => test.PValue(Bins)));
            string coverage =
                $"{Decimals(tests.Min(test => test.Coverage), 3)} to {Decimals(tests.Max(test => test.Coverage), 3)}";
            Measure.Row(
                design,
                Decimals(converged, 0),
                Plain(tests.Length),
                Decimals(worst.PValue(Bins), 4),
                worst.Quantity,
                coverage
            );
        }

        Console.WriteLine(
            $"\nOf {all.Count} tests, {all.Count(p => p < 0.05)} have p < 0.05 and {all.Count(p => p < 0.01)} have p < 0.01; "
                + $"uniform ranks would give about {Decimals(0.05 * all.Count, 0)} and {Decimals(0.01 * all.Count, 0)}."
        );
    }

    public static void RunEnvironment(int replicates)
    {
        Measure.Header("quantity", "coverage of the 90% interval", "p of uniform ranks", "correlation with the truth");
        foreach ((RankTest test, double correlation) in EnvironmentCalibration.Run(replicates))
        {
            Measure.Row(
                $"`{test.Quantity}`",
                Wording.Decimals(test.Coverage, 3),
                Wording.PValue(test.PValue(bins: 10)),
                Wording.Decimals(correlation, 2)
            );
        }
    }
}

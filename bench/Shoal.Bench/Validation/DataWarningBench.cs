using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>How often a fit warns that its data cannot be right: on real files, on sound simulated data, and on data with a fault.</summary>
internal static class DataWarningBench
{
    private static readonly double[] Factors = [10, 0.1, 100, 0.01, 1000, 0.001, 10_000, 0.0001];

    public static void Run(int sound, int faulty)
    {
        List("examples and studies", RealData.Shipped());
        if (Repository.HasShared)
        {
            List("reference data", RealData.Reference());
            List("Mediterranean stocks", RealData.Mediterranean());
        }

        Measure.Header("sound data", "any warning");
        foreach ((string family, Func<RandomStream, string[]> warnings) in DataFaults.Sound)
        {
            Measure.Row(
                family,
                Decimals(100 * DataFaults.Share(family, sound, random => warnings(random).Length > 0), 1) + "%"
            );
        }

        Console.WriteLine();
        Measure.Header([
            "family",
            "fault",
            .. Factors.Select(factor => factor > 1 ? $"×{Decimals(factor, 0)}" : $"÷{Decimals(1 / factor, 0)}"),
        ]);
        foreach (((string family, string fault), FaultTrial trial) in DataFaults.Scaled)
        {
            Measure.Row([family, fault, .. Factors.Select(factor => Found(family, trial, factor))]);
        }

        Console.WriteLine();
        Measure.Header("family", "fault", "found");
        foreach (((string family, string fault), FaultTrial trial) in DataFaults.Others)
        {
            Measure.Row(family, fault, Found(family, trial, 1));
        }

        string Found(string family, FaultTrial trial, double factor) =>
            Decimals(100 * DataFaults.Share(family, faulty, random => trial(random, factor)), 0) + "%";
    }

    private static void List(string title, IEnumerable<(string Name, string[] Warnings)> cases)
    {
        (string Name, string[] Warnings)[] all = [.. cases];
        Console.WriteLine($"{title}: {all.Count(one => one.Warnings.Length > 0)} of {all.Length} have a warning");
        foreach (string line in all.SelectMany(one => one.Warnings.Select(warning => $"- {one.Name}: {warning}")))
        {
            Console.WriteLine(line);
        }

        Console.WriteLine();
    }
}

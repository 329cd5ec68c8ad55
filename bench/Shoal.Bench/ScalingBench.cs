using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Tests.Shared;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>The cost of a leapfrog step against the number of years, on simulated stocks with three indices in every year.</summary>
internal static class ScalingBench
{
    public static void Run()
    {
        Measure.Header("model", "µs per step, 60 years", "600 years", "ratio", "limit");
        foreach ((string name, double catchSd) in new[] { ("exact catch", 0.0), ("catch error", 0.1) })
        {
            (double few, double many) = (Microseconds(60, catchSd), Microseconds(600, catchSd));
            Measure.Row(name, Number(few), Number(many), $"**{Decimals(many / few, 1)}**", "15");
        }
    }

    /// <summary>All the CPU time of sampling, adaptation included, over its steps.</summary>
    private static double Microseconds(int years, double catchSd)
    {
        const int First = 1400;
        ProductionModel design = Designs.All["schaefer"] with
        {
            Data = new StockData(
                [new Series("Fleet", First, Enumerable.Range(0, years).Select(t => 55 + (40 * Math.Sin(t / 6.0))))],
                "ABC".Select(name => Designs.Observed(name.ToString(), First, First + years - 1, se: 0.15))
            ),
            M = 1.5,
            CatchSdLog = catchSd,
            Sampler = new SamplerSettings { Draws = 1000 },
        };
        var problem = new ProductionProblem(Designs.Simulated(design, new RandomStream(1)).Model);
        return Enumerable
            .Range(0, 5)
            .Select(_ =>
            {
                long steps = 0;
                double seconds = Measure.CpuSeconds(() =>
                    steps = ProductionFitter.Sample(problem, new RunOptions { Threads = 1 }).Draws.Run.Leapfrogs
                );
                return 1e6 * seconds / steps;
            })
            .Median();
    }
}

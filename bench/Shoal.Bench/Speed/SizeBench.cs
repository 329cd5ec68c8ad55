using System.Diagnostics;
using System.Globalization;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Data;
using Shoal.Files.Models;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>How costs grow with the size of simulated stocks and tables.</summary>
internal static class SizeBench
{
    public static IEnumerable<Line> Lines(Tool tool)
    {
        yield return Growth("A sampler step with 600 years, µs", "step", "600", "60 years", "60", "≤ 15");
        yield return Growth(
            "An age-structured gradient, 160 years × 64 ages × 16 fleets, µs",
            "gradient",
            "4",
            "a 64th the size",
            "1",
            ""
        );

        var random = new RandomStream(1);
        File.WriteAllLines(
            tool["stocks.csv"],
            Enumerable
                .Range(0, 1_000_000)
                .Select(row =>
                    FormattableString.Invariant(
                        $"Stock {row / 200},{1970 + (row % 200 / 4)},{1 + (row % 4)},{random.Uniform(100, 9000):F1},{random.Uniform(1, 9):F3}"
                    )
                )
                .Prepend("Stock,Year,Quarter,Catch,CPUE")
        );
        double[] cost = Probes.Run(false, "reading", tool["stocks.csv"]);
        yield return Line.Multiple(
            "One stock from a table of a million rows",
            (cost[0], double.NaN),
            "a bare parse",
            cost[2],
            ""
        );
        yield return Line.Multiple(
            "The same, peak MB",
            (cost[1], double.NaN),
            "the file",
            new FileInfo(tool["stocks.csv"]).Length / 1e6,
            ""
        );

        static Line Growth(string what, string probe, string large, string against, string small, string target) =>
            Line.Multiple(
                what,
                (Probes.Run(false, probe, large)[0], double.NaN),
                against,
                Probes.Run(false, probe, small)[0],
                target
            );
    }

    /// <summary>Microseconds of sampling, adaptation included, for each step, with three indices in every year.</summary>
    public static double Step(int years)
    {
        const int First = 1400;
        ProductionModel design = Designs.All["schaefer"] with
        {
            Data = new StockData(
                [new Series("Fleet", First, Enumerable.Range(0, years).Select(t => 55 + (40 * Math.Sin(t / 6.0))))],
                "ABC".Select(name => Designs.Observed(name.ToString(), First, First + years - 1, se: 0.15))
            ),
            M = 1.5,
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

    /// <summary>Microseconds for a gradient, with so many times 40 years, 16 ages and 4 fleets.</summary>
    public static double Gradient(int scale)
    {
        var problem = new AgeProblem(
            AgeStocks.Simulate(AgeStocks.Random(1, size: (40 * scale, 16 * scale, 4 * scale))).Aged
        );
        var kernel = new AgeKernel(problem);
        double[] position = problem.Start;
        var gradient = new double[problem.Coordinates.Count];
        int count = 8000 / (scale * scale * scale);
        return Enumerable.Range(0, 5).Select(_ => 1e6 * Measure.CpuSeconds(Repeat) / count).Median();

        void Repeat()
        {
            for (int i = 0; i < count; i++)
            {
                kernel.Evaluate(position, gradient);
            }
        }
    }

    /// <summary>The CPU seconds and peak megabytes of reading a file, and the CPU seconds of only splitting it into cells.</summary>
    public static double[] Read(string path) =>
        [
            Measure.CpuSeconds(() => ModelSource.Load([path], [new("data.stock=Stock 7", "--set")])),
            Process.GetCurrentProcess().PeakWorkingSet64 / 1e6,
            Measure.CpuSeconds(() =>
            {
                using var parser = new CsvHelper.CsvParser(File.OpenText(path), CultureInfo.InvariantCulture);
                while (parser.Read())
                {
                    _ = parser.Record;
                }
            }),
        ];
}

using static Shoal.Bench.Measure;

namespace Shoal.Bench;

/// <summary>Whether warm starts change the estimates of the albacore study.</summary>
internal static class StartsBench
{
    public static void Run(Tool tool)
    {
        double[][] warm = Estimates("true");
        double[][] cold = Estimates("false");
        double[] gaps =
        [
            .. warm.Zip(cold, (a, b) =>
                a.Zip(b, (x, y) => double.IsNaN(x + y) ? (x.Equals(y) ? 0 : 1) : Math.Abs((x / y) - 1)).Max()
            ),
        ];
        Header("Fits", "Differing by over 0.01%", "Their largest difference", "That of the rest");
        Row(
            Decimals(gaps.Length, 0),
            Plain(gaps.Count(gap => gap > 1e-4)),
            Number(gaps.Where(gap => gap > 1e-4).DefaultIfEmpty().Max()),
            Number(gaps.Where(gap => gap <= 1e-4).Max())
        );

        // Every year's estimate of every quantity, by run.
        double[][] Estimates(string isWarm)
        {
            tool.Run([
                "experiment",
                AgeBench.Study,
                "--no-report",
                "--set",
                $"warm_start={isWarm}",
                "--set",
                "compare.full_results=true",
            ]);
            return
            [
                .. File.ReadLines(Path.Combine(tool.Results, "years.csv"))
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .GroupBy(cells => cells[0], cells => cells[^3] is "" ? double.NaN : Parse(cells[^3]))
                    .Select(run => run.ToArray()),
            ];
        }
    }
}

using System.Diagnostics;
using System.Globalization;
using Shoal.Files.Models;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>The cost of taking one stock from a long table of many, against its rows, and beside a bare pass of the CSV parser over the same file.</summary>
internal static class ReadingBench
{
    public static void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("shoal-bench");
        Measure.Header("rows", "file MB", "CPU s", "µs per row", "times a bare parse", "peak MB", "times the file");
        foreach (int rows in new[] { 250_000, 1_000_000, 4_000_000 })
        {
            string path = Path.Combine(folder.FullName, "stocks.csv");
            var random = new RandomStream(1);
            File.WriteAllLines(
                path,
                Enumerable
                    .Range(0, rows)
                    .Select(row =>
                        FormattableString.Invariant(
                            $"Stock {row / 200},{1970 + (row % 200 / 4)},{1 + (row % 4)},{random.Uniform(100, 9000):F1},{random.Uniform(1, 9):F3}"
                        )
                    )
                    .Prepend("Stock,Year,Quarter,Catch,CPUE")
            );

            // A process of its own for each, so that its peak memory is its own.
            double[] cost =
            [
                .. Measure
                    .Run(Environment.ProcessPath!, ["reading", path])
                    .Split(' ')
                    .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ];
            double megabytes = new FileInfo(path).Length / 1e6;
            Measure.Row(
                Decimals(rows, 0),
                Number(megabytes),
                Number(cost[0]),
                Number(1e6 * cost[0] / rows),
                Decimals(cost[0] / cost[2], 1),
                Decimals(cost[1], 0),
                Decimals(cost[1] / megabytes, 1)
            );
        }

        folder.Delete(recursive: true);
    }

    /// <summary>Prints the CPU seconds and peak megabytes of reading a file, and the CPU seconds of only splitting it into cells.</summary>
    public static void ReadOne(string path)
    {
        double seconds = Measure.CpuSeconds(() => ModelSource.LoadTables([path], [new("data.stock=Stock 7", "--set")]));
        double peak = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6,
            bare = Measure.CpuSeconds(() =>
            {
                using var parser = new CsvHelper.CsvParser(File.OpenText(path), CultureInfo.InvariantCulture);
                while (parser.Read())
                {
                    _ = parser.Record;
                }
            });
        Console.Write(FormattableString.Invariant($"{seconds} {peak} {bare}"));
    }
}

using System.Text.Json;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Files;
using Shoal.Tests.Shared;
using static Shoal.Bench.Measure;
using static Shoal.Wording;

namespace Shoal.Bench;

/// <summary>The age-structured model against ASAP: a cold fit of each reference case, the albacore study, and the gradient against size.</summary>
internal static class AgeBench
{
    private const int Repeats = 5;

    private static string Study => Path.Combine(Repository.Root, "studies", "albacore-weighting", "experiment.toml");

    /// <param name="tool">The installed command.</param>
    /// <param name="asap">ASAP's program; null to use the CPU times that are recorded with the reference cases.</param>
    public static void Run(string tool, string? asap)
    {
        Console.WriteLine(
            asap is null ? "ASAP's times are those recorded with the reference cases, on another machine.\n" : "ASAP's times are from this run.\n"
        );
        WarmUp();
        Header("Case", "Parameters", "ASAP, CPU s", "Shoal, CPU ms", "Ratio", "The command, CPU s");
        string folder = Directory.CreateTempSubdirectory("shoal-bench").FullName;
        foreach (string name in Repository.AsapCases)
        {
            string path = Repository.Reference("asap", name, "input.dat");
            int parameters = Fit(path);
            double ours = Enumerable.Range(0, Repeats).Select(_ => CpuSeconds(() => Fit(path))).Median(),
                theirs = AsapSeconds(asap, name, withHessian: true, folder);
            Row(
                name,
                Plain(parameters),
                Number(theirs),
                Number(1000 * ours),
                Decimals(theirs / ours, 0),
                Number(Timed(tool, ["fit", path, "--out", Path.Combine(folder, "fit"), "--no-report", "--quiet"]).Cpu)
            );
        }

        (Usage study, double each) = (
            Timed(tool, ["experiment", Study, "--out", Path.Combine(folder, "study"), "--quiet"]),
            AsapSeconds(asap, "albacore-simulated", withHessian: false, folder)
        );
        JsonElement runs = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "study", "summary.json"))).GetProperty("runs");
        Console.WriteLine();
        Header("Study", "Converged", "ASAP, CPU s", "Shoal, CPU s", "Ratio", "Clock, s", "Memory, MB");
        double total = runs.GetProperty("total").GetInt32();
        Row(
            Count((int)total, "fit"),
            Decimals(runs.GetProperty("ok").GetInt32(), 0),
            Number(total * each),
            Number(study.Cpu),
            Decimals(total * each / study.Cpu, 0),
            Number(study.Wall),
            Number(study.Megabytes)
        );
        Directory.Delete(folder, recursive: true);
        Console.WriteLine();
        Scale();
    }

    /// <summary>The study with warm starts and from scratch.</summary>
    public static void CompareStarts(string tool)
    {
        string folder = Directory.CreateTempSubdirectory("shoal-bench").FullName;
        (double[][] warm, double[][] cold) = (Estimates("true"), Estimates("false"));
        double[] gaps = [.. warm.Zip(cold, (a, b) => a.Zip(b, (x, y) => double.IsNaN(x + y) ? (x.Equals(y) ? 0 : 1) : Math.Abs((x / y) - 1)).Max())];
        Header("Fits", "Differing by over 0.01%", "Their largest difference", "That of the rest");
        Row(
            Decimals(gaps.Length, 0),
            Plain(gaps.Count(gap => gap > 1e-4)),
            Number(gaps.Where(gap => gap > 1e-4).DefaultIfEmpty().Max()),
            Number(gaps.Where(gap => gap <= 1e-4).Max())
        );
        Directory.Delete(folder, recursive: true);

        // Every year's estimate of every quantity, by run.
        double[][] Estimates(string isWarm)
        {
            Timed(
                tool,
                [
                    "experiment",
                    Study,
                    "--out",
                    Path.Combine(folder, isWarm),
                    "--no-report",
                    "--quiet",
                    "--set",
                    $"warm_start={isWarm}",
                    "--set",
                    "compare.full_results=true",
                ]
            );
            return
            [
                .. File.ReadLines(Path.Combine(folder, isWarm, "years.csv"))
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .GroupBy(cells => cells[0], cells => cells[^3] is "" ? double.NaN : Parse(cells[^3]))
                    .Select(run => run.ToArray()),
            ];
        }
    }

    /// <summary>Fits until the runtime has finished optimising the code, whose compiling would otherwise count as fitting.</summary>
    private static void WarmUp()
    {
        for (int round = 0; round < 40; round++)
        {
            Array.ForEach([.. Repository.AsapCases], name => Fit(Repository.Reference("asap", name, "input.dat")));
        }
    }

    /// <summary>From the file to every result, with the refit that sizes ASAP's errors.</summary>
    private static int Fit(string path)
    {
        AgeStructuredFit fit = ModelFile.ReadAgeStructured(path).Fit(new() { Threads = 1 });
        _ = (fit.Years, fit.Warnings, fit.Kobe, fit.Quantities, fit.Compositions);
        return fit.ParameterCount;
    }

    private static double AsapSeconds(string? asap, string name, bool withHessian, string folder)
    {
        if (asap is null)
        {
            return JsonElement
                .Parse(File.ReadAllText(Repository.Reference("asap", name, "expected.json")))
                .GetProperty("cpu_seconds")
                .GetProperty(withHessian ? "with_hessian" : "without_hessian")
                .GetDouble();
        }

        // ASAP writes its files beside itself, and fails if it has no Hessian.
        string own = Directory.CreateDirectory(Path.Combine(folder, "asap")).FullName;
        File.WriteAllBytes(Path.Combine(own, "input.dat"), File.ReadAllBytes(Repository.Reference("asap", name, "input.dat")));
        File.Copy(asap, Path.Combine(own, "asap3"), overwrite: true);
        return Enumerable
            .Range(0, 3)
            .Select(_ =>
                Timed("/bin/sh", ["-c", $"cd \"$0\" && ./asap3 -ind input.dat {(withHessian ? "" : "-nohess")} </dev/null >log 2>&1; true", own]).Cpu
            )
            .Median();
    }

    private static void Scale()
    {
        Header("Years", "Ages", "Fleets", "Gradient, µs", "Per year, age and fleet, ns");
        foreach (
            (int years, int ages, int fleets) in new[]
            {
                (40, 16, 4),
                (80, 16, 4),
                (160, 16, 4),
                (40, 32, 4),
                (40, 64, 4),
                (40, 16, 8),
                (40, 16, 16),
                (160, 64, 16),
            }
        )
        {
            var problem = new AgeProblem(AgeStocks.Simulate(AgeStocks.Random(1, size: (years, ages, fleets))).Aged!);
            (var kernel, double[] position, var gradient, int count) = (
                new AgeKernel(problem),
                problem.Start,
                new double[problem.Coordinates.Count],
                20_000_000 / (years * ages * fleets)
            );
            double seconds = Enumerable
                .Range(0, Repeats)
                .Select(_ =>
                    CpuSeconds(() =>
                    {
                        for (int i = 0; i < count; i++)
                        {
                            kernel.Evaluate(position, gradient);
                        }
                    }) / count
                )
                .Median();
            Row(Plain(years), Plain(ages), Plain(fleets), Number(1e6 * seconds), Decimals(1e9 * seconds / (years * ages * fleets), 1));
        }
    }
}

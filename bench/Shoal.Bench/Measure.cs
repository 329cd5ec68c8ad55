using System.Diagnostics;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>What a whole process took: seconds of CPU and of the clock, and its peak memory.</summary>
internal readonly record struct Usage(double Cpu, double Wall, double Megabytes);

/// <summary>What the benchmarks share.</summary>
internal static class Measure
{
    /// <summary>The CPU seconds of this whole process, collector included, that some work takes.</summary>
    public static double CpuSeconds(Action work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    public static double Median(this IEnumerable<double> values) =>
        Numerics.Statistics.Ordering.Quantiles([.. values], 0.5)[0];

    /// <summary>Runs a program, and returns all that it printed. Exit code 3, a fit that did not converge, is no fault.</summary>
    /// <param name="program">The program.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="narrow">Whether .NET is held to 128-bit vectors, as on Arm.</param>
    public static string Run(string program, IEnumerable<string> arguments, bool narrow = false)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (narrow)
        {
            start.Environment["DOTNET_MaxVectorTBitWidth"] = start.Environment["DOTNET_PreferredVectorBitWidth"] =
                "128";
        }

        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return process.ExitCode is 0 or 3
            ? output
            : throw new InvalidOperationException($"{program} failed:\n{output}");
    }

    /// <summary>Runs a program under GNU time.</summary>
    public static Usage Timed(string program, IEnumerable<string> arguments, bool narrow = false)
    {
        double[] usage = Numbers(Run("/usr/bin/time", ["-f", "%U %S %e %M", program, .. arguments], narrow));
        return new Usage(usage[0] + usage[1], usage[2], usage[3] * 1024 / 1e6);
    }

    /// <summary>Those on the last line of some output.</summary>
    public static double[] Numbers(string output) => [.. output.TrimEnd().Split('\n')[^1].Split(' ').Select(Parse)];

    /// <summary>The arguments that give the tool a reference case.</summary>
    public static string[] ReferenceCase(string name) =>
        [
            Repository.ReferenceModelFile(name),
            .. Repository.ReferenceData(name).SelectMany(setting => new[] { "--set", setting }),
        ];

    public static double Parse(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    public static void Header(params string[] cells)
    {
        Row(cells);
        Row([.. cells.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}

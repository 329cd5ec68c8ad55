using System.Diagnostics;

namespace Shoal.Bench;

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

    public static double Median(this IEnumerable<double> values) => Numerics.Statistics.Ordering.Quantiles([.. values], 0.5)[0];

    /// <summary>Runs a program, and returns all that it printed.</summary>
    public static string Run(string program, IEnumerable<string> arguments, params int[] goodExitCodes)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return process.ExitCode == 0 || goodExitCodes.Contains(process.ExitCode)
            ? output
            : throw new InvalidOperationException($"{program} failed:\n{output}");
    }

    public static void Header(params string[] cells)
    {
        Row(cells);
        Row([.. cells.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}

using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Shoal.Cli.Cluster;

/// <summary>What one of Slurm's commands printed, and its exit code.</summary>
internal sealed record SlurmReply(int ExitCode, string Output, string Errors);

/// <summary>Where Slurm's commands run, and its clock. Tests replace it with a mock cluster, on which waiting takes no time.</summary>
internal partial class SlurmHost
{
    private static readonly SlurmHost Real = new();
    private static readonly AsyncLocal<SlurmHost?> Replacement = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public static SlurmHost Current
    {
        get => Replacement.Value ?? Real;
        set => Replacement.Value = value;
    }

    public virtual bool HasSlurm =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "squeue")));

    public virtual TimeSpan Now => _clock.Elapsed;

    public virtual void Wait(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(time);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>No shell is involved.</summary>
    public virtual SlurmReply Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's defaults could hide tasks from the queue, or make a command wait or ask.
        foreach (string name in start.Environment.Keys.Where(name => Unwanted().IsMatch(name)).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, errors.Result);
        }
        catch (Win32Exception)
        {
            throw new InputException(
                Say(
                    $"Slurm's {program} is not on the PATH. Use --slurm on a cluster's login node, or --shard with another scheduler."
                )
            );
        }
    }

    [GeneratedRegex("^(SQUEUE_|SCANCEL_|SBATCH_WAIT$|SBATCH_ARRAY_INX$)")]
    private static partial Regex Unwanted();
}

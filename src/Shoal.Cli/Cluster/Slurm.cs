using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Cli.Cluster;

/// <summary>A job array.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Cluster">Its cluster, if that is not the local one.</param>
internal sealed record SlurmJob(string Id, string? Cluster);

/// <summary>A task of a job array, as the queue shows it.</summary>
/// <param name="Job">The array.</param>
/// <param name="Index">From 0.</param>
/// <param name="State">Such as PENDING or TIMEOUT.</param>
/// <param name="Reason">Why it waits, if it does.</param>
internal sealed record SlurmTask(SlurmJob Job, int Index, string State, string Reason)
{
    /// <summary>A state that is not known to be final counts as active, so that no part is ever run twice at once.</summary>
    public bool IsActive =>
        State
            is not (
                "COMPLETED"
                or "FAILED"
                or "CANCELLED"
                or "TIMEOUT"
                or "NODE_FAIL"
                or "OUT_OF_MEMORY"
                or "PREEMPTED"
                or "BOOT_FAIL"
                or "DEADLINE"
                or "REVOKED"
            );
}

/// <summary>Slurm's commands. None of them needs job accounting, which many clusters lack.</summary>
internal static partial class Slurm
{
    /// <summary>Slurm's own default.</summary>
    private const int UsualArraySize = 1001;

    public static bool IsInstalled =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, "squeue")));

    /// <summary>Refuses the options of sbatch that would undo Shoal's own.</summary>
    public static string[] Checked(string[] options) =>
        Array.Find(options, option => Reserved().IsMatch(option)) is { } reserved
            ? throw new InputException(
                $"--sbatch: Shoal makes the job array and waits for it, so '{reserved}' cannot be given. --parts sets the number of tasks."
            )
        : options.Length > 0 && !options[0].StartsWith('-')
            ? throw new InputException($"--sbatch takes options of sbatch, such as --sbatch=--partition=long, and not '{options[0]}'.")
        : options;

    /// <summary>The most tasks that an array can have, when they are numbered from 0.</summary>
    public static int ArrayLimit() => ArrayLimit(Run("scontrol", "show", "config"));

    public static int ArrayLimit(string configuration) =>
        ArraySizes()
            .Matches(configuration)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(UsualArraySize)
            .Min();

    /// <summary>The script writes its own log, since Slurm would read a % or a \ in the name of one as a pattern.</summary>
    public static SlurmJob Submit(string script, IEnumerable<int> indices, IEnumerable<string> options)
    {
        string array = string.Join(
                ',',
                indices
                    .Order()
                    .Index()
                    .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
                    .Select(run => string.Join('-', new[] { run.First(), run.Last() }.Distinct().Select(index => Wording.Plain(index))))
            ),
            reply = Run("sbatch", ["--parsable", "--job-name=shoal", "--output=/dev/null", .. options, $"--array={array}", script]);
        return Submitted().Match(reply) is { Success: true, Groups: var parts }
            ? new(parts[1].Value, parts[2].Success ? parts[2].Value : null)
            : throw new InputException($"sbatch gave no job number, but: {reply.Trim()}");
    }

    /// <summary>The tasks of these jobs that Slurm still knows. It forgets a job some minutes after its end.</summary>
    /// <param name="jobs">The jobs.</param>
    /// <param name="script">The name of their script, which tells them from later jobs that have the same numbers.</param>
    public static List<SlurmTask> Tasks(IEnumerable<SlurmJob> jobs, string script) =>
        [
            .. from cluster in jobs.GroupBy(job => job.Cluster)
            from line in Queue(cluster).Split('\n')
            let fields = line.Split('|', 5)
            where fields.Length == 5 && fields[4].Contains(script, StringComparison.Ordinal)
            select new SlurmTask(
                new(fields[0], cluster.Key),
                int.TryParse(fields[1], CultureInfo.InvariantCulture, out int index) ? index : -1,
                fields[2],
                fields[3]
            ),
        ];

    public static void Cancel(IEnumerable<SlurmJob> jobs)
    {
        foreach (IGrouping<string?, SlurmJob> cluster in jobs.GroupBy(job => job.Cluster))
        {
            Run("scancel", [.. On(cluster.Key), "--quiet", .. cluster.Select(job => job.Id)]);
        }
    }

    private static string Queue(IGrouping<string?, SlurmJob> jobs)
    {
        try
        {
            return Run(
                "squeue",
                [
                    .. On(jobs.Key),
                    "--noheader",
                    "--all",
                    "--array",
                    "--states=all",
                    $"--jobs={string.Join(',', jobs.Select(job => job.Id))}",
                    "--format=%F|%K|%T|%r|%o",
                ]
            );
        }
        catch (InputException error) when (error.Message.Contains("Invalid job id", StringComparison.Ordinal))
        {
            return "";
        }
    }

    private static string[] On(string? cluster) => cluster is null ? [] : [$"--clusters={cluster}"];

    /// <summary>What a command prints. No shell is involved.</summary>
    private static string Run(string program, params string[] arguments)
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
            return process.ExitCode == 0
                ? output
                : throw new InputException($"Slurm's {program} failed: {errors.Result.Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"Slurm's {program} is not on the PATH. Use --slurm on a cluster's login node, or --shard with another scheduler."
            );
        }
    }

    [GeneratedRegex(@"^(-a|-W$|--arr|--wait$|--wrap|--test-only)")]
    private static partial Regex Reserved();

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d{1,9})")]
    private static partial Regex ArraySizes();

    [GeneratedRegex(@"^(\d+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex Submitted();

    [GeneratedRegex("^(SQUEUE_|SCANCEL_|SBATCH_WAIT$|SBATCH_ARRAY_INX$)")]
    private static partial Regex Unwanted();
}

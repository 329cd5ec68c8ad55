using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Cli.Cluster;

/// <summary>Slurm's commands. None needs job accounting, which many clusters lack. One that fails throws <see cref="InputException"/>.</summary>
internal static partial class Slurm
{
    /// <summary>The most attempts at a command that a busy controller does not answer. With <see cref="PauseAfter"/>, they span two and a half minutes.</summary>
    public const int MostAttempts = 6;

    /// <summary>Slurm's own default.</summary>
    private const int UsualArraySize = 1001;

    /// <summary>A shell's exit code for a command that a signal ended is above this.</summary>
    private const int Signalled = 128;

    /// <summary>How long to leave a busy controller alone, after <paramref name="failures"/> failures in a row.</summary>
    public static TimeSpan PauseAfter(int failures) => TimeSpan.FromSeconds(5 * Math.Pow(2, failures - 1));

    /// <summary>Whether a command got no answer. That is no refusal: the controller may have done what was asked, or may do it yet.</summary>
    public static bool GotNoAnswer(InputException error) => NoAnswer().IsMatch(error.Message);

    /// <summary>Whether sbatch may have been refused for a limit on submitted jobs. Slurm does not always name the limit.</summary>
    public static bool MayBeSubmitLimit(InputException error) =>
        SubmitLimit().IsMatch(error.Message)
        || (
            error.Message.Contains("job submit limit", StringComparison.Ordinal) && !NamedLimit().IsMatch(error.Message)
        );

    /// <summary>Repeats a command that is safe to repeat, while the controller does not answer it.</summary>
    public static T WithRetries<T>(Func<T> command, CancellationToken cancellation)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return command();
            }
            catch (InputException error) when (GotNoAnswer(error) && attempt < MostAttempts)
            {
                SlurmHost.Current.Wait(PauseAfter(attempt), cancellation);
            }
        }
    }

    /// <summary>Refuses the options of sbatch that would undo Shoal's own.</summary>
    public static string[] Checked(string[] options) =>
        Array.Find(options, option => Reserved().IsMatch(option)) is { } reserved
            ? throw new InputException(
                Say(
                    $"--sbatch: Shoal makes the job array and waits for it, so '{reserved}' cannot be given. --parts sets the number of tasks."
                )
            )
        : options.Length > 0 && !options[0].StartsWith('-')
            ? throw new InputException(
                Say($"--sbatch takes options of sbatch, such as --sbatch=--partition=long, and not '{options[0]}'.")
            )
        : options;

    /// <summary>The clusters to which sbatch may send a job with these options. Null is the local one.</summary>
    public static string?[] ClustersOf(string[] options)
    {
        string? names = ClustersOption().Matches(string.Join(' ', options)).LastOrDefault()?.Groups[1].Value
            ?? Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");
        return string.IsNullOrEmpty(names) ? [null] : [.. names.Split(',')];
    }

    /// <summary>The most tasks that an array can have, when they are numbered from 0.</summary>
    public static int ArrayLimit() => ArrayLimit(Run("scontrol", "show", "config"));

    public static int ArrayLimit(string configuration) =>
        ArraySizes()
            .Matches(configuration)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(UsualArraySize)
            .Min();

    /// <summary>
    /// Null if sbatch printed no job number, as with --quiet. The script writes its own log, since Slurm would read a % or a \ in the name of
    /// one as a pattern.
    /// </summary>
    public static SlurmJob? Submit(string script, IEnumerable<int> indices, IEnumerable<string> options)
    {
        IEnumerable<string> ranges = indices
            .Order()
            .Stretches(index => index)
            .Select(run => run.Length == 1 ? Plain(run[0]) : $"{Plain(run[0])}-{Plain(run[^1])}");
        string reply = Run(
            "sbatch",
            [
                "--parsable",
                "--job-name=shoal",
                "--output=/dev/null",
                .. options,
                $"--array={string.Join(',', ranges)}",
                script,
            ]
        );
        return Submitted().Match(reply) is { Success: true, Groups: var parts }
            ? new(parts[1].Value, parts[2].Success ? parts[2].Value : null)
            : null;
    }

    /// <summary>The tasks of these jobs that Slurm still knows. It forgets a job some minutes after its end.</summary>
    /// <param name="jobs">The jobs.</param>
    /// <param name="script">The name of their script, which tells them from later jobs that have the same numbers.</param>
    public static IEnumerable<SlurmTask> Tasks(IEnumerable<SlurmJob> jobs, string script) =>
        jobs.GroupBy(job => job.Cluster)
            .SelectMany(cluster =>
                Queue(cluster.Key, $"--jobs={string.Join(',', cluster.Select(job => job.Id))}", script)
            );

    /// <summary>All the user's tasks that run a script, whose job numbers need not be known.</summary>
    public static IEnumerable<SlurmTask> Search(IEnumerable<string?> clusters, string script) =>
        clusters.SelectMany(cluster => Queue(cluster, $"--user={Environment.UserName}", script));

    public static void Cancel(SlurmJob[] jobs, CancellationToken cancellation)
    {
        foreach (IGrouping<string?, SlurmJob> cluster in jobs.GroupBy(job => job.Cluster))
        {
            WithRetries(
                () => Run("scancel", [.. On(cluster.Key), "--quiet", .. cluster.Select(job => job.Id)]),
                cancellation
            );
        }
    }

    private static IEnumerable<SlurmTask> Queue(string? cluster, string filter, string script)
    {
        string reply = InputException.Or(
            () =>
                Run(
                    "squeue",
                    [
                        .. On(cluster),
                        "--noheader",
                        "--all",
                        "--array",
                        "--states=all",
                        filter,
                        "--format=%F|%K|%T|%r|%o",
                    ]
                ),
            error => error.Message.Contains("Invalid job id", StringComparison.Ordinal) ? "" : throw error
        );

        return from line in reply.Split('\n')
            let fields = line.Split('|', 5)
            where fields.Length == 5 && fields[4].Contains(script, StringComparison.Ordinal)
            select new SlurmTask(
                new(fields[0], cluster),
                int.TryParse(fields[1], CultureInfo.InvariantCulture, out int index) ? index : -1,
                fields[2],
                fields[3]
            );
    }

    private static string[] On(string? cluster) => cluster is null ? [] : [$"--clusters={cluster}"];

    /// <summary>What a command prints.</summary>
    private static string Run(string program, params string[] arguments)
    {
        SlurmReply reply = SlurmHost.Current.Run(program, arguments);
        Message cause = reply.ExitCode is > Signalled and < byte.MaxValue
            ? Say("it was interrupted")
            : reply.Errors.Trim().ReplaceLineEndings(" ");
        return reply.ExitCode == 0
            ? reply.Output
            : throw new InputException(Say($"Slurm's {program} failed: {cause.WithoutFullStop()}."));
    }

    [GeneratedRegex(@"^(-a|-W$|--arr|--wait$|--wrap|--test-only)")]
    private static partial Regex Reserved();

    [GeneratedRegex(@"(?:^| )(?:-M ?|--clusters?[= ])(\S+)")]
    private static partial Regex ClustersOption();

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d{1,9})")]
    private static partial Regex ArraySizes();

    [GeneratedRegex(@"^(\d+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex Submitted();

    [GeneratedRegex(
        "timed out|unable to contact|connection|communication|zero bytes|endpoint|temporarily|try again|standby|unexpected message|interrupted",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoAnswer();

    /// <summary>As in AssocMaxSubmitJobLimit, QOSMaxSubmitJobPerUserLimit and AssocGrpSubmitJobsLimit.</summary>
    [GeneratedRegex("(Max|Grp)Submit")]
    private static partial Regex SubmitLimit();

    [GeneratedRegex("(Assoc|QOS)(Max|Min|Grp)")]
    private static partial Regex NamedLimit();
}

namespace Shoal.Cli.Cluster;

/// <summary>What should be done about a part that has runs left and no task in the queue.</summary>
internal enum PartStep
{
    Submit,

    /// <summary>Its task may have finished those runs, in files that this machine cannot see yet.</summary>
    AwaitFiles,

    /// <summary>Someone cancelled its task, and would not want another.</summary>
    LeaveCancelled,
    GiveUp,
}

/// <summary>What this process has seen of the tasks of one part.</summary>
/// <param name="index">The part's place in the array, from 0.</param>
/// <param name="logs">The folder of its log.</param>
internal sealed class PartWatch(int index, string logs)
{
    /// <summary>A part is given up after this many tries in a row that finish no run.</summary>
    public const int MostTries = 3;

    /// <summary>By default NFS goes on saying that a file is missing for up to 60 seconds after it has appeared.</summary>
    public static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(75);

    private SlurmTask? _latest;
    private TimeSpan _changedAt;
    private int _tries;

    /// <summary>Whether the latest task was seen in the queue, or submitted, while it was still active.</summary>
    private bool _wasActive;

    /// <summary>Whether the latest task has left the queue without its end being seen.</summary>
    private bool _hasVanished;

    public int Index => index;

    public string Log => Path.Combine(logs, $"part-{Wording.Plain(index + 1)}.log");

    /// <summary>How its latest task ended, if that is known.</summary>
    public string? End => _latest is { IsActive: false } ? _latest.State : null;

    /// <summary>The names of the runs for which this process last submitted it; null if it has not.</summary>
    public HashSet<string>? Asked { get; set; }

    /// <summary>Takes note of the part's tasks that the queue shows now.</summary>
    public void See(IEnumerable<SlurmTask> tasks, TimeSpan now)
    {
        SlurmTask? task = tasks.MaxBy(one => (one.IsActive, one.Job.Number()));
        if (task is null || (!task.IsActive && task.Job.Number() < _latest?.Job.Number()))
        {
            if (_latest is { IsActive: true } && !_hasVanished)
            {
                _hasVanished = true;
                _changedAt = now;
            }

            return;
        }

        if (task.Job.Id != _latest?.Job.Id)
        {
            _tries++;
            _wasActive = Asked is not null;
        }

        _changedAt = task.Job.Id == _latest?.Job.Id && task.State == _latest.State ? _changedAt : now;
        _wasActive |= task.IsActive;
        _hasVanished = false;
        _latest = task;
    }

    /// <summary>When a waiting array is cancelled task by task, Slurm keeps a record of only the last. It then speaks for the others.</summary>
    /// <param name="jobs">Those that have a cancelled task in the queue.</param>
    public void SeeCancelled(IReadOnlySet<string> jobs)
    {
        if (_hasVanished && _latest is { IsRunning: false } task && jobs.Contains(task.Job.Id))
        {
            _latest = task with { State = SlurmTask.Cancelled };
        }
    }

    /// <summary>Starts the count of tries again.</summary>
    public void NoteProgress() => _tries = 0;

    /// <param name="now">The time.</param>
    /// <param name="mayBeDone">Whether the latest task had any of the missing runs to do.</param>
    public PartStep Next(TimeSpan now, bool mayBeDone)
    {
        // A task that was cancelled before this command began is submitted again, since the user has now asked for that.
        if (End == SlurmTask.Cancelled && _wasActive)
        {
            return PartStep.LeaveCancelled;
        }

        bool isSpent = _tries >= MostTries;
        bool mayHaveFinished = mayBeDone && (End == SlurmTask.Completed || _hasVanished);
        bool mayHaveProgressed = isSpent && !(End == SlurmTask.Failed && File.Exists(Log));
        if ((mayHaveFinished || mayHaveProgressed) && now - _changedAt < FileDelay)
        {
            return PartStep.AwaitFiles;
        }

        return mayBeDone && LeftWithoutStarting() ? PartStep.LeaveCancelled
            : isSpent ? PartStep.GiveUp
            : PartStep.Submit;
    }

    /// <summary>Slurm keeps no record of one waiting task that is cancelled out of an array. A task that starts says so in the log.</summary>
    private bool LeftWithoutStarting() =>
        _hasVanished
        && _latest is { IsRunning: false } task
        && !(
            File.Exists(Log)
            && File.ReadLines(Log).Any(line => line.StartsWith($"Job {task.Job.Id}_", StringComparison.Ordinal))
        );
}

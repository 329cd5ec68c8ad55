using System.Diagnostics;
using Shoal.Files.Experiments;
using Shoal.Numerics;
using static Shoal.Wording;

namespace Shoal.Cli.Cluster;

/// <summary>
/// Sees an experiment's runs through Slurm. What is done is read from the checkpoints, and never from a task's state: any part that
/// has runs left and no task in the queue is submitted, whether it is new, was lost, or failed.
/// </summary>
internal sealed class SlurmRun : IDisposable
{
    /// <summary>In a row, with no run finished, after which a part is given up.</summary>
    private const int MostTries = 3;

    /// <summary>Of questions to a controller that does not answer, before this process stops asking.</summary>
    private const int MostSilences = 20;

    private readonly Request _request;
    private readonly Venue.OnSlurm _how;
    private readonly ExperimentFolder _folder;
    private readonly string _inputs;
    private readonly int _limit;
    private readonly FileStream _lock;
    private readonly Dictionary<int, int> _tries = [];
    private Submission? _submission;

    /// <summary>Takes up the folder's jobs, if it has any.</summary>
    /// <param name="request">The command.</param>
    /// <param name="how">Its options for Slurm.</param>
    /// <param name="source">The experiment.</param>
    /// <param name="folder">Its results folder, in which no run has been looked for yet.</param>
    /// <param name="limit">The most tasks in an array.</param>
    public SlurmRun(Request request, Venue.OnSlurm how, ExperimentSource source, ExperimentFolder folder, int limit)
    {
        (_request, _how, _folder, _limit) = (request, how, folder, limit);
        _inputs = ModelVariants.Hash(
            string.Join('\n', [.. request.Overrides.Select(given => given.Assignment), .. source.Inputs.Hashes.Select(file => file.Sha256)])
        );
        _submission = folder.Swap.Guarded(() => Submission.Read(request.Out));
        if (_submission is { } earlier && earlier.Inputs != _inputs)
        {
            RequireIdle(request.Out, "with other files or settings");
        }

        _lock = folder.Swap.Guarded(Lock);
        folder.Swap.Guarded(() =>
        {
            if (_submission is null || _submission.Inputs != _inputs)
            {
                _submission?.Delete(request.Out);
                _submission = null;
                folder.Runs.Checkpoints.ForgetFailures();
            }

            (_submission = _submission is null ? null : _submission with { IsCancelled = false })?.Write(request.Out);
        });
    }

    /// <summary>Whether Slurm has taken any job for the folder.</summary>
    public bool HasSubmitted => _submission is not null;

    private RunLedger Runs => _folder.Runs;

    private string Logs => Submission.FolderIn(_request.Out);

    /// <summary>Refuses a results folder that Slurm's tasks are still writing to. A copy on a machine with no Slurm has none.</summary>
    public static void RequireIdle(string results, string how)
    {
        if (Slurm.IsInstalled && Submission.Read(results)?.Tasks().Find(task => task.IsActive) is { } task)
        {
            throw new InputException(
                $"Slurm job {task.Job.Id} is still doing runs for '{results}' {how}. Wait for it with its own command, stop it with --cancel, or choose another --out."
            );
        }
    }

    /// <summary>Cancels a folder's jobs and waits until they have gone. Gives what it did, in a sentence.</summary>
    public static string Cancel(string results, CancellationToken cancellation)
    {
        if (Submission.Read(results) is not { } submission)
        {
            return $"There is no Slurm job for '{results}'.";
        }

        new Files.Results.FolderSwap(results).Guarded(() => (submission with { IsCancelled = true }).Write(results));
        List<SlurmTask> active = submission.Tasks().FindAll(task => task.IsActive);
        Slurm.Cancel(active.Select(task => task.Job).Distinct());
        for (var clock = Stopwatch.StartNew(); submission.Tasks().Exists(task => task.IsActive);)
        {
            Pause(clock, cancellation);
        }

        submission.Delete(results);
        return $"Cancelled {Count(active.Count, "task")}. The runs that finished are kept, and the experiment's command goes on from them.";
    }

    /// <summary>Gives null once every run is done, and otherwise why some are not.</summary>
    public string? Watch(int total, RunOptions options)
    {
        var clock = Stopwatch.StartNew();
        int[] pending = Runs.Pending(Shard.Whole);
        for (int silences = 0; ; Pause(clock, options.Cancellation))
        {
            // The queue is read before the checkpoints, so that a task that ends in between is not taken for lost.
            List<SlurmTask> tasks;
            try
            {
                (tasks, silences) = (_submission?.Tasks() ?? [], 0);
            }
            catch (InputException error)
            {
                if (!_how.Waits || ++silences == MostSilences)
                {
                    return $"{error.Message} The jobs may still be running, and the same command comes back to them.";
                }

                options.Progress?.Report(new RunProgress("Slurm does not answer", Runs.DoneCount / (double)total));
                continue;
            }

            if (_submission is not null && _folder.Swap.Guarded(() => Submission.Read(_request.Out)) is not { IsCancelled: false })
            {
                return "The jobs were cancelled. The runs that finished are kept, and the same command goes on from them.";
            }

            List<SlurmTask> active = tasks.FindAll(task => task.IsActive);
            pending = StillPending(pending, active);
            if (pending.Length == 0 && active.Count == 0)
            {
                _folder.Swap.Guarded(() => _submission?.Delete(_request.Out));
                return null;
            }

            int parts = active.Count > 0 || _tries.Count > 0 ? _submission!.Parts : ChooseParts(pending.Length);
            int[] idle = [.. pending.Select(run => Shard.Of(run, parts).Number - 1).Distinct().Except(active.Select(task => task.Index)).Order()],
                due = [.. idle.Where(index => _tries.GetValueOrDefault(index) < MostTries)];
            if (due.Length > 0)
            {
                Submit(due, parts, tasks);
            }
            else if (active.Count == 0)
            {
                return GivenUp(idle, tasks);
            }

            string queue =
                    $"{Plain(active.Count(task => task.State != "PENDING"))} running, {Plain(due.Length + active.Count(task => task.State == "PENDING"))} waiting{Hindrance(active)}",
                progress = $"Runs: {Plain(Runs.DoneCount)} of {Plain(total)}; tasks: {queue}";
            if (!_how.Waits)
            {
                return $"{progress}. The same command looks in again, and writes the results once all are done.";
            }

            options.Progress?.Report(new RunProgress(progress, Runs.DoneCount / (double)total));
        }
    }

    public void Dispose() => _lock.Dispose();

    /// <summary>The longer a job has lasted, the less often the controller is asked about it.</summary>
    private static void Pause(Stopwatch clock, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 20, 0.3, 30)));
        cancellation.ThrowIfCancellationRequested();
    }

    private static string Hindrance(List<SlurmTask> active) =>
        active.Find(task => task is { State: "PENDING", Reason: not ("None" or "Resources" or "Priority") }) is { } held
            ? $" ({Terminal.Printable(held.Reason)})"
            : "";

    private FileStream Lock()
    {
        Directory.CreateDirectory(Logs);
        string path = Path.Combine(Logs, "lock");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException($"Another shoal is waiting for the Slurm jobs of '{_request.Out}'. Stop that one first; the jobs will go on.");
        }
    }

    /// <summary>A task does its runs in order, so while it is active only its next few are looked for. That spares a shared file system.</summary>
    private int[] StillPending(int[] pending, List<SlurmTask> active)
    {
        var left = new List<int>();
        foreach (IGrouping<int, int> part in pending.GroupBy(run => Shard.Of(run, _submission?.Parts ?? 1).Number - 1))
        {
            int before = left.Count;
            left.AddRange(active.Exists(task => task.Index == part.Key) ? part.SkipWhile(Runs.IsDone) : part.Where(run => !Runs.IsDone(run)));
            if (left.Count - before < part.Count() && _tries.ContainsKey(part.Key))
            {
                _tries[part.Key] = 0;
            }
        }

        return left.Count > 0 ? [.. left] : Runs.Pending(Shard.Whole);
    }

    private int ChooseParts(int runs)
    {
        int wanted = Math.Min(runs, _how.Parts ?? (int)Math.Ceiling(Math.Sqrt(runs)));
        Terminal.WriteLines(
            _request.Terminal.Error,
            [wanted > _limit ? $"This cluster allows {Count(_limit, "task")} in an array, so each does more runs." : null]
        );
        return Math.Min(wanted, _limit);
    }

    private void Submit(int[] indices, int parts, List<SlurmTask> tasks)
    {
        string script = _submission?.Script ?? $"task-{Guid.NewGuid():N}"[..17] + ".sh",
            path = Path.GetFullPath(Path.Combine(Logs, script));
        _folder.Swap.Guarded(() => File.WriteAllText(path, TaskScript.Of(_request, parts, Logs)));
        SlurmJob job = Slurm.Submit(path, indices, _how.Options);
        _submission = new(_inputs, script, parts, [.. tasks.Where(task => task.IsActive).Select(task => task.Job).Distinct(), job]);
        _folder.Swap.Guarded(() => _submission.Write(_request.Out));
        string[] ends = [.. indices.Select(index => End(index, tasks)).OfType<string>().Where(state => state != "COMPLETED").Distinct()];
        Array.ForEach(indices, index => _tries[index] = _tries.GetValueOrDefault(index) + 1);
        _request.Terminal.Error.WriteLine(
            $"{(_request.Terminal.IsInteractive ? "\r\e[K" : "")}Submitted Slurm job {job.Id} for {(indices.Length == parts ? Count(parts, "part") : $"{(indices.Length == 1 ? "part" : "parts")} {Spans(indices.Select(index => index + 1))} of {Plain(parts)}")}"
                + (ends.Length == 0 ? $". The logs are in {Terminal.Printable(Logs)}." : $" again, after {List(ends)}.")
        );
    }

    private static string? End(int index, List<SlurmTask> tasks) =>
        tasks.Where(task => task.Index == index).MaxBy(task => (task.Job.Id.Length, task.Job.Id))?.State;

    private string GivenUp(int[] indices, List<SlurmTask> tasks)
    {
        string log = Path.Combine(Logs, $"part-{Plain(indices[0] + 1)}.log");
        string? end = End(indices[0], tasks),
            last = _folder.Swap.Guarded(() => File.Exists(log) ? File.ReadLines(log).LastOrDefault(line => line.Length > 0) : null);
        return $"{(indices.Length == 1 ? "Part" : "Parts")} {Spans(indices.Select(index => index + 1))} finished no run in {Plain(MostTries)} tries{(end is null ? "" : $", and ended as {end}")}. "
            + (last is null ? "There is no log. Can the nodes write to the results folder?" : $"{log} ends: {last}")
            + end switch
            {
                "TIMEOUT" => " Allow more time with --sbatch=--time=…, and",
                "OUT_OF_MEMORY" => " Allow more memory with --sbatch=--mem=…, and",
                _ => " Once that is mended,",
            }
            + " the same command goes on from the runs that finished.";
    }
}

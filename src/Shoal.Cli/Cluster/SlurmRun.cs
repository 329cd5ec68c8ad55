using Shoal.Files;
using Shoal.Files.Experiments;
using Shoal.Numerics;

namespace Shoal.Cli.Cluster;

/// <summary>
/// Sees an experiment's runs through Slurm. What is done is read from the checkpoints, and never from a task's state. A part that has runs
/// left and no task in the queue is submitted, whether it is new, was lost, or failed, unless its <see cref="PartWatch"/> says otherwise.
/// </summary>
internal sealed class SlurmRun : IDisposable
{
    /// <summary>This process stops asking after the controller has left this many queries in a row unanswered.</summary>
    private const int MostUnanswered = 20;

    private readonly SlurmHost _host = SlurmHost.Current;
    private readonly Request _request;
    private readonly Venue.OnSlurm _how;
    private readonly ExperimentFolder _folder;
    private readonly Submitter _submitter;
    private readonly int _limit;
    private readonly bool _isTuning;
    private readonly FileStream _lock;
    private readonly Dictionary<int, PartWatch> _parts = [];
    private readonly HashSet<SlurmJob> _reportedHeld = [];

    /// <summary>Once this process has submitted a job or seen one at work, a part keeps its number, and so its log.</summary>
    private bool _keepsParts;

    /// <summary>Takes up the folder's jobs, if it has any.</summary>
    /// <param name="request">The command.</param>
    /// <param name="how">Its options for Slurm.</param>
    /// <param name="source">The experiment.</param>
    /// <param name="folder">Its results folder, in which no run has been looked for yet.</param>
    /// <param name="limit">The most tasks in an array.</param>
    public SlurmRun(Request request, Venue.OnSlurm how, ExperimentSource source, ExperimentFolder folder, int limit)
    {
        _request = request;
        _how = how;
        _folder = folder;
        _limit = limit;
        _isTuning = source.IsTuned;
        string inputs = Sha256.Of(
            string.Join(
                '\n',
                [
                    .. request.Overrides.Select(given => given.Assignment),
                    .. source.Inputs.Hashes.Select(file => file.Sha256),
                ]
            )
        );
        Submission? earlier = folder.Swap.Guarded(() => Submission.Read(request.Out));
        if (earlier is not null && earlier.Inputs != inputs)
        {
            RequireIdle(
                request,
                earlier.IsSalvaged() ? Say("and Shoal's record of it is damaged") : Say("with other files or settings")
            );
        }

        _lock = folder.Swap.Guarded(Lock);
        _submitter = new(request, how.Options, folder.Swap, inputs)
        {
            Record = earlier?.Inputs == inputs ? earlier with { IsCancelled = false } : null,
        };
        folder.Swap.Guarded(() =>
        {
            if (Record is null)
            {
                earlier?.Delete(request.Out);
                folder.Runs.Checkpoints.ForgetFailures();
            }

            Record?.Write(request.Out);
        });
    }

    /// <summary>Whether Slurm may have taken any job for the folder.</summary>
    public bool HasSubmitted => Record is not null;

    private Submission? Record => _submitter.Record;

    private RunLedger Runs => _folder.Runs;

    private string Logs => Submission.FolderIn(_request.Out);

    /// <summary>Refuses a results folder that Slurm's tasks are still writing to. A copy on a machine with no Slurm has none.</summary>
    public static void RequireIdle(Request request, Message how)
    {
        if (
            SlurmHost.Current.HasSlurm
            && Submission.Read(request.Out) is { } submission
            && Slurm.WithRetries(submission.Tasks, request.Options.Cancellation).Find(task => task.IsActive) is { } task
        )
        {
            throw new InputException(
                Say(
                    $"Slurm job {task.Job.Id} is still doing runs for '{request.Out}' {how}. Wait for it to end, stop it with --cancel, or choose another --out."
                )
            );
        }
    }

    /// <summary>Cancels a folder's jobs and waits until they have gone. Gives what it did, in a sentence.</summary>
    public static Message Cancel(string results, CancellationToken cancellation)
    {
        if (Submission.Read(results) is not { } submission)
        {
            return Say($"There is no Slurm job for '{results}'.");
        }

        var swap = new Files.Results.FolderSwap(results);
        swap.Guarded(() => (submission with { IsCancelled = true }).Write(results));
        HashSet<SlurmJob> cancelled = [];
        int count = 0;
        TimeSpan start = SlurmHost.Current.Now;
        while (Slurm.WithRetries(submission.Tasks, cancellation).FindAll(task => task.IsActive) is [_, ..] active)
        {
            // A job that sbatch gave no number for can appear while the others end.
            SlurmJob[] jobs = [.. active.Select(task => task.Job).Where(cancelled.Add)];
            count += active.Count(task => jobs.Contains(task.Job));
            Slurm.Cancel(jobs, cancellation);
            Pause(start, cancellation);
        }

        swap.Guarded(() => submission.Delete(results));
        return Say(
            $"Cancelled {Count(count, "task")}. The runs that finished are kept, and the experiment's command goes on from them."
        );
    }

    /// <summary>Gives null once every run is done, and otherwise why some are not.</summary>
    public Message? Watch(int total, RunOptions options)
    {
        TimeSpan start = _host.Now;
        int[] pending = Runs.Pending(Shard.Whole);
        for (int unanswered = 0; ; Pause(start, options.Cancellation))
        {
            // The queue is read before the checkpoints, so that a task that ends in between is not taken for lost.
            List<SlurmTask> tasks;
            try
            {
                tasks = Record?.Tasks() ?? [];
                unanswered = 0;
            }
            catch (InputException error)
            {
                if (!_how.Waits || ++unanswered == MostUnanswered)
                {
                    return Say($"{error.Words} The jobs may still be running, and {SlurmWords.ComesBack}.");
                }

                options.Progress?.Report(new RunProgress("Slurm does not answer", Runs.DoneCount / (double)total));
                _host.Wait(Slurm.PauseAfter(1), options.Cancellation);
                continue;
            }

            if (
                Record is not null
                && _folder.Swap.Guarded(() => Submission.Read(_request.Out)) is not { IsCancelled: false }
            )
            {
                return Say(
                    "The jobs were cancelled. The runs that finished are kept, and the same command goes on from them."
                );
            }

            See(tasks);
            List<SlurmTask> active = tasks.FindAll(task => task.IsActive);
            _keepsParts |= active.Count > 0;
            pending = StillPending(pending, active);
            if (pending.Length == 0 && active.Count == 0)
            {
                _folder.Swap.Guarded(() => Record?.Delete(_request.Out));
                return null;
            }

            ILookup<PartStep, PartWatch> steps = _folder.Swap.Guarded(() => StepsOfIdleParts(pending, active));
            int awaited = steps[PartStep.AwaitFiles].Count();
            if (!steps.Contains(PartStep.Submit) && awaited == 0 && active.Count == 0)
            {
                return WhyStopped([.. steps[PartStep.LeaveCancelled]], [.. steps[PartStep.GiveUp]]);
            }

            int submitted = SubmitDue(
                [.. steps[PartStep.Submit]],
                pending,
                tasks,
                isAlone: steps.Count == 1 && active.Count == 0
            );
            if (_submitter.Obstacle is { } obstacle && (_submitter.HasGivenUp || !_how.Waits))
            {
                return Say(
                    $"{obstacle} Slurm may have taken some tasks all the same, and {SlurmWords.ComesBack} and submits the rest."
                );
            }

            Message progress = Say(
                $"Runs: {Plain(Runs.DoneCount)} of {Plain(total)}; tasks: {SlurmWords.Queue(active, submitted, awaited)}"
            );
            if (!_how.Waits)
            {
                return Say($"{progress}. The same command looks in again, and writes the results once all are done.");
            }

            options.Progress?.Report(new RunProgress(progress, Runs.DoneCount / (double)total));
        }
    }

    public void Dispose() => _lock.Dispose();

    /// <summary>The longer a job has lasted, the less often the controller is asked about it.</summary>
    private static void Pause(TimeSpan start, CancellationToken cancellation) =>
        SlurmHost.Current.Wait(
            TimeSpan.FromSeconds(Math.Clamp((SlurmHost.Current.Now - start).TotalSeconds / 20, 0.3, 30)),
            cancellation
        );

    private static int IndexOf(int run, int parts) => Shard.Of(run, parts).Number - 1;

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
            throw new InputException(
                Say(
                    $"Another shoal is waiting for the Slurm jobs of '{_request.Out}'. Stop that one first; the jobs will go on."
                )
            );
        }
    }

    private PartWatch PartAt(int index) => _parts.GetValueOrDefault(index) ?? (_parts[index] = new(index, Logs));

    /// <summary>Prints a line, over any line of progress.</summary>
    private void Tell(Message sentence) =>
        _request.Terminal.Error.WriteLine(
            (_request.Terminal.IsInteractive ? "\r\e[K" : "")
                + Terminal.Printable(sentence.In(_request.Terminal.Language))
        );

    private void See(List<SlurmTask> tasks)
    {
        ILookup<int, SlurmTask> byPart = tasks.ToLookup(task => task.Index);
        HashSet<string> cancelled =
        [
            .. tasks.Where(task => task.State == SlurmTask.Cancelled).Select(task => task.Job.Id),
        ];
        foreach (int index in _parts.Keys.Union(byPart.Select(part => part.Key)).ToArray())
        {
            PartAt(index).See(byPart[index], _host.Now);
            PartAt(index).SeeCancelled(cancelled);
        }

        foreach (IGrouping<SlurmJob, SlurmTask> held in tasks.Where(task => task.IsHeld).GroupBy(task => task.Job))
        {
            if (_reportedHeld.Add(held.Key))
            {
                Tell(SlurmWords.Held([.. held.OrderBy(task => task.Index)]));
            }
        }
    }

    /// <summary>A task does its runs in order, so while it is active only its next few are looked for. That spares a shared file system.</summary>
    private int[] StillPending(int[] pending, List<SlurmTask> active)
    {
        _folder.Swap.Guarded(Runs.Checkpoints.Refresh);
        var left = new List<int>();
        foreach (IGrouping<int, int> part in pending.GroupBy(run => IndexOf(run, Record?.Parts ?? 1)))
        {
            int before = left.Count;
            left.AddRange(
                active.Exists(task => task.Index == part.Key)
                    ? part.SkipWhile(Runs.IsDone)
                    : part.Where(run => !Runs.IsDone(run))
            );
            if (left.Count - before < part.Count())
            {
                PartAt(part.Key).NoteProgress();
            }
        }

        int[] still = left.Count > 0 ? [.. left] : Runs.Pending(Shard.Whole);
        Array.ForEach(Runs.TakeDamageReports(), Tell);
        return still;
    }

    /// <summary>The parts that have runs left and no active task, by what should be done about each.</summary>
    private ILookup<PartStep, PartWatch> StepsOfIdleParts(int[] pending, List<SlurmTask> active)
    {
        HashSet<int> busy = [.. active.Select(task => task.Index)];
        return pending
            .GroupBy(run => IndexOf(run, Record?.Parts ?? 1))
            .Where(runs => !busy.Contains(runs.Key))
            .OrderBy(runs => runs.Key)
            .ToLookup(
                runs => PartAt(runs.Key).Next(_host.Now, runs.Any(run => MayBeDone(run, PartAt(runs.Key)))),
                runs => PartAt(runs.Key)
            );

        // Each round of a tuning brings new runs, which no earlier task was given.
        bool MayBeDone(int run, PartWatch part) =>
            part.Asked?.Contains(Runs.NameOf(run)) ?? !(_isTuning || Runs.IsDamaged(run));
    }

    private Message WhyStopped(PartWatch[] cancelled, PartWatch[] givenUp) =>
        Sentences(
            cancelled.Length == 0 ? null : SlurmWords.Cancelled(cancelled),
            givenUp.Length == 0 ? null : _folder.Swap.Guarded(() => SlurmWords.GivenUp(givenUp))
        );

    private int ChooseParts(int runs)
    {
        int wanted = Math.Min(runs, _how.Parts ?? (int)Math.Ceiling(Math.Sqrt(runs)));
        _request.Terminal.Note(
            wanted > _limit
                ? Say($"This cluster allows {Count(_limit, "task")} in an array, so each does more runs.")
                : null
        );
        return Math.Min(wanted, _limit);
    }

    /// <summary>Gives the number of tasks that Slurm took.</summary>
    /// <param name="due">The parts to submit.</param>
    /// <param name="pending">All the runs that are left.</param>
    /// <param name="tasks">The queue.</param>
    /// <param name="isAlone">Whether those parts have all the runs that are left, which can then be dealt out afresh.</param>
    private int SubmitDue(PartWatch[] due, int[] pending, List<SlurmTask> tasks, bool isAlone)
    {
        if (due.Length == 0)
        {
            _submitter.ForgetFailures();
        }

        if (due.Length == 0 || !_submitter.IsReady)
        {
            return 0;
        }

        string[] ends =
        [
            .. due.Select(part => part.End).OfType<string>().Where(state => state != SlurmTask.Completed).Distinct(),
        ];
        bool dealsAfresh = isAlone && !_keepsParts;
        int parts = dealsAfresh ? ChooseParts(pending.Length) : Record!.Parts;
        _keepsParts = true;
        ILookup<int, int> runs = pending.ToLookup(run => IndexOf(run, parts));
        int[] indices = [.. dealsAfresh ? runs.Select(part => part.Key).Order() : due.Select(part => part.Index)];
        Array.ForEach(indices, index => PartAt(index).Asked = [.. runs[index].Select(Runs.NameOf)]);
        if (_submitter.Submit(indices, parts, tasks) is not { } job)
        {
            if (_how.Waits && !_submitter.HasGivenUp)
            {
                Tell(Say($"{_submitter.Obstacle} Shoal will watch the queue, and then try again."));
            }

            return 0;
        }

        Array.ForEach(indices, index => PartAt(index).See([new(job, index, SlurmTask.Pending, "None")], _host.Now));
        Message which =
            indices.Length == parts ? Count(parts, "part")
            : indices is [var only] ? Say($"part {only + 1} of {parts}")
            : Say($"parts {Spans(indices.Select(index => index + 1))} of {parts}");
        Tell(
            ends.Length == 0
                ? Say($"Submitted Slurm job {job.Id} for {which}. The logs are in {Logs}.")
                : Say($"Submitted Slurm job {job.Id} for {which} again, after {List(ends)}.")
        );
        return indices.Length;
    }
}

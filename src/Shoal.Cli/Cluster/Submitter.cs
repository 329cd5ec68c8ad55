using Shoal.Files.Results;

namespace Shoal.Cli.Cluster;

/// <summary>
/// Submits a folder's job arrays, and keeps their record. A failure of sbatch does not show that Slurm refused the job, so whenever it
/// gives no job number the queue is searched for the folder's script, then and from then on.
/// </summary>
/// <param name="request">The command.</param>
/// <param name="options">For sbatch.</param>
/// <param name="swap">Guards the folder.</param>
/// <param name="inputs">A hash of the experiment's files and settings.</param>
internal sealed class Submitter(Request request, string[] options, FolderSwap swap, string inputs)
{
    private int _failures;
    private TimeSpan _nextAttempt;

    /// <summary>Null while Slurm has certainly taken no job for the folder.</summary>
    public Submission? Record { get; set; }

    /// <summary>Why the last attempt came to nothing, in a sentence; null if it did not.</summary>
    public Message? Obstacle { get; private set; }

    public bool HasGivenUp => _failures >= Slurm.MostAttempts;

    /// <summary>False while a job that sbatch gave no answer for is given time to appear in the queue.</summary>
    public bool IsReady => SlurmHost.Current.Now >= _nextAttempt;

    public void ForgetFailures()
    {
        _failures = 0;
        Obstacle = null;
    }

    /// <summary>Null if there is an <see cref="Obstacle"/> that may pass.</summary>
    /// <param name="indices">The parts to submit, from 0.</param>
    /// <param name="parts">How many there are in all.</param>
    /// <param name="tasks">The folder's tasks that the queue showed just now.</param>
    /// <exception cref="InputException">Slurm refused the job.</exception>
    public SlurmJob? Submit(int[] indices, int parts, List<SlurmTask> tasks)
    {
        string logs = Submission.FolderIn(request.Out);
        SlurmJob[] live = [.. tasks.Where(task => task.IsActive).Select(task => task.Job).Distinct()];
        var next = new Submission(
            inputs,
            Record?.Script ?? Submission.NewScript(),
            parts,
            live,
            Unconfirmed: Record?.Unconfirmed
        );
        Submission unsure = next with { Unconfirmed = [.. Slurm.ClustersOf(options).Union(next.Unconfirmed ?? [])] };
        string script = Path.Combine(logs, next.Script);
        WholeFile.Write(script, System.Text.Encoding.UTF8.GetBytes(TaskScript.Of(request, parts, logs)));
        unsure.WriteAhead(request.Out);

        Submission? earlier = Record;
        Record = unsure;
        SlurmJob? numbered = null;
        InputException? failure = null;
        try
        {
            numbered = Slurm.Submit(Path.GetFullPath(script), indices, options);
        }
        catch (InputException error)
        {
            failure = error;
        }

        if (numbered is not null)
        {
            return Keep(next, numbered);
        }

        if (FindNew(unsure, tasks) is { } found)
        {
            return Keep(unsure, found);
        }

        if (failure is null || Slurm.GotNoAnswer(failure))
        {
            Store(unsure);
            _failures++;
            Postpone(
                failure?.Message ?? Say("Slurm's sbatch gave no job number, and the queue shows no new job."),
                Slurm.PauseAfter(_failures)
            );
            return null;
        }

        Record = earlier;
        swap.Guarded(() => unsure.Withdraw(request.Out, isFirst: earlier is null));
        if (Slurm.MayBeSubmitLimit(failure) && live.Length > 0)
        {
            // The folder's own tasks count against the limit, and will end.
            Postpone(failure.Words, Slurm.PauseAfter(Slurm.MostAttempts - 1));
            return null;
        }

        throw Slurm.MayBeSubmitLimit(failure)
            ? new InputException(Sentences(failure.Words, SlurmWords.SubmitLimit(indices.Length)))
            : failure;
    }

    /// <summary>A job of the script that was not in the queue before. Null if there is none, or the queue cannot be read either.</summary>
    private static SlurmJob? FindNew(Submission unsure, List<SlurmTask> before)
    {
        long newest = before.Select(task => task.Job.Number()).DefaultIfEmpty().Max();
        return InputException
            .Or(() => Slurm.Search(unsure.Unconfirmed!, unsure.Script).ToList(), _ => [])
            .Where(task =>
                task.Job.Number() > newest
                || (task.IsActive && !before.Exists(earlier => earlier.Job.Id == task.Job.Id))
            )
            .Select(task => task.Job)
            .MaxBy(job => job.Number());
    }

    private SlurmJob Keep(Submission submission, SlurmJob job)
    {
        Store(submission with { Jobs = [.. submission.Jobs, job] });
        ForgetFailures();
        return job;
    }

    private void Store(Submission submission)
    {
        Record = submission;
        swap.Guarded(() => submission.Write(request.Out));
    }

    private void Postpone(Message obstacle, TimeSpan pause)
    {
        Obstacle = obstacle;
        _nextAttempt = SlurmHost.Current.Now + pause;
    }
}

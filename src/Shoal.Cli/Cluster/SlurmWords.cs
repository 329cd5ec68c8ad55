namespace Shoal.Cli.Cluster;

/// <summary>What the user is told of an experiment's tasks.</summary>
internal static class SlurmWords
{
    public static readonly Message ComesBack = Say("the same command comes back to them");

    /// <summary>Such as "parts 1 to 3", from their places in the array.</summary>
    public static Message Parts(IReadOnlyCollection<int> indices) =>
        indices.Count == 1
            ? Say($"part {indices.First() + 1}")
            : Say($"parts {Spans(indices.Select(index => index + 1))}");

    /// <param name="active">The tasks in the queue.</param>
    /// <param name="submitted">How many have just joined them.</param>
    /// <param name="awaited">How many have ended, and have files that are not visible yet.</param>
    public static Message Queue(List<SlurmTask> active, int submitted, int awaited)
    {
        int running = active.Count(task => task.IsRunning);
        string? hindrance = active
            .OrderBy(task => !task.IsHeld)
            .Select(task => task.Hindrance)
            .FirstOrDefault(reason => reason is not null);
        return Say($"{Plain(running)} running, {Plain(submitted + active.Count - running)} waiting")
            + (hindrance is null ? "" : $" ({Terminal.Printable(hindrance)})")
            + (awaited == 0 ? "" : Say($", {Plain(awaited)} ended with files that have not appeared yet"));
    }

    /// <summary>Says that Slurm is holding some tasks of one job, and how to release them.</summary>
    public static Message Held(SlurmTask[] tasks)
    {
        SlurmJob job = tasks[0].Job;
        return Say(
            $"Slurm is holding {Parts([.. tasks.Select(task => task.Index)])} ({tasks[0].Hindrance}), which will not start by itself. "
                + $"Release the job with 'scontrol {(job.Cluster is null ? "" : $"--clusters={job.Cluster} ")}release {job.Id}', or stop it with --cancel."
        );
    }

    public static Message SubmitLimit(int tasks) =>
        tasks == 1
            ? Say(
                "A limit on submitted jobs (MaxSubmitJobs) counts your other jobs too. Try again when some have ended."
            )
            : Say(
                $"A limit on submitted jobs (MaxSubmitJobs) counts each of the array's {Count(tasks, "task")}, and your other jobs. Ask for fewer with --parts."
            );

    public static Message Cancelled(PartWatch[] parts) =>
        Say(
            $"{Parts([.. parts.Select(part => part.Index)]).Capitalised()} {(parts.Length == 1 ? "was" : "were")} cancelled in Slurm, and so not submitted again. "
                + $"The runs that finished are kept, and the same command goes on from them."
        );

    /// <summary>Reads the end of the first part's log.</summary>
    public static Message GivenUp(PartWatch[] parts)
    {
        string log = parts[0].Log;
        string? end = parts[0].End;
        string? last = File.Exists(log) ? File.ReadLines(log).LastOrDefault(line => line.Length > 0) : null;
        Message which = Parts([.. parts.Select(part => part.Index)]).Capitalised();
        return Sentences(
            end is null
                ? Say($"{which} finished no run in {PartWatch.MostTries} tries.")
                : Say($"{which} finished no run in {PartWatch.MostTries} tries, and ended as {end}."),
            last is null
                ? Say("There is no log. Can the nodes write to the results folder?")
                : Say($"{log} ends: {last}"),
            end switch
            {
                "TIMEOUT" => Say(
                    "Allow more time with --sbatch=--time=…, and the same command goes on from the runs that finished."
                ),
                "OUT_OF_MEMORY" => Say(
                    "Allow more memory with --sbatch=--mem=…, and the same command goes on from the runs that finished."
                ),
                _ => Say("Once that is mended, the same command goes on from the runs that finished."),
            }
        );
    }
}

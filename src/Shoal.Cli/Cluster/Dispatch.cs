using Shoal.Files.Experiments;

namespace Shoal.Cli.Cluster;

/// <summary>Opens an experiment's results folder, and has its runs done wherever the command says.</summary>
internal static class Dispatch
{
    /// <summary>Gives the folder, ready for its results to be made here; or else the exit code of a command that ends short of them.</summary>
    public static (ExperimentFolder Folder, ExitCode? End) Run(Request request, ExperimentSource source)
    {
        if (request.Venue is Venue.OnSlurm slurm)
        {
            return ThroughSlurm(request, source, slurm);
        }

        if (request.Venue is Venue.Gather gather)
        {
            string[] folders = gather.Folders is [] ? [request.Out] : gather.Folders;
            if (Array.Find(folders, one => !Directory.Exists(new Checkpoints(one).Folder)) is { } path)
            {
                throw new InputException(
                    Say($"'{path}' has no runs to gather. Give --out, or --from, the folders that the shards wrote to.")
                );
            }
        }

        if (request.Venue is not Venue.Part)
        {
            SlurmRun.RequireIdle(request, Say("through --slurm"));
        }

        var folder = new ExperimentFolder(
            request.Out,
            source,
            request.Command,
            request.Reporter,
            isShared: request.Venue is not Venue.Here
        );
        request.Terminal.Note(request.Venue is Venue.Here ? folder.Runs.Resume() : []);
        return (
            folder,
            request.Venue switch
            {
                Venue.Part part => DoShard(request, folder.Runs, part.Shard),
                Venue.Gather { Folders: var others } => Gather(request, source, folder.Runs, others),
                _ => null,
            }
        );
    }

    private static ExitCode DoShard(Request request, RunLedger runs, Shard shard)
    {
        runs.VerifiesFolders = true;
        (int done, Message[] failures) = request.WithProgress(options => runs.Finish(shard, options));
        request.Terminal.Note(runs.TakeDamageReports());
        request.Warnings.Warn(failures.Take(5));
        request.Terminal.Print(
            Sentences(
                failures is []
                    ? Say($"Shard {shard.ToString()} did {Count(done, "run")}.")
                    : Say(
                        $"Shard {shard.ToString()} did {Count(done, "run")}, of which {Decimals(failures.Length, 0)} failed."
                    ),
                Say("Once all shards are done, --gather writes the results.")
            )
        );
        return ExitCode.Done;
    }

    private static ExitCode? Gather(Request request, ExperimentSource source, RunLedger runs, string[] folders)
    {
        int copied = runs.Gather(folders);
        request.Terminal.Note(
            folders is [] ? null : Say($"Copied {Count(copied, "run")} from {Count(folders.Length, "folder")}.")
        );
        int[] missing = runs.Pending(Shard.Whole);
        request.Warnings.Note(runs.TakeDamageReports());
        return missing.Length > 0
            ? Unfinished(
                request,
                Sentences(
                    Say(
                        $"{Count(missing.Length, "run")} with these files and settings {(missing.Length == 1 ? "is" : "are")} missing: {Spans(missing.Select(run => run + 1))}."
                    ),
                    source.IsTuned
                        ? Say(
                            "Tuning takes several rounds. Run every shard again on this results folder, and then gather."
                        )
                        : Say("Run the shards again: each does only what it lacks.")
                )
            )
            : null;
    }

    private static (ExperimentFolder, ExitCode?) ThroughSlurm(
        Request request,
        ExperimentSource source,
        Venue.OnSlurm how
    )
    {
        int limit = Slurm.WithRetries(Slurm.ArrayLimit, request.Options.Cancellation) is > 0 and int most
            ? most
            : throw new InputException(
                Say("This cluster allows no job arrays. Submit jobs of your own with --shard, and then use --gather.")
            );
        bool isNew = !Path.Exists(request.Out);
        var folder = new ExperimentFolder(request.Out, source, request.Command, request.Reporter, isShared: true);
        using var run = new SlurmRun(request, how, source, folder, limit);
        request.Terminal.Note(folder.Runs.Resume());
        try
        {
            return (
                folder,
                request.WithProgress(options => run.Watch(source.Settings.Design.Count, options)) is { } reason
                    ? Unfinished(request, reason)
                    : null
            );
        }
        catch (OperationCanceledException)
        {
            request.Warnings.Note(
                Say(
                    "Interrupted. The Slurm jobs go on. The same command comes back to them, and with --cancel it stops them."
                )
            );
            return (folder, ExitCode.Interrupted);
        }
        catch (InputException) when (isNew && !run.HasSubmitted && !Directory.Exists(folder.Runs.Checkpoints.Folder))
        {
            // Slurm refused the first job, so the folder has nothing but its script.
            run.Dispose();
            Directory.Delete(request.Out, recursive: true);
            throw;
        }
    }

    private static ExitCode Unfinished(Request request, Message reason)
    {
        request.Warnings.Note(Say($"Not finished. {reason}"));
        return ExitCode.Unfinished;
    }
}

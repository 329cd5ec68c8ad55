using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Numerics;
using static Shoal.Wording;

namespace Shoal.Files.Experiments;

/// <summary>Runs an experiment into a results folder, keeping each run there as it finishes and using those that are there already.</summary>
internal sealed class ExperimentFolder
{
    private readonly ExperimentSource _source;
    private readonly RunRecord _record;
    private readonly Checkpoints _checkpoints;
    private readonly string _path;
    private readonly Attempt<RunSummary>?[] _runs;

    public ExperimentFolder(string path, ExperimentSource source, IReadOnlyList<string> command)
    {
        (_path, _source, Swap, _checkpoints) = (path, source, new FolderSwap(path), new Checkpoints(Path.Combine(path, "checkpoint")));
        _record = new RunRecord(command, source.Seed, source.Inputs, [.. source.Notes, .. source.First.Model.Notes]);
        _runs = new Attempt<RunSummary>?[Design.Count];
        Swap.Claim(_record);
        Notes = Swap.Guarded(Resume);
    }

    public FolderSwap Swap { get; }

    /// <summary>What became of the runs that were in the folder already.</summary>
    public IReadOnlyList<string> Notes { get; }

    private Design Design => _source.Settings.Design;

    /// <summary>Does the runs that are missing.</summary>
    /// <param name="options">How.</param>
    /// <param name="reporters">Make the report of one run, for its own results folder.</param>
    public ExperimentResults Run(RunOptions options, Reporters reporters) =>
        new(_source.Settings, Finish(options, reporters), Detail, _source.Warnings, options.Threads);

    /// <summary>The same for a simulation test.</summary>
    public SimulationResults RunTest(RunOptions options) =>
        new(_source.Settings, Finish(options, Reporters.None), Detail, _source.Warnings, options.Threads);

    /// <summary>Replaces the tables and the report. The checkpoints and the runs' own folders stay.</summary>
    public void Write(ExperimentResults results, Projection? projection, Func<IEnumerable<OutputFile>> report, RunOptions options) =>
        Write(
            stream => ExperimentJson.Write(stream, results, projection),
            () => ExperimentTables.Of(results).Concat(projection is null ? [] : AdviceTables.Of(projection)),
            report,
            options
        );

    public void Write(SimulationResults results, Func<IEnumerable<OutputFile>> report, RunOptions options) =>
        Write(stream => ExperimentJson.Write(stream, results), () => results.Tables(_source.FullResults), report, options);

    /// <summary>Where a run's own results go, within the folder: its label, as far as that is plain, and a hash that keeps it apart.</summary>
    public string FolderOf(int run)
    {
        string words = string.Join(
                '-',
                string.Concat(Design.Label(run, Design.Factors).Select(letter => char.IsLetterOrDigit(letter) || letter == '.' ? letter : ' '))
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
            .TrimStart('.');
        return $"runs/{words[..Math.Min(40, words.Length)]}_{Checkpoints.NameOf(Design.Identity(run))[..8]}";
    }

    private bool HasFolders => _source.FullResults && _source.Test is null;

    private void Write(Action<Stream> summary, Func<IEnumerable<ResultTable>> tables, Func<IEnumerable<OutputFile>> report, RunOptions options) =>
        Swap.Replace([report, () => [new("summary.json", summary), .. tables().Select(table => ResultTables.File(table))]], _record, options);

    private Attempt<RunSummary>[] Finish(RunOptions options, Reporters reporters)
    {
        int[] missing = [.. Design.Runs.Where(run => _runs[run] is null)];
        Attempt<RunSummary>[] done = Runner.Run(
            "Runs",
            missing.Length,
            options,
            (i, inner) => _source.Run(missing[i], HasFolders ? reporters : null, inner),
            (i, finished) => Swap.Guarded(() => Keep(missing[i], finished))
        );
        foreach ((int i, int run) in missing.Index())
        {
            _runs[run] = done[i];
        }

        return [.. _runs.OfType<Attempt<RunSummary>>()];
    }

    private RunDetail Detail(int run) =>
        Swap.Guarded(() => _checkpoints.Read(Design.Identity(run))) is { } stored && stored.Fingerprint == _source.Fingerprint(run)
            ? stored.Result.Detail
            : throw new InputException(
                $"A checkpoint in '{_path}' changed while the experiment ran. Is another using that folder? Run this one again."
            );

    private RunSummary Keep(int run, FinishedRun finished)
    {
        string identity = Design.Identity(run);
        if (HasFolders)
        {
            // The old checkpoint goes first, so that it can never vouch for a folder made from other inputs.
            _checkpoints.Delete(identity);
            new FolderSwap(Path.Combine(_path, FolderOf(run))).Replace(
                finished.Files,
                _record with
                {
                    Seed = finished.Result.Summary.Seed,
                },
                CancellationToken.None
            );
        }

        _checkpoints.Write(new Checkpoint(Checkpoints.Format, Product.Version, identity, _source.Fingerprint(run), HasFolders, finished.Result));
        return finished.Result.Summary;
    }

    private List<string> Resume()
    {
        _checkpoints.Tidy();
        int kept = 0,
            changed = 0;
        var versions = new SortedSet<string>(StringComparer.Ordinal);
        foreach (int run in Design.Runs)
        {
            if (_checkpoints.Read(Design.Identity(run)) is not { } stored)
            {
                continue;
            }

            if (!HasInputsOf(stored, run))
            {
                changed++;
            }
            else if (!HasFolders || (stored.HasFolder && Directory.Exists(Path.Combine(_path, FolderOf(run)))))
            {
                (_runs[run], kept) = (new(stored.Result.Summary, null), kept + 1);
                versions.Add(stored.Version);
            }
        }

        versions.Remove(Product.Version);
        return
        [
            .. kept == 0 ? [] : new[] { $"Resuming: {Decimals(kept, 0)} of {Count(Design.Count, "run")} finished earlier with the same inputs." },
            .. changed == 0
                ? []
                : new[] { $"The inputs of {Count(changed, "earlier run")} have changed, so {(changed == 1 ? "it is" : "they are")} run again." },
            .. versions.Select(version => $"Some were made by Shoal {version}. To run those again, delete {Path.Combine(_path, "checkpoint")}."),
        ];
    }

    private bool HasInputsOf(Checkpoint stored, int run)
    {
        try
        {
            return stored.Fingerprint == _source.Fingerprint(run);
        }
        catch (InputException)
        {
            // A file has gone. The run will fail, and say so.
            return false;
        }
    }
}

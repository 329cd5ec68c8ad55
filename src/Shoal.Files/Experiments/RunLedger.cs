using Shoal.Experiments;
using Shoal.Files.Loops;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Numerics;
using static Shoal.Wording;

namespace Shoal.Files.Experiments;

/// <summary>Which runs of an experiment are done, by this process or by any other, and the doing of those that are not.</summary>
/// <param name="path">The results folder.</param>
/// <param name="source">The experiment.</param>
/// <param name="swap">Guards the folder.</param>
/// <param name="record">For the runs' own folders.</param>
/// <param name="reporter">Makes their reports.</param>
/// <param name="isShared">Whether other processes do runs too. A run that failed in one of those then counts as done.</param>
internal sealed class RunLedger(string path, ExperimentSource source, FolderSwap swap, RunRecord record, Reporter reporter, bool isShared)
{
    /// <summary>Each run that is done, by its name.</summary>
    private readonly Dictionary<string, Attempt<RunSummary>> _done = [];
    private readonly HashSet<string> _changed = [];
    private readonly SortedSet<string> _versions = new(StringComparer.Ordinal);

    public Checkpoints Checkpoints { get; } = new(path);

    /// <summary>In order, once none is pending.</summary>
    public Attempt<RunSummary>[] Attempts => [.. Design.Runs.Select(run => _done[NameOf(run)])];

    /// <summary>Of the runs that are known to be done, without the earlier trials of a tuning.</summary>
    public int DoneCount => source.Loop?.Tuning.All.Count > 0 ? Design.Runs.Count(run => _done.ContainsKey(NameOf(run))) : _done.Count;

    private Design Design => source.Settings.Design;

    private bool HasFolders => source.FullResults && source.Test is null && source.Loop is null;

    private string? FolderKind => HasFolders ? reporter.Language?.ToString() ?? "tables" : null;

    /// <summary>
    /// The runs of a shard that can be done now, and are not. While a procedure is being tuned, its trials come one after another, and
    /// its other runs wait.
    /// </summary>
    public int[] Pending(Shard shard) =>
        [.. (source.Loop?.Tuning.Advance(IsDone, RecordOf) ?? Design.Runs).Where(run => shard.Has(run) && !IsDone(run))];

    /// <summary>Looks in the folder, unless the run is known to be done.</summary>
    public bool IsDone(int run) => _done.ContainsKey(NameOf(run)) || swap.Guarded(() => Find(run));

    public string? FailureOf(int run) => _done[NameOf(run)].Failure;

    /// <summary>What became of the runs that were in the folder already.</summary>
    public IEnumerable<string> Resume()
    {
        Pending(Shard.Whole);
        int kept = Design.Runs.Count(run => _done.TryGetValue(NameOf(run), out Attempt<RunSummary>? attempt) && attempt.Failure is null),
            changed = _changed.Count;
        return
        [
            .. kept == 0 ? [] : new[] { $"Resuming: {Decimals(kept, 0)} of {Count(Design.Count, "run")} finished earlier with the same inputs." },
            .. changed == 0
                ? []
                : new[] { $"The inputs of {Count(changed, "earlier run")} have changed, so {(changed == 1 ? "it is" : "they are")} run again." },
            .. _versions
                .Where(version => version != Product.Version)
                .Select(version => $"Some were made by Shoal {version}. To run those again, delete {Checkpoints.Folder}."),
        ];
    }

    /// <summary>Does a shard's runs until none is pending, and gives those that it did.</summary>
    /// <param name="shard">The shard.</param>
    /// <param name="options">How.</param>
    public (int Done, string[] Failures) Finish(Shard shard, RunOptions options)
    {
        (int count, List<string> failures) = (0, []);
        for (int round = 1; Pending(shard) is [_, ..] runs; round++)
        {
            Attempt<RunSummary>[] done = Runner.Run(
                source.Loop?.Tuning.All.Count > 0 ? $"Round {Plain(round)}" : "Runs",
                runs.Length,
                options,
                (i, inner) => source.Run(runs[i], HasFolders ? reporter : null, inner),
                (i, finished) => swap.Guarded(() => Keep(runs[i], finished))
            );
            foreach ((int run, Attempt<RunSummary> attempt) in runs.Zip(done))
            {
                _done[NameOf(run)] = attempt;
                if (attempt.Failure is { } failure)
                {
                    failures.Add($"Run {Plain(run + 1)} ({Design.Label(run)}): {failure}");
                    if (isShared)
                    {
                        swap.Guarded(() => Checkpoints.Write(new FailedRun(source.Identity(run), FingerprintOf(run), failure)));
                    }
                }
            }

            count += runs.Length;
        }

        return (count, [.. failures]);
    }

    /// <summary>Copies in the pending runs that other results folders have, and counts them.</summary>
    public int Gather(IReadOnlyList<string> folders) =>
        swap.Guarded(() =>
        {
            (int count, int before) = (0, -1);
            while (count > before)
            {
                before = count;
                count += Pending(Shard.Whole).Count(run => folders.Any(folder => Copy(run, folder)) && IsDone(run));
            }

            return count;
        });

    public RunDetail Detail(int run) =>
        swap.Guarded(() => Checkpoints.Read(source.Identity(run))) is { } stored && stored.Fingerprint == source.Fingerprint(run)
            ? stored.Result.Detail
            : throw new InputException(
                $"A checkpoint in '{path}' changed while the experiment ran. Is another using that folder? Run this one again."
            );

    /// <summary>Of a closed loop's run that is done; null if it failed.</summary>
    public Shoal.Loops.LoopRecord? RecordOf(int run) => FailureOf(run) is null ? Detail(run).Loop : null;

    /// <summary>Where a run's own results go, within the folder: its label, as far as that is plain, and a hash that keeps it apart.</summary>
    public string FolderOf(int run)
    {
        string words = string.Join(
                '-',
                string.Concat(Design.Label(run, Design.Factors).Select(letter => char.IsLetterOrDigit(letter) || letter == '.' ? letter : ' '))
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
            .TrimStart('.');
        return $"runs/{words[..Math.Min(40, words.Length)]}_{NameOf(run)[..8]}";
    }

    private string NameOf(int run) => Checkpoints.NameOf(source.Identity(run));

    private bool Find(int run)
    {
        string identity = source.Identity(run);
        if (Checkpoints.Read(identity) is { } stored)
        {
            if (IsCurrent(stored, run, path))
            {
                _done[NameOf(run)] = new(source.Loop is null ? stored.Result.Summary : LoopSource.Summary, null);
                _versions.Add(stored.Version);
                return true;
            }

            _changed.UnionWith(stored.Fingerprint == FingerprintOf(run) ? [] : [NameOf(run)]);
        }

        if (isShared && Checkpoints.ReadFailure(identity) is { } failed && failed.Fingerprint == FingerprintOf(run))
        {
            _done[NameOf(run)] = new(null, failed.Reason);
            return true;
        }

        return false;
    }

    private bool IsCurrent(Checkpoint stored, int run, string folder) =>
        stored.Fingerprint == FingerprintOf(run)
        && (!HasFolders || (stored.Folder == FolderKind && Directory.Exists(Path.Combine(folder, FolderOf(run)))));

    private bool Copy(int run, string folder)
    {
        (var other, string identity) = (new Checkpoints(folder), source.Identity(run));
        if (other.Read(identity) is { } stored && IsCurrent(stored, run, folder))
        {
            string own = Path.Combine(folder, FolderOf(run));
            IEnumerable<OutputFile> files = HasFolders
                ? from name in RunRecord.FilesOf(own)?.Keys.ToArray() ?? []
                  where !Path.IsPathRooted(name) && !name.Contains("..", StringComparison.Ordinal)
                  select new OutputFile(name, stream => stream.Write(File.ReadAllBytes(Path.Combine(own, name))))
                : [];
            Keep(run, new(stored.Result, [.. files]), stored.Version);
            return true;
        }

        if (other.ReadFailure(identity) is not { } failed || failed.Fingerprint != FingerprintOf(run))
        {
            return false;
        }

        Checkpoints.Write(failed);
        return true;
    }

    private RunSummary Keep(int run, FinishedRun finished, string? version = null)
    {
        string identity = source.Identity(run);
        if (HasFolders)
        {
            // The old checkpoint goes first, so that it can never vouch for a folder made from other inputs.
            Checkpoints.Delete(identity);
            new FolderSwap(Path.Combine(path, FolderOf(run))).Replace(
                finished.Files,
                record with
                {
                    Seed = finished.Result.Summary.Seed,
                },
                CancellationToken.None
            );
        }

        Checkpoints.Write(
            new Checkpoint(Checkpoints.Format, version ?? Product.Version, identity, source.Fingerprint(run), FolderKind, finished.Result)
        );
        return finished.Result.Summary;
    }

    /// <summary>Empty if a file has gone. The run will then fail, and say so.</summary>
    private string FingerprintOf(int run)
    {
        try
        {
            return source.Fingerprint(run);
        }
        catch (InputException)
        {
            return "";
        }
    }
}

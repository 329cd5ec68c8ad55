using Shoal.Experiments;
using Shoal.Files.Loops;
using Shoal.Files.Results;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>Which runs of an experiment are done, by this process or by any other, and the doing of those that are not.</summary>
/// <param name="path">The results folder.</param>
/// <param name="source">The experiment.</param>
/// <param name="swap">Guards the folder.</param>
/// <param name="record">For the runs' own folders.</param>
/// <param name="reporter">Makes their reports.</param>
/// <param name="isShared">Whether other processes do runs too. A run that failed in one of those then counts as done.</param>
internal sealed class RunLedger(
    string path,
    ExperimentSource source,
    FolderSwap swap,
    RunRecord record,
    Reporter reporter,
    bool isShared
)
{
    /// <summary>Each run that is done, by its name.</summary>
    /// <summary>The seeds of stored fits that are made again, only for their checks or their folders.</summary>
    private readonly Dictionary<int, long> _seeds = [];

    private readonly Dictionary<string, Attempt<RunSummary>> _done = [];
    private readonly HashSet<string> _changed = [];

    /// <summary>By the name of its run, each damaged file of which the user has not been told.</summary>
    private readonly Dictionary<string, string> _unreported = [];
    private readonly HashSet<string> _damaged = [];
    private readonly SortedSet<string> _versions = new(StringComparer.Ordinal);

    public Checkpoints Checkpoints { get; } = new(path);

    /// <summary>Whether a run counts as done only if its own folder is as it was written. A shard's folder is to be copied, and not edited.</summary>
    public bool VerifiesFolders { get; set; }

    /// <summary>In order, once none is pending.</summary>
    public Attempt<RunSummary>[] Attempts => [.. Design.Runs.Select(run => _done[NameOf(run)])];

    /// <summary>Of the runs that are known to be done, without the earlier trials of a tuning.</summary>
    public int DoneCount => source.IsTuned ? Design.Runs.Count(run => _done.ContainsKey(NameOf(run))) : _done.Count;

    private Design Design => source.Settings.Design;

    private bool HasFolders => source.FullResults && source.Test is null && source.Loop is null;

    private string? FolderKind => HasFolders ? (reporter.Language?.ToString() ?? "tables") + Extras : null;

    /// <summary>What a run's folder holds beyond the usual. A folder of an earlier Shoal has none of it.</summary>
    private string Extras =>
        (source.Settings.IsChecked ? " checks" : "")
        + (
            source.Report with { Figures = default } is var report && report != new Documents.ReportSettings()
                ? " " + TomlText.Of(ReportKeys.All.Include(ReportKeys.OfAssessments).Write(report, new()))
                : ""
        );

    /// <summary>
    /// The runs of a shard that can be done now, and are not. While a procedure is being tuned, its trials come one after another, and
    /// its other runs wait.
    /// </summary>
    public int[] Pending(Shard shard) =>
        [
            .. (source.Loop?.Tuning.Advance(IsDone, RecordOf) ?? Design.Runs).Where(run =>
                shard.Has(run) && !IsDone(run)
            ),
        ];

    /// <summary>Looks in the folder, unless the run is known to be done.</summary>
    public bool IsDone(int run) => _done.ContainsKey(NameOf(run)) || swap.Guarded(() => Find(run));

    public Message? FailureOf(int run) => _done[NameOf(run)].Failure;

    /// <summary>Whether a file of the run has been found damaged.</summary>
    public bool IsDamaged(int run) => _damaged.Contains(NameOf(run));

    /// <summary>A sentence on the damaged files that have been found since the last call; or none.</summary>
    public Message[] TakeDamageReports()
    {
        string[] files = [.. _unreported.Values];
        _unreported.Clear();
        return files switch
        {
            [] => [],
            [var only] => [Say($"A stored run is damaged, and must be done again: {only}.")],
            _ =>
            [
                Say(
                    $"{Count(files.Length, "stored run")} are damaged, and must be done again: {List(files, most: 3)}."
                ),
            ],
        };
    }

    /// <summary>What became of the runs that were in the folder already.</summary>
    public IEnumerable<Message> Resume()
    {
        Pending(Shard.Whole);
        int kept = Design.Runs.Count(run =>
            _done.TryGetValue(NameOf(run), out Attempt<RunSummary>? attempt) && attempt.Failure is null
        );
        int changed = _changed.Count;
        return
        [
            .. kept == 0
                ? []
                : new[]
                {
                    Say(
                        $"Resuming: {Decimals(kept, 0)} of {Count(Design.Count, "run")} finished earlier with the same inputs."
                    ),
                },
            .. changed == 0
                ? []
                : new[]
                {
                    changed == 1
                        ? Say($"The inputs of {Count(changed, "earlier run")} have changed, so it is run again.")
                        : Say($"The inputs of {Count(changed, "earlier run")} have changed, so they are run again."),
                },
            .. TakeDamageReports(),
            .. _versions
                .Where(version => version != Product.Version)
                .Select(version =>
                    Say($"Some were made by Shoal {version}. To run those again, delete {Checkpoints.Folder}.")
                ),
        ];
    }

    /// <summary>Does a shard's runs until none is pending, and gives those that it did.</summary>
    /// <param name="shard">The shard.</param>
    /// <param name="options">How.</param>
    public (int Done, Message[] Failures) Finish(Shard shard, RunOptions options)
    {
        int count = 0;
        List<Message> failures = [];
        for (int round = 1; Pending(shard) is [_, ..] runs; round++)
        {
            Attempt<RunSummary>[] done = Runner.Run(
                source.IsTuned ? Say($"Round {Plain(round)}") : Say("Runs"),
                runs.Length,
                options,
                (i, inner) =>
                    source.Run(
                        runs[i],
                        HasFolders ? reporter : null,
                        inner,
                        _seeds.TryGetValue(runs[i], out long seed) ? seed : null
                    ),
                (i, finished) => swap.Guarded(() => Keep(runs[i], finished))
            );
            foreach ((int run, Attempt<RunSummary> attempt) in runs.Zip(done))
            {
                _done[NameOf(run)] = attempt;
                if (attempt.Failure is { } failure)
                {
                    failures.Add(Say($"Run {Plain(run + 1)} ({Design.Label(run)}): {failure}"));
                    if (isShared)
                    {
                        swap.Guarded(() =>
                            Checkpoints.Write(
                                new FailedRun(
                                    source.Identity(run),
                                    FingerprintOf(run),
                                    failure.English,
                                    failure.In(Language.Chinese)
                                )
                            )
                        );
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
            int count = 0;
            int before = -1;
            while (count > before)
            {
                before = count;
                count += Pending(Shard.Whole).Count(run => folders.Any(folder => Copy(run, folder)) && IsDone(run));
            }

            return count;
        });

    public RunDetail Detail(int run) =>
        swap.Guarded(() => Checkpoints.Read(source.Identity(run))).Value is { } stored && HasSameInputs(stored, run)
            ? stored.Result.Detail
            : throw new InputException(
                Say(
                    $"A checkpoint in '{path}' changed while the experiment ran. Is another using that folder? Run this one again."
                )
            );

    /// <summary>Of a closed loop's run that is done; null if it failed.</summary>
    public Shoal.Loops.LoopRecord? RecordOf(int run) => FailureOf(run) is null ? Detail(run).Loop : null;

    /// <summary>Where a run's own results go, within the folder: its label, as far as that is plain, and a hash that keeps it apart.</summary>
    public string FolderOf(int run)
    {
        string words = string.Join(
                '-',
                string.Concat(
                        Design
                            .Label(run, Design.Factors)
                            .English.Select(letter => char.IsLetterOrDigit(letter) || letter == '.' ? letter : ' ')
                    )
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
            .TrimStart('.');
        return $"runs/{words[..Math.Min(40, words.Length)]}_{NameOf(run)[..8]}";
    }

    /// <summary>It differs between the trials of a tuning.</summary>
    public string NameOf(int run) => Checkpoints.NameOf(source.Identity(run));

    /// <summary>A run's checkpoint in some folder. Null if it has none, or a damaged one, which is noted.</summary>
    private Checkpoint? ReadSound(Checkpoints checkpoints, int run)
    {
        Stored<Checkpoint> stored = checkpoints.Read(source.Identity(run));
        bool misfits =
            stored is { IsVerified: false, Value: { } unverified }
            && unverified.Fingerprint == FingerprintOf(run)
            && !RunShape.Fits(unverified.Result, source, run);
        return Sound(misfits ? stored with { IsDamaged = true } : stored, run);
    }

    /// <summary>A run's failure in some folder, if it had the inputs that it has now.</summary>
    private FailedRun? ReadFailure(Checkpoints checkpoints, int run) =>
        Sound(checkpoints.ReadFailure(source.Identity(run)), run) is { } failed
        && failed.Fingerprint == FingerprintOf(run)
            ? failed
            : null;

    private T? Sound<T>(Stored<T> stored, int run)
        where T : class
    {
        if (stored.IsDamaged)
        {
            NoteDamage(stored.Path, run);
        }

        return stored.IsDamaged ? null : stored.Value;
    }

    private void NoteDamage(string file, int run)
    {
        if (_damaged.Add(NameOf(run)))
        {
            _unreported[NameOf(run)] = file;
        }
    }

    private bool Find(int run)
    {
        if (ReadSound(Checkpoints, run) is { } stored)
        {
            if (IsCurrent(stored, run, path))
            {
                if (VerifiesFolders && SoundFiles(path, run) is null)
                {
                    return false;
                }

                _done[NameOf(run)] = new(source.Loop is null ? stored.Result.Summary : LoopSource.Summary, null);
                _versions.Add(stored.Version);
                return true;
            }

            if (!HasSameInputs(stored, run))
            {
                _changed.Add(NameOf(run));
            }
            else if (source is { Loop: null, Test: null })
            {
                _seeds[run] = stored.Result.Summary.Seed;
            }
        }

        if (isShared && ReadFailure(Checkpoints, run) is { } failed)
        {
            _done[NameOf(run)] = new(null, Message.FromRendered(failed.Reason, failed.ChineseReason));
            return true;
        }

        return false;
    }

    private bool IsCurrent(Checkpoint stored, int run, string folder) =>
        HasSameInputs(stored, run)
        && (!source.Settings.IsChecked || stored.Result.Summary.Checks?.Settings == source.CheckSettings(run))
        && (!HasFolders || (stored.Folder == FolderKind && Directory.Exists(Path.Combine(folder, FolderOf(run)))));

    private bool Copy(int run, string folder)
    {
        var other = new Checkpoints(folder);
        if (ReadSound(other, run) is { } stored && IsCurrent(stored, run, folder))
        {
            if (SoundFiles(folder, run) is not { } files)
            {
                return false;
            }

            Keep(run, new(stored.Result, [.. files]), stored);
            _unreported.Remove(NameOf(run));
            return true;
        }

        if (ReadFailure(other, run) is not { } failed)
        {
            return false;
        }

        Checkpoints.Write(failed);
        return true;
    }

    /// <summary>The files of a run's own folder. Null if any is missing or differs from its recorded hash, which is noted as damage.</summary>
    private OutputFile[]? SoundFiles(string results, int run)
    {
        string folder = Path.Combine(results, FolderOf(run));
        Dictionary<string, string?>? hashes = HasFolders ? RunRecord.FilesOf(folder) : [];
        if (hashes is null || !hashes.All(file => RunRecord.IsAsWritten(folder, file.Key, file.Value)))
        {
            NoteDamage(folder, run);
            return null;
        }

        return
        [
            .. hashes.Keys.Select(name => new OutputFile(name, stream =>
                stream.Write(File.ReadAllBytes(Path.Combine(folder, name)))
            )),
        ];
    }

    private RunSummary Keep(int run, FinishedRun finished, Checkpoint? copied = null)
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
            new Checkpoint(
                Checkpoints.Format,
                copied?.Version ?? Product.Version,
                identity,
                source.Fingerprint(run),
                FolderKind,
                finished.Result,
                copied is null ? source.Values(run) : copied.Values
            )
        );
        return finished.Result.Summary;
    }

    /// <summary>Empty if a file has gone or has a fault. The run will then fail, and say so.</summary>
    private static string OrEmpty(Func<string> hash) => InputException.Or(hash, _ => "");

    private string FingerprintOf(int run) => OrEmpty(() => source.Fingerprint(run));

    /// <summary>The same text gives the same values, so a model is read only where its text has changed.</summary>
    private bool HasSameInputs(Checkpoint stored, int run) =>
        stored.Fingerprint == FingerprintOf(run)
        || (stored.Values is not null && stored.Values == OrEmpty(() => source.Values(run)));
}

using Shoal.Numerics;

namespace Shoal.Files.Results;

/// <summary>
/// Replaces a results folder whole or not at all. The new one is written beside it under a hidden name, and takes its place by
/// two renames. Whatever the user added to the old one, or edited in it, moves across.
/// </summary>
internal sealed class FolderSwap
{
    private const string Staged = "new";
    private const string Retired = "old";
    private readonly string _given;
    private readonly string _target;

    /// <summary>Refuses a path that is not Shoal's to replace. Call it before long work, too.</summary>
    public FolderSwap(string path)
    {
        _given = path;
        _target = Guarded(() =>
        {
            string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            return Path.TrimEndingDirectorySeparator(
                (Directory.Exists(full) ? Directory.ResolveLinkTarget(full, returnFinalTarget: true)?.FullName : null)
                    ?? full
            );
        });
        Guarded(Check);
    }

    private string Parent => Path.GetDirectoryName(_target)!;

    /// <summary>The user's files that had to take a new name, since the new results needed theirs.</summary>
    public List<string> Renamed { get; } = [];

    /// <summary>Makes the folder Shoal's now, so that long work can keep things in it, which a replacement then carries across.</summary>
    /// <param name="run">Marks it.</param>
    /// <param name="recovers">False where processes on other machines claim it too, whose work could pass for abandoned.</param>
    public void Claim(RunRecord run, bool recovers) =>
        Guarded(() =>
        {
            if (recovers)
            {
                RecoverAbandoned();
            }

            if (!Check() || RunRecord.FilesOf(_target) is null)
            {
                // The mark appears whole, and before anything else, so that any number of processes can do this at once.
                string beside = Path.Combine(Parent, $".{Path.GetFileName(_target)}");
                WholeFile.Write(Path.Combine(_target, RunRecord.FileName), run.ToFile([]).WriteTo, stem: beside);
            }
        });

    public void Replace(IReadOnlyList<OutputFile> files, RunRecord run, CancellationToken cancellation) =>
        Replace([() => files], run, new RunOptions { Cancellation = cancellation });

    /// <summary>The same, for batches of files that are made and written side by side.</summary>
    public void Replace(IReadOnlyList<Func<IEnumerable<OutputFile>>> batches, RunRecord run, RunOptions options) =>
        Guarded(() =>
        {
            RecoverAbandoned();
            string staged = Sibling(Staged, Environment.ProcessId);
            string retired = Sibling(Retired, Environment.ProcessId);
            try
            {
                List<(string, string)>[] written = Workers.Map(batches.Count, options.Threads, i =>
                    batches[i]().Select(Write).ToList()
                );
                Write(run.ToFile(written.SelectMany(hashes => hashes)));
                options.Cancellation.ThrowIfCancellationRequested();
                if (Check())
                {
                    Directory.Move(_target, retired);
                }

                Directory.Move(staged, _target);
            }
            finally
            {
                Settle(staged, retired);
            }

            (string Path, string Sha256) Write(OutputFile file)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                string path = Path.Combine(staged, file.Path);
                WholeFile.Create(path, Path.Combine(_given, file.Path), file.WriteTo);
                return (file.Path, RunRecord.HashOf(path));
            }
        });

    /// <summary>Whether another process has this number.</summary>
    private static bool IsRunning(int processId)
    {
        try
        {
            using var process = System.Diagnostics.Process.GetProcessById(processId);
            return processId != Environment.ProcessId;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Deletes what Shoal wrote in the old folder, and moves the rest to the new one. Links are moved, never followed.</summary>
    private void Empty(DirectoryInfo old, string destination, string prefix, Dictionary<string, string?> ours)
    {
        // run.json goes last, so that an interruption leaves the list of what is ours.
        foreach (FileSystemInfo entry in old.GetFileSystemInfos().OrderBy(entry => entry.Name == RunRecord.FileName))
        {
            string name = prefix + entry.Name;
            string moved = Path.Combine(destination, entry.Name);
            if (
                entry is DirectoryInfo { LinkTarget: null } folder
                && (
                    Directory.Exists(moved)
                    || ours.Keys.Any(file => file.StartsWith(name + "/", StringComparison.Ordinal))
                )
            )
            {
                Empty(folder, moved, name + "/", ours);
            }
            else if (
                entry is FileInfo { LinkTarget: null }
                && (
                    name == RunRecord.FileName
                    || (ours.TryGetValue(name, out string? hash) && hash == RunRecord.HashOf(entry.FullName))
                )
            )
            {
                entry.Delete();
            }
            else
            {
                while (Path.Exists(moved))
                {
                    moved += ".kept";
                }

                if (Path.GetFileName(moved) != entry.Name)
                {
                    Renamed.Add(prefix + Path.GetFileName(moved));
                }

                Directory.CreateDirectory(destination);
                Directory.Move(entry.FullName, moved);
            }
        }

        old.Delete();
    }

    /// <summary>Whether the target exists.</summary>
    private bool Check()
    {
        string working = Path.TrimEndingDirectorySeparator(Environment.CurrentDirectory) + Path.DirectorySeparatorChar;
        Message? fault =
            File.Exists(_target) ? Say("is a file")
            : !Directory.Exists(_target) ? null
            : Directory.EnumerateFileSystemEntries(_target).Any() && RunRecord.FilesOf(_target) is null
                ? Say("is a folder that Shoal did not write, so it will not be replaced")
            : working.StartsWith(_target + Path.DirectorySeparatorChar, StringComparison.Ordinal)
                ? Say("holds the working folder, so it cannot be replaced")
            : null;
        return fault is null
            ? Directory.Exists(_target)
            : throw new InputException(Say($"'{_given}' {fault}. Choose another place for the results with --out."));
    }

    private string Sibling(string kind, int processId) =>
        Path.Combine(Parent, $".{Path.GetFileName(_target)}.shoal-{kind}-{processId}");

    /// <summary>Finishes or undoes the swap of a run that was killed.</summary>
    private void RecoverAbandoned()
    {
        if (!Directory.Exists(Parent))
        {
            return;
        }

        string prefix = $".{Path.GetFileName(_target)}.shoal-";
        foreach (
            string name in Directory
                .GetDirectories(Parent, ".*.shoal-*")
                .Select(folder => Path.GetFileName(folder))
                .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        )
        {
            if (int.TryParse(name[(name.LastIndexOf('-') + 1)..], out int processId) && !IsRunning(processId))
            {
                Settle(Sibling(Staged, processId), Sibling(Retired, processId));
            }
        }
    }

    /// <summary>From any point of a swap, leaves one whole results folder and nothing beside it.</summary>
    private void Settle(string staged, string retired)
    {
        if (Directory.Exists(retired) && !Directory.Exists(_target))
        {
            Directory.Move(retired, _target);
        }
        else if (Directory.Exists(retired))
        {
            Empty(new DirectoryInfo(retired), _target, "", RunRecord.FilesOf(retired) ?? []);
        }

        if (Directory.Exists(staged))
        {
            Directory.Delete(staged, recursive: true);
        }
    }

    public void Guarded(Action work) =>
        Guarded(() =>
        {
            work();
            return true;
        });

    /// <summary>Does some work in the folder, and reports a failure to read or write as a fault of the place.</summary>
    public T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            throw new InputException(
                Say(
                    $"The results could not be written to '{_given}': {error.Message} If a file there is open in another program, close it."
                )
            );
        }
    }
}

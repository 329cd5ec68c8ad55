using System.Collections.Concurrent;
using Shoal.Files;

namespace Shoal.Cli.Workbench;

/// <summary>The working folder, outside which the workbench reads and writes nothing. Every path that it uses passes through here.</summary>
internal sealed class WorkFolder
{
    /// <summary>The stamp of a file that is not there.</summary>
    public const string Absent = "";

    /// <summary>As many as an operating system follows before it gives up on a loop.</summary>
    private const int MostLinks = 40;

    private const int LongestName = 100;

    private static readonly StringComparison Casing = OperatingSystem.IsWindows()
        ? StringComparison.OrdinalIgnoreCase
        : StringComparison.Ordinal;

    private readonly ConcurrentDictionary<string, (long Length, DateTime Written, string Hash)> _large = [];
    private readonly string _real;

    public WorkFolder(string? root = null)
    {
        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root ?? Environment.CurrentDirectory));
        _real = Real(Root) ?? Root;
    }

    public string Root { get; }

    /// <summary>Refuses a name that some system would not take for a file, or would take for something else.</summary>
    public static string CheckName(string name)
    {
        string stem = name.Split('.')[0].TrimEnd().ToUpperInvariant();
        bool isDevice =
            stem
            is "CON"
                or "PRN"
                or "AUX"
                or "NUL"
                or (['C', 'O', 'M', >= '0' and <= '9'])
                or (['L', 'P', 'T', >= '0' and <= '9']);
        return
            name is [] or ['.' or ' ', ..] or [.., '.' or ' ']
            || isDevice
            || name.Length > LongestName
            || name.Any(char.IsControl)
            || name.Any("\\/:*?\"<>|".Contains)
            ? throw new InputException(
                Say(
                    $"'{Excerpt(name)}' cannot be the name of a file. Use up to {LongestName} letters, digits and spaces, with none of \\ / : * ? \" < > |."
                )
            )
            : name;
    }

    /// <summary>Why a path must not be used; null if it stays within the folder, whatever links it passes through.</summary>
    public Message? Refusal(string path) =>
        Within(path) is null
            ? Say(
                $"'{path}' is outside the workbench's folder, so it is not used. Copy it in, or open a folder that holds both."
            )
            : null;

    /// <summary>The file that a path within the folder leads to. Any other path is refused.</summary>
    public string Resolve(string path) => Within(path) ?? throw new InputException(Refusal(path)!);

    /// <summary>A path as the page and its commands write it.</summary>
    public string Relative(string path) =>
        Path.GetRelativePath(Root, Path.GetFullPath(path, Root)).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>A command writes throughout its results folder and beside it, so no link there may lead out.</summary>
    public void CheckResultsFolder(string path)
    {
        var parent = new DirectoryInfo(Path.GetDirectoryName(Resolve(path))!);
        Resolve(parent.FullName);
        Check(parent);

        void Check(DirectoryInfo folder)
        {
            foreach (FileSystemInfo entry in folder.Exists ? folder.EnumerateFileSystemInfos() : [])
            {
                Refusals.Require(
                    entry.LinkTarget is null,
                    Say(
                        $"'{Relative(entry.FullName)}' is a link, so the workbench writes no results beside it. Remove the link."
                    )
                );
                if (entry is DirectoryInfo inner)
                {
                    Check(inner);
                }
            }
        }
    }

    /// <summary>The first of name, name-2, name-3 and so on that nothing has yet, or whose file <paramref name="serves"/>.</summary>
    public string FreeName(string stem, string ending, Func<string, bool>? serves = null) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? stem + ending : $"{stem}-{Plain(number)}{ending}")
            .First(name => !Path.Exists(Path.Combine(Root, name)) || serves?.Invoke(name) == true);

    /// <summary>A small file's bytes; null if it is not there.</summary>
    public byte[]? Read(string path) =>
        new FileInfo(Resolve(path)) switch
        {
            { Exists: false } => null,

            // A pipe has no length either, and to open one would wait for ever.
            { Length: 0 } => [],
            var file => new InputFiles().Read(file.FullName, FileLimits.ModelBytes, cause => new(cause.Capitalised())),
        };

    /// <summary>The SHA-256 of a file as it is now. Only a large file is trusted to change its time or its length when it changes.</summary>
    public string Stamp(string path)
    {
        try
        {
            if (
                Within(path) is not { } real
                || new FileInfo(real) is not { Exists: true, Length: <= FileLimits.TableBytes } file
            )
            {
                return Absent;
            }

            if (file.Length <= FileLimits.ModelBytes)
            {
                return Sha256.Of(Read(real));
            }

            if (
                !_large.TryGetValue(real, out var known)
                || (known.Length, known.Written) != (file.Length, file.LastWriteTimeUtc)
            )
            {
                using var stream = new FileStream(
                    real,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.ReadWrite | FileShare.Delete
                );
                known = (file.Length, file.LastWriteTimeUtc, Sha256.Of(stream));
                _large[real] = known;
            }

            return known.Hash;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            return Absent;
        }
    }

    private static bool Holds(string folder, string path) =>
        (path + Path.DirectorySeparatorChar).StartsWith(
            Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar,
            Casing
        );

    /// <summary>A full path with every link along it followed, as the system does it. Null if the links go round in a circle.</summary>
    private static string? Real(string full)
    {
        string real = Path.GetPathRoot(full)!;
        Stack<string> ahead = new(Parts(full).Reverse());
        int links = 0;
        while (ahead.TryPop(out string? name))
        {
            string next =
                name == ".." ? Path.GetDirectoryName(real) ?? real
                : name == "." ? real
                : Path.Combine(real, name);
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (++links > MostLinks)
            {
                return null;
            }

            real = Path.IsPathRooted(target) ? Path.GetPathRoot(target)! : real;
            Parts(target).Reverse().ToList().ForEach(ahead.Push);
        }

        return real;

        static IEnumerable<string> Parts(string path) =>
            path[Path.GetPathRoot(path.AsSpan()).Length..]
                .Split(
                    [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar],
                    StringSplitOptions.RemoveEmptyEntries
                );
    }

    /// <summary>A path that is plainly outside is not looked at, since on Windows even that may call on another machine.</summary>
    private string? Within(string path)
    {
        try
        {
            string full = Path.GetFullPath(path, Root);
            return (Holds(Root, full) || Holds(_real, full)) && Real(full) is { } real && Holds(_real, real)
                ? real
                : null;
        }
        catch (Exception error) when (error is ArgumentException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

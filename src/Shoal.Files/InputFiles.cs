using Shoal.Files.Tables;
using Shoal.Numerics;

namespace Shoal.Files;

/// <summary>Reads the files of one command once, and remembers what was read for run.json.</summary>
internal sealed class InputFiles
{
    private readonly Dictionary<string, (byte[] Bytes, Lazy<string> Sha256)> _contents = [];
    private readonly Dictionary<(string Path, string Options), List<(Table Table, int Remarks, int Doubts)>> _tables =
    [];
    private readonly Dictionary<(Type, string), Lazy<object>> _made = [];

    /// <summary>For fitting a model that another names as its index.</summary>
    public RunOptions Options { get; init; } = new();

    /// <summary>Those that its model files can name.</summary>
    public FamilyList Families { get; init; } = FamilyList.Standard;

    /// <summary>Is told of each path before its file is opened, and gives any reason why it must not be.</summary>
    public Func<string, Message?> Refusal { get; init; } = _ => null;

    /// <summary>Held by whoever is reading the tables.</summary>
    public Lock Gate { get; } = new();

    /// <summary>Each file's path as the user would write it, with its SHA-256.</summary>
    public IReadOnlyList<(string Path, string Sha256)> Hashes
    {
        get
        {
            lock (Gate)
            {
                return [.. _contents.Select(file => (file.Key, file.Value.Sha256.Value))];
            }
        }
    }

    public string Hash(string path, Func<Message, InputException> fault)
    {
        lock (Gate)
        {
            Read(path, FileLimits.TableBytes, fault);
            return _contents[path].Sha256.Value;
        }
    }

    /// <summary>Makes a file that is only in memory readable under a path.</summary>
    public void Supply(string path, OutputFile file)
    {
        byte[] bytes = file.ToBytes();
        lock (Gate)
        {
            _contents.TryAdd(path, (bytes, new(() => Sha256.Of(bytes))));
        }
    }

    /// <summary>What is made of a file, or its fault, which is the same however many runs ask.</summary>
    public T Once<T>(string key, Func<T> make)
        where T : class
    {
        lock (Gate)
        {
            return (T)_made.GetOrMake((typeof(T), key), _ => new(make)).Value;
        }
    }

    /// <summary>A file's tables, which are parsed once however many runs use them. Each use starts from the remarks of the parsing.</summary>
    public List<Table> Tables(Setting file, TableOptions options)
    {
        (string Path, string) key = (file.FilePath(), options.Signature);
        List<(Table Table, int Remarks, int Doubts)> parsed = _tables.GetOrMake(key, _ =>
            TableReader
                .Read(Read(key.Path, FileLimits.TableBytes, file.Fault), key.Path, options)
                .ConvertAll(table => (table, table.Grid.Remarks.Count, table.Grid.Doubts.Count))
        );
        foreach ((Table table, int remarks, int doubts) in parsed)
        {
            table.Grid.Remarks.RemoveRange(remarks, table.Grid.Remarks.Count - remarks);
            table.Grid.Doubts.RemoveRange(doubts, table.Grid.Doubts.Count - doubts);
        }

        return parsed.ConvertAll(entry => entry.Table);
    }

    /// <param name="path">The file.</param>
    /// <param name="limit">The most bytes that it may have.</param>
    /// <param name="fault">Makes the error for a cause, at the place where the file was named.</param>
    public byte[] Read(string path, int limit, Func<Message, InputException> fault)
    {
        if (_contents.TryGetValue(path, out (byte[] Bytes, Lazy<string>) known) && known.Bytes.Length <= limit)
        {
            return known.Bytes;
        }

        try
        {
            byte[] bytes =
                Refusal(path) is { } refusal ? throw fault(refusal)
                : Directory.Exists(path) ? throw fault(Say($"'{path}' is a folder, not a file."))
                : ReadAtMost(path, limit)
                    ?? throw fault(Say($"'{path}' passes the limit of {FileLimits.InMegabytes(limit)}."));
            _contents[path] = (bytes, new(() => Sha256.Of(bytes)));
            return bytes;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw fault(Say($"there is no file '{path}'.{Neighbour(path)}"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw fault(Say($"'{path}' cannot be read: {error.Message}"));
        }
    }

    /// <summary>Null if there is more. Excel keeps a workbook open for writing, and a pipe does not say how long it is.</summary>
    private static byte[]? ReadAtMost(string path, int limit)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (stream.CanSeek && stream.Length > 0)
        {
            byte[]? whole = stream.Length > limit ? null : new byte[stream.Length];
            stream.ReadExactly(whole);
            return whole;
        }

        var chunks = new List<byte[]>();
        for (long total = 0; total <= limit; total += chunks[^1].Length)
        {
            var chunk = new byte[1 << 16];
            chunks.Add(chunk[..stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false)]);
            if (chunks[^1].Length < chunk.Length)
            {
                return [.. chunks.SelectMany(part => part)];
            }
        }

        return null;
    }

    /// <summary>Offers a file of nearly the same name in the same folder.</summary>
    private static Message Neighbour(string path)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        string name = Path.GetFileName(path);
        string? nearest = !Directory.Exists(folder)
            ? null
            : Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Take(1000)
                .Select(file => Path.GetFileName(file))
                .Order(StringComparer.Ordinal)
                .MinBy(file => Wording.Distance(name, file));
        return nearest is not null && Wording.Meant(name, [nearest]) is not null ? Say($" Did you mean '{nearest}'?")
            : !OperatingSystem.IsWindows() && path.Contains(":/", StringComparison.Ordinal)
                ? Say(" That is a path on a Windows drive. Give the file's place relative to the model file.")
            : "";
    }
}

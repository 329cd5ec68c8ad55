using System.Security.Cryptography;

namespace Shoal.Files;

/// <summary>Reads the files of one run, and remembers what was read for run.json.</summary>
internal sealed class InputFiles
{
    private readonly OrderedDictionary<string, byte[]> _contents = [];

    /// <summary>Each file's path as the user would write it, with its SHA-256.</summary>
    public IEnumerable<(string Path, string Sha256)> Hashes =>
        _contents.Select(file => (file.Key, Convert.ToHexStringLower(SHA256.HashData(file.Value))));

    /// <param name="path">The file.</param>
    /// <param name="limit">The most bytes that it may have.</param>
    /// <param name="fault">Makes the error for a cause, at the place where the file was named.</param>
    public byte[] Read(string path, int limit, Func<string, InputException> fault)
    {
        if (_contents.TryGetValue(path, out byte[]? known))
        {
            return known;
        }

        try
        {
            return Directory.Exists(path)
                ? throw fault($"'{path}' is a folder, not a file.")
                : _contents[path] = ReadAtMost(path, limit) ?? throw fault($"'{path}' passes the limit of {FileLimits.InMegabytes(limit)}.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw fault($"there is no file '{path}'.{Neighbour(path)}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw fault($"'{path}' cannot be read: {error.Message}");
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
    private static string Neighbour(string path)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".",
            name = Path.GetFileName(path);
        string? nearest = !Directory.Exists(folder)
            ? null
            : Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Take(1000)
                .Select(file => Path.GetFileName(file))
                .Order(StringComparer.Ordinal)
                .MinBy(file => Wording.Distance(name, file));
        return nearest is not null && Wording.Distance(name, nearest) <= 4 ? $" Did you mean '{nearest}'?"
            : !OperatingSystem.IsWindows() && path.Contains(":/", StringComparison.Ordinal)
                ? " That is a path on a Windows drive. Give the file's place relative to the model file."
            : "";
    }
}

using System.Security.Cryptography;

namespace Shoal.Files;

/// <summary>Reads the files of one run, and remembers what was read for run.json.</summary>
internal sealed class InputFiles
{
    private readonly OrderedDictionary<string, byte[]> _contents = [];

    /// <summary>Each file's path as the user would write it, with its SHA-256.</summary>
    public IEnumerable<(string Path, string Sha256)> Hashes => _contents.Select(file => (file.Key, Convert.ToHexStringLower(SHA256.HashData(file.Value))));

    /// <param name="path">The file.</param>
    /// <param name="fault">Makes the error for a cause, at the place where the file was named.</param>
    public byte[] Read(string path, Func<string, InputException> fault)
    {
        if (_contents.TryGetValue(path, out byte[]? known))
        {
            return known;
        }

        try
        {
            return Directory.Exists(path) ? throw fault($"'{path}' is a folder, not a file.") : _contents[path] = File.ReadAllBytes(path);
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

    /// <summary>Offers a file of nearly the same name in the same folder.</summary>
    private static string Neighbour(string path)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".", name = Path.GetFileName(path);
        string? nearest = !Directory.Exists(folder) ? null : Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000)
            .Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal).MinBy(file => Wording.Distance(name, file));
        return nearest is not null && Wording.Distance(name, nearest) <= 4 ? $" Did you mean '{nearest}'?" : "";
    }
}

using System.Text;

namespace Shoal;

/// <summary>A file for a results folder that has not been written yet, such as a report or a figure.</summary>
public sealed class OutputFile
{
    private readonly Action<Stream> _write;

    internal OutputFile(string path, Action<Stream> write)
    {
        Path = path;
        _write = write;
    }

    internal OutputFile(string path, string text)
        : this(path, stream => stream.Write(Encoding.UTF8.GetBytes(text))) { }

    /// <summary>The path within the folder, with forward slashes.</summary>
    public string Path { get; }

    /// <summary>Writes the file's content.</summary>
    public void WriteTo(Stream stream) => _write(stream);

    internal byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        _write(stream);
        return stream.ToArray();
    }
}

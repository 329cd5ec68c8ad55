using System.Text.Json;
using System.Text.Json.Nodes;
using Shoal.Documents;

namespace Shoal.Files.Results;

/// <summary>run.json: how a results folder came about. Its list of files is also how Shoal knows what it may replace.</summary>
/// <param name="Command">The command's arguments; none for a fit made through the library.</param>
/// <param name="Seed">The seed.</param>
/// <param name="Inputs">The files that were read, if known.</param>
/// <param name="Reading">How they were read.</param>
internal sealed record RunRecord(
    IReadOnlyList<string> Command,
    long Seed,
    InputFiles? Inputs,
    IReadOnlyList<string> Reading
)
{
    public const string FileName = "run.json";
    private const string Program = "shoal";

    /// <summary>Whether a file that a record names is still as it was written. A name that leads out of the folder is not followed.</summary>
    public static bool IsAsWritten(string folder, string name, string? hash) =>
        !Path.IsPathRooted(name)
        && !name.Contains("..", StringComparison.Ordinal)
        && File.Exists(Path.Combine(folder, name))
        && HashOf(Path.Combine(folder, name)) == hash;

    public static string HashOf(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return Sha256.Of(stream);
    }

    /// <summary>The SHA-256 of each file that Shoal wrote in a folder, or null if it did not write the folder.</summary>
    public static Dictionary<string, string?>? FilesOf(string folder)
    {
        var file = new FileInfo(Path.Combine(folder, FileName));
        try
        {
            using JsonDocument? record = file is { Exists: true, Length: < 1 << 24 }
                ? JsonDocument.Parse(File.ReadAllBytes(file.FullName))
                : null;
            return record?.RootElement.GetProperty("program").GetString() == Program
                ? record
                    .RootElement.GetProperty("files")
                    .EnumerateObject()
                    .DistinctBy(item => item.Name)
                    .ToDictionary(item => item.Name, item => item.Value.GetString())
                : null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    public OutputFile ToFile(IEnumerable<(string Path, string Sha256)> files) => JsonOutput.File(FileName, () => new()
            {
                ["program"] = Program,
                ["version"] = Product.Version,
                ["command"] = Json.Strings(Command),
                ["seed"] = Seed,
                ["inputs"] = Json.Array(Inputs?.Hashes ?? [], input => new JsonObject
                {
                    ["path"] = input.Path,
                    ["sha256"] = input.Sha256,
                }),
                ["reading"] = Json.Strings(Reading),
                ["cpu_seconds"] = Math.Round(Environment.CpuUsage.TotalTime.TotalSeconds, 3),
                ["files"] = Json.Object(files, file => file.Path, file => file.Sha256),
            });
}

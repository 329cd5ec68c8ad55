using System.Text.Json;

namespace Shoal.Files.Results;

/// <summary>run.json: how a results folder came about. Its list of files is also how Shoal knows what it may replace.</summary>
/// <param name="Command">The command's arguments; none for a fit made through the library.</param>
/// <param name="Inputs">The files that were read, if known.</param>
internal sealed record RunRecord(IReadOnlyList<string> Command, InputFiles? Inputs)
{
    public const string FileName = "run.json";
    private const string Program = "shoal";

    /// <summary>The files that Shoal wrote in a folder, or null if it did not write the folder.</summary>
    public static HashSet<string>? FilesOf(string folder)
    {
        var file = new FileInfo(Path.Combine(folder, FileName));
        try
        {
            using JsonDocument? record = file is { Exists: true, Length: < 1 << 24 } ? JsonDocument.Parse(File.ReadAllBytes(file.FullName)) : null;
            return record?.RootElement.GetProperty("program").GetString() == Program
                ? [FileName, .. record.RootElement.GetProperty("files").EnumerateArray().Select(item => item.GetString() ?? "")]
                : null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    public OutputFile ToFile(long seed, IEnumerable<string> files) => new(FileName, stream => JsonOutput.WriteObject(stream, json =>
    {
        json.WriteString("program", Program);
        json.WriteString("version", Product.Version);
        json.Strings("command", Command);
        json.WriteNumber("seed", seed);
        json.WriteStartArray("inputs");
        foreach ((string path, string sha256) in Inputs?.Hashes ?? [])
        {
            json.WriteStartObject();
            json.WriteString("path", path);
            json.WriteString("sha256", sha256);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteNumber("cpu_seconds", Math.Round(Environment.CpuUsage.TotalTime.TotalSeconds, 3));
        json.Strings("files", files);
    }));
}

using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Shoal.Experiments;
using Shoal.Files.Results;

namespace Shoal.Files.Experiments;

/// <summary>One finished run, as it is stored.</summary>
/// <param name="Format">The version of this record.</param>
/// <param name="Version">The version of Shoal that made it.</param>
/// <param name="Identity">The run's levels.</param>
/// <param name="Fingerprint">A hash of its inputs.</param>
/// <param name="Folder">What its own results folder holds: "tables", or the language of a report as well. Null if it has none.</param>
/// <param name="Result">What is kept of it.</param>
internal sealed record Checkpoint(int Format, string Version, string Identity, string Fingerprint, string? Folder, RunResult Result);

/// <summary>A run that failed in one of several processes, kept until the results are gathered.</summary>
internal sealed record FailedRun(string Identity, string Fingerprint, string Reason);

/// <summary>A file for each finished run. Each appears whole or not at all, so a kill at any moment loses only the runs under way.</summary>
internal sealed partial class Checkpoints(string results)
{
    public const int Format = 1;

    private const string Finished = ".json",
        Failed = ".failed";

    public string Folder { get; } = Path.Combine(results, "checkpoint");

    /// <summary>A short name for a run, which suits any file system.</summary>
    public static string NameOf(string identity) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, 8);

    /// <summary>Null if there is none, or it is damaged.</summary>
    public Checkpoint? Read(string identity) =>
        Read(PathOf(identity, Finished), Json.Default.Checkpoint) is { Format: Format } stored && stored.Identity == identity ? stored : null;

    public FailedRun? ReadFailure(string identity) =>
        Read(PathOf(identity, Failed), Json.Default.FailedRun) is { } stored && stored.Identity == identity ? stored : null;

    public void Write(Checkpoint checkpoint) => Write(PathOf(checkpoint.Identity, Finished), checkpoint, Json.Default.Checkpoint);

    public void Write(FailedRun failed) => Write(PathOf(failed.Identity, Failed), failed, Json.Default.FailedRun);

    public void Delete(string identity)
    {
        if (File.Exists(PathOf(identity, Finished)))
        {
            File.Delete(PathOf(identity, Finished));
        }
    }

    /// <summary>Once every run is done, removes what killed processes left half-written.</summary>
    public void Tidy() => DeleteAll(WholeFile.Temporary);

    /// <summary>So that those runs are tried again.</summary>
    public void ForgetFailures() => DeleteAll(Failed);

    private static T? Read<T>(string path, JsonTypeInfo<T> type)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize(File.ReadAllBytes(path), type) : default;
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private void Write<T>(string path, T value, JsonTypeInfo<T> type)
    {
        Directory.CreateDirectory(Folder);
        WholeFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(value, type));
    }

    private void DeleteAll(string ending) => Array.ForEach(Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*" + ending) : [], File.Delete);

    private string PathOf(string identity, string ending) => Path.Combine(Folder, NameOf(identity) + ending);

    [JsonSerializable(typeof(FailedRun))]
    [JsonSerializable(typeof(Checkpoint))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    private sealed partial class Json : JsonSerializerContext;
}

using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Shoal.Experiments;
using Shoal.Files.Results;

namespace Shoal.Files.Experiments;

/// <summary>One finished run, as it is stored.</summary>
/// <param name="Format">The version of this record.</param>
/// <param name="Version">The version of Shoal that made it.</param>
/// <param name="Identity">The run's levels.</param>
/// <param name="Fingerprint">A hash of its inputs as they were written.</param>
/// <param name="Folder">What its own results folder holds: "tables", or the language of a report as well. Null if it has none.</param>
/// <param name="Result">What is kept of it.</param>
/// <param name="Values">A hash of the values that were read from those inputs. Version 0.1.0 wrote none.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Checkpoint(
    int Format,
    string Version,
    string Identity,
    string Fingerprint,
    string? Folder,
    RunResult Result,
    string? Values = null
);

/// <summary>A run that failed in one of several processes, kept until the results are gathered.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record FailedRun(string Identity, string Fingerprint, string Reason, string? ChineseReason = null);

/// <summary>What was found in a run's file.</summary>
/// <param name="Path">The file.</param>
/// <param name="Value">Null if the file is missing or damaged.</param>
/// <param name="IsDamaged">Whether the file is there, and is not that run's record as it was written.</param>
/// <param name="IsVerified">Whether it has a checksum, which holds.</param>
internal sealed record Stored<T>(string Path, T? Value, bool IsDamaged, bool IsVerified)
    where T : class;

/// <summary>A file for each finished run. Each appears whole or not at all, so a kill at any moment loses only the runs under way.</summary>
internal sealed partial class Checkpoints(string results)
{
    public const int Format = 1;

    private const string Finished = ".json";
    private const string Failed = ".failed";

    public string Folder { get; } = Path.Combine(results, "checkpoint");

    /// <summary>A short name for a run, which suits any file system.</summary>
    public static string NameOf(string identity) => Sha256.Of(identity)[..16];

    public Stored<Checkpoint> Read(string identity) =>
        Read(PathOf(identity, Finished), Json.Default.Checkpoint, stored =>
            stored.Format == Format && stored.Identity == identity
        );

    public Stored<FailedRun> ReadFailure(string identity) =>
        Read(PathOf(identity, Failed), Json.Default.FailedRun, stored => stored.Identity == identity);

    public void Write(Checkpoint checkpoint) =>
        CheckedJson.Write(PathOf(checkpoint.Identity, Finished), checkpoint, Json.Default.Checkpoint);

    public void Write(FailedRun failed) =>
        CheckedJson.Write(PathOf(failed.Identity, Failed), failed, Json.Default.FailedRun);

    /// <summary>Opening a folder makes NFS ask its server again, and so usually shows files that it had remembered as missing.</summary>
    public void Refresh()
    {
        foreach (string folder in new[] { results, Folder }.Where(Directory.Exists))
        {
            _ = Directory.EnumerateFileSystemEntries(folder).Any();
        }
    }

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

    private static Stored<T> Read<T>(string path, JsonTypeInfo<T> type, Func<T, bool> belongs)
        where T : class
    {
        if (!File.Exists(path))
        {
            return new(path, null, IsDamaged: false, IsVerified: false);
        }

        T? value = CheckedJson.Read(File.ReadAllBytes(path), type, out bool isVerified);
        bool isSound = value is not null && belongs(value);
        return new(path, isSound ? value : null, IsDamaged: !isSound, isVerified);
    }

    private void DeleteAll(string ending) =>
        Array.ForEach(Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*" + ending) : [], File.Delete);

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

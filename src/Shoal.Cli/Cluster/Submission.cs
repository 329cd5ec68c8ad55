using System.Text.Json;
using System.Text.Json.Serialization;
using Shoal.Files.Results;

namespace Shoal.Cli.Cluster;

/// <summary>What has been submitted for a results folder. It is kept there until the runs are done, so that a user can come back.</summary>
/// <param name="Inputs">A hash of the experiment's files and settings.</param>
/// <param name="Script">The name of the tasks' script.</param>
/// <param name="Parts">The number of shards.</param>
/// <param name="Jobs">The arrays that may still have tasks.</param>
/// <param name="IsCancelled">Tells a process that is waiting to submit no more.</param>
internal sealed partial record Submission(string Inputs, string Script, int Parts, SlurmJob[] Jobs, bool IsCancelled = false)
{
    public static string FolderIn(string results) => Path.Combine(results, "slurm");

    /// <summary>Null if there is none, or it is damaged.</summary>
    public static Submission? Read(string results)
    {
        try
        {
            return
                JsonSerializer.Deserialize(File.ReadAllBytes(PathIn(results)), Json.Default.Submission) is { Parts: > 0 } stored
                && stored.Script == Path.GetFileName(stored.Script)
                && stored.Script.Length > 0
                ? stored
                : null;
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public List<SlurmTask> Tasks() => Slurm.Tasks(Jobs, Script);

    public void Write(string results) => WholeFile.Write(PathIn(results), JsonSerializer.SerializeToUtf8Bytes(this, Json.Default.Submission));

    /// <summary>The logs stay.</summary>
    public void Delete(string results)
    {
        File.Delete(PathIn(results));
        File.Delete(Path.Combine(FolderIn(results), Script));
    }

    private static string PathIn(string results) => Path.Combine(FolderIn(results), "jobs.json");

    [JsonSerializable(typeof(Submission))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    private sealed partial class Json : JsonSerializerContext;
}

using System.Text.Json.Serialization;
using Shoal.Files.Results;

namespace Shoal.Cli.Cluster;

/// <summary>What has been submitted for a results folder. It is kept there until the runs are done, so that a user can come back.</summary>
/// <param name="Inputs">A hash of the experiment's files and settings.</param>
/// <param name="Script">The name of the tasks' script, which no other folder's has.</param>
/// <param name="Parts">The number of shards.</param>
/// <param name="Jobs">The arrays that may still have tasks.</param>
/// <param name="IsCancelled">Tells a process that is waiting to submit no more.</param>
/// <param name="Unconfirmed">The clusters that may have taken an array without giving its number. Null among them is the local one.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed partial record Submission(
    string Inputs,
    string Script,
    int Parts,
    SlurmJob[] Jobs,
    bool IsCancelled = false,
    string?[]? Unconfirmed = null
)
{
    /// <summary>submitting.json is written before sbatch is run, and stands in for jobs.json until sbatch has answered.</summary>
    private const string Answered = "jobs.json",
        Asking = "submitting.json";

    public static string FolderIn(string results) => Path.Combine(results, "slurm");

    public static string NewScript() => $"task-{Guid.NewGuid():N}"[..17] + ".sh";

    /// <summary>Null if there is none.</summary>
    public static Submission? Read(string results)
    {
        foreach (string name in new[] { Asking, Answered })
        {
            try
            {
                Submission? stored = CheckedJson.Read(
                    File.ReadAllBytes(PathIn(results, name)),
                    Json.Default.Submission,
                    out _
                );
                return stored is { Parts: > 0, Script.Length: > 0 } && stored.Script == Path.GetFileName(stored.Script)
                    ? stored
                    : Salvaged(results);
            }
            catch (Exception error)
                when (error is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
            {
                // Then the other may be there.
            }
        }

        return null;
    }

    /// <summary>Whether the record was damaged, so that only its jobs can be found again, and not what they were given.</summary>
    public bool IsSalvaged() => Inputs.Length == 0;

    public List<SlurmTask> Tasks() =>
        [
            .. Slurm
                .Search(Unconfirmed ?? [], Script)
                .Concat(Slurm.Tasks(Jobs, Script))
                .DistinctBy(task => (task.Job.Id, task.Index)),
        ];

    public void Write(string results)
    {
        CheckedJson.Write(PathIn(results, Answered), this, Json.Default.Submission);
        File.Delete(PathIn(results, Asking));
    }

    /// <summary>Records a submission that is about to be made, so that its tasks can be found even if this process is killed.</summary>
    public void WriteAhead(string results) => CheckedJson.Write(PathIn(results, Asking), this, Json.Default.Submission);

    /// <summary>Undoes <see cref="WriteAhead"/>, after a refusal. The script stays if earlier jobs have it.</summary>
    public void Withdraw(string results, bool isFirst)
    {
        File.Delete(PathIn(results, Asking));
        if (isFirst)
        {
            Delete(results);
        }
    }

    /// <summary>Deletes the record and the script, but keeps the logs.</summary>
    public void Delete(string results) =>
        Array.ForEach([Answered, Asking, Script], name => File.Delete(PathIn(results, name)));

    /// <summary>The queue is searched for the script that is in the folder.</summary>
    private static Submission? Salvaged(string results) =>
        Directory.GetFiles(FolderIn(results), "task-*.sh").MaxBy(File.GetLastWriteTimeUtc) is { } script
            ? new("", Path.GetFileName(script), 1, [], Unconfirmed: [null])
            : null;

    private static string PathIn(string results, string name) => Path.Combine(FolderIn(results), name);

    [JsonSerializable(typeof(Submission))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    private sealed partial class Json : JsonSerializerContext;
}

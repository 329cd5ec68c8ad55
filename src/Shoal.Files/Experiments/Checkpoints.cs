using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Shoal.Experiments;

namespace Shoal.Files.Experiments;

/// <summary>One finished run, as it is stored.</summary>
/// <param name="Format">The version of this record.</param>
/// <param name="Version">The version of Shoal that made it.</param>
/// <param name="Identity">The run's levels.</param>
/// <param name="Fingerprint">A hash of its inputs.</param>
/// <param name="HasFolder">Whether the run's own results folder was written with it.</param>
/// <param name="Result">What is kept of it.</param>
internal sealed record Checkpoint(int Format, string Version, string Identity, string Fingerprint, bool HasFolder, RunResult Result);

/// <summary>A file for each finished run. Each appears whole or not at all, so a kill at any moment loses only the runs under way.</summary>
internal sealed partial class Checkpoints(string folder)
{
    public const int Format = 1;

    /// <summary>A short name for a run, which suits any file system.</summary>
    public static string NameOf(string identity) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, 8);

    /// <summary>Null if there is none, or it is damaged.</summary>
    public Checkpoint? Read(string identity)
    {
        try
        {
            return
                File.Exists(PathOf(identity))
                && JsonSerializer.Deserialize(File.ReadAllBytes(PathOf(identity)), Json.Default.Checkpoint) is { Format: Format } stored
                && stored.Identity == identity
                ? stored
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Write(Checkpoint checkpoint)
    {
        string path = PathOf(checkpoint.Identity),
            temporary = $"{path}.{Environment.ProcessId}.tmp";
        Directory.CreateDirectory(folder);
        File.WriteAllBytes(temporary, JsonSerializer.SerializeToUtf8Bytes(checkpoint, Json.Default.Checkpoint));
        File.Move(temporary, path, overwrite: true);
    }

    public void Delete(string identity)
    {
        if (File.Exists(PathOf(identity)))
        {
            File.Delete(PathOf(identity));
        }
    }

    /// <summary>Removes what a killed process left half-written.</summary>
    public void Tidy()
    {
        foreach (string file in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json.*.tmp") : [])
        {
            if (int.TryParse(file.Split('.')[^2], out int process) && !Results.FolderSwap.IsRunning(process))
            {
                File.Delete(file);
            }
        }
    }

    private string PathOf(string identity) => Path.Combine(folder, NameOf(identity) + ".json");

    [JsonSerializable(typeof(Checkpoint))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    private sealed partial class Json : JsonSerializerContext;
}

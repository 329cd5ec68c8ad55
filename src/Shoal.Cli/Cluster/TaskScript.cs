using System.Runtime.InteropServices;

namespace Shoal.Cli.Cluster;

/// <summary>The shell script of a job array. Each task runs this same program on one shard, from the same working folder.</summary>
internal static class TaskScript
{
    /// <param name="request">The user's command.</param>
    /// <param name="parts">The number of shards.</param>
    /// <param name="logs">The folder for each part's log.</param>
    public static string Of(Request request, int parts, string logs)
    {
        string[] words =
        [
            .. Launcher(),
            "experiment",
            request.Files[0],
            "--out",
            request.Out,
            .. request.Overrides.SelectMany(given => new[] { "--set", given.Assignment }),
            .. request.Language is null ? ["--no-report"] : Array.Empty<string>(),
            // A task inherits SHOAL_LANGUAGE, which the command may have overridden.
            "--language",
            request.Terminal.Language == Language.Chinese ? "zh" : "en",
        ];
        return $$"""
            #!/bin/sh
            part=$((SLURM_ARRAY_TASK_ID + 1))
            exec >>{{Quoted(Path.GetFullPath(logs))}}/part-$part.log 2>&1
            echo "Job ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID on $SLURMD_NODENAME"
            cd {{Quoted(Environment.CurrentDirectory)}} || exit 1
            exec {{string.Join(' ', words.Select(Quoted))}} --shard "$part/{{Wording.Plain(
                parts
            )}}" --threads "${SLURM_CPUS_PER_TASK:-1}"

            """;
    }

    /// <summary>Within single quotes the shell gives nothing a meaning, except the closing quote.</summary>
    public static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>The runtime is named in full, so that a task needs nothing from the user's PATH or DOTNET_ROOT.</summary>
    private static string[] Launcher()
    {
        string host = Path.GetFullPath(
            Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")
        );
        string program = typeof(TaskScript).Assembly.Location;
        bool isSelfContained =
            Path.GetDirectoryName(typeof(object).Assembly.Location) == Path.GetDirectoryName(program);
        return !isSelfContained && File.Exists(host) ? [host, program] : [Environment.ProcessPath!];
    }
}

using Shoal.Files.Models;
using Shoal.Files.Results;

namespace Shoal.Cli.Workbench;

/// <summary>The model files, experiments and data files in the folder and just below it. Links and results are passed over.</summary>
internal sealed class Listing
{
    private const int MostDepth = 3;

    /// <summary>A home folder may hold millions.</summary>
    private const int MostEntries = 5_000;

    public Listing(WorkFolder folder, FamilyList families)
    {
        List<FileInfo> files = [];
        Queue<(DirectoryInfo Folder, int Depth)> ahead = new([(new DirectoryInfo(folder.Root), 1)]);
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.System };
        int seen = 0;
        while (seen < MostEntries && ahead.TryDequeue(out (DirectoryInfo Folder, int Depth) next))
        {
            FileSystemInfo[] entries = next.Folder.Exists
                ? [.. next.Folder.EnumerateFileSystemInfos("*", options).Take(MostEntries - seen)]
                : [];
            seen += entries.Length;
            if (next.Depth == 1 || !entries.Any(entry => entry.Name == RunRecord.FileName))
            {
                files.AddRange(entries.OfType<FileInfo>());
                entries
                    .OfType<DirectoryInfo>()
                    .Where(inner => next.Depth < MostDepth && inner.LinkTarget is null)
                    .ToList()
                    .ForEach(inner => ahead.Enqueue((inner, next.Depth + 1)));
            }
        }

        string[] paths = [.. files.Select(file => folder.Relative(file.FullName)).Order(StringComparer.Ordinal)];
        ILookup<bool, string> settings = paths.Where(ModelSettings.IsModelFile).ToLookup(Scenario.IsOne);
        Scenarios = [.. settings[true]];
        Settings =
        [
            .. settings[false].Select(path => SettingsFile.Read(folder, families, path)).Where(file => file.IsShoals),
        ];
        Data =
        [
            .. paths.Where(path =>
                Uploads.IsData(path)
                && !ModelSettings.IsModelFile(path)
                && !Path.GetFileName(path).StartsWith("~$", StringComparison.Ordinal)
            ),
        ];
    }

    /// <summary>Models and experiments.</summary>
    public SettingsFile[] Settings { get; }

    /// <summary>The model files of the kept runs.</summary>
    public string[] Scenarios { get; }

    public string[] Data { get; }
}

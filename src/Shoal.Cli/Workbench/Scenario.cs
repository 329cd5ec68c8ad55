using Shoal.Files.Results;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>A kept run: a copy of the model's file, such as "model-scenarios/Low r.toml", and its results folder beside that.</summary>
internal sealed record Scenario(string File)
{
    private const string Ending = "-scenarios";

    public string Name => Path.GetFileNameWithoutExtension(File);

    public Job Fit => new("fit", [File], File[..File.LastIndexOf('.')]);

    /// <summary>The results of one that was removed still hold its name.</summary>
    public bool IsTaken(WorkFolder folder) => Path.Exists(folder.Resolve(File)) || Path.Exists(folder.Resolve(Fit.Out));

    public static bool IsOne(string path) =>
        Path.GetDirectoryName(path)?.EndsWith(Ending, StringComparison.Ordinal) == true;

    public static Scenario Named(SettingsFile model, string name) =>
        new($"{model.Stem}{Ending}/{WorkFolder.CheckName(name)}.toml");

    /// <summary>Those of a model, in the order in which they were kept.</summary>
    public static Scenario[] Of(SettingsFile model, WorkFolder folder) =>
        folder.Refusal(model.Stem + Ending) is null
        && new DirectoryInfo(folder.Resolve(model.Stem + Ending)) is { Exists: true } kept
            ?
            [
                .. kept.EnumerateFiles("*.toml")
                    .OrderBy(KeptAt)
                    .ThenBy(file => file.Name, StringComparer.Ordinal)
                    .Select(file => new Scenario($"{model.Stem}{Ending}/{file.Name}")),
            ]
            : [];

    /// <summary>A file that was removed and brought back is newer than its results.</summary>
    private static DateTime KeptAt(FileInfo file) =>
        new FileInfo(Path.Combine(Path.ChangeExtension(file.FullName, null), RunRecord.FileName))
            is { Exists: true } record
        && record.LastWriteTimeUtc < file.LastWriteTimeUtc
            ? record.LastWriteTimeUtc
            : file.LastWriteTimeUtc;

    /// <summary>The text of its file, which is the model's with its comments and with paths from its own folder.</summary>
    public string TextFrom(SettingsFile model) =>
        model.With(model.Root.ChangesTo(model.SeenFrom(new SettingsFile(File, null).Origin), model.Keys));

    /// <summary>What stands for it in a comparison: its results folder, if that was made from its file as it is, and else the file.</summary>
    public string Run(WorkFolder folder) => OwnResults(folder) is null ? File : Fit.Out;

    /// <summary>Whether the data files have changed since it was fitted. Its results folder has them as they were.</summary>
    public bool HasEarlierData(WorkFolder folder) => OwnResults(folder) is { IsCurrent: false };

    /// <summary>The model file that repeats it, with the data that it had.</summary>
    public string Repeated(WorkFolder folder) =>
        OwnResults(folder) is null ? File : $"{Fit.Out}/{ResultFiles.ModelName}";

    private Saved? OwnResults(WorkFolder folder) =>
        Fit.Results(folder) is { } saved && saved.Inputs.GetValueOrDefault(File) == folder.Stamp(File) ? saved : null;
}

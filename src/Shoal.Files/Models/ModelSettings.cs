using Shoal.Files.Foreign;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Models;

/// <summary>From a model file, or from data files alone, to a model's settings.</summary>
internal static class ModelSettings
{
    /// <param name="paths">One model file, or the data files.</param>
    /// <param name="inputs">The run's files.</param>
    /// <param name="notes">Gains what was guessed in reading them.</param>
    /// <param name="change">Applies the user's changes.</param>
    public static Setting Read(
        IReadOnlyList<string> paths,
        InputFiles inputs,
        List<Message> notes,
        Func<Setting, Setting> change
    ) =>
        paths is [var path] && IsModelFile(path) ? change(ReadToml(path, inputs, notes))
        : ForeignFiles.AsSettings(paths, inputs) is { } root ? change(root)
        : OfTables(paths, inputs, notes, change);

    public static Setting ReadToml(string path, InputFiles inputs, List<Message> notes)
    {
        (string text, string? guess) = TextDecoder.Decode(
            inputs.Read(path, FileLimits.ModelBytes, cause => new InputException(cause.Capitalised())),
            path
        );
        notes.AddRange(
            guess is null ? [] : [Say($"{path}: {guess} (a guess: if names look wrong, save it as UTF-8).")]
        );
        return TomlReader.ReadFile(text, path);
    }

    public static Setting OfTables(
        IReadOnlyList<string> paths,
        InputFiles inputs,
        List<Message> notes,
        Func<Setting, Setting> change
    )
    {
        // A CPUE model stands for its index.
        string[] tables = [.. paths.Where(path => !IsModelFile(path))];
        string[] models = [.. paths.Where(IsModelFile)];
        Refusals.Require(
            tables is not []
                && models.All(path => File.Exists(path) && !inputs.Families.Of(ReadToml(path, inputs, [])).HasStatus),
            Say(
                "Give either one model file to fit, or data files, not both. Only a CPUE model can stand among data files, as an index."
            )
        );

        var origin = new Origin(Say("the command line"), "");
        Setting root = Setting.Table([], origin);
        Setting given = change(Setting.Table([], origin)).Section("data");
        Setting data = Setting.Table(["data"], origin);
        root.Entries["data"] = data;
        string[] keys =
        [
            .. (tables, models) is ([_], [_, ..])
                ? ["catch"]
                : FileRoles.Keys(tables, path =>
                    FileRoles.OfContents(new Setting(["data", "file"], origin, path), given, inputs)
                ),
            .. models.Select(_ => "index"),
        ];
        paths = [.. tables, .. models];
        foreach (
            IGrouping<string, Setting> files in keys.Zip(paths, (key, path) => new Setting(["data", key], origin, path))
                .GroupBy(file => file.Key[1])
        )
        {
            data.Entries[files.Key] =
                files.Count() == 1 ? files.First() : new Setting(["data", files.Key], origin, files.ToList());
        }

        notes.AddRange(
            paths.Count == 1
                ? []
                : [Say($"Files: {Phrases.List(keys.Zip(paths, (key, path) => Say($"{key} from {path}")))}.")]
        );
        return change(root);
    }

    public static bool IsExperiment(IReadOnlyList<string> paths, InputFiles inputs) =>
        paths is [var path]
        && IsModelFile(path)
        && IsExperiment(ReadToml(path, new() { Refusal = inputs.Refusal }, []));

    /// <summary>An age-structured model has a base too, if it changes an ASAP file.</summary>
    public static bool IsExperiment(Setting root) =>
        root["base"] is { } files
        && root["model"] is null
        && (
            (root["vary"] ?? root["replicates"] ?? root["truth"] ?? root["procedures"] ?? root["loop"]) is not null
            || !files.IsText
            || !files.Text().EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
        );

    public static void CheckFormat(Setting root)
    {
        int format = root["format"]?.Integer() ?? CommonKeys.Format;
        root["format"]
            ?.RefuseIf(
                format != CommonKeys.Format,
                Say(
                    $"this version of Shoal reads format {CommonKeys.Format}, not {format}. A later format needs a later version."
                )
            );
    }

    /// <summary>Notepad adds .txt unless it is told not to.</summary>
    public static bool IsModelFile(string path) =>
        path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
        || path.EndsWith(".toml.txt", StringComparison.OrdinalIgnoreCase);
}

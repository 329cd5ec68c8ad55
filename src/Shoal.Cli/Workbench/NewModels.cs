using System.Text;
using Shoal.Files;
using Shoal.Files.Foreign;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>Makes a model file for the files that a user has brought. It never replaces one.</summary>
internal sealed class NewModels(Desk desk, Language language)
{
    /// <summary>Gives the model to show, and anything that needs saying.</summary>
    /// <param name="files">Within the folder.</param>
    /// <param name="open">The model that was open when they came, which takes those that it lacks.</param>
    public (string Model, Message? Note) Take(string[] files, OpenFile? open)
    {
        Refusals.Require(files is not [], Say("Tick the files to use first."));
        desk.Relist();
        files = [.. files.Select(desk.Folder.Relative).Distinct()];
        if (Array.Find(files, ModelSettings.IsModelFile) is { } model)
        {
            return (model, null);
        }

        InputFiles inputs = desk.Inputs(new());
        Array.ForEach(files, file => inputs.Hash(file, cause => new(cause.Capitalised())));
        if (open?.Read() is { Family: not null } file && ForeignFiles.AsSettings(files, inputs) is null)
        {
            return (file.Path, Join(open, file, files, inputs));
        }

        ModelChoice choice = ModelChoice.For(files, null, new SettingsFile("model.toml", null).Origin, inputs)[0];
        string path = Write("model", choice);
        string[] unused = [.. files.Except(desk.Read(path).FilesIn().Select(desk.Folder.Relative))];
        return (path, unused is [] ? null : NotUsed(unused));
    }

    /// <summary>A model of another family for the data of an open one, beside its file.</summary>
    public string Another(OpenFile open, string family)
    {
        SettingsFile file = open.Read();
        open.Live.Read(file);
        ModelChoice choice = open.Live.Choices(file).Current?.FirstOrDefault(one => one.Family.Name == family)
            ?? throw History.Conflict(file.Path);
        desk.Relist();
        return Write(desk.Folder.Relative(Path.Combine(file.Origin.Folder, family)), choice);
    }

    private static Message NotUsed(string[] files) =>
        Say(
            $"{List(files)} is now in the folder, but this model does not use it yet. Choose it among the settings, or start a new model from the first page."
        );

    /// <summary>Gives files to a model that has only plain paths, where each has a role that none of its own has.</summary>
    private Message? Join(OpenFile open, SettingsFile model, string[] files, InputFiles inputs)
    {
        string[] own = [.. model.FilesIn("data").Select(desk.Folder.Relative)];
        string[] added = [.. files.Except(own)];
        Setting? wanted = InputException.Or<Setting?>(
            () => ModelChoice.DataOf([.. own, .. added], model.Origin, inputs),
            _ => null
        );
        (string[] Path, Setting? Value)[] changes =
        [
            .. ModelChoice.RoleKeys.Select(key => (new[] { "data", key }, wanted?[key])),
        ];
        bool suits =
            wanted is not null
            && model.Root!["base"] is null
            && changes.All(Suits)
            && own.All(path =>
                ModelChoice.RoleKeys.Any(key => model.FilesIn("data", key).Select(desk.Folder.Relative).Contains(path))
            )
            && added.All(path => ModelChoice.SaysItsRole(path, inputs));
        if (added is [] || !suits)
        {
            return added is [] ? null : NotUsed(added);
        }

        open.History.Write(model, model.With(changes), List(added));
        return null;

        bool Suits((string[] Path, Setting? Value) change) =>
            model.Root!.At(change.Path) is not { } given
                ? change.Value is null || model.Keys.At(change.Path) is not null
            : change.Path[1] == "file" ? given.IsText
            : given.IsText && change.Value is { IsText: true } && change.Value.Text() == given.Text();
    }

    private string Write(string stem, ModelChoice choice)
    {
        string path = desk.Folder.FreeName(stem, ".toml");
        string text = TomlWriter.Write(
            "# " + Say("A Shoal model file. Change it in the workbench or in any editor."),
            choice.Settings,
            choice.Family.Keys,
            language: language
        );
        WholeFile.Write(
            desk.Folder.Resolve(path),
            stream => stream.Write(Encoding.UTF8.GetBytes(text)),
            overwrite: false
        );
        return path;
    }
}

using System.Text;
using Shoal.Files;
using Shoal.Files.Foreign;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Tables;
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

    /// <summary>Gives a model further indices, and any other table of a kind that it lacks. Nothing that it uses is put aside.</summary>
    private Message? Join(OpenFile open, SettingsFile model, string[] files, InputFiles inputs)
    {
        string[] added = [.. files.Except(model.FilesIn().Select(desk.Folder.Relative))];
        Setting data = (model.Root!["data"] ?? Setting.Of()).CopyAs([]);
        Reading? reading = open.Live.Read(model).Current;
        CellRole[] roles = [.. reading?.Grids().SelectMany(table => table.Uses).Select(use => use.Role) ?? []];
        List<string> unused = [];
        foreach (string file in added)
        {
            string? key =
                model.Root["base"] is null && reading is not null && data.AsTable is not null
                    ? ModelChoice.KeyOf(file, inputs)
                    : null;
            bool isHeld =
                key is null
                || data[key] is not null
                || roles.Contains(key is "se" ? CellRole.Error : Enum.Parse<CellRole>(key, ignoreCase: true));
            if (key is null || model.Keys.At("data", key) is null || (isHeld && key != "index"))
            {
                unused.Add(file);
                continue;
            }

            Setting path = ModelChoice.Relative(file, model.Origin);
            data.Entries[key] = isHeld ? Setting.Of([.. (data[key] ?? data["file"])?.Items ?? [], path]) : path;
        }

        open.History.Write(
            model,
            model.With(
                model
                    .Root["data"]
                    .ChangesTo(data, model.Keys.At("data"))
                    .Select(change => ((string[])["data", .. change.Path], change.Value))
                    .Where(_ => unused.Count < added.Length)
            ),
            List(added)
        );
        return unused is [] ? null : NotUsed([.. unused]);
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

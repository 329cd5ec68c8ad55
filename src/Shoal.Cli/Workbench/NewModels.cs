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
    /// <param name="arrivals">The files.</param>
    /// <param name="open">The model that was open when they came.</param>
    public (string Model, Message Note) Take(Arrival[] arrivals, OpenFile? open)
    {
        Refusals.Require(arrivals is not [], Say("Tick the files to use first."));
        desk.Relist();
        arrivals =
        [
            .. arrivals.Select(one => one with { Path = desk.Folder.Relative(one.Path) }).DistinctBy(one => one.Path),
        ];
        string[] files = [.. arrivals.Select(one => one.Path)];
        InputFiles inputs = desk.Inputs(new());
        Array.ForEach(files, file => inputs.Hash(file, cause => new(cause.Capitalised())));
        Message renamed = Sentences(
            arrivals
                .Where(one => one.Name is not "" && one.Name != one.Path)
                .Select(one => Say($"The folder has another {one.Name}, so this one is saved as {one.Path}."))
        );
        string? brought = Array.Find(files, ModelSettings.IsModelFile);
        open = brought is null ? open : desk.Open(brought);
        if (open?.Read() is { } model && (brought is not null || model.Family is not null))
        {
            var newFiles = new NewFiles(desk, open, inputs);
            (Arrival[] rest, Message? replaced) = newFiles.Replace(arrivals);
            string[] others = brought is null ? [.. rest.Select(one => one.Path)] : [];
            if (others is [] || ForeignFiles.AsSettings(others, inputs) is null)
            {
                return (model.Path, Sentences(renamed, replaced, newFiles.Join(others)));
            }
        }

        string path = Write(
            "model",
            ModelChoice.For(files, null, new SettingsFile("model.toml", null).Origin, inputs)[0]
        );
        return (
            path,
            Sentences(
                renamed,
                NewFiles.NotUsed([.. files.Except(desk.Read(path).FilesIn().Select(desk.Folder.Relative))])
            )
        );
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

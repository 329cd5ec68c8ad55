using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Tables;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>A file that a user has brought.</summary>
/// <param name="Path">Where it is in the folder.</param>
/// <param name="Name">What it was called before; empty if it was pasted, or was in the folder already.</param>
internal sealed record Arrival(string Path, string Name);

/// <summary>Gives a model the files that a user has brought, and says what became of each.</summary>
internal sealed class NewFiles(Desk desk, OpenFile open, InputFiles inputs)
{
    public static Message? NotUsed(string[] files) =>
        files is []
            ? null
            : Say(
                $"{List(files)} is now in the folder, but this model does not use it yet. Choose it among the settings, or start a new model from the first page."
            );

    /// <summary>A file with the name of one that the model uses is a new version of that one. Gives the rest.</summary>
    public (Arrival[] Others, Message? Note) Replace(Arrival[] arrivals)
    {
        SettingsFile model = open.Read();
        HashSet<Arrival> matched = [];
        List<Message> notes = [];
        Setting? wanted = model.Fault is null ? model.Root!.WithPaths(model.Keys, Newest) : null;
        if (notes is not [])
        {
            open.History.Write(
                model,
                model.With(model.Root.ChangesTo(wanted, model.Keys)),
                List(matched.Select(one => one.Path))
            );
        }

        return ([.. arrivals.Except(matched)], Sentences(notes.Distinct()));

        string Newest(Setting path)
        {
            string old = InputException.Or(path.FilePath, _ => "");
            if (old is "" || Array.Find(arrivals, one => one.Name == Path.GetFileName(old)) is not { } same)
            {
                return path.Text();
            }

            matched.Add(same);
            bool isNew = desk.Folder.Stamp(old) != desk.Folder.Stamp(same.Path);
            notes.AddIf(
                isNew,
                Say($"The model now uses {same.Path} in place of {desk.Folder.Relative(old)}. Undo goes back.")
            );
            return isNew ? ModelChoice.Relative(same.Path, model.Origin) : path.Text();
        }
    }

    /// <summary>The model takes further indices, and any other table of a kind that it lacks. Nothing that it uses is put aside.</summary>
    public Message Join(string[] files)
    {
        SettingsFile model = open.Read();
        string[] added = [.. files.Except(model.FilesIn().Select(desk.Folder.Relative))];
        if (
            added is []
            || model.Root?["base"] is not null
            || model.Root?["data"]?.CopyAs([]) is not { AsTable: not null } data
        )
        {
            return Sentences(NotUsed(added));
        }

        // What one file with everything holds is known only from reading it.
        Reading? reading = data["file"] is null ? null : new(model, inputs);
        CellRole[] roles = [.. reading?.Grids().SelectMany(table => table.Uses).Select(use => use.Role) ?? []];
        List<string> joined = [];
        foreach (string file in added)
        {
            if (ModelChoice.KeyOf(file, inputs) is not { } key || model.Keys.At("data", key) is null)
            {
                continue;
            }

            bool isHeld =
                data[key] is not null
                || roles.Contains(key is "se" ? CellRole.Error : Enum.Parse<CellRole>(key, ignoreCase: true));
            if (!isHeld || key is "index")
            {
                Setting path = ModelChoice.Relative(file, model.Origin);
                data.Entries[key] = isHeld ? Setting.Of([.. (data[key] ?? data["file"]!).Items, path]) : path;
                joined.Add(file);
            }
        }

        var changes = model
            .Root["data"]
            .ChangesTo(data, model.Keys.At("data"))
            .Select(change => ((string[])["data", .. change.Path], change.Value));
        open.History.Write(model, model.With(changes), List(joined));
        return Sentences(
            joined is [] ? null : Say($"The model now uses {List(joined)} as well. Undo goes back."),
            NotUsed([.. added.Except(joined)])
        );
    }
}

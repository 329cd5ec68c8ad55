using Shoal.Files.Foreign;
using Shoal.Files.Stocks;

namespace Shoal.Files.Models;

/// <summary>A first model of one family for some data. It names the files and leaves every default to follow them.</summary>
/// <param name="Family">The family.</param>
/// <param name="Settings">Those of its model file.</param>
/// <param name="CanBeFitted">Whether it can be fitted to these data as it stands, once any questions are answered.</param>
/// <param name="Rank">Lower for a likelier choice.</param>
internal sealed record ModelChoice(Family Family, Setting Settings, bool CanBeFitted, int Rank)
{
    /// <summary>The keys of [data] that are found from what each file holds.</summary>
    private static readonly string[] RoleKeys = ["file", "catch", "index", "se", "effort"];

    /// <summary>One for each family, with the likeliest first. Another program's file has only its own.</summary>
    /// <param name="files">The data files, as seen from the working folder.</param>
    /// <param name="data">The [data] of a model that has them already, or null.</param>
    /// <param name="origin">That of the model file to come.</param>
    /// <param name="inputs">Reads the files.</param>
    public static ModelChoice[] For(string[] files, Setting? data, Origin origin, InputFiles inputs)
    {
        if (ForeignFiles.AsSettings(files, inputs) is { } foreign)
        {
            Family own = inputs.Families.Of(foreign);
            return [new(own, Setting.Of(("model", own.Name), ("base", Relative(files[0], origin))), true, 0)];
        }

        var ages = new AgeFiles(files, inputs);
        Setting tables =
            data is not null && RoleKeys.Any(data.Entries.ContainsKey) ? data : DataOf(ages.Others, origin, inputs);
        return
        [
            .. inputs
                .Families.All.Select(family => Try(family, files, tables, ages, origin, inputs))
                .OrderBy(choice => choice.Rank),
        ];
    }

    /// <summary>The [data] that names some tables, each by what it seems to hold.</summary>
    private static Setting DataOf(string[] files, Origin origin, InputFiles inputs) =>
        Setting.Of(
            from file in files.Zip(FileRoles.Keys(files, path => RoleOf(path, inputs)))
            group (Setting)Relative(file.First, origin) by file.Second into same
            select (same.Key, (Setting?)(same.Count() == 1 ? same.First() : Setting.Of(same)))
        );

    /// <summary>The key of [data] for a file whose name or headers say what it holds; null for any other.</summary>
    public static string? KeyOf(string path, InputFiles inputs) =>
        RoleOf(path, inputs).ToString().ToLowerInvariant() is var key
        && RoleKeys.Contains(key)
        && !AgeFiles.IsOne(path, inputs)
            ? key
            : null;

    /// <summary>A path as a model file names it.</summary>
    public static string Relative(string path, Origin origin) =>
        Path.GetRelativePath(origin.Folder is "" ? "." : origin.Folder, path).Replace(Path.DirectorySeparatorChar, '/');

    private static Role RoleOf(string path, InputFiles inputs) =>
        FileRoles.OfContents(new Setting(["data", "file"], Origin.Shoal, path), Setting.Of(), inputs);

    private static ModelChoice Try(
        Family family,
        string[] files,
        Setting tables,
        AgeFiles ages,
        Origin origin,
        InputFiles inputs
    )
    {
        Shape? keys = family.Keys.Child("data");
        Setting data = family.Starter?.FileKey is { } fileKey
            ? Setting.Of((fileKey, Relative(files[0], origin)))
            : Setting.Of(
                tables
                    .Entries.Select(entry =>
                        (
                            Key: entry.Key == "file" && keys?.Find("file") is null ? "catch" : entry.Key,
                            Value: (Setting?)entry.Value
                        )
                    )
                    .Where(entry => keys?.Find(entry.Key) is not null)
            );
        Setting root = Setting.Of(("model", family.Name), ("data", data));
        bool usesAges = ages.AddTo(root, family.Keys, origin);
        List<Remedy> questions = [];
        bool canBeFitted =
            (family.Starter?.FileKey is null || files.Length == 1)
            && InputException.Or(() => Complete(family, root, origin, inputs, questions), _ => false);

        // Samples of ages call for a model that can use them. A year that comes again and again is the mark of a logbook.
        return new(
            family,
            root,
            canBeFitted,
            usesAges ? -1
                : !canBeFitted ? 2
                : questions.Exists(one => one.Key is "repeated_years" or "series_column") ? 1
                : 0
        );
    }

    /// <summary>Adds the settings that a family cannot do without, and gives whether the model suits its data.</summary>
    private static bool Complete(Family family, Setting root, Origin origin, InputFiles inputs, List<Remedy> questions)
    {
        Setting Placed() => TomlReader.ReadValue(TomlText.Of(root), [], origin)!;
        Setting needed;
        lock (inputs.Gate)
        {
            needed = family.Starter?.Needed(Placed(), new DataSource(Placed(), inputs)) ?? Setting.Of();
        }

        needed.Entries.ToList().ForEach(entry => root.Entries[entry.Key] = entry.Value);
        IModel model = StarterModel
            .LoadGuessing(guesses => new(Placed().With(guesses), inputs, []), [], questions)
            .Model;
        foreach (string table in needed.Entries.Keys)
        {
            root.Entries[table] = family.Starter!.Guesses(model)[table] ?? root.Entries[table];
        }

        return family.Starter?.Suits(model) != false;
    }
}

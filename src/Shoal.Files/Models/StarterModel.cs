using Shoal.Files.Foreign;

namespace Shoal.Files.Models;

/// <summary>
/// Writes a short, commented model file for some data files, which runs as it is. Where a fit would stop to ask what the data
/// mean, this takes the likeliest answer and marks it.
/// </summary>
internal static class StarterModel
{
    /// <summary>Never replaces a model file. Returns how the data were read and each guess about them, and whether the file has guesses.</summary>
    /// <param name="path">The model file.</param>
    /// <param name="tables">The data files, or another program's file to convert.</param>
    /// <param name="overrides">Keys of [data].</param>
    /// <param name="families">Those that there are.</param>
    /// <param name="name">The family to start, which has a starter.</param>
    /// <param name="language">That of the file's comments.</param>
    public static (IReadOnlyList<Message> Notes, bool HasGuesses) Write(
        string path,
        IReadOnlyList<string> tables,
        IReadOnlyList<Override> overrides,
        FamilyList families,
        string name,
        Language language = Language.English
    )
    {
        RequireNew(path);

        if (
            overrides
                .FirstOrDefault(given => !given.Assignment.TrimStart().StartsWith("data.", StringComparison.Ordinal))
                ?.Place is
            { } stray
        )
        {
            throw new InputException(
                Say($"{stray}: init takes only keys of [data]. Edit the rest in the file that it writes.")
            );
        }

        List<Remedy> remedies = [];
        bool converts = ForeignFiles.AsSettings(tables, new()) is not null;
        Family family = families.All.First(known => known.Name == name);
        ModelSource source = converts
            ? ModelSource.Load(tables, overrides)
            : LoadGuessing(all => Load(family, tables, all, new() { Families = families }), overrides, remedies);
        remedies.AddRange(source.Data.StockReader?.Confirmations() ?? []);
        OutputFile[] files = converts
            ? ForeignFiles.Convert(source, tables[0], language)
            :
            [
                new(
                    Path.GetFileName(path),
                    Text(source, remedies, Path.GetDirectoryName(Path.GetFullPath(path))!, language)
                ),
            ];
        WriteAll(path, files, source.Model.Family);
        IEnumerable<Message> guesses = remedies.Select(remedy =>
            Say($"Guessed {remedy.Key} = {remedy.Value}: {remedy.Reason}.")
        );
        return ([.. source.Notes, .. source.Idle, .. source.Model.Caveats, .. guesses], !converts);
    }

    private static void RequireNew(string path) =>
        Refusals.Require(
            !Path.Exists(path),
            Say($"'{path}' already exists, and will not be replaced. Move it, or choose another folder with --out.")
        );

    private static ModelSource Load(
        Family family,
        IReadOnlyList<string> tables,
        IReadOnlyList<Override> overrides,
        InputFiles inputs
    )
    {
        List<Message> notes = [];
        IStarter starter = family.Starter!;
        Override[] all = [new($"model={TomlText.Of(family.Name)}", "--model"), .. overrides];
        Setting root =
            starter.FileKey is not { } key ? ModelSettings.OfTables(tables, inputs, notes, given => given.With(all))
            : tables is [var only]
                ? Setting
                    .Table([], new(Say("the command line"), ""))
                    .With([new($"data.{key}={TomlText.Of(only)}", only), .. all])
            : throw new InputException(Say($"Give one table of {key}."));
        IEnumerable<Override> needed = starter
            .Needed(root, new DataSource(root, inputs))
            .Entries.Select(entry => new Override($"{entry.Key}={TomlText.Of(entry.Value)}", Say("a guess")));
        return new(root.With(needed), inputs, notes);
    }

    private static string Text(ModelSource source, List<Remedy> remedies, string folder, Language language)
    {
        Family family = source.Model.Family;
        Setting data = source
            .Settings.Section("data")
            .WithPaths(family.Keys.Child("data"), file =>
                Path.GetRelativePath(folder, file.FilePath()).Replace(Path.DirectorySeparatorChar, '/')
            );
        foreach (Remedy remedy in remedies)
        {
            data.Entries[remedy.Key] = Setting.Guess(
                TomlReader.ReadValue(remedy.Value, [], Origin.Shoal)!,
                remedy.Reason
            );
        }

        if (family.Keys.At("data", "unit") is not null)
        {
            data.Entries.TryAdd("unit", Setting.Example("t"));
        }

        Setting root = Setting.Of([
            ("format", CommonKeys.Format),
            ("model", family.Name),
            (
                "title",
                (Setting?)(source.Model.Common.Title ?? data["stock"]?.Scalar())
                    ?? Setting.Example(Say("The heading of the report").In(language))
            ),
            ("data", data),
            .. family.Starter!.Guesses(source.Model).Entries.Select(entry => (entry.Key, entry.Value)),
        ]);
        Message comment =
            $"#:schema ./{JsonSchema.FileName(family)}\n# "
            + Say("A Shoal model file. Look over each GUESS, and then run: shoal fit model.toml");
        return TomlWriter.Write(comment, root, family.Keys, explains: true, language);
    }

    /// <summary>Loads a model, and takes the likeliest answer to each question about its data.</summary>
    /// <param name="load">Loads it with some changes.</param>
    /// <param name="overrides">The user's own changes.</param>
    /// <param name="remedies">Gains each question.</param>
    public static ModelSource LoadGuessing(
        Func<IReadOnlyList<Override>, ModelSource> load,
        IReadOnlyList<Override> overrides,
        List<Remedy> remedies
    )
    {
        while (true)
        {
            try
            {
                return load([
                    .. overrides,
                    .. remedies.Select(remedy => new Override($"data.{remedy.Key}={remedy.Value}", Say("a guess"))),
                ]);
            }
            catch (InputException error)
                when (error.Remedy() is { } remedy && !remedies.Exists(tried => tried.Key == remedy.Key))
            {
                remedies.Add(remedy);
            }
        }
    }

    /// <summary>Writes a model's files and its schema beside it: all of them, with the model file last, or none.</summary>
    private static void WriteAll(string path, OutputFile[] files, Family family)
    {
        string schema = JsonSchema.FileName(family);
        string folder = Path.GetDirectoryName(path) ?? "";
        var written = new List<string>();
        Array.ForEach(files, file => RequireNew(Path.Combine(folder, file.Path)));

        try
        {
            foreach (
                OutputFile file in files
                    .Concat(
                        Path.Exists(Path.Combine(folder, schema))
                            ? []
                            : [new OutputFile(schema, JsonSchema.Of(family.Keys))]
                    )
                    .Reverse()
            )
            {
                string target = Path.Combine(folder, file.Path);
                Results.WholeFile.Write(target, file.WriteTo, overwrite: false);
                written.Add(target);
            }
        }
        catch (InputException)
        {
            written.ForEach(File.Delete);
            throw;
        }
    }
}

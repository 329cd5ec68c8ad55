using System.Globalization;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Production;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Models;

/// <summary>
/// Writes a short, commented model file for some data files, which runs as it is. Where a fit would stop to ask what the data
/// mean, this takes the likeliest answer and marks it.
/// </summary>
internal static class StarterModel
{
    /// <summary>Never replaces a model file. Returns how the data were read, and each guess about them.</summary>
    public static IReadOnlyList<string> Write(string path, IReadOnlyList<string> tables, IReadOnlyList<Override> overrides, bool isCpue = false)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"'{path}' already exists, and will not be replaced. Move it, or choose another folder with --out.");
        }

        if (overrides.FirstOrDefault(given => !given.Assignment.TrimStart().StartsWith("data.", StringComparison.Ordinal))?.Place is { } stray)
        {
            throw new InputException($"{stray}: init takes only keys of [data]. Edit the rest in the file that it writes.");
        }

        if (ModelSettings.OfAsap(tables, new()) is not null)
        {
            (OutputFile[] files, IReadOnlyList<string> notes) = AgeStarter.Convert(tables[0], overrides);
            WriteAll(path, files, JsonSchema.AgeFileName, AgeKeys.Root);
            return notes;
        }

        var remedies = new List<Remedy>();
        ModelSource source = LoadGuessing(
            all =>
                !isCpue
                    ? ModelSource.LoadTables(tables, all)
                    : CpueStarter.Guess(tables is [var only] ? only : throw new InputException("Give one table of records."), all),
            overrides,
            remedies
        );
        var production = source as ProductionSource;
        remedies.AddRange(production is null ? [] : Confirmations(production));
        string data = DataLines(source.Settings.Section("data"), remedies, Path.GetDirectoryName(Path.GetFullPath(path))!),
            text = production is null ? CpueStarter.Text(((CpueSource)source).Problem, data) : Text(production, data);
        WriteAll(
            path,
            [new(Path.GetFileName(path), text)],
            isCpue ? JsonSchema.CpueFileName : JsonSchema.FileName,
            isCpue ? CpueKeys.Root : ModelKeys.Root
        );
        return
        [
            .. source.Notes,
            .. source.Idle,
            .. production?.Problem.Data.Caveats.In(Language.English) ?? [],
            .. remedies.Select(remedy => $"Guessed {remedy.Key} = {remedy.Value}: {remedy.Reason}."),
        ];
    }

    private static ModelSource LoadGuessing(Func<IReadOnlyList<Override>, ModelSource> load, IReadOnlyList<Override> overrides, List<Remedy> remedies)
    {
        while (true)
        {
            try
            {
                return load([.. overrides, .. remedies.Select(remedy => new Override($"data.{remedy.Key}={remedy.Value}", "a guess"))]);
            }
            catch (InputException error) when (error.Remedy() is { } remedy && !remedies.Exists(tried => tried.Key == remedy.Key))
            {
                remedies.Add(remedy);
            }
        }
    }

    /// <summary>What a fit would go ahead with, but the user should look at.</summary>
    private static IEnumerable<Remedy> Confirmations(ProductionSource source)
    {
        if (source.Data.Choice.GuessedIndices)
        {
            yield return new("indices", List(source.Data.Choice.Indices.Select(index => Of(index.Name))), "the columns that are indices");
        }

        if (source.Data.Catches.HasIncompleteYears && source.Settings.Section("data")["incomplete_years"] is null)
        {
            yield return new("incomplete_years", Of("keep"), "some years lack months or quarters; the choices are keep, scale and missing");
        }
    }

    /// <summary>Writes a model's files and its schema beside it: all of them, with the model file last, or none.</summary>
    private static void WriteAll(string path, OutputFile[] files, string schema, KeySpec keys)
    {
        (string folder, var written) = (Path.GetDirectoryName(path) ?? "", new List<string>());
        if (files.Select(file => Path.Combine(folder, file.Path)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"'{taken}' already exists, and will not be replaced. Move it, or choose another folder with --out.");
        }

        try
        {
            foreach (
                OutputFile file in files
                    .Concat(Path.Exists(Path.Combine(folder, schema)) ? [] : [new OutputFile(schema, JsonSchema.Of(keys))])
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

    private static string DataLines(Setting data, List<Remedy> remedies, string folder)
    {
        IEnumerable<string> given = data
            .Entries.Where(entry => !remedies.Exists(remedy => remedy.Key == entry.Key))
            .Select(entry =>
                $"{entry.Key} = {Of(entry.Value, file: file => Path.GetRelativePath(folder, file.FilePath()).Replace(Path.DirectorySeparatorChar, '/'))}"
            );
        return string.Join(
            '\n',
            given
                .Concat(remedies.Select(remedy => $"{remedy.Key} = {remedy.Value}  # GUESS: {Comment(remedy.Reason)}"))
                .Concat(data["unit"] is null && data["records"] is null ? ["# unit = \"t\""] : [])
        );
    }

    private static string Comment(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    private static string Text(ProductionSource source, string data)
    {
        ProductionModel model = source.Problem.Model;
        string median = Of(double.Parse(model.K!.A.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        string? title = model.Title ?? source.Settings.Section("data")["stock"]?.Scalar();
        return $$"""
            #:schema ./{{JsonSchema.FileName}}
            # A Shoal model file. Look over each GUESS, and then run: shoal fit model.toml
            format = {{Of(ModelKeys.Format)}}
            model = "production"
            {{(title is null ? "# title = \"The stock's name\"" : $"title = {Of(title)}")}}

            [data]
            {{data}}

            [parameters]  # a number fixes a parameter, and a table gives it a prior
            K = { prior = "lognormal", median = {{median}}, cv = 1 }  # GUESS: 8 times the largest catch
            r = { prior = "lognormal", median = 0.2, sdlog = 0.5 }  # GUESS: or { prior = "resilience", level = "medium" }
            psi = { prior = "lognormal", median = 0.9, cv = 0.25 }  # GUESS: B/K in {{Of(model.Data.FirstYear)}}; lower it if fishing began before

            [dynamics]
            curve = "schaefer"  # GUESS: or fox, pella-tomlinson, hilborn-walters, fletcher-schaefer
            # depletion = [{ year = {{Of(model.Data.LastYear)}}, of = "B_K", median = 0.5, sdlog = 0.3 }]{{(
                model.Data.Indices.Count > 0 ? "" : "  # with no index, status rests on this"
            )}}
            {{Observation(source)}}
            """;
    }

    private static string Observation(ProductionSource source)
    {
        (RawSeries Raw, ObservationReader Read)[] indices =
        [
            .. source.Data.Choice.Indices.Zip(source.Data.Indices).Where(index => index.First.Observation is null),
        ];
        IEnumerable<string> own =
            from index in indices
            where index.Read.Timing is not null || index.Raw.Ratio is not null
            let reason = index.Read.Timing is null ? "GUESS: catch over effort is of the whole year" : "when in the year its data were taken"
            select $"\n[indices.{Key(index.Raw.Name)}]\ntiming = {Of(index.Read.Timing ?? 0.5)}  # {reason}\n";
        bool needsGuess = indices.Any(index => index.Read.Timing is null && index.Raw.Ratio is null) && indices.Length == source.Data.Indices.Length;
        return (
                needsGuess
                    ? "\n[observation]\ntiming = 0  # GUESS: when in the year the indices are observed; 0.5 suits CPUE from a whole year\n"
                    : ""
            ) + string.Concat(own);
    }
}

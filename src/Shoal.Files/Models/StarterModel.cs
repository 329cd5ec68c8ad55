using System.Globalization;
using Shoal.Production;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Models;

/// <summary>Writes a short, commented model file for some data files. It runs as it is.</summary>
internal static class StarterModel
{
    /// <summary>Never replaces a file. Returns how the data were read.</summary>
    public static IReadOnlyList<string> Write(string path, IReadOnlyList<string> tables)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"'{path}' already exists, and will not be replaced. Move it, or choose another folder with --out.");
        }

        ModelSource source = ModelSource.Load(tables);
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, temporary = $"{path}.{Environment.ProcessId}.tmp";
        string[] keys = ["catch", "index", "se"];
        string data = string.Join('\n', keys.Zip(tables, (key, table) => $"{key} = {Of(Path.GetRelativePath(folder, table).Replace(Path.DirectorySeparatorChar, '/'))}"));
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllText(temporary, Text(source.Problem.Model, data));
            File.Move(temporary, path, overwrite: false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be written: {error.Message}");
        }

        return source.Notes;
    }

    private static string Text(ProductionModel model, string data)
    {
        bool hasIndex = model.Data.Indices.Count > 0;
        string median = Of(double.Parse(model.K!.A.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        string observation = $"""

            [observation]
            fixed_sd = {Of(model.FixedSd!.Value)}  # a log-sd added to every index, besides any standard errors and the estimated part
            timing = 0  # when in the year the indices are observed; 0.5 suits CPUE from a whole year

            """;
        return $$"""
            # A Shoal model file. Fit it with: shoal fit model.toml
            format = {{Of(ModelKeys.Format)}}
            model = "production"
            # title = "The stock's name"

            [data]
            {{data}}
            # unit = "t"

            [parameters]  # a number fixes a parameter, and a table gives it a prior
            K = { prior = "lognormal", median = {{median}}, cv = 1 }  # GUESS: 8 times the largest catch
            r = { prior = "lognormal", median = 0.2, sdlog = 0.5 }  # GUESS: or { prior = "resilience", level = "medium" }
            psi = { prior = "lognormal", median = 0.9, cv = 0.25 }  # GUESS: B/K in {{Of(model.Data.FirstYear)}}; lower it if fishing began before

            [dynamics]
            curve = "schaefer"  # or fox, pella-tomlinson, hilborn-walters, fletcher-schaefer
            # depletion = [{ year = {{Of(model.Data.LastYear)}}, of = "B_K", median = 0.5, sdlog = 0.3 }]{{(hasIndex ? "" : "  # with no index, status rests on this")}}
            {{(hasIndex ? observation : "")}}
            """;
    }
}

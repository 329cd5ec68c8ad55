using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Files.Models;

/// <summary>A model as read from files and the command line, with what is needed to say where each setting came from.</summary>
internal sealed class ModelSource
{
    private ModelSource(Setting root, InputFiles inputs, IEnumerable<string> notes)
    {
        (Settings, Inputs) = (root, inputs);
        if (root["format"] is { } format && format.Integer() != ModelKeys.Format)
        {
            throw format.Fault(
                $"this version of Shoal reads format {ModelKeys.Format}, not {format.Integer()}. A later format needs a later version."
            );
        }

        root["model"]?.Choice(("production", true));
        ModelKeys.Root.Check(root, ModelKeys.Root);
        Data = Located(() => new DataReader(root.Section("data"), inputs, ProductionReader.IndexNames(root)));
        Problem = Located(() => new ProductionProblem(ProductionReader.Read(root, Data)));
        Figures = (root.Section("report")["figures"]?.Items ?? []).Aggregate(
            FigureFormats.None,
            (all, item) => all | item.Choice(("svg", FigureFormats.None), ("png", FigureFormats.Png), ("pdf", FigureFormats.Pdf))
        );
        Notes =
        [
            .. notes,
            .. Data.Notes,
            .. root["projection"] is null ? [] : new[] { "The [projection] table is not used by a fit." },
            .. Data.Indices.Length == 0 && (root["observation"] ?? root.Section("parameters")["q"]) is not null
                ? new[] { "There is no index, so the settings for indices are not used." }
                : [],
        ];
    }

    public Setting Settings { get; }

    public DataReader Data { get; }

    public ProductionProblem Problem { get; }

    public FigureFormats Figures { get; }

    public InputFiles Inputs { get; }

    /// <summary>How the data were read, in a few sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <param name="paths">One model file, or the data files.</param>
    /// <param name="overrides">Each KEY=VALUE, with how the user gave it.</param>
    public static ModelSource Load(IReadOnlyList<string> paths, IReadOnlyList<(string Assignment, string Place)> overrides) =>
        paths is [var path] && IsModelFile(path) ? LoadModelFile(path, overrides) : LoadTables(paths, overrides);

    public static ModelSource LoadModelFile(string path, IReadOnlyList<(string Assignment, string Place)> overrides)
    {
        var inputs = new InputFiles();
        (string text, string? guess) = TextDecoder.Decode(
            inputs.Read(path, FileLimits.ModelBytes, cause => new InputException(char.ToUpperInvariant(cause[0]) + cause[1..])),
            path
        );
        return new ModelSource(
            With(TomlReader.ReadFile(text, path), overrides),
            inputs,
            guess is null ? [] : [$"{path}: {guess} (a guess: if names look wrong, save it as UTF-8)."]
        );
    }

    public static ModelSource LoadTables(IReadOnlyList<string> paths, IReadOnlyList<(string Assignment, string Place)> overrides)
    {
        if (paths.Any(IsModelFile))
        {
            throw new InputException("Give either one model file to fit, or data files, not both.");
        }

        var inputs = new InputFiles();
        var origin = new Origin("the command line", "");
        Setting root = Setting.Table([], origin),
            given = With(Setting.Table([], origin), overrides).Section("data"),
            data = root.Entries["data"] = Setting.Table(["data"], origin);
        string[] keys = FileRoles.Keys(paths, path => FileRoles.OfContents(new Setting(["data", "file"], origin, path), given, inputs));
        foreach (
            IGrouping<string, Setting> files in keys.Zip(paths, (key, path) => new Setting(["data", key], origin, path)).GroupBy(file => file.Key[1])
        )
        {
            data.Entries[files.Key] = files.Count() == 1 ? files.First() : new Setting(["data", files.Key], origin, files.ToList());
        }

        return new ModelSource(
            With(root, overrides),
            inputs,
            paths.Count == 1 ? [] : [$"Files: {Wording.List(keys.Zip(paths, (key, path) => $"{key} from {path}"))}."]
        );
    }

    public ProductionFit Fit(RunOptions options) => Located(() => ProductionFitter.Fit(Problem, options));

    /// <summary>Notepad adds .txt unless it is told not to.</summary>
    private static bool IsModelFile(string path) =>
        path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".toml.txt", StringComparison.OrdinalIgnoreCase);

    private static Setting With(Setting root, IReadOnlyList<(string Assignment, string Place)> overrides)
    {
        foreach ((string assignment, string place) in overrides)
        {
            Overrides.Apply(root, assignment, place);
        }

        return root;
    }

    private T Located<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (error.Key.Count > 0)
        {
            throw Settings.Locate(error);
        }
    }
}

using Shoal.Files.Settings;
using Shoal.Files.Tables;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Files.Models;

/// <summary>A model as read from files and the command line, with what is needed to say where each setting came from.</summary>
internal sealed class ModelSource
{
    private readonly Setting _root;

    private ModelSource(Setting root, InputFiles inputs, IEnumerable<(string Assignment, string Place)> overrides)
    {
        (_root, Inputs) = (root, inputs);
        foreach ((string assignment, string place) in overrides)
        {
            Overrides.Apply(root, assignment, place);
        }

        if (root["format"] is { } format && format.Integer() != ModelKeys.Format)
        {
            throw format.Fault($"this version of Shoal reads format {ModelKeys.Format}, not {format.Integer()}. A later format needs a later version.");
        }

        root["model"]?.Choice(("production", true));
        ModelKeys.Root.Check(root, ModelKeys.Root);
        DataReader data = Located(() => new DataReader(root.Section("data"), inputs));
        Problem = Located(() => new ProductionProblem(ProductionReader.Read(root, data)));
        Figures = (root.Section("report")["figures"]?.Items ?? [])
            .Aggregate(FigureFormats.None, (all, item) => all | item.Choice(("svg", FigureFormats.None), ("png", FigureFormats.Png), ("pdf", FigureFormats.Pdf)));
        Notes = [.. data.Notes, .. root["projection"] is null ? [] : new[] { "The [projection] table is not used by a fit." }];
    }

    public ProductionProblem Problem { get; }

    public FigureFormats Figures { get; }

    public InputFiles Inputs { get; }

    /// <summary>How the data were read, in a few sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <param name="paths">One model file; or a table of catches, then of indices and of their standard errors if there are any.</param>
    /// <param name="overrides">Each KEY=VALUE, with how the user gave it.</param>
    public static ModelSource Load(IReadOnlyList<string> paths, params IEnumerable<(string Assignment, string Place)> overrides)
    {
        if (!paths.Any(path => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)))
        {
            return new ModelSource(SettingsForTables(paths), new InputFiles(), overrides);
        }

        return paths is [var path] ? LoadModelFile(path, overrides) : throw new InputException("Give either one model file or the data files, not both.");
    }

    public static ModelSource LoadModelFile(string path, params IEnumerable<(string Assignment, string Place)> overrides)
    {
        var inputs = new InputFiles();
        byte[] bytes = inputs.Read(path, cause => new InputException(char.ToUpperInvariant(cause[0]) + cause[1..]));
        return new ModelSource(TomlReader.ReadFile(TextDecoder.Decode(bytes, path), path), inputs, overrides);
    }

    public ProductionFit Fit(RunOptions options) => Located(() => ProductionFitter.Fit(Problem, options));

    private static Setting SettingsForTables(IReadOnlyList<string> paths)
    {
        string[] roles = ["catch", "index", "se"];
        if (paths.Count > roles.Length)
        {
            throw new InputException($"Give at most three tables: catch, index and se. There are {paths.Count}.");
        }

        Setting root = Setting.Table([], new Origin("the command line", ""));
        foreach ((string role, string path) in roles.Zip(paths))
        {
            Overrides.PutText(root, "data", role, path, "the command line");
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
            throw _root.Locate(error);
        }
    }
}

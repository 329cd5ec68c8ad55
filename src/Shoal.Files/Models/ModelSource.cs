using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Files.Models;

/// <summary>A model as read from files and the command line, with what is needed to say where each setting came from.</summary>
internal sealed class ModelSource
{
    public ModelSource(Setting root, InputFiles inputs, IEnumerable<string> notes)
    {
        (Settings, Inputs) = (root, inputs);
        if (root["base"] is { } experiment)
        {
            throw experiment.Fault("this is an experiment's file. Run it with 'shoal experiment'.");
        }

        ModelSettings.CheckFormat(root, ModelKeys.Format);
        root["model"]?.Choice(("production", true));
        ModelKeys.Root.Check(root, ModelKeys.Root);
        ProductionModel model;

        // The runs of an experiment share their tables, on which reading leaves remarks.
        lock (inputs.Gate)
        {
            Data = Located(() => new DataReader(root.Section("data"), inputs, ProductionReader.IndexNames(root)));
            model = Located(() => ProductionReader.Read(root, Data));
            Notes =
            [
                .. notes,
                .. Data.Notes,
                .. Data.Indices.Length == 0 && (root["observation"] ?? root.Section("parameters")["q"]) is not null
                    ? new[] { "There is no index, so the settings for indices are not used." }
                    : [],
            ];
        }

        Problem = Located(() => new ProductionProblem(model));
        Figures = (root.Section("report")["figures"]?.Items ?? []).Aggregate(
            FigureFormats.None,
            (all, item) => all | item.Choice(("svg", FigureFormats.None), ("png", FigureFormats.Png), ("pdf", FigureFormats.Pdf))
        );
    }

    public Setting Settings { get; }

    public DataReader Data { get; }

    public ProductionProblem Problem { get; }

    public FigureFormats Figures { get; }

    public InputFiles Inputs { get; }

    /// <summary>How the data were read, in a few sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <param name="paths">One model file, or the data files.</param>
    /// <param name="overrides">Changes to its keys.</param>
    public static ModelSource Load(IReadOnlyList<string> paths, IReadOnlyList<Override> overrides) =>
        Load((inputs, notes) => ModelSettings.Read(paths, inputs, notes, root => root.With(overrides)));

    public static ModelSource LoadModelFile(string path, IReadOnlyList<Override> overrides) =>
        Load((inputs, notes) => ModelSettings.ReadToml(path, inputs, notes).With(overrides));

    public static ModelSource LoadTables(IReadOnlyList<string> paths, IReadOnlyList<Override> overrides) =>
        Load((inputs, notes) => ModelSettings.OfTables(paths, inputs, notes, root => root.With(overrides)));

    public ProductionFit Fit(RunOptions options) => Located(() => ProductionFitter.Fit(Problem, options));

    /// <summary>Refuses a [projection] that does not suit the model, before the time is spent on a fit.</summary>
    public void CheckProjection() => Located(() => new FutureConditions(Problem, Problem.Model.Projection));

    /// <summary>Does some work on the model, and adds the file and line to any complaint about one of its keys.</summary>
    public T Located<T>(Func<T> work)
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

    private static ModelSource Load(Func<InputFiles, List<string>, Setting> read)
    {
        var inputs = new InputFiles();
        var notes = new List<string>();
        return new ModelSource(read(inputs, notes), inputs, notes);
    }
}

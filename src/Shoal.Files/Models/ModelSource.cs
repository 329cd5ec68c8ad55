using Shoal.AgeStructured;
using Shoal.Experiments;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Results;
using Shoal.Files.Settings;
using Shoal.Numerics;

namespace Shoal.Files.Models;

/// <summary>What an experiment keeps of a run, and the files of the run's own results folder, if it has one.</summary>
internal sealed record FinishedRun(RunResult Result, List<OutputFile> Files);

/// <summary>A model of any kind as read from files and the command line, with what is needed to say where each setting came from.</summary>
internal abstract class ModelSource
{
    protected ModelSource(Setting root, InputFiles inputs)
    {
        (Settings, Inputs) = (root, inputs);
        if (ModelSettings.IsExperiment(root))
        {
            throw root.Required("base").Fault("this is an experiment's file. Run it with 'shoal experiment'.");
        }

        ModelSettings.CheckFormat(root, ModelKeys.Format);
        CheckKeys(root);
        Figures = FiguresOf(root);
    }

    public Setting Settings { get; }

    public FigureFormats Figures { get; }

    public InputFiles Inputs { get; }

    /// <summary>How the data were read, in a few sentences.</summary>
    public abstract IReadOnlyList<string> Notes { get; }

    /// <summary>Those of the notes that name a key with no effect.</summary>
    public IEnumerable<string> Idle => Notes.Where(note => note.Contains(IdleKeys.Phrase, StringComparison.Ordinal));

    /// <summary>Guesses about the data that the user should confirm.</summary>
    public virtual IReadOnlyList<string> Doubts => [];

    public abstract long Seed { get; }

    public static ModelKind KindOf(Setting root) =>
        root["model"]?.Choice((ModelKeys.Kind, ModelKind.Production), (CpueKeys.Kind, ModelKind.Cpue), (AgeNames.Kind, ModelKind.AgeStructured))
        ?? (
            root["cpue"] is not null ? ModelKind.Cpue
            : (root["base"] ?? root["biology"]) is not null ? ModelKind.AgeStructured
            : ModelKind.Production
        );

    public static FigureFormats FiguresOf(Setting root) =>
        (root.Section("report")["figures"]?.Items ?? []).Aggregate(FigureFormats.None, (all, item) =>
            all | item.Choice(("svg", FigureFormats.None), ("png", FigureFormats.Png), ("pdf", FigureFormats.Pdf))
        );

    public static KeySpec KeysOf(Setting root) =>
        KindOf(root) switch
        {
            ModelKind.Cpue => CpueKeys.Root,
            ModelKind.AgeStructured => AgeKeys.Root,
            _ => ModelKeys.Root,
        };

    public static void CheckKeys(Setting root) => KeysOf(root).Check(root, KeysOf(root));

    public static ModelSource Of(Setting root, InputFiles inputs, IEnumerable<string> notes) =>
        KindOf(root) switch
        {
            ModelKind.Cpue => new CpueSource(root, inputs, notes),
            ModelKind.AgeStructured => new AgeSource(root, inputs, notes),
            _ => new ProductionSource(root, inputs, notes),
        };

    /// <param name="paths">One model file, or the data files.</param>
    /// <param name="overrides">Changes to its keys.</param>
    /// <param name="options">For any model that it names as its index.</param>
    public static ModelSource Load(IReadOnlyList<string> paths, IReadOnlyList<Override> overrides, RunOptions? options = null) =>
        Load((inputs, notes) => ModelSettings.Read(paths, inputs, notes, root => root.With(overrides)), options);

    public static ModelSource LoadModelFile(string path, IReadOnlyList<Override> overrides) =>
        Load((inputs, notes) => (ModelSettings.OfAsap([path], inputs) ?? ModelSettings.ReadToml(path, inputs, notes)).With(overrides));

    public static ProductionSource LoadTables(IReadOnlyList<string> paths, IReadOnlyList<Override> overrides) =>
        Load((inputs, notes) => ModelSettings.OfTables(paths, inputs, notes, root => root.With(overrides)))
            .As<ProductionSource>("tables alone make a production model.");

    /// <summary>Its fit.</summary>
    public abstract Result Fit(RunOptions options);

    /// <summary>All the files of a results folder but its record.</summary>
    public List<OutputFile> Files(Result result, Reporter reporter) =>
        Located(() => ResultFiles.Of(result, Figures, [.. reporter.Make(result, Figures)]));

    /// <summary>Fits it as one run of an experiment.</summary>
    /// <param name="settings">The experiment.</param>
    /// <param name="reporter">Null if the run has no results folder of its own.</param>
    /// <param name="options">How.</param>
    public FinishedRun Run(ExperimentSettings settings, Reporter? reporter, RunOptions options)
    {
        Result fit = Fit(options);
        return new(Kept(fit, settings), reporter is null ? [] : Files(fit, reporter));
    }

    /// <summary>Its fit, if it is an assessment.</summary>
    public IFittedModel Assess(RunOptions options) => this is CpueSource ? throw NoAssessment() : (IFittedModel)Fit(options);

    /// <summary>Its [projection], which is refused if it does not suit the model, before the time is spent on a fit.</summary>
    public virtual Advice.ProjectionSettings CheckProjection() => throw NoAssessment();

    /// <summary>What simulates each replicate with this as the truth.</summary>
    public virtual Func<int, SimulatedData> Truth(RunOptions options)
    {
        IFittedModel fit = AssessAsTruth(options);
        return replicate => Located(() => fit.Simulate(replicate));
    }

    /// <summary>Its fit, which is refused if it has not converged.</summary>
    public IFittedModel AssessAsTruth(RunOptions options) =>
        Assess(options) is var fit && fit.Converged ? fit : throw Settings.Fault($"this cannot be the truth. {fit.Warnings[0]}");

    /// <summary>Refuses a model of another kind.</summary>
    /// <param name="reason">Why no other will do.</param>
    public T As<T>(string reason)
        where T : ModelSource => this as T ?? throw (Settings["model"] ?? Settings).Fault(reason);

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

    public void Located(Action work) =>
        Located(() =>
        {
            work();
            return true;
        });

    /// <summary>What an experiment keeps of its own fit.</summary>
    protected abstract RunResult Kept(Result fit, ExperimentSettings settings);

    private InputException NoAssessment() => (Settings["model"] ?? Settings).Fault("only an assessment can be projected, or be a truth.");

    private static ModelSource Load(Func<InputFiles, List<string>, Setting> read, RunOptions? options = null)
    {
        var inputs = new InputFiles { Options = options ?? new() };
        var notes = new List<string>();
        return Of(read(inputs, notes), inputs, notes);
    }
}

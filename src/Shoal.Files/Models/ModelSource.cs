using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Experiments;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Results;
using Shoal.Files.Settings;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Production;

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
    }

    public Setting Settings { get; }

    public InputFiles Inputs { get; }

    /// <summary>How the data were read, in a few sentences.</summary>
    public abstract IReadOnlyList<string> Notes { get; }

    /// <summary>Warnings of the keys that have no effect.</summary>
    public IReadOnlyList<string> Idle { get; protected init; } = [];

    public abstract IModel Bound { get; }

    /// <summary>Refuses a model of anything but a stock.</summary>
    public IAssessment Assessment =>
        Bound as IAssessment ?? throw (Settings["model"] ?? Settings).Fault("only an assessment can be projected, or be a truth.");

    /// <summary>Guesses about the data that the user should confirm.</summary>
    public virtual IReadOnlyList<string> Doubts => [];

    public static Family KindOf(Setting root) =>
        root["model"]
            ?.Choice([
                .. new Family[] { ProductionFamily.Instance, StandardisationFamily.Instance, AgeFamily.Instance }.Select(family =>
                    (family.Name, family)
                ),
            ])
        ?? (
            root["cpue"] is not null ? StandardisationFamily.Instance
            : (root["base"] ?? root["biology"]) is not null ? AgeFamily.Instance
            : ProductionFamily.Instance
        );

    public static FigureFormats FiguresOf(Setting root) =>
        (root.Section("report")["figures"]?.Items ?? []).Aggregate(FigureFormats.None, (all, item) =>
            all | item.Choice(("svg", FigureFormats.None), ("png", FigureFormats.Png), ("pdf", FigureFormats.Pdf))
        );

    public static KeySpec KeysOf(Setting root) =>
        KindOf(root) switch
        {
            StandardisationFamily => CpueKeys.Root,
            AgeFamily => AgeKeys.Root,
            _ => ModelKeys.Root,
        };

    public static void CheckKeys(Setting root) => KeysOf(root).Check(root, KeysOf(root));

    public static ModelSource Of(Setting root, InputFiles inputs, IEnumerable<string> notes) =>
        KindOf(root) switch
        {
            StandardisationFamily => new CpueSource(root, inputs, notes),
            AgeFamily => new AgeSource(root, inputs, notes),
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

    public IFit Fit(RunOptions options) => Located(() => Bound.Fit(options));

    /// <summary>All the files of a results folder but its record.</summary>
    public List<OutputFile> Files(FitFindings findings, Reporter reporter) =>
        Located(() => ResultFiles.Of(findings, reporter.Files(findings, findings.Common.Figures)));

    /// <summary>Fits it as one run of an experiment.</summary>
    /// <param name="settings">The experiment.</param>
    /// <param name="reporter">Null if the run has no results folder of its own.</param>
    /// <param name="options">How.</param>
    public FinishedRun Run(ExperimentSettings settings, Reporter? reporter, RunOptions options)
    {
        IFit fit = Fit(options);
        return new(
            RunResult.Of(fit, settings.BiomassYears, Doubts.Select(doubt => (Message)doubt)),
            reporter is null ? [] : Files(new(fit), reporter)
        );
    }

    /// <summary>Its [projection], which is refused if it does not suit the model.</summary>
    public Advice.ProjectionSettings CheckProjection()
    {
        Located(() => Assessment.CheckProjection(Bound.Common.Projection));
        return Bound.Common.Projection;
    }

    /// <summary>The truth that it states, or else its fit, which is refused if it has not converged.</summary>
    public ISimulable Truth(RunOptions options)
    {
        if (Located(() => Assessment.StatedTruth) is { } stated)
        {
            return stated;
        }

        IFit fit = Fit(options);
        return !fit.Converged ? throw Settings.Fault($"this cannot be the truth. {fit.Warnings[0]}") : Ability<ISimulable>(fit, "simulate data");
    }

    /// <summary>Refuses a fit that lacks an ability.</summary>
    /// <param name="fit">Its fit.</param>
    /// <param name="what">What the ability is for, as what follows "cannot".</param>
    public T Ability<T>(IFit fit, string what)
        where T : class => fit as T ?? throw (Settings["model"] ?? Settings).Fault($"a model of kind '{Bound.Family.Name}' cannot {what}.");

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

    private static ModelSource Load(Func<InputFiles, List<string>, Setting> read, RunOptions? options = null)
    {
        var inputs = new InputFiles { Options = options ?? new() };
        var notes = new List<string>();
        return Of(read(inputs, notes), inputs, notes);
    }
}

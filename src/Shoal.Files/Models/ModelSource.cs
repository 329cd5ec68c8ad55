using Shoal.Files.Results;
using Shoal.Fits;
using Shoal.Numerics;

namespace Shoal.Files.Models;

/// <summary>A model of any family as read from files and the command line, with what is needed to say where each setting came from.</summary>
internal sealed class ModelSource
{
    public ModelSource(Setting root, InputFiles inputs, IEnumerable<Message> notes)
    {
        Settings = root;
        Inputs = inputs;
        root["base"]
            ?.RefuseIf(
                ModelSettings.IsExperiment(root),
                Say("this is an experiment's file. Run it with 'shoal experiment'.")
            );
        ModelSettings.CheckFormat(root);
        Family family = inputs.Families.Of(root);
        family.Keys.Check(root);
        Data = new(root, inputs);
        lock (inputs.Gate)
        {
            Model = Located(() => family.Read(root, Data));
            Notes = [.. notes, .. Data.Notes, .. Data.StockReader?.Finish() ?? []];
        }

        Located(Model.Check);
        if (Model is IAssessment assessment && root[ReferencePointKeys.Table] is { } points)
        {
            Located(() => ReferencePointKeys.Check(points, assessment));
        }

        Idle = [.. Key.IdleNotes(family.Keys, root, Model).Concat(NoteOnProjection()).Distinct()];
    }

    public Setting Settings { get; }

    public InputFiles Inputs { get; }

    public DataSource Data { get; }

    public IModel Model { get; }

    /// <summary>How the data were read, in a few sentences.</summary>
    public IReadOnlyList<Message> Notes { get; }

    /// <summary>Warnings of the keys that have no effect.</summary>
    public IReadOnlyList<Message> Idle { get; }

    /// <summary>Refuses a model of anything but a stock.</summary>
    public IAssessment Assessment => As<IAssessment>(Say("only an assessment can be projected, or be a truth."));

    /// <param name="paths">One model file, or the data files.</param>
    /// <param name="overrides">Changes to its keys.</param>
    /// <param name="inputs">The command's files.</param>
    public static ModelSource Load(
        IReadOnlyList<string> paths,
        IReadOnlyList<Override> overrides,
        InputFiles? inputs = null
    )
    {
        List<Message> notes = [];
        inputs ??= new();
        return new(ModelSettings.Read(paths, inputs, notes, root => root.With(overrides)), inputs, notes);
    }

    public IFit Fit(RunOptions options) => Located(() => Model.Fit(options));

    /// <summary>All the files of a results folder but its record.</summary>
    public List<OutputFile> Files(FitFindings findings, Reporter reporter) =>
        Located(() => ResultFiles.Of(findings, reporter.Files(findings, findings.Common.Report)));

    /// <summary>Its [projection], which is refused if it does not suit the model.</summary>
    public Advice.ProjectionSettings CheckProjection()
    {
        Located(() => Assessment.CheckProjection(Model.Common.Projection));
        return Model.Common.Projection;
    }

    /// <summary>The truth that it states, or else its fit, which is refused if it has not converged.</summary>
    public ISimulable Truth(RunOptions options)
    {
        if (Located(() => Assessment.StatedTruth) is { } stated)
        {
            return stated;
        }

        IFit fit = Fit(options);
        return !fit.Converged
            ? throw Settings.Fault(Say($"this cannot be the truth. {fit.Warnings[0]}"))
            : Ability<ISimulable>(fit, Say("simulate data"));
    }

    /// <summary>Refuses a fit that lacks an ability.</summary>
    /// <param name="fit">Its fit.</param>
    /// <param name="what">What the ability is for, as what follows "cannot".</param>
    public T Ability<T>(IFit fit, Message what)
        where T : class =>
        fit as T
        ?? throw (Settings["model"] ?? Settings).Fault(Say($"a model of kind '{Model.Family.Name}' cannot {what}."));

    /// <summary>Refuses a model of another kind.</summary>
    /// <param name="reason">Why no other will do.</param>
    public T As<T>(Message reason)
        where T : class => Model as T ?? throw (Settings["model"] ?? Settings).Fault(reason);

    /// <inheritdoc cref="Setting.Located"/>
    public T Located<T>(Func<T> work) => Settings.Located(work);

    public void Located(Action work) => InputException.Moved(work, Settings.Locate);

    /// <summary>A model can be fitted whatever its [projection] says, but should not seem to have accepted that table.</summary>
    private Message[] NoteOnProjection() =>
        InputException.Or<Message[]>(
            () =>
            {
                _ = Settings["projection"] is null ? null : CheckProjection();
                return [];
            },
            error => [Say($"[projection] has no effect here, and 'shoal project' would refuse it. {error.Words}")]
        );
}

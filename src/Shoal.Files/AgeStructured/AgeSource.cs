using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Files.Models;
using Shoal.Files.Settings;

namespace Shoal.Files.AgeStructured;

/// <summary>An age-structured model as read from its file, or from ASAP's.</summary>
internal sealed class AgeSource : ModelSource
{
    public AgeSource(Setting root, InputFiles inputs, IEnumerable<string> notes)
        : base(root, inputs)
    {
        List<string> all = [.. notes];
        lock (inputs.Gate)
        {
            Model = Located(() => AgeReader.Read(root, inputs, all));
            Model = Model with { Common = Model.Common with { Figures = FiguresOf(root) } };
        }

        Located(() => AgeModelChecks.Check(Model));
        IdleKeys idle = AgeIdleKeys.Of(root, Model);
        idle.NoteProjection(root, () => CheckProjection());
        Notes = [.. all, $"{AgeSummary.Size(Model)}."];
        Idle = [.. idle.Notes];
    }

    public AgeStructuredModel Model { get; }

    public override IModel Bound => field ??= new AgeAssessment(Model);

    /// <summary>Refuses a model that has nothing to fit, as a stated truth or an estimator with no data of its own.</summary>
    public AgeProblem Problem => field ??= Located(() => new AgeProblem(Model));

    public override IReadOnlyList<string> Notes { get; }

    public override IReadOnlyList<string> Doubts => [.. AgeIdleKeys.LostDiscards(Model)];
}

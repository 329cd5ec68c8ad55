using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.AgeStructured.Simulation;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Numerics;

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
        }

        Located(() => AgeModelChecks.Check(Model));
        IdleKeys idle = AgeIdleKeys.Of(root, Model);
        idle.NoteProjection(root, () => CheckProjection());
        Notes = [.. all, AgeSummary.Size(Model), .. idle.Notes];
    }

    public AgeStructuredModel Model { get; }

    /// <summary>Refuses a model that has nothing to fit, as a stated truth or an estimator with no data of its own.</summary>
    public AgeProblem Problem => field ??= Located(() => new AgeProblem(Model));

    public override IReadOnlyList<string> Notes { get; }

    public override IReadOnlyList<string> Doubts => [.. AgeIdleKeys.LostDiscards(Model)];

    public override long Seed => Model.Sampler.Seed;

    public override AgeStructuredFit Fit(RunOptions options) => Located(() => AgeFitter.Fit(Problem, options));

    public override Advice.ProjectionSettings CheckProjection()
    {
        Located(() => AgeFuture.Check(Model, Model.Projection));
        return Model.Projection;
    }

    public override Func<int, SimulatedData> Truth(RunOptions options)
    {
        Func<int, SimulatedData> simulate = Model.Truth.IsStated ? Located(() => AgeSimulator.OfStated(Model)).Simulate : base.Truth(options);
        return replicate => Located(() => simulate(replicate));
    }

    protected override RunResult Kept(Result fit, ExperimentSettings settings) =>
        AgeRuns.Of((AgeStructuredFit)fit) is var run && Doubts.Count == 0
            ? run
            : run with
            {
                Summary = run.Summary with { Warnings = [.. run.Summary.Warnings, .. Doubts] },
            };
}

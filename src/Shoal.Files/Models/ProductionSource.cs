using Shoal.Experiments;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Files.Models;

/// <summary>A production model as read from files and the command line.</summary>
internal sealed class ProductionSource : ModelSource
{
    public ProductionSource(Setting root, InputFiles inputs, IEnumerable<string> notes)
        : base(root, inputs)
    {
        ProductionModel model;
        string[] read;

        // The runs of an experiment share their tables, on which reading leaves remarks.
        lock (inputs.Gate)
        {
            Data = Located(() => new DataReader(root.Section("data"), inputs, ProductionReader.IndexNames(root)));
            model = Located(() => ProductionReader.Read(root, Data));
            read = [.. notes, .. Data.Finish()];
        }

        Problem = Located(() => new ProductionProblem(model));
        Located(() => ModelChecks.CheckMethod(Problem));
        IdleKeys idle = ProductionIdleKeys.Of(root, Problem, Data);
        idle.NoteProjection(root, () => CheckProjection());
        Notes = [.. read, .. idle.Notes];
    }

    public DataReader Data { get; }

    public ProductionProblem Problem { get; }

    public override IReadOnlyList<string> Notes { get; }

    public override long Seed => Problem.Model.Sampler.Seed;

    public override ProductionFit Fit(RunOptions options) => Located(() => ProductionFitter.Fit(Problem, options));

    public override Advice.ProjectionSettings CheckProjection()
    {
        Located(() => new FutureConditions(Problem, Problem.Model.Projection));
        return Problem.Model.Projection;
    }

    protected override RunResult Kept(Result fit, ExperimentSettings settings) => ProductionRuns.Of((ProductionFit)fit, settings.BiomassYears);
}

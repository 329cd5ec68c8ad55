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
    }

    public DataReader Data { get; }

    public ProductionProblem Problem { get; }

    public override IReadOnlyList<string> Notes { get; }

    public override IReadOnlyList<string> Doubts => Data.Choice.Doubts;

    public override long Seed => Problem.Model.Sampler.Seed;

    public override ProductionFit Fit(RunOptions options) => Located(() => ProductionFitter.Fit(Problem, options));

    public override Advice.ProjectionSettings CheckProjection()
    {
        Located(() => new FutureConditions(Problem, Problem.Model.Projection));
        return Problem.Model.Projection;
    }

    protected override RunResult Kept(Result fit, ExperimentSettings settings) =>
        ProductionRuns.Of((ProductionFit)fit, settings.BiomassYears, Data.Choice.Doubts);
}

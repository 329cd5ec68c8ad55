using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Production;
using Shoal.Production.Setup;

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
            model = model with { Common = model.Common with { Figures = FiguresOf(root) } };
            read = [.. notes, .. Data.Finish()];
        }

        Problem = Located(() => new ProductionProblem(model));
        Located(() => ModelChecks.CheckMethod(Problem));
        IdleKeys idle = ProductionIdleKeys.Of(root, Problem, Data);
        idle.NoteProjection(root, () => CheckProjection());
        Notes = read;
        Idle = [.. idle.Notes];
    }

    public DataReader Data { get; }

    public override IModel Bound => new ProductionAssessment(Problem.Given, Problem);

    public ProductionProblem Problem { get; }

    public override IReadOnlyList<string> Notes { get; }
}

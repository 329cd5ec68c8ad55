using Shoal.Advice;
using Shoal.Data;
using Shoal.Loops;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>A production model's posterior as the truth of a closed loop. Each replicate has a draw of its own.</summary>
internal sealed class ProductionTruth : ITruth
{
    public ProductionTruth(PosteriorDraws draws, LoopSettings settings)
    {
        ProductionProblem problem = draws.Problem;
        (Draws, Settings, Conditions) = (draws, settings, LoopSettings.Checked(() => new FutureConditions(problem, settings.Conditions)));
        Indices = settings.Continuing([.. problem.Indices.Select(index => index.Series)], problem.Data.LastYear);
        Assumptions =
        [
            problem.Model.Simulation.NewProcessError
                ? "Each replicate has its own draw of the truth's parameters, with a new history and simulated past data."
                : "Each replicate has its own draw from the truth's posterior, and starts from the data as given.",
            .. LoopSettings.Checked(() => Conditions.Describe(draws).ToArray()),
        ];
    }

    public PosteriorDraws Draws { get; }

    public FutureConditions Conditions { get; }

    public LoopSettings Settings { get; }

    public IReadOnlyList<string> Indices { get; }

    public IReadOnlyList<string> Assumptions { get; }

    public void Check(Policy rule) => _ = new FutureConditions(Draws.Problem, new() { Years = Settings.Conditions.Years, Policies = [rule] });

    public IWorld Begin(int replicate, long seed)
    {
        (int draw, Realisation history, StockData simulated) = Simulator.Draw(Draws, replicate);
        return new ProductionWorld(this, draw, history, Draws.Problem.Model.Simulation.NewProcessError ? simulated : Draws.Problem.Data, seed);
    }
}

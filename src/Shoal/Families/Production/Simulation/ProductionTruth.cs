using Shoal.Data;
using Shoal.Loops;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>A production model's posterior as the truth of a closed loop. Each replicate has a draw of its own.</summary>
internal sealed class ProductionTruth : ITruth
{
    private readonly IEnumerable<Message> _conditions;

    public ProductionTruth(PosteriorDraws draws, LoopSettings settings)
    {
        ProductionProblem problem = draws.Problem;
        Draws = draws;
        Settings = settings;
        Conditions = LoopSettings.Checked(() => new FutureConditions(problem, settings.Conditions));
        Indices = settings.Continuing([.. problem.Indices.Select(index => index.Series)], problem.Data.LastYear);
        PastCatches = new(QuantityNames.Catch, problem.Data.FirstYear, problem.Data.Years.Select(TrueCatch));
        _conditions = LoopSettings.Checked(() => Conditions.Describe(draws));

        double TrueCatch(int year, int t) =>
            problem.EstimatesCatch
                ? Ordering.Median(draws.Yearly(QuantityNames.Catch, null, t))
                : problem.Data.TotalCatch(year);
    }

    public PosteriorDraws Draws { get; }

    public FutureConditions Conditions { get; }

    /// <summary>As in a projection, the median true catch where that is estimated.</summary>
    public Series PastCatches { get; }

    public LoopSettings Settings { get; }

    public IReadOnlyList<string> Indices { get; }

    public IReadOnlyList<Message> Assumptions =>
        [
            Draws.Problem.Model.Simulation.NewProcessError
                ? Say(
                    "Each replicate has its own draw of the truth's parameters, with a new history and simulated past data."
                )
                : Say("Each replicate has its own draw from the truth's posterior, and starts from the data as given."),
            .. Draws.Problem.Reporting.Count == 0
                ? []
                : new[]
                {
                    Say(
                        "Catch limits are in true catch, and start from its past median. The periods of misreporting end with the data."
                    ),
                },
            .. _conditions,
        ];

    public IWorld Begin(int replicate, long seed)
    {
        (int draw, Realisation history, StockData simulated) = Simulator.Draw(Draws, replicate);
        return new ProductionWorld(
            this,
            draw,
            history,
            Draws.Problem.Model.Simulation.NewProcessError ? simulated : Draws.Problem.Data,
            seed
        );
    }
}

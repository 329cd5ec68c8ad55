using Shoal.Advice;
using Shoal.Data;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using Shoal.Numerics;
using Shoal.Production.Keys;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Production;

/// <summary>Adapts a <see cref="ProductionModel"/> to the interface that all families share.</summary>
/// <param name="model">The model as the user gave it.</param>
/// <param name="problem">The checked model, if it has been checked already.</param>
internal sealed class ProductionAssessment(ProductionModel model, ProductionProblem? problem = null) : IStockModel
{
    public ProductionProblem Problem => field ??= problem ?? new(model);

    /// <summary>The files from which it was read, if it was.</summary>
    public IStockTables? Tables { get; init; }

    public Family Family => ProductionFamily.Instance;

    public CommonSettings Common => model.Common;

    public StockData Data => model.Data;

    public IReadOnlyList<string> Stocks => [.. model.Stocks.Select(stock => stock.Name)];

    public IEnumerable<SettingLine> Settings => SettingsSummary.Of(Problem);

    public void Check() => ModelChecks.CheckMethod(Problem);

    public Setting Write(CommonSettings common, Scope scope) =>
        ProductionKeys.All.Write(Problem.Model with { Common = common }, scope);

    public IFit Fit(RunOptions options) => ProductionFitter.Fit(Problem, options);

    public IStockModel With(StockData data, long seed) =>
        new ProductionAssessment(model with { Data = data, Common = Common.WithSeed(seed) });

    public void CheckProjection(ProjectionSettings settings) => _ = new FutureConditions(Problem, settings);

    public IProcedure Procedure(Rule rule, int? ess, Evidence past)
    {
        Refusals.Require(ess is not (< 100 or > 2_000), ["ess"], $"must be from 100 to 2,000.");
        var fitted = new LoopModel(Problem, ess ?? LoopModel.DefaultEss);
        return new Assessment(rule, day =>
            ProductionFitter.Refit(new(fitted.On(day), Problem), day.Options, withYears: false)
        );
    }
}

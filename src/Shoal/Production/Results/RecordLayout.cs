using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>
/// Where each number stands in the record of a draw: the quantities; for each stock its Bmsy/K and its B/K, deviations and true catch by
/// year; and each random walk by year.
/// </summary>
internal sealed class RecordLayout
{
    private readonly int _years,
        _deviations,
        _stockLength,
        _walks;
    private readonly string[] _walkers;

    public RecordLayout(ProductionProblem problem)
    {
        (Quantities, _years, States) = (new QuantityList(problem), problem.YearCount, Math.Max(problem.YearCount, problem.StateCount));
        _deviations = problem.HasProcessError ? _years : 0;
        _stockLength = 1 + States + _deviations + (problem.EstimatesCatch ? _years : 0);
        _walks = Quantities.All.Count + (problem.Stocks.Length * _stockLength);
        _walkers = [.. problem.Indices.Where(index => index.WalkVariance is not null).Select(index => index.Name)];
    }

    public QuantityList Quantities { get; }

    /// <summary>The years that have a B/K: those of catch, and the next if an index saw it.</summary>
    public int States { get; }

    public int Length => _walks + (_walkers.Length * _years);

    public int BmsyOverK(StockProblem stock) => Quantities.All.Count + (stock.Number * _stockLength);

    public int Depletion(StockProblem stock) => BmsyOverK(stock) + 1;

    public int Deviations(StockProblem stock) => Depletion(stock) + States;

    public int Catches(StockProblem stock) => Deviations(stock) + _deviations;

    public int Walk(string index) => _walks + (Array.IndexOf(_walkers, index) * _years);
}

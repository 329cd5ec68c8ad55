using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>
/// Where each number stands in the record of a draw: the quantities; for each stock its Bmsy/K and its B/K, deviations and true catch by
/// year; and each random walk by year.
/// </summary>
internal sealed class RecordLayout
{
    private readonly int _observedYears;
    private readonly int _deviations;
    private readonly int _stockLength;
    private readonly int _walks;
    private readonly string[] _walkers;

    public RecordLayout(ProductionProblem problem)
    {
        Quantities = new QuantityList(problem);
        RecordedStates = Math.Max(problem.YearCount, problem.StateCount);
        States = Math.Min(RecordedStates, problem.YearCount + 1);
        _observedYears = problem.ObservedYearCount;
        _deviations = problem.HasProcessError ? _observedYears : 0;
        _stockLength = 1 + RecordedStates + _deviations + (problem.EstimatesCatch ? problem.YearCount : 0);
        _walks = Quantities.All.Count + (problem.Stocks.Length * _stockLength);
        _walkers = [.. problem.WithRandomWalk.Select(index => index.Name)];
    }

    public QuantityList Quantities { get; }

    /// <summary>The years whose B/K follows from known catches: those of catch, and the next if an index saw it.</summary>
    public int States { get; }

    /// <summary>The years that have a B/K: one more than <see cref="States"/> where the last harvest rate is carried on for an index.</summary>
    public int RecordedStates { get; }

    public int Length => _walks + (_walkers.Length * _observedYears);

    public int BmsyOverK(StockProblem stock) => Quantities.All.Count + (stock.Number * _stockLength);

    public int Depletion(StockProblem stock) => BmsyOverK(stock) + 1;

    public int Deviations(StockProblem stock) => Depletion(stock) + RecordedStates;

    public int Catches(StockProblem stock) => Deviations(stock) + _deviations;

    public int Walk(string index) => _walks + (Array.IndexOf(_walkers, index) * _observedYears);
}

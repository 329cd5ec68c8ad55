using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>What a series sees of the stock in year t, before its catchability and its error.</summary>
internal static class Observation
{
    /// <summary>The biomass of an index's stocks at its time of year.</summary>
    public static double OfIndex(ObservedSeries index, int t, Func<StockProblem, int, double> biomass)
    {
        double now = index.Stocks.Sum(stock => biomass(stock, t));
        return index.Timing == 0
            ? now
            : now * Math.Pow(index.Stocks.Sum(stock => biomass(stock, t + 1)) / now, index.Timing);
    }

    /// <summary>The mean of an auxiliary series' quantity over its window.</summary>
    public static double OfAuxiliary(
        ProductionProblem problem,
        int t,
        SurplusCurve curve,
        Func<int, (double Depletion, double Harvest)> state
    )
    {
        (int first, int count) = problem.AuxiliaryWindow(t);
        return Enumerable
            .Range(first, count)
            .Select(state)
            .Average(seen =>
                AuxiliaryValue
                    .Of(problem.Model.Auxiliary!.Type, seen.Depletion, seen.Harvest, curve.Fmsy, curve.BmsyOverK)
                    .Value
            );
    }
}

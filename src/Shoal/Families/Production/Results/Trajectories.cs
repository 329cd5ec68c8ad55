using System.Buffers;
using Shoal.Numerics;
using Shoal.Production.Setup;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Results;

/// <summary>The quantities by year of the whole, and of each connected stock.</summary>
internal static class Trajectories
{
    /// <summary>Those that a model has, in the order of years.csv.</summary>
    private static (string Name, StockProblem? Stock)[] Names(ProductionProblem problem)
    {
        string[] common =
        [
            B,
            F,
            FOverFmsy,
            BOverBmsy,
            BOverK,
            CatchOverMsy,
            Catch,
            .. problem.Model.Common.Points.Names.Ratios.Except(TargetNames.OfMsy.Ratios),
        ];
        string[] own = problem.HasProcessError ? [Deviation] : [];
        string[] ofEach = [.. common, Isolated(BOverBmsy), Isolated(FOverFmsy), .. own];
        return problem.IsConnected
            ? [.. Named(common, null), .. problem.Stocks.SelectMany(stock => Named(ofEach, stock))]
            : [.. Named([.. common, .. own], null)];

        static IEnumerable<(string, StockProblem?)> Named(string[] names, StockProblem? stock) =>
            names.Select(name => (name, stock));
    }

    /// <summary>Each quantity's years in turn.</summary>
    public static YearEstimate[] Of(PosteriorDraws draws, int threads)
    {
        (string Name, StockProblem? Stock)[] names = Names(draws.Problem);
        int years = draws.Problem.YearCount;
        return Workers.Map(names.Length * years, threads, i =>
        {
            (string name, StockProblem? stock) = names[i / years];
            double[] rented = ArrayPool<double>.Shared.Rent(draws.Count);
            Span<double> column = rented.AsSpan(0, draws.Count);
            draws.Yearly(name, stock, i % years, column);
            YearEstimate estimate = draws.Estimate(
                name,
                null,
                i % years,
                column,
                stock?.Name ?? (draws.Problem.IsConnected ? YearEstimates.Total : null)
            );
            ArrayPool<double>.Shared.Return(rented);
            return estimate;
        });
    }
}

using System.Buffers;
using Shoal.Numerics;

namespace Shoal.Production.Results;

/// <summary>The stock's quantities by year.</summary>
internal static class Trajectories
{
    /// <summary>The names of those that a model has, in the order of years.csv.</summary>
    public static string[] Names(Setup.ProductionProblem problem) =>
        [
            QuantityNames.B,
            QuantityNames.F,
            QuantityNames.FOverFmsy,
            QuantityNames.BOverBmsy,
            QuantityNames.BOverK,
            QuantityNames.CatchOverMsy,
            QuantityNames.Catch,
            .. problem.HasProcessError ? [QuantityNames.Deviation] : Array.Empty<string>(),
        ];

    /// <summary>Each quantity's years in turn.</summary>
    public static YearEstimate[] Of(PosteriorDraws draws, int threads)
    {
        string[] names = Names(draws.Problem);
        int years = draws.Problem.YearCount;
        return Workers.Map(
            names.Length * years,
            threads,
            i =>
            {
                double[] rented = ArrayPool<double>.Shared.Rent(draws.Count);
                Span<double> column = rented.AsSpan(0, draws.Count);
                draws.Stock(names[i / years], i % years, column);
                YearEstimate estimate = draws.Estimate(names[i / years], null, i % years, column);
                ArrayPool<double>.Shared.Return(rented);
                return estimate;
            }
        );
    }
}

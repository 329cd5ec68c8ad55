using System.Buffers;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.Production.Results;

/// <summary>The stock's quantities by year.</summary>
internal static class Trajectories
{
    /// <summary>Each quantity's years in turn.</summary>
    public static IEnumerable<YearEstimate> Of(PosteriorDraws draws, int threads)
    {
        List<YearEstimate>[] years = Workers.Map(draws.Problem.YearCount, threads, t => OfYear(draws, t));
        return Enumerable.Range(0, years[0].Count).SelectMany(i => years.Select(year => year[i]));
    }

    private static List<YearEstimate> OfYear(PosteriorDraws draws, int t)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(2 * draws.Count),
            depletion = draws.Depletion(t);
        Span<double> column = rented.AsSpan(0, draws.Count),
            catches = rented.AsSpan(draws.Count, draws.Count);
        var result = new List<YearEstimate>();
        draws.Catch(t, catches);

        Columns.Multiply(depletion, draws[QuantityNames.K], column);
        Add(QuantityNames.B, column);
        Columns.Divide(catches, column, column);
        Add(QuantityNames.F, column);
        Columns.Divide(column, draws[QuantityNames.Fmsy], column);
        Add(QuantityNames.FOverFmsy, column);
        Columns.Divide(depletion, draws.BmsyOverK, column);
        Add(QuantityNames.BOverBmsy, column);
        Add(QuantityNames.BOverK, depletion);
        Columns.Divide(catches, draws[QuantityNames.Msy], column);
        Add(QuantityNames.CatchOverMsy, column);
        if (draws.Problem.EstimatesCatch)
        {
            Add(QuantityNames.Catch, catches);
        }
        else
        {
            result.Add(new YearEstimate(QuantityNames.Catch, null, draws.Problem.Data.FirstYear + t, catches[0], 0, catches[0], catches[0]));
        }

        if (draws.Problem.HasProcessError)
        {
            Add(QuantityNames.Deviation, draws.Deviation(t));
        }

        ArrayPool<double>.Shared.Return(rented);
        return result;

        void Add(string quantity, ReadOnlySpan<double> values) => result.Add(draws.Estimate(quantity, null, t, values));
    }
}

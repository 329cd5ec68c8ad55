using System.Buffers;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>Summarises columns of draws that all have one shape. Safe to use from several threads.</summary>
internal sealed class Summariser
{
    private readonly int _chains;

    /// <summary>The normal score of each rank.</summary>
    private readonly double[] _scores;

    public Summariser(int chains, int drawsPerChain)
    {
        _chains = chains;
        _scores = new double[ChainStatistics.SplitLength(chains * drawsPerChain, chains)];
        for (int i = 0; i < _scores.Length / 2; i++)
        {
            _scores[i] = Score(i);
            _scores[^(i + 1)] = -_scores[i];
        }
    }

    public PosteriorSummary Summarise(double[] draws)
    {
        (double min, double max) = Columns.Range(draws);
        if (double.IsPositiveInfinity(max))
        {
            // Infinity stands for a ratio that is undefined. It keeps its place in the order, and is never shown.
            return new PosteriorSummary(
                Array.ConvertAll(draws, draw => double.IsFinite(draw) ? draw : double.NaN),
                [.. draws.Order()],
                _chains
            )
            {
                Mean = double.NaN,
                Sd = double.NaN,
            };
        }

        // A ratio that is the same in every draw, such as the Fmsy of several alike stocks, may still vary in its last digits.
        if (max - min <= 1e-14 * Math.Abs(max))
        {
            return new PosteriorSummary(draws, [min], _chains) { Mean = min };
        }

        int count = _scores.Length;
        double[] sorted = GC.AllocateUninitializedArray<double>(draws.Length);
        double[] work = ArrayPool<double>.Shared.Rent(3 * count);
        int[] orders = ArrayPool<int>.Shared.Rent(2 * draws.Length);
        Span<double> scores = work.AsSpan(0, count);
        Span<double> sortedHalves = sorted;
        Span<double> distances = work.AsSpan(count, count);
        Span<int> order = orders.AsSpan(0, count);
        Span<int> orderOfDistance = orders.AsSpan(draws.Length, count);
        Ordering.Sort(draws, sorted, orders);
        if (count < draws.Length)
        {
            sortedHalves = work.AsSpan(2 * count, count);
            ChainStatistics.Split(draws, _chains, scores);
            Ordering.Sort(scores, sortedHalves, order);
        }

        Fold(sortedHalves, order, Ordering.QuantileOfSorted(sorted, 0.5), distances, orderOfDistance);
        Normalise(distances, orderOfDistance, scores);
        double rhatOfSpread = ChainStatistics.Rhat(scores, 2 * _chains);
        Normalise(sortedHalves, order, scores);
        var summary = new PosteriorSummary(draws, sorted, _chains)
        {
            Mean = Columns.Mean(draws),
            Sd = Math.Sqrt(Columns.Variance(draws)),
            Rhat = Math.Max(ChainStatistics.Rhat(scores, 2 * _chains), rhatOfSpread),
            EssBulk = ChainStatistics.Ess(scores, 2 * _chains),
            EssTail = Math.Min(
                ChainStatistics.EssOfShare(draws, _chains, Ordering.QuantileOfSorted(sorted, 0.05)),
                ChainStatistics.EssOfShare(draws, _chains, Ordering.QuantileOfSorted(sorted, 0.95))
            ),
        };
        ArrayPool<double>.Shared.Return(work);
        ArrayPool<int>.Shared.Return(orders);
        return summary;
    }

    /// <summary>Sorts the distances from the median, by merging the two sides of the sorted draws from their far ends.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Fold(
        ReadOnlySpan<double> sorted,
        ReadOnlySpan<int> order,
        double median,
        Span<double> distances,
        Span<int> orderOfDistance
    )
    {
        for (int low = 0, high = sorted.Length - 1; low <= high; )
        {
            int takeLow = median - sorted[low] > sorted[high] - median ? 1 : 0;
            int taken = high + (takeLow * (low - high));
            distances[high - low] = Math.Abs(sorted[taken] - median);
            orderOfDistance[high - low] = order[taken];
            low = low + takeLow;
            high = high + takeLow - 1;
        }
    }

    /// <summary>Gives each draw the normal score of its rank. Ties share their mean rank.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Normalise(ReadOnlySpan<double> sorted, ReadOnlySpan<int> order, Span<double> scores)
    {
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            double score = (end - start) % 2 == 1 ? _scores[(start + end) / 2] : Score(0.5 * (start + end - 1));
            for (int i = start; i < end; i++)
            {
                scores[order[i]] = score;
            }
        }
    }

    /// <summary>Blom's score for a rank counted from 0.</summary>
    private double Score(double rank) => Special.NormalQuantile((rank + 0.625) / (_scores.Length + 0.25));
}

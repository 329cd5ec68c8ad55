using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>
/// Sorting and quantiles by counting. A fit has hundreds of columns of draws, and comparison sorts of them would take several
/// times as long as the sampling.
/// </summary>
internal static class Ordering
{
    private const int DigitBits = 11;
    private const int Buckets = 1 << DigitBits;

    /// <summary>At most so many evenly spaced places in a column of draws.</summary>
    public static IEnumerable<int> Thinned(int count, int most) =>
        Enumerable.Range(0, Math.Min(count, most)).Select(i => (int)((long)i * count / Math.Min(count, most)));

    /// <summary>So many places in order, each in proportion to its weight, at even steps from an offset between 0 and 1.</summary>
    public static int[] Systematic(double[] weights, int count, double offset)
    {
        var places = new int[count];
        double step = Columns.Sum(weights) / count;
        double below = weights[0];
        for (int i = 0, place = 0, last = Array.FindLastIndex(weights, weight => weight > 0); i < count; i++)
        {
            while (below < (i + offset) * step && place < last)
            {
                below += weights[++place];
            }

            places[i] = place;
        }

        return places;
    }

    /// <summary>R's default quantile (type 7).</summary>
    public static double QuantileOfSorted(ReadOnlySpan<double> sorted, double probability)
    {
        (int rank, double fraction) = Locate(sorted.Length, probability);
        return Interpolate(sorted[rank], sorted[Math.Min(rank + 1, sorted.Length - 1)], fraction);
    }

    public static double Median(IEnumerable<double> values) => Quantiles([.. values], 0.5)[0];

    /// <summary>The same as <see cref="QuantileOfSorted"/>, for values in any order.</summary>
    public static double[] Quantiles(ReadOnlySpan<double> values, params ReadOnlySpan<double> probabilities)
    {
        var ranks = new int[2 * probabilities.Length];
        for (int i = 0; i < probabilities.Length; i++)
        {
            ranks[2 * i] = Locate(values.Length, probabilities[i]).Rank;
            ranks[(2 * i) + 1] = Math.Min(ranks[2 * i] + 1, values.Length - 1);
        }

        double[] neighbours = Select(values, ranks);
        double[] result = new double[probabilities.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Interpolate(
                neighbours[2 * i],
                neighbours[(2 * i) + 1],
                Locate(values.Length, probabilities[i]).Fraction
            );
        }

        return result;
    }

    /// <summary>The values that would stand at these ranks, counted from 0, if sorted. Only the buckets that hold them are sorted.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double[] Select(ReadOnlySpan<double> values, ReadOnlySpan<int> ranks)
    {
        const int Count = 512;
        (double min, double max) = Columns.Range(values);
        double scale = (Count - 1) / (max - min);
        scale = double.IsFinite(scale) ? scale : 0;

        short[] buckets = ArrayPool<short>.Shared.Rent(values.Length);
        Span<int> starts = stackalloc int[Count + 1];
        Span<short> places = buckets.AsSpan(0, values.Length);
        Span<int> counts = starts.Slice(1, Count);
        for (int i = 0; i < values.Length; i++)
        {
            // Adding 2^52 rounds to a whole number in the low bits, more quickly than a conversion does.
            int bucket = (int)BitConverter.DoubleToInt64Bits(((values[i] - min) * scale) + (1L << 52)) & (Count - 1);
            places[i] = (short)bucket;
            counts[bucket]++;
        }

        for (int bucket = 0; bucket < Count; bucket++)
        {
            starts[bucket + 1] += starts[bucket];
        }

        // Each wanted bucket is gathered at the place it would have in the sorted column.
        Span<int> next = stackalloc int[Count];
        next.Fill(-1);
        foreach (int rank in ranks)
        {
            int bucket = BucketOfRank(starts, rank);
            next[bucket] = starts[bucket];
        }

        double[] gathered = ArrayPool<double>.Shared.Rent(values.Length);
        double[] result = new double[ranks.Length];
        for (int i = 0; i < values.Length; i++)
        {
            ref int place = ref next[places[i] & (Count - 1)];
            if (place >= 0)
            {
                gathered[place++] = values[i];
            }
        }

        for (int i = 0; i < ranks.Length; i++)
        {
            int bucket = BucketOfRank(starts, ranks[i]);
            if (next[bucket] >= 0)
            {
                gathered.AsSpan(starts[bucket]..next[bucket]).Sort();
                next[bucket] = -1;
            }

            result[i] = gathered[ranks[i]];
        }

        ArrayPool<double>.Shared.Return(gathered);
        ArrayPool<short>.Shared.Return(buckets);
        return result;
    }

    /// <summary>Sorts the values into <paramref name="sorted"/>, and says in <paramref name="order"/> where each came from.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Sort(ReadOnlySpan<double> values, Span<double> sorted, Span<int> order)
    {
        // A radix sort on the leading 22 bits that vary, which leaves only rare near-ties to compare.
        (double min, double max) = Columns.Range(values);
        ulong least = Key(min);
        int shift = Math.Max(0, 64 - BitOperations.LeadingZeroCount(Key(max) - least) - (2 * DigitBits));
        int count = values.Length;
        int[] work = ArrayPool<int>.Shared.Rent(2 * count);
        Span<int> keys = work.AsSpan(0, count);
        Span<int> byLowDigit = work.AsSpan(count, count);
        Span<int> low = stackalloc int[Buckets + 1];
        Span<int> high = stackalloc int[Buckets + 1];
        for (int i = 0; i < count; i++)
        {
            int key = (int)((Key(values[i]) - least) >> shift) & ((Buckets * Buckets) - 1);
            keys[i] = key;
            low[(key & (Buckets - 1)) + 1]++;
            high[(key >> DigitBits) + 1]++;
        }

        for (int bucket = 0; bucket < Buckets; bucket++)
        {
            low[bucket + 1] += low[bucket];
            high[bucket + 1] += high[bucket];
        }

        for (int i = 0; i < count; i++)
        {
            byLowDigit[low[keys[i] & (Buckets - 1)]++] = i;
        }

        foreach (int i in byLowDigit)
        {
            int place = high[keys[i] >> DigitBits]++;
            order[place] = i;
            sorted[place] = values[i];
        }

        for (int start = 0, end = 1; start < count; start = end++)
        {
            while (end < count && keys[order[end]] == keys[order[start]])
            {
                end++;
            }

            if (end - start > 1)
            {
                sorted[start..end].Sort(order[start..end]);
            }
        }

        ArrayPool<int>.Shared.Return(work);
    }

    /// <summary>An integer that sorts as the number does. Both zeros get the same one.</summary>
    [MethodImpl(Lanes.Inline)]
    private static ulong Key(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        long sign = bits >> 63;
        return (ulong)(((bits & long.MaxValue) ^ sign) - sign) ^ (1UL << 63);
    }

    private static int BucketOfRank(ReadOnlySpan<int> starts, int rank)
    {
        int low = 0;
        int high = starts.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = starts[middle] <= rank ? (middle, high) : (low, middle);
        }

        return low;
    }

    private static (int Rank, double Fraction) Locate(int count, double probability)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(probability, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(probability, 1);
        double place = (count - 1) * probability;
        return ((int)place, place - (int)place);
    }

    private static double Interpolate(double low, double high, double fraction) =>
        low == high ? low : ((1 - fraction) * low) + (fraction * high);
}

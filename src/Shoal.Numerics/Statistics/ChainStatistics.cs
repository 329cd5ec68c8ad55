using System.Buffers;
using MathNet.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>
/// R-hat, effective sample sizes and Monte Carlo errors, with the conventions of Vehtari, Gelman, Simpson, Carpenter and
/// Bürkner 2021. Draws are given chain after chain, all of one length.
/// </summary>
internal static class ChainStatistics
{
    /// <summary>The length of the draws once each chain is cut in two. An odd chain loses its middle draw.</summary>
    public static int SplitLength(int count, int chains) => 2 * chains * (count / chains / 2);

    /// <summary>Copies the draws as twice as many chains of half the length.</summary>
    public static void Split(ReadOnlySpan<double> draws, int chains, Span<double> halves)
    {
        int length = draws.Length / chains;
        int half = length / 2;
        for (int c = 0; c < chains; c++)
        {
            draws.Slice(c * length, half).CopyTo(halves[(2 * c * half)..]);
            draws.Slice(((c + 1) * length) - half, half).CopyTo(halves[(((2 * c) + 1) * half)..]);
        }
    }

    /// <summary>The potential scale reduction of the chains as they are given.</summary>
    public static double Rhat(ReadOnlySpan<double> draws, int chains)
    {
        int length = draws.Length / chains;
        var means = new double[chains];
        double within = 0;
        for (int c = 0; c < chains; c++)
        {
            means[c] = Columns.Mean(draws.Slice(c * length, length));
            within += Columns.Variance(draws.Slice(c * length, length)) / chains;
        }

        return Math.Sqrt((Columns.Variance(means) / within) + ((length - 1.0) / length));
    }

    /// <summary>The effective sample size of the chains as they are given, by Geyer's initial monotone sequence. Overwrites the draws.</summary>
    public static double Ess(Span<double> draws, int chains)
    {
        int length = draws.Length / chains;
        var means = new double[chains];
        for (int c = 0; c < chains; c++)
        {
            Span<double> chain = draws.Slice(c * length, length);
            means[c] = Columns.Mean(chain);
            Columns.Affine(chain, 1, -means[c], chain);
        }

        var autocovariance = new Autocovariance(draws, chains);
        double variance = autocovariance.At(0);
        double within = variance * length / (length - 1);
        double total = variance + (chains > 1 ? Columns.Variance(means) : 0);
        if (length < 3 || !(total > 0))
        {
            return double.NaN;
        }

        double even = 1;
        double pair = even + 1 - ((within - autocovariance.At(1)) / total);
        double ceiling = pair;
        double sum = 0;
        for (int lag = 2; lag < length - 3 && pair > 0; lag += 2)
        {
            ceiling = Math.Min(ceiling, pair);
            sum += ceiling;
            even = 1 - ((within - autocovariance.At(lag)) / total);
            pair = even + 1 - ((within - autocovariance.At(lag + 1)) / total);
        }

        double time = (2 * sum) - 1 + (even > 0 || pair >= 0 ? even : 0);
        return draws.Length / Math.Max(time, 1 / Math.Log10(draws.Length));
    }

    public static double EssOfMean(ReadOnlySpan<double> draws, int chains) => EssOfHalves(draws, chains, limit: null);

    /// <summary>The effective sample size for the share of draws at or below a limit.</summary>
    public static double EssOfShare(ReadOnlySpan<double> draws, int chains, double limit) =>
        EssOfHalves(draws, chains, limit);

    /// <summary>Half the gap between the draws at the ends of a one-sigma interval for the quantile's true probability.</summary>
    public static double McseOfQuantile(
        ReadOnlySpan<double> draws,
        ReadOnlySpan<double> sorted,
        int chains,
        double probability
    )
    {
        double ess = EssOfShare(draws, chains, Ordering.QuantileOfSorted(sorted, probability));
        if (double.IsNaN(ess))
        {
            return double.NaN;
        }

        double a = (ess * probability) + 1;
        double b = (ess * (1 - probability)) + 1;
        int low = (int)Math.Floor(BetaQuantile(a, b, 0.1586553) * sorted.Length);
        int high = (int)Math.Ceiling(BetaQuantile(a, b, 0.8413447) * sorted.Length);
        return 0.5 * (sorted[Math.Clamp(high, 1, sorted.Length) - 1] - sorted[Math.Clamp(low, 1, sorted.Length) - 1]);
    }

    /// <summary>One chain's autocorrelation at lags 0 to <paramref name="maxLag"/>.</summary>
    public static double[] Autocorrelation(ReadOnlySpan<double> chain, int maxLag)
    {
        var centred = new double[chain.Length];
        Columns.Affine(chain, 1, -Columns.Mean(chain), centred);
        var autocovariance = new Autocovariance(centred, 1);
        var result = new double[Math.Min(maxLag + 1, chain.Length)];
        double variance = autocovariance.At(0);
        for (int lag = 0; lag < result.Length; lag++)
        {
            result[lag] = autocovariance.At(lag) / variance;
        }

        return result;
    }

    private static double EssOfHalves(ReadOnlySpan<double> draws, int chains, double? limit)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(draws.Length);
        Span<double> halves = rented.AsSpan(0, SplitLength(draws.Length, chains));
        Split(draws, chains, halves);
        if (limit is not null)
        {
            Columns.AtMost(halves, limit.Value, halves);
        }

        double ess = Ess(halves, 2 * chains);
        ArrayPool<double>.Shared.Return(rented);
        return ess;
    }

    /// <summary>For probabilities about one sigma from the centre, where Newton's method is safe and skewness hardly matters.</summary>
    private static double BetaQuantile(double a, double b, double probability)
    {
        double mean = a / (a + b);
        double x = mean + (Special.NormalQuantile(probability) * Math.Sqrt(mean * (1 - mean) / (a + b + 1)));
        if (!(Math.Min(a, b) < 5000))
        {
            // The normal approximation is close enough.
            return x;
        }

        for (int step = 0; step < 3; step++)
        {
            x = Math.Clamp(x, 0.05 * mean, 1 - (0.05 * (1 - mean)));
            double density = Math.Exp(
                ((a - 1) * Math.Log(x)) + ((b - 1) * Math.Log(1 - x)) - SpecialFunctions.BetaLn(a, b)
            );
            x -= (SpecialFunctions.BetaRegularized(a, b, x) - probability) / density;
        }

        return x;
    }
}

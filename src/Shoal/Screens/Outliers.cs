using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Screens;

/// <summary>The residuals, on the log scale, that are too far from the others to be noise of any family.</summary>
internal static class Outliers
{
    /// <summary>The chance that either tail of sound residuals passes its limit.</summary>
    private const double Significance = 0.005;

    /// <summary>Quantiles say too little about the tails with fewer degrees of freedom.</summary>
    private const int LeastFreedom = 12;

    /// <summary>Ties, as among small counts, can make the spread seem to be zero. This is the least sd that is believed.</summary>
    private const double LeastSd = 0.25;

    /// <summary>Real logbooks have single catches this far below the usual ones, however steady the rest are.</summary>
    private static readonly double PoorCatch = Math.Log(30);

    /// <summary>The centre of the sound residuals, and the limits outside which one is an outlier.</summary>
    /// <param name="residuals">In any order.</param>
    /// <param name="fitted">The number of effects that were taken out of them.</param>
    /// <param name="leastSize">The least distance from the centre that counts.</param>
    /// <param name="isLognormal">Whether the model takes the logarithms to be normal, so that a tiny value sways it as a huge one does.</param>
    public static (double Lower, double Centre, double Upper) Limits(
        double[] residuals,
        int fitted,
        double leastSize,
        bool isLognormal
    )
    {
        int freedom = residuals.Length - fitted;
        if (freedom < LeastFreedom)
        {
            return (double.NegativeInfinity, 0, double.PositiveInfinity);
        }

        // Fitted effects shrink the residuals, and the quantiles of few residuals are uncertain.
        double allowance = Math.Sqrt((double)residuals.Length / freedom) * (1 + (2 / Math.Sqrt(freedom)));
        double[] sorted = [.. residuals];
        Array.Sort(sorted);
        Range main = MainCluster(sorted, allowance, leastSize);
        double[] bulk = sorted[main];
        double centre = Quantile(0.5);

        // The log of a lognormal, gamma or Tweedie catch has an upper tail no heavier than a normal one. The lower tail of the last two
        // is exponential, so that limit is carried on from two low quantiles.
        double chance = Significance / bulk.Length;
        double sd = Math.Max(LeastSd, (Quantile(0.9) - centre) / Special.NormalQuantile(0.9));
        double above = -Special.NormalQuantile(chance) * sd * allowance;
        double decay = (Quantile(0.25) - Quantile(0.05)) / Math.Log(0.25 / 0.05);
        double below = isLognormal
            ? (centre - Quantile(0.05)) * Special.NormalQuantile(chance) / Special.NormalQuantile(0.05) * allowance
            : centre - Quantile(0.05) + (decay * Math.Log(0.05 / chance) * allowance);

        double lower = centre - Math.Max(Math.Max(leastSize, PoorCatch), Math.Max(above, below));
        double upper = centre + Math.Max(leastSize, above);
        return (
            bulk[0] > sorted[0] ? Math.Max(lower, bulk[0]) : lower,
            centre,
            bulk[^1] < sorted[^1] ? Math.Min(upper, bulk[^1]) : upper
        );

        double Quantile(double probability) => Ordering.QuantileOfSorted(bulk, probability);
    }

    /// <summary>
    /// Many records in another unit would move the quantiles, but they form a cluster of their own. This makes Otsu's split, which has
    /// the most variance between its two parts, and gives the larger part if they are well apart.
    /// </summary>
    private static Range MainCluster(double[] sorted, double allowance, double leastSize)
    {
        // The parts of one normal or gamma cluster are about 3 of their own sds apart.
        const double LeastSeparation = 4.5;
        const int LeastCluster = 5;
        int count = sorted.Length;
        double mean = sorted.Average();
        double sumBelow = 0;
        double between = 0;
        int split = 0;
        for (int i = 1; i < count; i++)
        {
            sumBelow += sorted[i - 1] - mean;
            double squares = sumBelow * sumBelow * count / ((double)i * (count - i));
            if (squares > between)
            {
                between = squares;
                split = i;
            }
        }

        if (Math.Min(split, count - split) < LeastCluster)
        {
            return Range.All;
        }

        double distance = sorted[split..].Average() - sorted[..split].Average();
        double within = Math.Sqrt(Math.Max(0, sorted.Sum(value => (value - mean) * (value - mean)) - between) / count);
        bool isApart = distance > Math.Max(leastSize, LeastSeparation * allowance * Math.Max(LeastSd, within));
        return !isApart ? Range.All
            : 2 * split >= count ? ..split
            : split..;
    }
}

using Shoal.Numerics.Statistics;

namespace Shoal.Cpue.Results;

/// <summary>Tukey's median polish: value = the sum of one effect for each classification + residual. A few wild values do not move it.</summary>
internal sealed class MedianPolish
{
    /// <summary>
    /// The first sweeps take means. A median is unstable where half of a class is in another unit, and the means remove that difference
    /// before the medians begin.
    /// </summary>
    private const int MeanSweeps = 4,
        MedianSweeps = 3;

    /// <param name="values">One for each record.</param>
    /// <param name="classifications">For each, the records of each class. A record may be in none.</param>
    public MedianPolish(double[] values, int[][][] classifications)
    {
        Residuals = [.. values];
        Effects = Array.ConvertAll(classifications, classes => new double[classes.Length]);
        var work = new double[values.Length];
        for (int sweep = 0; sweep < MeanSweeps + MedianSweeps; sweep++)
        {
            for (int c = 0; c < classifications.Length; c++)
            {
                for (int level = 0; level < classifications[c].Length; level++)
                {
                    Effects[c][level] += Centre(classifications[c][level], work, byMedian: sweep >= MeanSweeps);
                }
            }
        }
    }

    public double[] Residuals { get; }

    /// <summary>By classification and class. The first classification's hold the overall level.</summary>
    public double[][] Effects { get; }

    /// <summary>Takes the centre of some records' residuals out of them, and returns it.</summary>
    private double Centre(int[] records, double[] work, bool byMedian)
    {
        double sum = 0;
        for (int i = 0; i < records.Length; i++)
        {
            work[i] = Residuals[records[i]];
            sum += work[i];
        }

        double centre = byMedian ? Ordering.Quantiles(work.AsSpan(0, records.Length), 0.5)[0] : sum / records.Length;
        foreach (int record in records)
        {
            Residuals[record] -= centre;
        }

        return centre;
    }
}

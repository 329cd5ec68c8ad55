using System.Buffers;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>One observation's terms of WAIC and of PSIS-LOO (Vehtari, Gelman and Gabry 2017).</summary>
/// <param name="LogPredictive">The log of the posterior mean of its likelihood.</param>
/// <param name="Variance">The posterior variance of its log-likelihood, which is its share of WAIC's penalty.</param>
/// <param name="ElpdLoo">Its log predictive density had it been left out.</param>
/// <param name="ParetoK">The shape of the importance ratios' tail. Above 0.7, <paramref name="ElpdLoo"/> is unreliable.</param>
internal readonly record struct PointwiseFit(double LogPredictive, double Variance, double ElpdLoo, double ParetoK)
{
    public double ElpdWaic => LogPredictive - Variance;

    /// <param name="logLikelihood">The observation's log-likelihood at each draw.</param>
    /// <param name="chains">The count of chains, or null if the draws are independent.</param>
    public static PointwiseFit Of(ReadOnlySpan<double> logLikelihood, int? chains)
    {
        int count = logLikelihood.Length;
        (double least, double most) = Columns.Range(logLikelihood);
        double[] rented = ArrayPool<double>.Shared.Rent(count);
        Span<double> work = rented.AsSpan(0, count);

        Columns.Exp(logLikelihood, 1, -most, work);
        double logPredictive = most + Math.Log(Columns.Mean(work));
        double efficiency = chains is null ? 1 : ChainStatistics.Ess(work, chains.Value) / count;
        int tailLength = (int)
            Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count / (efficiency > 0 ? efficiency : 1))));

        // The importance ratios are 1/likelihood, scaled so that the largest is 1. The tail is in ascending order.
        Columns.Exp(logLikelihood, -1, least, work);
        double[] tail = Ordering.Select(work, [.. Enumerable.Range(count - tailLength - 1, tailLength + 1)]);
        (double k, double[] smoothed) = Smooth(tail.AsSpan(1), cutoff: tail[0]);

        // Outside the tail, a ratio times its likelihood is a constant.
        double ratios = Columns.Sum(work);
        double weighted = count - tailLength;
        for (int i = 0; i < tailLength; i++)
        {
            ratios += smoothed[i] - tail[i + 1];
            weighted += smoothed[i] / tail[i + 1];
        }

        ArrayPool<double>.Shared.Return(rented);
        return new PointwiseFit(logPredictive, Columns.Variance(logLikelihood), least + Math.Log(weighted / ratios), k);
    }

    /// <summary>Replaces the tail by the quantiles of a generalised Pareto distribution fitted to it.</summary>
    private static (double K, double[] Smoothed) Smooth(ReadOnlySpan<double> tail, double cutoff)
    {
        var values = new double[tail.Length];
        Columns.Affine(tail, 1, -cutoff, values);
        (double k, double sigma) = tail.Length < 5 ? (double.NaN, 0) : FitPareto(values);
        if (!double.IsFinite(k))
        {
            // Equal ratios need no smoothing, and have no tail to distrust.
            return (cutoff == 1 ? 0 : double.PositiveInfinity, tail.ToArray());
        }

        for (int i = 0; i < values.Length; i++)
        {
            double exponential = -Math.Log(1 - ((i + 0.5) / values.Length));
            values[i] = Math.Min(1, cutoff + (sigma * exponential * Special.ExpRel(k * exponential)));
        }

        return (k, values);
    }

    /// <summary>The estimate of Zhang and Stephens 2009, with the shape then shrunk toward 0.5 by a prior worth 10 values.</summary>
    [MethodImpl(Lanes.Hot)]
    private static (double K, double Sigma) FitPareto(double[] excesses)
    {
        int count = excesses.Length;
        int points = 30 + (int)Math.Sqrt(count);
        double quartile = excesses[(int)((count / 4.0) + 0.5) - 1];
        if (!(quartile > 0))
        {
            return (double.NaN, 0);
        }

        double[] thetas = new double[points];
        double[] weights = new double[points];
        double[] work = new double[count];
        for (int j = 0; j < points; j++)
        {
            double theta = (1 / excesses[^1]) + ((1 - Math.Sqrt(points / (j + 0.5))) / (3 * quartile));
            thetas[j] = theta;
            double shape = Shape(theta);
            weights[j] = count * (Math.Log(-theta / shape) - shape - 1);
        }

        Columns.Exp(weights, 1, -Columns.Range(weights).Max, weights);
        double best = Columns.Dot(thetas, weights) / Columns.Sum(weights);
        double k = Shape(best);
        return (((k * count) + 5) / (count + 10), -k / best);

        double Shape(double theta)
        {
            Columns.Log(excesses, -theta, 1, work);
            return Columns.Mean(work);
        }
    }
}

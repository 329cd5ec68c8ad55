using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>The older convergence statistics, with the conventions of R's coda package. Draws are given chain after chain.</summary>
internal static class ClassicStatistics
{
    /// <summary>
    /// The potential scale reduction of unsplit chains (Gelman and Rubin 1992, as corrected by Brooks and Gelman 1998), and its
    /// upper 97.5% limit. NaN for a single chain.
    /// </summary>
    public static (double Point, double Upper) GelmanRubin(ReadOnlySpan<double> draws, int chains)
    {
        int n = draws.Length / chains;
        double[] means = new double[chains];
        double[] variances = new double[chains];
        for (int c = 0; c < chains; c++)
        {
            means[c] = Columns.Mean(draws.Slice(c * n, n));
            variances[c] = Columns.Variance(draws.Slice(c * n, n));
        }

        double grand = Columns.Mean(means);
        double within = Columns.Mean(variances);
        double between = n * Columns.Variance(means);
        double inflation = 1 + (1.0 / chains);
        if (chains < 2 || !(within > 0))
        {
            return (double.NaN, double.NaN);
        }

        double ofWithin = Columns.Variance(variances) / chains;
        double ofBetween = 2 * between * between / (chains - 1);
        double ofBoth =
            (double)n
            / chains
            * variances.Zip(means, (variance, mean) => (variance - within) * Math.Pow(mean - grand, 2)).Sum()
            / (chains - 1);
        double pooled = (((n - 1) * within) + (inflation * between)) / n;
        double ofPooled =
            (
                ((n - 1.0) * (n - 1) * ofWithin)
                + (inflation * inflation * ofBetween)
                + (2.0 * (n - 1) * inflation * ofBoth)
            )
            / n
            / n;
        double correction = 1 + (2 / (1 + (2 * pooled * pooled / ofPooled)));
        double random = inflation * between / (n * within);
        return (Reduction(1), Reduction(Tails.FisherQuantile(0.975, chains - 1, 2 * within * within / ofWithin)));

        double Reduction(double factor) => Math.Sqrt(correction * (((n - 1.0) / n) + (factor * random)));
    }

    /// <summary>
    /// Geweke's 1992 z for the means of a chain's first tenth and last half, with the effective size of that tenth, on which the
    /// accuracy of its standard error depends.
    /// </summary>
    public static (double Z, double EarlySize) Geweke(ReadOnlySpan<double> chain)
    {
        ReadOnlySpan<double> early = chain[..(1 + ((chain.Length + 8) / 10))];
        ReadOnlySpan<double> late = chain[((chain.Length - 1) / 2)..];
        double ofEarly = SpectrumAtZero(early).Density / early.Length;
        double ofLate = SpectrumAtZero(late).Density / late.Length;
        return (
            (Columns.Mean(early) - Columns.Mean(late)) / Math.Sqrt(ofEarly + ofLate),
            Columns.Variance(early) / ofEarly
        );
    }

    /// <summary>The spectral density at frequency zero of a Yule-Walker autoregression, whose order is chosen by AIC.</summary>
    public static (double Density, int Order) SpectrumAtZero(ReadOnlySpan<double> chain)
    {
        int n = chain.Length;
        double[] correlations = ChainStatistics.Autocorrelation(chain, (int)(10 * Math.Log10(n)));
        double[] weights = [];
        double innovation = Columns.Variance(chain) * (n - 1) / n;
        (double Aic, double Density, int Order) best = (double.PositiveInfinity, 0, 0);
        for (int order = 0; innovation > 0; order++)
        {
            double aic = (n * Math.Log(innovation)) + (2 * order);
            if (aic < best.Aic)
            {
                best = (aic, innovation * n / (n - order - 1) / Math.Pow(1 - weights.Sum(), 2), order);
            }

            if (order + 1 == correlations.Length)
            {
                break;
            }

            // The Durbin-Levinson recursion.
            double explained = weights.Select((weight, j) => weight * correlations[j + 1]).Sum();
            double predicted = weights.Select((weight, j) => weight * correlations[order - j]).Sum();
            double partial = (correlations[order + 1] - predicted) / (1 - explained);
            weights = [.. weights.Select((weight, j) => weight - (partial * weights[order - 1 - j])), partial];
            innovation *= 1 - (partial * partial);
        }

        return (best.Density, best.Order);
    }
}

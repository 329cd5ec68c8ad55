using Shoal.Numerics.Statistics;

namespace Shoal.Numerics;

/// <summary>The draws of one quantity, with their summary and convergence statistics (Vehtari et al. 2021). Where a ratio is undefined
/// in some draws, those are NaN, and so are the moments and any quantile that would fall among them if they were the largest.</summary>
public sealed class PosteriorSummary
{
    private readonly double[] _draws;
    private readonly double[] _sorted;
    private readonly int _chains;

    internal PosteriorSummary(double[] draws, double[] sorted, int chains)
    {
        _draws = draws;
        _sorted = sorted;
        _chains = chains;
    }

    /// <summary>All draws of the first chain in order, then those of the second, and so on.</summary>
    public ReadOnlyMemory<double> Draws => _draws;

    /// <summary>Whether every draw is the same. R-hat and the effective sample sizes are then NaN.</summary>
    public bool IsFixed => Sd == 0;

    /// <summary>The posterior mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The posterior standard deviation.</summary>
    public double Sd { get; internal init; }

    /// <summary>The posterior median, which Shoal reports as the estimate.</summary>
    public double Median => Quantile(0.5);

    /// <summary>Rank-normalised split R-hat: the larger of those for location and for spread.</summary>
    public double Rhat { get; internal init; } = double.NaN;

    /// <summary>The effective sample size for the centre of the distribution.</summary>
    public double EssBulk { get; internal init; } = double.NaN;

    /// <summary>The smaller of the effective sample sizes for the 5% and 95% quantiles.</summary>
    public double EssTail { get; internal init; } = double.NaN;

    internal double LeastEss => Math.Min(EssBulk, EssTail);

    /// <summary>A quantile, interpolated as by R's default (type 7).</summary>
    /// <param name="probability">From 0 to 1.</param>
    public double Quantile(double probability) =>
        Ordering.QuantileOfSorted(_sorted, probability) is double value && double.IsFinite(value) ? value : double.NaN;

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>.</summary>
    public double McseMean() => !(Sd > 0) ? Sd : Sd / Math.Sqrt(ChainStatistics.EssOfMean(_draws, _chains));

    /// <summary>The Monte Carlo standard error of a quantile.</summary>
    /// <param name="probability">Between 0 and 1.</param>
    public double McseQuantile(double probability) =>
        !(Sd > 0) ? Sd : ChainStatistics.McseOfQuantile(_draws, _sorted, _chains, probability);
}

using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>
/// How one quantity's posterior responds when a prior is raised to a power near 1, by reweighting its draws (Kallioinen, Paananen,
/// Bürkner and Vehtari 2024).
/// </summary>
internal sealed class PowerScaling
{
    private const double Power = 1.01;

    private readonly double[] _sorted;
    private readonly int[] _order;

    public PowerScaling(ReadOnlySpan<double> draws)
    {
        _sorted = new double[draws.Length];
        _order = new int[draws.Length];
        Ordering.Sort(draws, _sorted, _order);
    }

    /// <summary>The cumulative Jensen-Shannon distance that the posterior moves, and the shift of its mean, per doubling of the power.</summary>
    /// <param name="logPrior">The log of the prior at each draw.</param>
    public (double Distance, double Shift) Of(double[] logPrior)
    {
        double centre = Columns.Mean(logPrior);
        double distance = 0;
        double shift = 0;
        double[] weights = new double[_order.Length];
        double[] ordered = Array.ConvertAll(_order, i => logPrior[i] - centre);
        foreach (double power in new[] { Power, 1 / Power })
        {
            Columns.Exp(ordered, power - 1, 0, weights);
            Columns.Affine(weights, 1 / Columns.Sum(weights), 0, weights);
            distance += Math.Max(Distance(weights, fromAbove: false), Distance(weights, fromAbove: true));
            shift += Math.Sign(power - 1) * Columns.Dot(weights, _sorted);
        }

        return (distance / (2 * Math.Log2(Power)), shift / (2 * Math.Log2(Power)));
    }

    /// <summary>Between the distribution functions of the plain and the weighted draws, or between their survival functions.</summary>
    private double Distance(double[] weights, bool fromAbove)
    {
        double below = 0;
        double divergence = 0;
        double bound = 0;
        for (int i = 0; i + 1 < _sorted.Length; i++)
        {
            below += weights[i];
            double plain = (i + 1.0) / _sorted.Length;
            double gap = _sorted[i + 1] - _sorted[i];
            (double p, double q) = fromAbove ? (1 - plain, 1 - below) : (plain, below);

            // p·log2(2p/(p + q)) + q·log2(2q/(p + q)), by a series that does not cancel when p is near q.
            double u = (p - q) / (p + q);
            divergence += gap * (p + q) * u * u * (0.5 + (u * u / 12)) / Math.Log(2);
            bound += gap * (p + q);
        }

        return bound > 0 ? Math.Sqrt(divergence / bound) : 0;
    }
}

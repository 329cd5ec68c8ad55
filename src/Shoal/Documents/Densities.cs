using Shoal.Numerics.Statistics;

namespace Shoal.Documents;

/// <summary>Smooth curves and thinned samples of draws, for drawing.</summary>
internal static class Densities
{
    private const int Cells = 160;

    /// <summary>The middles of equal cells across a range.</summary>
    public static double[] Grid(double low, double high) =>
        [.. Enumerable.Range(0, Cells).Select(i => low + ((i + 0.5) * (high - low) / Cells))];

    /// <summary>
    /// A binned Gaussian kernel estimate with Silverman's bandwidth. Each point's kernel is rescaled to its part within the
    /// bounds, so that a density cut off by one does not droop there.
    /// </summary>
    public static DataPoint[] Of(ReadOnlySpan<double> draws, double lower, double upper)
    {
        double[] quantiles = Ordering.Quantiles(draws, 0.0005, 0.25, 0.75, 0.9995);
        double smoothing = 0.9 * (quantiles[2] - quantiles[1]) / 1.34 * Math.Pow(draws.Length, -0.2);
        double low = Math.Max(lower, quantiles[0] - (2 * smoothing));
        double high = Math.Min(upper, quantiles[3] + (2 * smoothing));
        if (!(high > low))
        {
            return [];
        }

        var counts = new double[Cells];
        double width = (high - low) / Cells;
        double bandwidth = Math.Max(0.7, smoothing / width);
        foreach (double draw in draws)
        {
            counts[(int)Math.Clamp((draw - low) / width, 0, Cells - 1)] += draw >= low && draw <= high ? 1 : 0;
        }

        double[] kernel =
        [
            .. Enumerable.Range(0, Cells).Select(gap => Math.Exp(-0.5 * gap * gap / (bandwidth * bandwidth))),
        ];
        double[] grid = Grid(low, high);
        var result = new DataPoint[Cells];
        for (int i = 0; i < Cells; i++)
        {
            double sum = 0;
            double weight = 0;
            for (int j = 0; j < Cells; j++)
            {
                sum += kernel[Math.Abs(i - j)] * counts[j];
                weight += kernel[Math.Abs(i - j)];
            }

            result[i] = new DataPoint(grid[i], sum / (weight * width * draws.Length));
        }

        return result;
    }

    public static IEnumerable<DataPoint> Pairs(ReadOnlyMemory<double> x, ReadOnlyMemory<double> y, int most) =>
        Ordering.Thinned(x.Length, most).Select(i => new DataPoint(x.Span[i], y.Span[i]));
}

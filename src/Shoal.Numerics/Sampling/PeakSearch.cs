using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>
/// Looks for all the peaks of a low-dimensional density. Chains that happen to start under the same minor peak agree with
/// each other and are all wrong, which no statistic of the chains can show.
/// </summary>
internal static class PeakSearch
{
    private const int Candidates = 4000;
    private const int BestStarts = 8;

    /// <summary>So that no region is passed over, the best candidate in each of so many slices along the leading coordinates is a start too.</summary>
    private const int Slices = 16,
        SlicedCoordinates = 2;

    /// <summary>A peak matters if it has at least 1/200 of the mass of the largest.</summary>
    private const double LeastLogShare = -5.3;

    /// <summary>
    /// The distinct peaks that matter, largest first. The highest is always among them, since Laplace's method can miss most of
    /// the mass along a thin, curved ridge.
    /// </summary>
    public static List<Peak> Find(
        ILogDensity density,
        Action<RandomStream, double[]> drawCandidate,
        RandomStream random
    )
    {
        var gradient = new double[density.Layout.Dimension];
        var viable = new List<(double LogDensity, double[] Position)>();
        for (int i = 0; i < Candidates; i++)
        {
            var position = new double[gradient.Length];
            drawCandidate(random, position);
            double logDensity = density.Evaluate(position, gradient);
            if (double.IsFinite(logDensity))
            {
                viable.Add((logDensity, position));
            }
        }

        return From(
            density,
            viable
                .OrderByDescending(candidate => candidate.LogDensity)
                .Take(BestStarts)
                .Union(
                    Enumerable
                        .Range(0, Math.Min(SlicedCoordinates, gradient.Length))
                        .SelectMany(j =>
                            viable.OrderBy(candidate => candidate.Position[j]).Chunk((viable.Count / Slices) + 1)
                        )
                        .Select(slice => slice.MaxBy(candidate => candidate.LogDensity))
                )
                .Select(candidate => candidate.Position)
        );
    }

    /// <summary>The same, among the peaks that these starts lead to.</summary>
    public static List<Peak> From(ILogDensity density, IEnumerable<double[]> starts)
    {
        var distinct = new List<Peak>();
        foreach (
            Peak peak in starts
                .Select(start => Peak.Find(density, start, maxSteps: 100, tolerance: 1e-4))
                .OfType<Peak>()
                .OrderByDescending(peak => peak.LogDensity)
        )
        {
            if (!distinct.Exists(higher => IsNear(density, higher, peak)))
            {
                distinct.Add(peak);
            }
        }

        double largest = distinct.Select(peak => peak.LogMass).DefaultIfEmpty().Max();
        return
        [
            .. distinct
                .Where((peak, rank) => rank == 0 || peak.LogMass > largest + LeastLogShare)
                .OrderByDescending(peak => peak.LogMass),
        ];
    }

    private static bool IsNear(ILogDensity density, Peak peak, Peak other)
    {
        var transport = new Transport(density, peak.Shape);
        double[] standard = Lanes.Buffer(transport.Length);
        transport.FromModel(other.Position, standard);
        return Columns.Dot(standard, standard) < 4;
    }
}

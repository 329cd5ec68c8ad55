using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>Moran's I, with its mean and sd for independent normal values.</summary>
internal readonly record struct Moran(double I, double Expected, double Sd)
{
    /// <summary>One-sided, against likeness of neighbours.</summary>
    public double P => Special.NormalCdf((Expected - I) / Sd);
}

/// <summary>Half the mean squared difference of the pairs in a class of distance, over the variance of all values.</summary>
internal readonly record struct Lag(double Distance, double Semivariance, int Pairs);

/// <summary>Measures how alike nearby values of the same group are. A large group is measured on a random sample.</summary>
internal sealed class SpatialPattern
{
    public const int Neighbours = 8;
    public const int MostInGroup = 4000;
    private const int MostForPairs = 1200;
    private const int Lags = 16;

    private readonly Point[] _places;
    private readonly int[][] _groups;
    private readonly int[] _all;
    private readonly Dictionary<int, int[]> _neighbours = [];

    /// <param name="places">Of each value. One with a NaN is left out.</param>
    /// <param name="groups">Of each value.</param>
    public SpatialPattern(Point[] places, int[] groups)
    {
        var random = new RandomStream(places.Length);
        _places = places;
        _groups =
        [
            .. Enumerable
                .Range(0, places.Length)
                .Where(i => double.IsFinite(places[i].X + places[i].Y))
                .GroupBy(i => groups[i])
                .Select(group => group.OrderBy(_ => random.Uniform()).Take(MostInGroup).ToArray())
                .Where(group => group.Length > 1),
        ];
        _all = [.. _groups.SelectMany(group => group)];
        foreach (int[] group in _groups)
        {
            var tree = new KdTree(Array.ConvertAll(group, i => places[i]));
            foreach (int i in group)
            {
                _neighbours[i] =
                [
                    .. tree.Nearest(places[i], Neighbours + 1)
                        .Select(k => group[k])
                        .Where(j => j != i)
                        .Take(Neighbours),
                ];
            }
        }
    }

    /// <summary>The diagonal of a box round all the places; zero if there are too few to say anything.</summary>
    public double Extent => _all.Length > 2 * Neighbours ? Point.Diagonal(_places, _all) : 0;

    /// <summary>With a weight of 1 from each value to each of its nearest neighbours (Cliff and Ord, 1981).</summary>
    public Moran MoranOf(double[] values)
    {
        double n = _all.Length;
        double mean = _all.Average(i => values[i]);
        double links = 0;
        double mutual = 0;
        double products = 0;
        var degrees = new int[values.Length];
        foreach ((int i, int[] near) in _neighbours)
        {
            foreach (int j in near)
            {
                links = links + 1;
                mutual = mutual + (Array.IndexOf(_neighbours[j], i) < 0 ? 0 : 1);
                products += (values[i] - mean) * (values[j] - mean);
                degrees[i]++;
                degrees[j]++;
            }
        }

        double expected = -1 / (n - 1);
        double second =
            ((n * n * (links + mutual)) - (n * degrees.Sum(degree => (double)degree * degree)) + (3 * links * links))
            / (links * links * ((n * n) - 1));
        return new(
            n / links * products / _all.Sum(i => Math.Pow(values[i] - mean, 2)),
            expected,
            Math.Sqrt(second - (expected * expected))
        );
    }

    /// <summary>The classes widen with distance, up to <paramref name="reach"/>. One with few pairs is left out.</summary>
    [MethodImpl(Lanes.Hot)]
    public Lag[] Variogram(double[] values, double reach)
    {
        double[] distances = new double[Lags];
        double[] squares = new double[Lags];
        var pairs = new int[Lags];
        foreach (int[] group in _groups)
        {
            int[] sample = group[..Math.Min(group.Length, MostForPairs)];
            for (int a = 1; a < sample.Length; a++)
            {
                foreach (int j in sample.AsSpan(0, a))
                {
                    double distance = _places[sample[a]].DistanceTo(_places[j]);
                    double difference = values[sample[a]] - values[j];
                    if (Lags * Math.Sqrt(distance / reach) is < Lags and double place)
                    {
                        distances[(int)place] += distance;
                        squares[(int)place] += difference * difference;
                        pairs[(int)place]++;
                    }
                }
            }
        }

        double variance = Columns.Variance([.. _all.Select(i => values[i])]);
        return
        [
            .. Enumerable
                .Range(0, Lags)
                .Where(k => pairs[k] >= 20)
                .Select(k => new Lag(distances[k] / pairs[k], squares[k] / (2 * pairs[k] * variance), pairs[k])),
        ];
    }
}

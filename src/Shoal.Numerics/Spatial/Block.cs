namespace Shoal.Numerics.Spatial;

/// <summary>A factor of the likelihood: the density of some sites' values, given those of the sites before them in the list.</summary>
/// <param name="Sites">Their numbers.</param>
/// <param name="Given">How many of them are only conditioned on.</param>
internal sealed record Block(int[] Sites, int Given)
{
    /// <summary>Each site's own nearest neighbours come first, so that one far from the rest of its block is not left without.</summary>
    private const int OwnNeighbours = 4;

    /// <summary>The exact likelihood.</summary>
    public static Block[] Whole(Sites sites) => [.. sites.Groups.Select(group => new Block(group, 0))];

    /// <summary>
    /// Vecchia's approximation, in blocks. A group's sites are taken in rounds that each double a random sample of them, so early rounds
    /// carry the long distances, and a later site has neighbours on every side. Each round is cut into compact blocks.
    /// </summary>
    public static Block[] Nearest(Sites sites, int neighbours, int threads) =>
        [.. Workers.Map(sites.Groups.Length, threads, g => Nearest(sites.Places, sites.Groups[g], neighbours)).SelectMany(blocks => blocks)];

    private static List<Block> Nearest(Point[] places, int[] group, int neighbours)
    {
        int size = Math.Max(4, neighbours / 3),
            first = Math.Min(group.Length, neighbours + size);
        var random = new RandomStream(group.Length);
        int[] order = [.. group];
        Array.Sort(Array.ConvertAll(order, _ => random.Uniform()), order);
        List<(int From, int To)> cuts = [];
        for (int from = first; from < order.Length; from *= 2)
        {
            Cut(from, 5 * from > 2 * order.Length ? order.Length : 2 * from);
            from = cuts[^1].To == order.Length ? order.Length : from;
        }

        Point[] ordered = Array.ConvertAll(order, site => places[site]);
        var tree = new KdTree(ordered);
        var takenBy = new int[order.Length];
        return [new(order[..first], 0), .. cuts.Select(cut => Conditioned(cut.From, cut.To))];

        void Cut(int from, int to)
        {
            int blocks = (to - from + size - 1) / size,
                middle = from + (int)((long)(to - from) * (blocks / 2) / blocks);
            if (blocks == 1)
            {
                cuts.Add((from, to));
                return;
            }

            KdTree.SortAlongWidest(places, order.AsSpan(from..to));
            Cut(from, middle);
            Cut(middle, to);
        }

        Block Conditioned(int from, int to)
        {
            Point[] own = ordered[from..to];
            Point centre = new(own.Average(point => point.X), own.Average(point => point.Y), own.Average(point => point.Z));
            int[][] nearest = Array.ConvertAll(own, point => tree.Nearest(point, OwnNeighbours, from));
            var given = new List<int>(neighbours + own.Length);
            for (int rank = 0; rank < nearest[0].Length; rank++)
            {
                Array.ForEach(nearest, list => Take(list[rank]));
            }

            Array.ForEach(tree.Nearest(centre, neighbours, from), Take);
            return new([.. given, .. order[from..to]], given.Count);

            void Take(int place)
            {
                if (given.Count < neighbours && takenBy[place] != from)
                {
                    takenBy[place] = from;
                    given.Add(order[place]);
                }
            }
        }
    }
}

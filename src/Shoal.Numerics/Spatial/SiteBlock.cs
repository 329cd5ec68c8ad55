using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>A factor of the likelihood: the density of some sites' values, given those before them in the list.</summary>
/// <param name="Patches">Their numbers among <see cref="Sites.Patches"/>.</param>
/// <param name="Given">How many of them are only conditioned on. The rest are single sites.</param>
internal sealed record SiteBlock(int[] Patches, int Given)
{
    /// <summary>The exact likelihood.</summary>
    public static SiteBlock[] Whole(Sites sites) => [.. sites.Groups.Select(group => new SiteBlock(group, 0))];

    /// <summary>
    /// Vecchia's approximation, in compact blocks. Each is conditioned on all the sites before it: on near ones singly, and on far ones
    /// through the means of ever larger patches. Nearest neighbours alone would miss the broad pattern wherever the nugget is large.
    /// </summary>
    public static SiteBlock[] Nearest(Sites sites, int neighbours, int threads) =>
        [
            .. Workers
                .Map(sites.Roots.Length, threads, g => Within(sites.Patches, sites.Roots[g], [], neighbours).ToArray())
                .SelectMany(blocks => blocks),
        ];

    private static IEnumerable<SiteBlock> Within(Patch[] patches, int patch, int[] earlier, int neighbours) =>
        patches[patch] is { Parts: var parts, SiteCount: var count }
        && count > Math.Max(Patch.Smallest, earlier.Length == 0 ? neighbours : neighbours / 2)
            ? parts.SelectMany((part, k) => Within(patches, part, [.. earlier, .. parts[..k]], neighbours))
            : [Conditioned(patches, [.. SitesOf(patches, patch)], earlier, neighbours)];

    private static IEnumerable<int> SitesOf(Patch[] patches, int patch) =>
        patches[patch].Parts.Length == 0 ? [patch] : patches[patch].Parts.SelectMany(part => SitesOf(patches, part));

    /// <summary>Splits the patch that looks largest from the block, again and again, until there are enough.</summary>
    [MethodImpl(Lanes.Hot)]
    private static SiteBlock Conditioned(Patch[] patches, int[] own, int[] earlier, int neighbours)
    {
        Point[] places = Array.ConvertAll(own, site => patches[site].Centre);
        var given = new PriorityQueue<int, double>();
        Array.ForEach(earlier, Add);
        while (given.Count < neighbours && given.TryPeek(out int next, out _) && patches[next].Parts.Length > 0)
        {
            Array.ForEach(patches[given.Dequeue()].Parts, Add);
        }

        return new([.. given.UnorderedItems.Select(item => item.Element), .. own], given.Count);

        [MethodImpl(Lanes.Hot)]
        void Add(int number)
        {
            Patch patch = patches[number];
            double nearest = double.MaxValue;
            foreach (Point place in places)
            {
                nearest = Math.Min(nearest, place.SquaredDistanceTo(patch.Centre));
            }

            given.Enqueue(number, patch.Parts.Length == 0 ? double.PositiveInfinity : nearest / patch.Spread);
        }
    }
}

using System.Runtime.CompilerServices;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>
/// The distinct places of each group of observations. Observations at one site differ only by the nugget, so their mean and their
/// departures from it are independent, and only the means need the costly algebra. Nothing here depends on the observations' order.
/// </summary>
internal sealed class Sites
{
    private readonly int[] _members;
    private readonly int[] _starts;

    /// <param name="places">Of each observation.</param>
    /// <param name="groups">Of each. Different groups are independent.</param>
    public Sites(Point[] places, int[] groups)
    {
        int[] sorted = [.. Enumerable.Range(0, places.Length)];
        Array.Sort(sorted, (a, b) => Compare(a, b) is not 0 and int order ? order : a - b);
        int[] starts =
        [
            .. Enumerable.Range(0, places.Length).Where(k => k == 0 || Compare(sorted[k - 1], sorted[k]) != 0),
            places.Length,
        ];
        Point[] distinct = Array.ConvertAll(starts[..^1], k => places[sorted[k]]);
        int[][] byGroup =
        [
            .. Enumerable
                .Range(0, distinct.Length)
                .GroupBy(site => groups[sorted[starts[site]]])
                .Select(group => group.ToArray()),
        ];

        // Numbering the sites patch by patch keeps neighbours together in memory.
        Array.ForEach(byGroup, group => Arrange(distinct, group));
        _members = new int[places.Length];
        _starts = new int[starts.Length];
        Places = new Point[distinct.Length];
        Groups = byGroup;
        int next = 0;
        foreach (int[] group in byGroup)
        {
            for (int k = 0; k < group.Length; k++)
            {
                Span<int> members = sorted.AsSpan(starts[group[k]]..starts[group[k] + 1]);
                members.CopyTo(_members.AsSpan(_starts[next]));
                Places[next] = distinct[group[k]];
                _starts[next + 1] = _starts[next] + members.Length;
                group[k] = next;
                next++;
            }
        }

        List<Patch> patches =
        [
            .. Places.Select((place, site) => new Patch(place, 0, MembersOf(site).Length, 1, 1, [])),
        ];
        Roots = Array.ConvertAll(Groups, group => Gather(group, patches));
        Patches = [.. patches];

        int Compare(int a, int b) =>
            groups[a] != groups[b] ? groups[a].CompareTo(groups[b]) : places[a].CompareTo(places[b]);
    }

    public Point[] Places { get; }

    /// <summary>The sites of each group.</summary>
    public int[][] Groups { get; }

    /// <summary>The sites, and then sets of them, each after its parts.</summary>
    public Patch[] Patches { get; }

    /// <summary>The patch that is the whole of each group.</summary>
    public int[] Roots { get; }

    public int Observations => _members.Length;

    /// <summary>The diagonal of a box round them all.</summary>
    public double Extent => Point.Diagonal(Places, [.. Enumerable.Range(0, Places.Length)]);

    /// <summary>The median distance from a site to its nearest, among a few of the largest group; NaN if that has only one.</summary>
    public double Spacing()
    {
        int[] group = Groups.MaxBy(sites => sites.Length)!;
        return group.Length < 2
            ? double.NaN
            : Ordering.Median(Ordering.Thinned(group.Length, 25).Select(i => ToNearest(group[i])));

        double ToNearest(int site) =>
            group.Where(other => other != site).Min(other => Places[other].DistanceTo(Places[site]));
    }

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> MembersOf(int site) => _members.AsSpan(_starts[site].._starts[site + 1]);

    /// <summary>The mean row of each patch, and the products of the rows' departures from their sites'; null if no site has two.</summary>
    [MethodImpl(Lanes.Hot)]
    public (SparseRows Means, Gram? Within) Split(SparseRows rows)
    {
        SparseRows means = new(rows.Width, (int)Math.Min(1e9, 2.5 * rows.Entries * Places.Length / rows.Count));
        double[] sum = new double[rows.Width];
        double[] shared = new double[rows.Count];
        double[] counts = new double[Patches.Length];
        var columns = new List<int>();
        foreach ((int number, Patch patch) in Patches.Index())
        {
            bool isSite = number < Places.Length;
            SparseRows from = isSite ? rows : means;
            counts[number] = isSite && patch.Count > 1 ? patch.Count : 0;
            ReadOnlySpan<int> parts = isSite ? MembersOf(number) : patch.Parts;
            foreach (int i in parts)
            {
                from.AddTo(sum, i, (isSite ? 1.0 : Patches[i].Count) / patch.Count);
                columns.AddRange(from.ColumnsOf(i));
                if (counts[number] > 0)
                {
                    shared[i] = 1;
                }
            }

            foreach (int column in columns)
            {
                means.Add(column, sum[column]);
                sum[column] = 0;
            }

            means.EndRow();
            columns.Clear();
        }

        if (Places.Length == Observations)
        {
            return (means, null);
        }

        Gram within = Gram.Of(rows, 0, shared);
        Columns.Combine(1, within.Dense, -1, Gram.Of(means, 0, counts).Dense, 0, within.Dense);
        return (means, within);
    }

    private static void Arrange(Point[] places, Span<int> sites)
    {
        if (sites.Length > Patch.Smallest)
        {
            KdTree.SortAlongWidest(places, sites);
            Arrange(places, sites[..(sites.Length / 2)]);
            Arrange(places, sites[(sites.Length / 2)..]);
        }
    }

    private static int Gather(Span<int> sites, List<Patch> patches)
    {
        if (sites.Length == 1)
        {
            return sites[0];
        }

        int half = sites.Length / 2;
        patches.Add(
            Patch.Of(
                sites.Length <= Patch.Smallest
                    ? [.. sites]
                    : [Gather(sites[..half], patches), Gather(sites[half..], patches)],
                patches
            )
        );
        return patches.Count - 1;
    }
}

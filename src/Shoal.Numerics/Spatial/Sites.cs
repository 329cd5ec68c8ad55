using System.Runtime.CompilerServices;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>
/// The distinct places of each group of observations. Observations at one site differ only by the nugget, so their mean and their
/// departures from it are independent, and only the means need the costly algebra. Nothing here depends on the observations' order.
/// </summary>
internal sealed class Sites
{
    private readonly int[] _members,
        _starts;

    /// <param name="places">Of each observation.</param>
    /// <param name="groups">Of each. Different groups are independent.</param>
    public Sites(Point[] places, int[] groups)
    {
        _members = [.. Enumerable.Range(0, places.Length)];
        Array.Sort(_members, (a, b) => Compare(a, b) is not 0 and int order ? order : a - b);
        _starts = [.. Enumerable.Range(0, places.Length).Where(k => k == 0 || Compare(_members[k - 1], _members[k]) != 0), places.Length];
        Places = [.. _starts[..^1].Select(k => places[_members[k]])];
        Groups = [.. Enumerable.Range(0, Places.Length).GroupBy(site => groups[_members[_starts[site]]]).Select(group => group.ToArray())];

        int Compare(int a, int b) => groups[a] != groups[b] ? groups[a].CompareTo(groups[b]) : places[a].CompareTo(places[b]);
    }

    public Point[] Places { get; }

    /// <summary>The sites of each group.</summary>
    public int[][] Groups { get; }

    public int Observations => _members.Length;

    /// <summary>The diagonal of a box round them all.</summary>
    public double Extent => Point.Box(Places, [.. Enumerable.Range(0, Places.Length)]) is var (low, high) ? low.DistanceTo(high) : 0;

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> MembersOf(int site) => _members.AsSpan(_starts[site].._starts[site + 1]);

    /// <summary>The mean row of each site, and the products of the rows' departures from those; null if no site has two.</summary>
    [MethodImpl(Lanes.Hot)]
    public (SparseRows Means, Gram? Within) Split(SparseRows rows)
    {
        SparseRows means = new(rows.Width, (int)((long)rows.Entries * Places.Length / rows.Count));
        double[] sum = new double[rows.Width],
            shared = new double[rows.Count],
            counts = new double[Places.Length];
        for (int site = 0; site < Places.Length; site++)
        {
            ReadOnlySpan<int> members = MembersOf(site);
            counts[site] = members.Length > 1 ? members.Length : 0;
            foreach (int i in members)
            {
                rows.AddTo(sum, i, 1.0 / members.Length);
                shared[i] = Math.Sign(counts[site]);
            }

            foreach (int i in members)
            {
                foreach (int column in rows.ColumnsOf(i))
                {
                    means.Add(column, sum[column]);
                    sum[column] = 0;
                }
            }

            means.EndRow();
        }

        if (Places.Length == Observations)
        {
            return (means, null);
        }

        Gram within = Gram.Of(rows, 0, shared);
        Columns.Combine(1, within.Dense, -1, Gram.Of(means, 0, counts).Dense, 0, within.Dense);
        return (means, within);
    }
}

using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>A random intercept: each row's level, from 0.</summary>
internal sealed record Grouping(int[] LevelOf, int Levels);

/// <summary>
/// The columns of a mixed model: the levels of each grouping, with the largest grouping first, and then the fixed effects. Each row
/// has one entry for each grouping before its others.
/// </summary>
internal sealed class MixedDesign
{
    private readonly int[] _starts;

    /// <param name="fixedEffects">The design of the fixed effects.</param>
    /// <param name="kept">Those of its columns that are used, in order. They are independent.</param>
    /// <param name="groupings">The random intercepts.</param>
    [MethodImpl(Lanes.Hot)]
    public MixedDesign(SparseRows fixedEffects, int[] kept, IReadOnlyList<Grouping> groupings)
    {
        Groupings = groupings;
        _starts = new int[groupings.Count];
        int[] order = [.. Enumerable.Range(0, groupings.Count).OrderByDescending(g => groupings[g].Levels)];
        int[] places = new int[fixedEffects.Width];
        foreach (int g in order)
        {
            _starts[g] = RandomCount;
            RandomCount = RandomCount + groupings[g].Levels;
        }

        if (groupings.Count == 0 && kept.Length == fixedEffects.Width)
        {
            Rows = fixedEffects;
            return;
        }

        Array.Fill(places, -1);
        foreach ((int j, int column) in kept.Index())
        {
            places[column] = RandomCount + j;
        }

        Rows = new SparseRows(RandomCount + kept.Length, fixedEffects.Entries + (order.Length * fixedEffects.Count));
        for (int i = 0; i < fixedEffects.Count; i++)
        {
            foreach (int g in order)
            {
                Rows.Add(_starts[g] + groupings[g].LevelOf[i], 1);
            }

            ReadOnlySpan<int> columns = fixedEffects.ColumnsOf(i);
            for (int k = 0; k < columns.Length; k++)
            {
                Rows.Add(places[columns[k]], places[columns[k]] < 0 ? 0 : fixedEffects.ValuesOf(i)[k]);
            }

            Rows.EndRow();
        }
    }

    public SparseRows Rows { get; }

    public IReadOnlyList<Grouping> Groupings { get; }

    public int RandomCount { get; }

    public int FixedCount => Rows.Width - RandomCount;

    /// <summary>The number of leading columns of which each row has just one.</summary>
    public int Disjoint => Groupings.Select(grouping => grouping.Levels).DefaultIfEmpty().Max();

    public Range ColumnsOf(int grouping) => _starts[grouping]..(_starts[grouping] + Groupings[grouping].Levels);

    /// <summary>The prior precision of each column, from each grouping's sd. An sd of zero is taken as a very small one.</summary>
    public double[] Precisions(ReadOnlySpan<double> sds, double ofFixed)
    {
        var result = new double[Rows.Width];
        result.AsSpan(RandomCount).Fill(ofFixed);
        for (int g = 0; g < sds.Length; g++)
        {
            result.AsSpan(ColumnsOf(g)).Fill(1 / ((sds[g] * sds[g]) + 1e-12));
        }

        return result;
    }
}

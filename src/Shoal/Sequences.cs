namespace Shoal;

/// <summary>What Shoal needs of lists beyond LINQ.</summary>
internal static class Sequences
{
    /// <summary>Items in rising order of a whole number, such as a year, in stretches that have no gap in it.</summary>
    public static IEnumerable<T[]> Stretches<T>(this IEnumerable<T> items, Func<T, int> number) =>
        items.Index().GroupBy(pair => number(pair.Item) - pair.Index, pair => pair.Item).Select(run => run.ToArray());

    /// <summary>Adds a remark, note or warning if it applies.</summary>
    public static void AddIf<T>(this List<T> remarks, bool applies, T remark)
    {
        if (applies)
        {
            remarks.Add(remark);
        }
    }
}

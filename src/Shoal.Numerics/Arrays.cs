namespace Shoal;

internal static class Arrays
{
    public static T[] Repeated<T>(this T value, int count)
    {
        var all = new T[count];
        Array.Fill(all, value);
        return all;
    }

    public static T[] Tabulate<T>(int count, Func<int, T> value)
    {
        var all = new T[count];
        for (int i = 0; i < count; i++)
        {
            all[i] = value(i);
        }

        return all;
    }

    /// <summary>A copy that is cut short, or carried on with its last value.</summary>
    public static T[] Lasting<T>(this T[] values, int count) => values.Lasting(count, values[^1]);

    public static T[] Lasting<T>(this T[] values, int count, T later) =>
        Tabulate(count, i => i < values.Length ? values[i] : later);

    public static bool SameAs(this double[][] table, double[][] other)
    {
        int row = 0;
        while (row < table.Length && table[row].AsSpan().SequenceEqual(other[row]))
        {
            row++;
        }

        return row == table.Length;
    }

    /// <summary>An array that has each of some values at its place, and the default elsewhere.</summary>
    public static T[] Scattered<T>(ReadOnlySpan<T> values, IReadOnlyList<int> places, int count)
    {
        var all = new T[count];
        for (int i = 0; i < places.Count; i++)
        {
            all[places[i]] = values[i];
        }

        return all;
    }
}

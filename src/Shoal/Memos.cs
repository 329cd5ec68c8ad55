namespace Shoal;

/// <summary>Keeps what has been worked out from a key or from a cell's text.</summary>
internal static class Memos
{
    /// <summary>The value of a key, which is made and added if there is none yet.</summary>
    public static TValue GetOrMake<TKey, TValue>(
        this IDictionary<TKey, TValue> known,
        TKey key,
        Func<TKey, TValue> make
    )
    {
        if (!known.TryGetValue(key, out TValue? value))
        {
            value = make(key);
            known[key] = value;
        }

        return value;
    }

    /// <summary>A reader that reads each distinct text once, since a long table repeats a few labels many times.</summary>
    public static Func<ReadOnlySpan<char>, T> OncePerText<T>(Func<ReadOnlySpan<char>, T> read)
    {
        var known = new Dictionary<string, T>().GetAlternateLookup<ReadOnlySpan<char>>();
        return text => known.TryGetValue(text, out T? value) ? value : known[text] = read(text);
    }
}

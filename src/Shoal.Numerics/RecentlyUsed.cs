namespace Shoal.Numerics;

/// <summary>Keeps the last few of some costly things, or their faults.</summary>
internal sealed class RecentlyUsed<TKey, T>(int capacity)
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, Lazy<T>> _kept = [];

    /// <summary>Threads that ask for the same key wait for one of them to make it.</summary>
    public T Get(TKey key, Func<T> make)
    {
        Lazy<T> value;
        lock (_kept)
        {
            // The key moves to the end, so that the first is the one that has gone unused for longest.
            value = _kept.Remove(key, out Lazy<T>? known) ? known : new(make);
            _kept.Add(key, value);
            if (_kept.Count > capacity)
            {
                _kept.RemoveAt(0);
            }
        }

        return value.Value;
    }
}

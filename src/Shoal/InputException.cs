namespace Shoal;

/// <summary>Data or settings that cannot be used. The message says where the fault is, and what to do.</summary>
public sealed class InputException : Exception
{
    internal InputException(Message message)
        : this(message, [], message) { }

    /// <summary>The cause is translated as if it were given to <c>Say</c>.</summary>
    internal InputException(IReadOnlyList<string> key, FormattableString cause)
        : this(Say($"{string.Join('.', key)}: {FromFormat(cause)}"), key, FromFormat(cause)) { }

    private InputException(Message words, IReadOnlyList<string> key, Message cause)
        : base(words.English)
    {
        Words = words;
        Key = key;
        Cause = cause;
    }

    /// <summary>The message, in no language yet.</summary>
    internal Message Words { get; }

    /// <summary>The model-file key at fault, as a path, so that a reader of files can add the line. Empty if the message has its place.</summary>
    internal IReadOnlyList<string> Key { get; }

    /// <summary>The message without the key.</summary>
    internal Message Cause { get; }

    /// <summary>For a fault in a settings file, the key that it is about and its cause alone, which a form shows at that key.</summary>
    internal (IReadOnlyList<string> Key, Message Cause)? At { get; init; }

    /// <summary>The result of some work, or another value if its input is refused.</summary>
    internal static T Or<T>(Func<T> work, Func<InputException, T> otherwise)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            return otherwise(error);
        }
    }

    /// <summary>Does some work, and gives its refusal the key or place that <paramref name="move"/> finds. With null it stays as it is.</summary>
    internal static T Moved<T>(Func<T> work, Func<InputException, InputException?> move)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (error.Key.Count > 0 && move(error) is { } moved)
        {
            throw moved;
        }
    }

    internal static void Moved(Action work, Func<InputException, InputException?> move) =>
        Moved(
            () =>
            {
                work();
                return true;
            },
            move
        );
}

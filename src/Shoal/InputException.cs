namespace Shoal;

/// <summary>Data or settings that cannot be used. The message says where the fault is, and what to do.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message)
    {
        Cause = message;
        Key = [];
    }

    internal InputException(IReadOnlyList<string> key, FormattableString cause)
        : base($"{string.Join('.', key)}: {FormattableString.Invariant(cause)}")
    {
        Cause = FormattableString.Invariant(cause);
        Key = key;
    }

    /// <summary>The model-file key at fault, as a path, so that a reader of files can add the line. Empty if the message has its place.</summary>
    internal IReadOnlyList<string> Key { get; }

    /// <summary>The message without the key.</summary>
    internal string Cause { get; }
}

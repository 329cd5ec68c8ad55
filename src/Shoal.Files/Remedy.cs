namespace Shoal.Files;

/// <summary>A setting under [data] that would settle a fault. A fit only names it; shoal init writes it, marked as a guess.</summary>
/// <param name="Key">The key.</param>
/// <param name="Value">Its likeliest value, as TOML.</param>
/// <param name="Reason">What is being guessed, and what else it could be.</param>
/// <param name="Others">Other values that it may well have, besides any words that the key takes.</param>
internal sealed record Remedy(string Key, string Value, Message Reason, params string[] Others)
{
    /// <summary>The fault that it settles. Null if a fit would go ahead without it.</summary>
    public Message? Fault { get; init; }
}

internal static class Remedies
{
    public static InputException Guessing(
        this InputException error,
        string key,
        string value,
        Message reason,
        params string[] others
    )
    {
        error.Data[nameof(Remedy)] = new Remedy(key, value, reason, others) { Fault = error.Words };
        return error;
    }

    public static Remedy? Remedy(this InputException error) => error.Data[nameof(Remedy)] as Remedy;
}

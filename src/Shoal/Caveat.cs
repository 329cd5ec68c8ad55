namespace Shoal;

/// <summary>A sentence about the data, which every result repeats among its warnings.</summary>
/// <param name="say">Gives it in the current language.</param>
internal sealed class Caveat(Func<string> say)
{
    public static readonly Caveat Simulated = new(() => Say("The observations were simulated by Shoal."));

    public string Text => say();

    /// <summary>One in a user's own words, which are never translated.</summary>
    public static Caveat Given(string text) => new(() => text);
}

namespace Shoal.Spelling;

/// <summary>Raised characters, which mark a footnote or a power and are never digits of the number before them.</summary>
internal static class Superscripts
{
    /// <summary>Every character that may mark a footnote after a number.</summary>
    public const string Marks = Raised + "*†‡§";

    private const string Plain = "0123456789+-()abcdefghijklmnoprstuvwxyz";
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";

    public static bool Is(char character) => character > 127 && Raised.Contains(character, StringComparison.Ordinal);

    /// <summary>A character with no raised form becomes a star.</summary>
    public static string Raise(string text) =>
        string.Concat(
            text.Select(character =>
                Plain.IndexOf(char.ToLowerInvariant(Folding.Narrow(character)), StringComparison.Ordinal)
                    is >= 0
                        and int at
                    ? Raised[at]
                : Is(character) || char.IsWhiteSpace(character) ? character
                : '*'
            )
        );

    public static string Lower(string text) =>
        string.Concat(
            text.Select(character =>
                Is(character) ? Plain[Raised.IndexOf(character, StringComparison.Ordinal)] : character
            )
        );
}

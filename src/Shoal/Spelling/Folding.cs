using System.Globalization;
using System.Text;

namespace Shoal.Spelling;

/// <summary>Removes the differences in text that mean nothing in a table: width, case, accents and spacing.</summary>
internal static class Folding
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüý";
    private const string Bare = "aaaaaaceeeeiiiinoooooouuuuy";

    /// <summary>Full-width forms, odd spaces and the minus sign as their ASCII equals.</summary>
    public static char Narrow(char character) =>
        character switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(character - 0xFEE0),
            '\u00A0' or '\u2007' or '\u2009' or '\u202F' or '\u3000' => ' ',
            '\u2212' => '-',
            '\u2019' => '\'',
            _ => character,
        };

    public static ReadOnlySpan<char> Narrow(ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) ? text : string.Concat(text.ToString().Select(Narrow)).AsSpan().Trim();

    /// <summary>A header as a name: on one line, with single spaces, and without invisible characters.</summary>
    public static string Name(ReadOnlySpan<char> cell) =>
        CsvText.Unprotect(
            string.Join(
                ' ',
                string.Concat(
                        cell.ToString().Where(character => char.GetUnicodeCategory(character) != UnicodeCategory.Format)
                    )
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            )
        );

    /// <summary>A name's words in lower case. "seCPUE_1" gives se, cpue and 1, and so do "SE cpue 1" and "se.CPUE1".</summary>
    public static string[] Words(string name)
    {
        var text = new StringBuilder();
        char previous = ' ';
        foreach (
            char character in name.Select(Narrow)
                .Where(character => char.GetUnicodeCategory(character) != UnicodeCategory.NonSpacingMark)
        )
        {
            char lower = char.ToLowerInvariant(character);
            bool breaks =
                (char.IsUpper(character) && char.IsLower(previous))
                || char.IsDigit(character) != char.IsDigit(previous)
                || IsWide(character) != IsWide(previous);
            text.Append(breaks ? " " : "")
                .Append(
                    !char.IsLetterOrDigit(lower) || Superscripts.Is(lower) ? ' '
                    : Accented.IndexOf(lower, StringComparison.Ordinal) is >= 0 and int at ? Bare[at]
                    : lower
                );
            previous = character;
        }

        return text.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Equal for names that differ only in case, accents, width, spacing and punctuation.</summary>
    public static string Key(string name) => string.Concat(Words(name)) is { Length: > 0 } key ? key : name;

    /// <summary>Like <see cref="Key"/>, for the labels of rows, in which 27.1.1 and 27.11 must stay apart, and so must &lt;12 m and &gt;12 m.</summary>
    public static string LabelKey(string label) =>
        string.Join(' ', Words(label.ToLowerInvariant())) is { Length: > 0 } key
            ? key
                + string.Concat(
                    label
                        .Select(Narrow)
                        .Where((character, i) => "<>≤≥+".Contains(character) || (character == '-' && i == 0))
                )
            : label;

    /// <summary>The item with exactly this name, or else the only one with the same key. A name may be typed with km2 for km².</summary>
    public static T? Find<T>(this IEnumerable<T> items, Func<T, string> nameOf, string name)
        where T : class
    {
        string key = Key(name);
        return items.FirstOrDefault(item => nameOf(item) == name)
            ?? (
                items.Where(item => Key(Superscripts.Lower(nameOf(item))) == key).ToList() is [var typed] ? typed : null
            )
            ?? (items.Where(item => Key(nameOf(item)) == key).ToList() is [var only] ? only : null);
    }

    public static bool SameKey(string name, string other) => Key(name) == Key(other);

    public static bool IsWide(char character) => character >= '\u2E80' && char.IsLetter(character);
}

using System.Text.RegularExpressions;

namespace Shoal.Files.Toml;

/// <summary>What is done to a model file's text before it is parsed, and the hints for what then goes wrong.</summary>
internal static partial class TomlSource
{
    /// <summary>
    /// Any line ends become plain ones. In a quoted path such as "C:\temp\new.csv", TOML would read a tab and a new line, so its
    /// backslashes are doubled. Lines keep their numbers.
    /// </summary>
    public static string Prepare(string text, Func<int, Message> placeOfLine)
    {
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        int depth = 0;
        int dots = 0;
        foreach (ValueMatch token in Token().EnumerateMatches(text))
        {
            char first = text[token.Index];
            (depth, dots) = first switch
            {
                '[' or '{' => (depth + 1, 0),
                ']' or '}' => (Math.Max(0, depth - 1), 0),
                '.' => (depth, dots + 1),
                ',' or '=' or '\n' => (depth, 0),
                _ => (depth, dots),
            };
            if (Math.Max(depth, dots) > FileLimits.Nesting)
            {
                throw new InputException(
                    Say(
                        $"{placeOfLine(1 + text.AsSpan(0, token.Index).Count('\n'))}: this passes the limit of {FileLimits.Nesting} levels of nesting."
                    )
                );
            }
        }

        return Token()
            .Replace(text, token =>
                QuotedFileName().IsMatch(token.Value)
                && Escape().Replace(token.Value, "").Contains('\\', StringComparison.Ordinal)
                    ? token.Value.Replace("\\", "\\\\", StringComparison.Ordinal)
                    : token.Value
            );
    }

    /// <summary>The comments in some TOML, each from its #.</summary>
    public static IEnumerable<string> Comments(string text) =>
        Token().Matches(text).Select(token => token.Value).Where(token => token[0] == '#');

    /// <summary>The likely cause of a syntax error on a line, as a sentence with a space before it; or nothing.</summary>
    public static Message Hint(string line) =>
        line.AsSpan().ContainsAny("“”‘’") ? Say(" Use straight quotes, not curly ones.")
        : line.Any(character => !char.IsLetter(character) && Folding.Narrow(character) != character)
            ? Say(" Use ASCII punctuation and spaces, not full-width ones.")
        : line.Contains('\\', StringComparison.Ordinal)
            ? Say(" In double quotes a backslash starts an escape: write a path with / or in single quotes.")
        : UnquotedName().IsMatch(line) ? Say(" A name that is not plain ASCII needs quotes, as in [indices.\"名称\"].")
        : BareWord().IsMatch(line) ? Say(" Text needs quotes.")
        : "";

    /// <summary>Strings and comments whole, so that nothing within them counts, and then the marks that nest. An unclosed string runs to its line's end.</summary>
    [GeneratedRegex(
        """
            "{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|"(?>[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*|[\[\]{}.,=\n]
            """
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"^""[^""]*\.[A-Za-z][A-Za-z0-9]{1,4}""$")]
    private static partial Regex QuotedFileName();

    [GeneratedRegex(@"\\\\|\\u[0-9A-Fa-f]{4}")]
    private static partial Regex Escape();

    [GeneratedRegex(@"^[^""'=#]*[^\x00-\x7F]")]
    private static partial Regex UnquotedName();

    [GeneratedRegex(@"=\s*[^\s""'\[{0-9+-]")]
    private static partial Regex BareWord();
}

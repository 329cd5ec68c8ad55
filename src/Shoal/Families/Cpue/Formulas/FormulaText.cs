using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace Shoal.Cpue.Formulas;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    End,
}

/// <param name="Kind">What it is.</param>
/// <param name="Text">A name without its quotes, or a number or a symbol in ASCII.</param>
/// <param name="At">Where it starts in the text.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int At);

/// <summary>A formula as it was typed, on a Latin or a Chinese keyboard, and the key that holds it.</summary>
internal sealed class FormulaText(string text, params string[] key)
{
    private const int Longest = 4000;

    /// <summary>The signs that the parser does not rank.</summary>
    private static readonly string[] OtherSymbols = ["**", "^", "~", "(", ")", ",", "="];

    /// <summary>The longer symbols come first, so that "&lt;=" is not read as "&lt;".</summary>
    private static readonly string[] Symbols =
    [
        .. Parser.Ranks.SelectMany(rank => rank).Concat(OtherSymbols).OrderBy(symbol => -symbol.Length),
    ];

    /// <summary>A complaint that points at a place.</summary>
    public InputException Fault(int at, Message cause)
    {
        Message place =
            at < text.Length
                ? Say(
                    $"at character {Wording.Plain(text[..at].EnumerateRunes().Count() + 1)}, '{Wording.Excerpt(text[at..].ReplaceLineEndings(" "))}'"
                )
                : Say("at the end");
        return new InputException(key, $"{place}: {cause}");
    }

    public void Require([DoesNotReturnIf(false)] bool condition, int at, Message cause)
    {
        if (!condition)
        {
            throw Fault(at, cause);
        }
    }

    public List<Token> Tokens()
    {
        Require(
            text.Length <= Longest,
            Longest,
            Say($"a formula may have at most {Wording.Decimals(Longest, 0)} characters.")
        );

        string plain = string.Concat(text.Select(Narrow));
        var tokens = new List<Token>();
        for (int at = 0, end; at < plain.Length; at = end)
        {
            char first = plain[at];
            end = at + 1;
            if (first is '`' or '"' or '\'')
            {
                end = 1 + plain.IndexOf(first, end);
                Require(end > 0, at, Say("this quotation mark is never closed."));
                tokens.Add(new(TokenKind.Name, text[(at + 1)..(end - 1)], at));
            }
            else if (plain.AsSpan(at) is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..])
            {
                end = EndOfNumber(plain, at);
                tokens.Add(new(TokenKind.Number, plain[at..end], at));
            }
            else if (IsOfName(first))
            {
                end = at + plain.Skip(at).TakeWhile(IsOfName).Count();
                tokens.Add(new(TokenKind.Name, text[at..end], at));
            }
            else if (first != ' ')
            {
                string symbol = Array.Find(Symbols, known => plain.AsSpan(at).StartsWith(known))
                    ?? throw Fault(
                        at,
                        Say(
                            "this sign has no meaning in a formula. A column whose name has such signs goes in `backticks`."
                        )
                    );
                end = at + symbol.Length;
                tokens.Add(new(TokenKind.Symbol, symbol == "**" ? "^" : symbol, at));
            }
        }

        return [.. tokens, new(TokenKind.End, "", text.Length)];
    }

    /// <summary>A name as a formula must spell it.</summary>
    public static string Quoted(string name) =>
        name.Length > 0 && !char.IsAsciiDigit(name[0]) && name.All(letter => IsOfName(Narrow(letter)))
            ? name
            : $"`{name}`";

    private static bool IsOfName(char letter) =>
        letter is '_' or '.' || char.IsAsciiLetterOrDigit(letter) || !Ascii.IsValid(letter);

    private static char Narrow(char letter) =>
        letter switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
            '×' => '*',
            '÷' => '/',
            '−' or '–' => '-',
            '〜' or '∼' => '~',
            '、' => ',',
            '“' or '”' => '"',
            _ => char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format ? ' ' : letter,
        };

    private int EndOfNumber(string plain, int at)
    {
        int end = at;
        while (
            end < plain.Length && (IsOfName(plain[end]) || (plain[end] is '+' or '-' && plain[end - 1] is 'e' or 'E'))
        )
        {
            end++;
        }

        bool isNumber = double.TryParse(
            plain.AsSpan(at..end),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        );
        Require(
            isNumber && double.IsFinite(value),
            at,
            Say("this is not a number. A column whose name starts with a digit goes in `backticks`.")
        );
        return end;
    }
}

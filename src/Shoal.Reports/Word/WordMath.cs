using DocumentFormat.OpenXml;
using M = DocumentFormat.OpenXml.Math;

namespace Shoal.Reports.Word;

/// <summary>Turns the notation of an <see cref="Equation"/> into an equation that Word can edit.</summary>
internal sealed class WordMath
{
    private readonly string _notation;
    private int _at;

    private WordMath(string notation) => _notation = notation;

    public static M.Paragraph Of(Equation equation) =>
        new(new M.OfficeMath(new WordMath(equation.Notation).Until('\0')));

    private static M.Run Run(string text, bool isWord = false) =>
        new(new M.Text(text) { Space = SpaceProcessingModeValues.Preserve })
        {
            MathRunProperties = isWord ? new(new M.NormalText()) : null,
        };

    private static M.Delimiter Bracketed(char open, char close, List<OpenXmlElement> within) =>
        new(
            new M.DelimiterProperties(
                new M.BeginChar { Val = open.ToString() },
                new M.EndChar { Val = close.ToString() }
            ),
            new M.Base(within)
        );

    /// <summary>The terms up to a closing character, which is passed over, or else to the end.</summary>
    private List<OpenXmlElement> Until(char close)
    {
        List<OpenXmlElement> terms = [];
        while (_at < _notation.Length && !Takes(close.ToString()))
        {
            if (!Takes(" "))
            {
                terms.Add(WithScripts(Atom()));
            }
        }

        return terms;
    }

    private OpenXmlElement WithScripts(OpenXmlElement atom)
    {
        M.SubArgument? below = Takes("_{") ? new(Until('}')) : null;
        M.SuperArgument? above = Takes("^{") ? new(Until('}')) : null;
        return (below, above) switch
        {
            (null, null) => atom,
            (_, null) => new M.Subscript(new M.Base(atom), below),
            (null, _) => new M.Superscript(new M.Base(atom), above),
            _ => new M.SubSuperscript(new M.Base(atom), below, above),
        };
    }

    private OpenXmlElement Atom() =>
        Takes(@"\frac{") ? new M.Fraction(new M.Numerator(Until('}')), new M.Denominator(Group()))
        : Takes(@"\sqrt{")
            ? new M.Radical(
                new M.RadicalProperties(new M.HideDegree { Val = M.BooleanValues.One }),
                new M.Degree(),
                new M.Base(Until('}'))
            )
        : Takes(@"\sum{")
            ? new M.Nary(
                new M.NaryProperties(
                    new M.AccentChar { Val = "∑" },
                    new M.LimitLocation { Val = M.LimitLocationValues.UnderOver },
                    new M.HideSuperArgument { Val = M.BooleanValues.One }
                ),
                new M.SubArgument(Until('}')),
                new M.SuperArgument(),
                new M.Base(Group())
            )
        : Takes("(") ? Bracketed('(', ')', Until(')'))
        : Takes("[") ? Bracketed('[', ']', Until(']'))
        : Takes(";") ? Run(",\u2003", isWord: true)
        : Token();

    private List<OpenXmlElement> Group() => Takes("{") ? Until('}') : throw new FormatException(_notation);

    /// <summary>A word, a number or one other character.</summary>
    private M.Run Token()
    {
        int start = _at++;
        while (_at < _notation.Length && (IsOfWord(start) ? IsOfWord(_at) : IsOfNumber(start) && IsOfNumber(_at)))
        {
            _at++;
        }

        string token = _notation[start.._at];
        bool isWord = IsOfWord(start) && token.Length > 1;

        // A function such as ln is set off from an argument that has no brackets.
        return Run(
            isWord && _at + 1 < _notation.Length && _notation[_at] == ' ' && char.IsLetter(_notation[_at + 1])
                ? token + "\u2009"
                : token,
            isWord
        );

        bool IsOfWord(int place) => char.IsAsciiLetter(_notation[place]);

        bool IsOfNumber(int place) => char.IsAsciiDigit(_notation[place]) || _notation[place] == '.';
    }

    private bool Takes(string next)
    {
        bool isNext = _notation.AsSpan(_at).StartsWith(next);
        _at += isNext ? next.Length : 0;
        return isNext;
    }
}

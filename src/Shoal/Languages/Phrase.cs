using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Shoal.Languages;

/// <summary>An interpolated string taken apart into its pattern, such as "{0} of {1} runs", and what fills the holes.</summary>
[InterpolatedStringHandler]
internal readonly struct Phrase(int literalLength, int formattedCount)
{
    /// <summary>The first of the Chinese characters.</summary>
    private const char Han = '\u2E80';

    private readonly StringBuilder _pattern = new(literalLength + (3 * formattedCount));
    private readonly List<string?> _holes = new(formattedCount);

    public string Pattern => _pattern.ToString();

    public void AppendLiteral(string text) => _pattern.Append(text);

    public void AppendFormatted(string? text)
    {
        _pattern.Append(CultureInfo.InvariantCulture, $"{{{_holes.Count}}}");
        _holes.Add(text);
    }

    public void AppendFormatted<T>(T value) => AppendFormatted(string.Create(CultureInfo.InvariantCulture, $"{value}"));

    /// <summary>
    /// Fills this pattern or a translation of it. {-1} marks a hole that a translation has no use for, such as an English plural.
    /// Any other braces are text, and so is everything in a hole.
    /// </summary>
    public string Fill(string pattern)
    {
        (var text, bool isChinese) = (new StringBuilder(), Current == Language.Chinese);
        for (int i = 0; i < pattern.Length; i++)
        {
            int end = pattern[i] == '{' ? pattern.IndexOf('}', i) : -1;
            if (end > 0 && int.TryParse(pattern.AsSpan(i + 1, end - i - 1), CultureInfo.InvariantCulture, out int hole) && hole < _holes.Count)
            {
                string filling = (pattern[i + 1] == '-' ? null : _holes[hole]) ?? "";

                // A translation sets a hole off with spaces, which suit Latin letters but do not belong between two Chinese characters.
                text.Length -= isChinese && pattern.AsSpan(0, i) is [.., >= Han, ' '] && filling is [>= Han, ..] ? 1 : 0;
                text.Append(filling);
                i = end + (isChinese && filling is [.., >= Han] && pattern.AsSpan(end) is [_, ' ', >= Han, ..] ? 1 : 0);
            }
            else
            {
                text.Append(pattern[i]);
            }
        }

        return text.ToString();
    }
}

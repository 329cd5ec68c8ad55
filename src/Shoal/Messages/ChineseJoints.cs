using System.Text;

namespace Shoal.Messages;

/// <summary>Mends the joints between a Chinese pattern and what fills its holes, which a translator cannot foresee.</summary>
internal static class ChineseJoints
{
    /// <summary>The first of the Chinese characters.</summary>
    private const char Han = '\u2E80';

    /// <summary>Appends what fills a hole, and gives the number of the pattern's next characters to pass over.</summary>
    /// <param name="text">What has been written so far.</param>
    /// <param name="before">The pattern up to the hole.</param>
    /// <param name="filling">What fills it.</param>
    /// <param name="after">The rest of the pattern.</param>
    public static int Fill(StringBuilder text, ReadOnlySpan<char> before, string filling, ReadOnlySpan<char> after)
    {
        // "The probability is >99.9%" is said in words.
        if (filling is ['>' or '<', >= '0' and <= '9', .., '%'] && before is [.., '为' or '率', ' '])
        {
            text.Length -= before[^2] == '为' ? 2 : 1;
            text.Append(filling[0] == '>' ? "大于 " : "小于 ").Append(filling.AsSpan(1));
            return 0;
        }

        // A pattern sets a hole off with spaces, which suit Latin letters but do not belong between two Chinese characters.
        text.Length -=
            before is [.., ' '] && text.Length > 1 && text[^1] == ' ' && text[^2] >= Han && filling is [>= Han, ..]
                ? 1
                : 0;
        text.Append(filling);
        int space = filling is [.., >= Han] && after is [' ', >= Han, ..] ? 1 : 0;

        // A list of years that is cut short ends in the word for them already.
        return space + (filling.EndsWith("年份", StringComparison.Ordinal) && after[space..] is ['年', ..] ? 1 : 0);
    }
}

using System.Globalization;

namespace Shoal.Files.Tables;

/// <summary>Numbers and missing values as people write them.</summary>
internal static class Numerals
{
    private const int Longest = 64;
    private static readonly string[] MissingWords =
    [
        "NA",
        "N/A",
        "N.A.",
        "#N/A",
        "<NA>",
        "NaN",
        "null",
        ".",
        "..",
        "...",
        "-",
        "--",
        "–",
        "—",
        "——",
        "…",
        "缺失",
    ];

    public static bool IsMissing(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || char.IsAsciiDigit(cell[0]))
        {
            return cell.IsEmpty;
        }

        cell = Folding.Narrow(cell);
        foreach (string word in MissingWords)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The codes that stand for a missing value where a value cannot be negative.</summary>
    public static bool IsMissingCode(double value) => value is -9 or -99 or -999 or -9999;

    public static bool IsNumber(ReadOnlySpan<char> cell) => Parse(cell, '.') is not null || Parse(cell, ',') is not null;

    /// <summary>Whether a cell is meant as a number, even if it is not one, like "12 t" or "&lt;0.5".</summary>
    public static bool StartsLikeNumber(ReadOnlySpan<char> cell) => Folding.Narrow(cell).TrimStart("+-<>~(.,' ") is [>= '0' and <= '9', ..];

    /// <summary>
    /// The number, given the decimal mark; null if it is none. The other mark, a space or an apostrophe may separate thousands,
    /// but only between whole groups of three.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> cell, char mark)
    {
        cell = Folding.Narrow(cell);
        if (cell.Length is 0 or > Longest)
        {
            return null;
        }

        Span<char> plain = stackalloc char[Longest];
        int length = 0,
            digits = 0,
            i = 0;
        char separator = '\0';
        if (cell[0] is '+' or '-')
        {
            plain[length++] = cell[i++];
        }

        for (int first = i; i < cell.Length && cell[i] != mark && cell[i] is not ('e' or 'E'); i++)
        {
            if (char.IsAsciiDigit(cell[i]))
            {
                (plain[length++], digits) = (cell[i], digits + 1);
            }
            else if (
                cell[i] is ',' or '.' or ' ' or '\''
                && (separator == '\0' ? digits is >= 1 and <= 3 && cell[first] != '0' : cell[i] == separator && digits == 3)
            )
            {
                (separator, digits) = (cell[i], 0);
            }
            else
            {
                return null;
            }
        }

        bool grouped = separator != '\0';
        if (grouped && (digits != 3 || cell[i..].ContainsAny('e', 'E')))
        {
            return null;
        }

        for (; i < cell.Length; i++)
        {
            if (cell[i] is ',' or '.' && cell[i] != mark)
            {
                return null;
            }

            plain[length++] = cell[i] == mark ? '.' : cell[i];
        }

        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value + 0.0 : null;
    }
}

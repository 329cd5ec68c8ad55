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
        "n.d.",
        "n/d",
        "s/d",
        "/",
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

    /// <summary>Whether a cell is missing, by a word or by a code.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        IsMissing(cell) || (cell[0] == '-' && IsMissingCode(RoughValue(cell)));

    /// <summary>Why a cell cannot be read as a number, and what to do.</summary>
    public static Message WhyNoNumber(ReadOnlySpan<char> cell) =>
        CellErrors.Is(cell)
            ? CellErrors.Cause(cell)
            : Say(
                $"'{Wording.Excerpt(cell.ToString())}' is not a number{(IsValue(cell) ? Say(" with the decimal mark in data.decimal, which can also be set for one file") : "")}. Correct it, or write NA if it is missing."
            );

    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        Parse(cell, '.') is not null || Parse(cell, ',') is not null;

    /// <summary>Whether a cell holds a number, perhaps with signs around it as in "12%", "1710*", "&lt;1" or "2.4 ± 0.1".</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) => IsNumber(Bare(cell));

    /// <summary>Whether a cell is meant as a number, even if it is not one, like "12 t" or "#REF!".</summary>
    public static bool StartsLikeNumber(ReadOnlySpan<char> cell) =>
        Folding.Narrow(cell).TrimStart("+-<>~(.,' ") is [>= '0' and <= '9', ..] || CellErrors.Is(cell);

    /// <summary>A cell's number as it is written, under whichever decimal mark suits it; NaN if it has none. It serves only to judge what a column holds.</summary>
    public static double RoughValue(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> bare = Bare(cell);
        return Parse(bare, '.') ?? Parse(bare, ',') ?? double.NaN;
    }

    /// <summary>A cell without the signs around its number.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell)
    {
        if (cell.Length > 2 * Longest)
        {
            return cell;
        }

        cell = Folding.Narrow(cell);
        ReadOnlySpan<char> value = PlusMinus(cell) is (>= 0 and int at, _) ? cell[..at] : cell;
        ReadOnlySpan<char> bare = value.TrimStart("< ").TrimEnd(Superscripts.Marks + "% ");

        // 10³ is a power, and no footnote.
        return bare is "10" && value.Length > 2 && char.IsNumber(value[2]) ? cell : bare;
    }

    public static bool IsPercent(ReadOnlySpan<char> cell) => cell.ContainsAny('%', '％');

    public static bool IsLessThan(ReadOnlySpan<char> cell) => cell is ['<' or '＜', ..] && IsValue(cell);

    /// <summary>What follows a cell's ±, or stands in brackets after its number; empty if it has neither.</summary>
    public static ReadOnlySpan<char> Margin(ReadOnlySpan<char> cell) =>
        PlusMinus(cell) is (>= 0 and int at, int length) ? cell[(at + length)..].Trim().TrimEnd(")）") : [];

    /// <summary>The text before a ±, as in the header "Biomass ± SE".</summary>
    public static string BeforeMargin(string text) =>
        PlusMinus(text) is (> 0 and int at, _) ? text[..at].TrimEnd() : text;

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
        int length = 0;
        int digits = 0;
        int i = 0;
        char separator = '\0';
        if (cell[0] is '+' or '-')
        {
            plain[length++] = cell[i++];
        }

        for (int first = i; i < cell.Length && cell[i] != mark && cell[i] is not ('e' or 'E'); i++)
        {
            if (char.IsAsciiDigit(cell[i]))
            {
                plain[length++] = cell[i];
                digits = digits + 1;
            }
            else if (
                cell[i] is ',' or '.' or ' ' or '\''
                && (
                    separator == '\0'
                        ? digits is >= 1 and <= 3 && cell[first] != '0'
                        : cell[i] == separator && digits == 3
                )
            )
            {
                separator = cell[i];
                digits = 0;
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

        const NumberStyles Style =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return
            double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value + 0.0
            : null;
    }

    private static (int At, int Length) PlusMinus(ReadOnlySpan<char> cell) =>
        cell.IndexOf('±') is >= 0 and int at ? (at, 1)
        : cell is [>= '0' and <= '9', .., ')' or '）']
        && cell.IndexOfAny('(', '（') is > 0 and int bracket
        && char.IsDigit(cell[bracket + 1])
            ? (bracket, 1)
        : (cell.IndexOf("+/-"), 3);
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>The ways in which a column can spell its periods, where one cell alone could be read in two.</summary>
/// <param name="DayFirst">Whether 01/04/2001 is in April.</param>
/// <param name="Seasons">Whether 2001/02 is a fishing season, and not February.</param>
/// <param name="Fractions">Whether the column has years such as 2001.25, so that 2001 is the start of the year and not all of it.</param>
/// <param name="Serials">Whether 36982 is a spreadsheet's count of days.</param>
internal readonly record struct PeriodStyle(
    bool DayFirst = true,
    bool Seasons = false,
    bool Fractions = false,
    bool Serials = false
);

/// <summary>Years, quarters, months and dates in their common spellings.</summary>
internal static partial class PeriodText
{
    /// <summary>A season written as 40/41 is of 1940, and 39/40 is of 2039.</summary>
    private const int FirstShortYear = 40;

    private static readonly string[][] Months =
    [
        ["jan", "ene"],
        ["feb", "fev"],
        ["mar"],
        ["apr", "abr", "avr"],
        ["may", "mai"],
        ["jun"],
        ["jul"],
        ["aug", "ago"],
        ["sep", "set"],
        ["oct", "out"],
        ["nov"],
        ["dec", "dic", "dez"],
    ];

    public static bool IsPeriod(ReadOnlySpan<char> cell, bool serials = false) => InAnyStyle(cell, serials) is not null;

    /// <summary>A cell's period under some style that suits it.</summary>
    public static Period? InAnyStyle(ReadOnlySpan<char> cell, bool serials) =>
        Parse(cell, new(Serials: serials)) ?? Parse(cell, new(DayFirst: false, Seasons: true));

    public static Period? Parse(ReadOnlySpan<char> cell, PeriodStyle style)
    {
        if (cell.Length is 0 or > 40)
        {
            return null;
        }

        cell = Folding.Narrow(cell);
        if (int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int whole))
        {
            return cell.Length switch
            {
                <= 4 => Fraction(whole, style),
                5 => style.Serials && DateTime.FromOADate(whole) is var date
                    ? new Period(date.Year, date.Month, date.Day)
                    : null,
                6 => Valid(whole / 100, whole % 100),
                8 => Valid(whole / 10_000, whole / 100 % 100, whole % 100),
                _ => null,
            };
        }

        if (MarkedYear().IsMatch(cell))
        {
            return Fraction(int.Parse(cell[..4], CultureInfo.InvariantCulture), style);
        }

        // A footnote may follow any period.
        cell = cell.TrimEnd(Superscripts.Marks + " ");
        string text = ClockTime().Replace(cell.Trim("[]").ToString(), "");
        if (!text.Contains("e+", StringComparison.OrdinalIgnoreCase) || Numerals.Parse(text, '.') is not double number)
        {
            return FromParts(text, style);
        }

        return number is >= 1000 and < 10_000 ? Fraction(number, style) : null;
    }

    /// <summary>Whether a cell is a year with a footnote's mark or a word after it, such as 2020*, 2015a or "2021 (provisional)".</summary>
    public static bool IsMarkedYear(ReadOnlySpan<char> cell) =>
        cell.Length is > 4 and <= 40 && MarkedYear().IsMatch(Folding.Narrow(cell));

    /// <summary>The one year that a text names, as "est. 2020" does; null if it names none or several.</summary>
    public static int? YearWithin(string text) =>
        text.Length <= FileLimits.NameLength
        && Folding.Words(text).Where(word => word.All(char.IsAsciiDigit) && word.Length == 4).ToArray() is [var only]
        && int.Parse(only, CultureInfo.InvariantCulture) is >= 1700 and <= 2200 and int year
            ? year
            : null;

    /// <summary>A month from 1, by its number or its name; null if it is none.</summary>
    public static int? Month(ReadOnlySpan<char> cell) =>
        Folding.Words(cell.ToString()).Where(word => word is not ("0" or "m" or "月" or "月份")).ToArray() is [var word]
            ? (int.TryParse(word, CultureInfo.InvariantCulture, out int number) ? number : MonthNamed(word))
                is >= 1
                    and <= 12
                    and int month
                ? month
                : null
            : null;

    /// <summary>The first month of a quarter written as 2, Q2 or 第2季度; null if it is none.</summary>
    public static int? Quarter(ReadOnlySpan<char> cell) =>
        QuarterAlone().Match(Folding.Narrow(cell).ToString()) is { Success: true } match
            ? FirstMonth(match.Groups[1].Value)
            : null;

    private static Period? FromParts(string text, PeriodStyle style)
    {
        if (PlainYear().Match(text) is { Success: true } year)
        {
            return Fraction(
                Numerals
                    .Parse(year.Groups[1].Value + year.Groups[2].Value + year.Groups[3].Value.Replace(',', '.'), '.')!
                    .Value,
                style
            );
        }

        if (YearAndQuarter().Match(text) is { Success: true } quarter)
        {
            return Period.Quarter(
                int.Parse(quarter.Groups["y"].Value, CultureInfo.InvariantCulture),
                FirstMonth(quarter.Groups["q"].Value)
            );
        }

        // What is left is numbers and perhaps a month's name, in some order.
        string[] words =
        [
            .. Folding
                .Words(Ordinal().Replace(text, ""))
                .Where(word => word is not ("年" or "月" or "日" or "m" or "de" or "年度")),
        ];
        int name = Array.FindIndex(words, word => MonthNamed(word) > 0);
        int place = Array.FindIndex(words, word => word.Length == 4 && char.IsAsciiDigit(word[0]));
        int[] values =
        [
            .. words.Select(
                (word, i) =>
                    i == name ? MonthNamed(word)
                    : word.Length <= 4 && int.TryParse(word, CultureInfo.InvariantCulture, out int value) ? value
                    : -1
            ),
        ];
        return (values, place) switch
        {
            ([var y, var next], < 0) when style.Seasons && ShortSeason().IsMatch(text) && next == (y + 1) % 100 =>
                new Period(y + (y < FirstShortYear ? 2000 : 1900)),
            ([var y, var next], 0)
                when name < 0 && (next == y + 1 || (style.Seasons && words[1].Length == 2 && next == (y + 1) % 100)) =>
                new Period(y),
            ([var y, var m], 0) => Valid(y, m),
            ([var m, var y], 1) => Valid(y, m),
            ([var y, var m, var d], 0) => Valid(y, m, d),
            ([var a, var b, var y], 2) => name == 1 || (name < 0 && style.DayFirst) ? Valid(y, b, a) : Valid(y, a, b),
            _ => null,
        };
    }

    private static Period Fraction(double year, PeriodStyle style) =>
        double.IsInteger(year) && !style.Fractions
            ? new Period((int)year)
            : Period.At((int)year, year - Math.Floor(year));

    private static Period? Valid(int year, int month, int? day = null) =>
        year is >= 1000 and <= 9999
        && month is >= 1 and <= 12
        && (day is null || (day >= 1 && day <= DateTime.DaysInMonth(year, month)))
            ? new Period(year, month, day ?? 0)
            : null;

    private static int MonthNamed(string word) =>
        word.Length is < 3 or > 10 ? 0 : 1 + Array.FindIndex(Months, names => names.Contains(word[..3]));

    private static int FirstMonth(string quarter) =>
        (
            3
            * (
                char.IsAsciiDigit(quarter[0])
                    ? quarter[0] - '1'
                    : "一二三四".IndexOf(quarter[0], StringComparison.Ordinal)
            )
        ) + 1;

    /// <summary>The word in brackets must not be a month or a quarter, which would make it a part of the year.</summary>
    [GeneratedRegex(
        @"^(?:1[7-9]|2[01])[0-9]{2}年? ?(?:["
            + Superscripts.Marks
            + @"]+|[a-z]\)?|prel\.?|prov\.?|est\.?|[(\[](?!jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[0-9*]|[\p{L}. ]+)[)\]])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MarkedYear();

    [GeneratedRegex("^[0-9]{2}/[0-9]{2}$")]
    private static partial Regex ShortSeason();

    [GeneratedRegex(@"[T ]\s*[0-9]{1,2}:[0-9]{2}.*$")]
    private static partial Regex ClockTime();

    [GeneratedRegex("(?<=[0-9])(st|nd|rd|th)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Ordinal();

    /// <summary>2001.0, 2001.25, 2,001, 2001年, and R's X2001.</summary>
    [GeneratedRegex(
        "^(?:X|Y|FY)?([0-9])[,. ']?([0-9]{3})([.,][0-9]+)? ?(?:年度?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlainYear();

    [GeneratedRegex(
        "^(?:(?<y>[0-9]{4})(?:[ ._/-]*Q(?<q>[1-4])|年第?(?<q>[1-4一二三四])季度?)|Q(?<q>[1-4])[ ._/-]*(?<y>[0-9]{4}))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex YearAndQuarter();

    [GeneratedRegex(
        @"^(?:Q|第)?([1-4一二三四])(?:[.,]0+|季度?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex QuarterAlone();
}

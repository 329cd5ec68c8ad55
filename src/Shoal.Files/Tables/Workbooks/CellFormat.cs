using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>What a spreadsheet shows a stored number as.</summary>
internal enum CellFormat
{
    Number,
    Percent,

    /// <summary>The number as it is, followed by a percent sign in quotes.</summary>
    PercentSign,
    Date,
    DateAndTime,
    Time,

    /// <summary>Hours that run on past 24.</summary>
    Duration,
}

/// <summary>From a stored number and its format to the text that its user sees, with all the digits that it holds.</summary>
internal static partial class CellFormats
{
    /// <summary>The days from the start of the 1900 system of dates to that of the 1904 one.</summary>
    private const int DaysTo1904 = 1462;

    /// <summary>The day after 31 December 9999, in the 1900 system.</summary>
    private const int EndOfDates = 2_958_466;
    private const int SecondsInDay = 86_400;

    /// <summary>
    /// The numbers of the built-in formats are those of ECMA-376, part 1, section 18.8.30. 34, 35, 55 and 56 are times in Chinese
    /// and dates in Japanese and Korean, which <see cref="Show"/> tells apart by the value.
    /// </summary>
    /// <param name="id">The format's number.</param>
    /// <param name="code">Such as "yyyy-mm-dd", if the workbook spells it out.</param>
    public static CellFormat Classify(int id, string? code) =>
        !string.IsNullOrEmpty(code)
            ? Classify(code)
            : id switch
            {
                9 or 10 or 67 or 68 => CellFormat.Percent,
                22 or 77 => CellFormat.DateAndTime,
                (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => CellFormat.Time,
                46 or 79 => CellFormat.Duration,
                (>= 14 and <= 17) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 74) or 81 => CellFormat.Date,
                _ => CellFormat.Number,
            };

    /// <summary>The text, and whether it is still a number.</summary>
    public static (string Text, bool IsNumber) Show(double value, CellFormat format, bool from1904)
    {
        string plain = value.ToString(CultureInfo.InvariantCulture);
        if (format == CellFormat.Percent && decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact))
        {
            return (
                Math.Abs(value) < 1e20 ? (100 * exact).ToString("0.############################", CultureInfo.InvariantCulture) + "%" : plain,
                true
            );
        }

        if (format is CellFormat.Number or CellFormat.Percent or CellFormat.PercentSign || !(value is >= 0 and < EndOfDates - DaysTo1904 - 1))
        {
            return (format == CellFormat.PercentSign ? plain + "%" : plain, true);
        }

        long seconds = (long)Math.Round(value * SecondsInDay);
        if (format is CellFormat.Time or CellFormat.Duration || value < 1)
        {
            return (Clock(format == CellFormat.Duration ? seconds : seconds % SecondsInDay), false);
        }

        // Excel counts a 29 February 1900 that never was.
        long days =
            (seconds / SecondsInDay)
            + (
                from1904 ? DaysTo1904
                : value < 60 ? 1
                : 0
            );
        string date = DateTime.FromOADate(days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        return (format == CellFormat.DateAndTime && seconds % SecondsInDay > 0 ? $"{date} {Clock(seconds % SecondsInDay)}" : date, false);
    }

    private static string Clock(long seconds) =>
        FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}")
        + (seconds % 60 == 0 ? "" : FormattableString.Invariant($":{seconds % 60:00}"));

    private static CellFormat Classify(string code)
    {
        code = code[..Math.Min(code.Length, 255)];
        string symbols = Literals().Replace(code, "").Split(';')[0].ToLowerInvariant();
        bool hasDay = symbols.AsSpan().ContainsAny('y', 'd'),
            hasTime = symbols.AsSpan().ContainsAny('h', 's');
        return symbols.Contains('%', StringComparison.Ordinal) ? CellFormat.Percent
            : symbols.AsSpan().ContainsAny("0#?") || !(hasDay || hasTime || symbols.Contains('m', StringComparison.Ordinal))
                ? code.Contains("\"%\"", StringComparison.Ordinal) || code.Contains(@"\%", StringComparison.Ordinal) ? CellFormat.PercentSign
                    : CellFormat.Number
            : symbols.Contains('[', StringComparison.Ordinal) ? CellFormat.Duration
            : !hasTime ? CellFormat.Date
            : hasDay ? CellFormat.DateAndTime
            : CellFormat.Time;
    }

    /// <summary>Quoted text, escapes, padding, colours and locales, the words General and AM/PM, and the decimals of seconds.</summary>
    [GeneratedRegex(
        @"""[^""]*""|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|Standard|AM/PM|(?<=s)\.0+",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Literals();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>What a spreadsheet shows a stored number as.</summary>
internal enum CellKind
{
    Number,
    Date,
    DateAndTime,
    Time,

    /// <summary>Hours that run on past 24.</summary>
    Duration,
}

/// <summary>What a cell shows.</summary>
/// <param name="Text">With all the digits that it holds.</param>
/// <param name="IsNumber">Whether it holds a number, and shows one.</param>
/// <param name="Unit">A unit of catch that its format puts after the number, if any.</param>
internal readonly record struct ShownCell(string Text, bool IsNumber = false, string? Unit = null);

/// <summary>A number format, as far as it changes what a number means to its user.</summary>
/// <param name="Kind">What the number is shown as.</param>
/// <param name="Power">The power of ten by which it is multiplied: 2 for a percentage, and -3 where it is shown in thousands.</param>
/// <param name="Suffix">The text after it, such as "%" or "kg".</param>
internal readonly partial record struct CellFormat(CellKind Kind, int Power = 0, string? Suffix = null)
{
    /// <summary>The days from the start of the 1900 system of dates to that of the 1904 one.</summary>
    private const int DaysTo1904 = 1462;

    /// <summary>The day after 31 December 9999, in the 1900 system.</summary>
    private const int EndOfDates = 2_958_466;
    private const int SecondsInDay = 86_400;

    /// <summary>The same for a cell that is known to hold a date.</summary>
    public CellFormat ForDate => Kind == CellKind.Number ? new(CellKind.Date) : this;

    /// <summary>
    /// The numbers of the built-in formats are those of ECMA-376, part 1, section 18.8.30. 34, 35, 55 and 56 are times in Chinese
    /// and dates in Japanese and Korean, which <see cref="Show"/> tells apart by the value.
    /// </summary>
    /// <param name="id">The format's number.</param>
    /// <param name="code">Such as "yyyy-mm-dd", if the workbook spells it out.</param>
    public static CellFormat Read(int id, string? code) =>
        !string.IsNullOrEmpty(code)
            ? Read(code[..Math.Min(code.Length, 255)])
            : id switch
            {
                9 or 10 or 67 or 68 => new(CellKind.Number, 2, "%"),
                22 or 77 => new(CellKind.DateAndTime),
                (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => new(CellKind.Time),
                46 or 79 => new(CellKind.Duration),
                (>= 14 and <= 17) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 74) or 81 => new(
                    CellKind.Date
                ),
                _ => default,
            };

    public ShownCell Show(double value, bool from1904)
    {
        if (Kind == CellKind.Number || !(value is >= 0 and < EndOfDates - DaysTo1904 - 1))
        {
            // Moving the point in the text keeps 7% from becoming 7.000000000000001%.
            double shown =
                Power == 0 || !double.IsFinite(value)
                    ? value
                    : Shifted(value.ToString("E14", CultureInfo.InvariantCulture).Split('E'));
            return Suffix == "%"
                ? new(shown.ToString(CultureInfo.InvariantCulture) + "%", true)
                : new(shown.ToString(CultureInfo.InvariantCulture), true, Suffix);
        }

        long seconds = (long)Math.Round(value * SecondsInDay);
        if (Kind is CellKind.Time or CellKind.Duration || value < 1)
        {
            return new(Clock(Kind == CellKind.Duration ? seconds : seconds % SecondsInDay));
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
        return new(
            Kind == CellKind.DateAndTime && seconds % SecondsInDay > 0
                ? $"{date} {Clock(seconds % SecondsInDay)}"
                : date
        );
    }

    private static string Clock(long seconds) =>
        FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}")
        + (seconds % 60 == 0 ? "" : FormattableString.Invariant($":{seconds % 60:00}"));

    private static CellFormat Read(string code)
    {
        string first = code.Split(';')[0];
        string symbols = Literals().Replace(code, "").Split(';')[0].ToLowerInvariant();
        bool hasDay = symbols.AsSpan().ContainsAny('y', 'd');
        bool hasTime = symbols.AsSpan().ContainsAny('h', 's');
        return symbols.Contains('%', StringComparison.Ordinal) ? new(CellKind.Number, 2, "%")
            : symbols.AsSpan().ContainsAny("0#?")
            || !(hasDay || hasTime || symbols.Contains('m', StringComparison.Ordinal))
                ? ReadNumber(first, symbols)
            : symbols.Contains('[', StringComparison.Ordinal) ? new(CellKind.Duration)
            : !hasTime ? new(CellKind.Date)
            : new(hasDay ? CellKind.DateAndTime : CellKind.Time);
    }

    /// <summary>Each comma after the digits divides by 1,000, and a point that is only text divides by 10 for each digit after it, as in Chinese formats for 万.</summary>
    private static CellFormat ReadNumber(string code, string symbols)
    {
        string text = string.Concat(QuotedText().Matches(code).Select(match => match.Groups["text"].Value))
            .Trim()
            .TrimStart('.');
        int power = (-3 * Thousands().Match(symbols).Groups[1].Length) - FalsePoint().Match(code).Groups[1].Length;
        string? unit = Units.Parse(text) is null ? null : text;

        // Other text, as in 820k, tells its reader that the number is scaled.
        return text == "%"
            ? new(CellKind.Number, power, "%")
            : new(CellKind.Number, unit is null && text.Any(char.IsLetter) ? 0 : power, unit);
    }

    /// <summary>Quoted text, escapes, padding, colours and locales, the words General and AM/PM, and the decimals of seconds.</summary>
    [GeneratedRegex(
        @"""[^""]*""|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|Standard|AM/PM|(?<=s)\.0+",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Literals();

    [GeneratedRegex(@"""(?<text>[^""]*)""|\\(?<text>.)")]
    private static partial Regex QuotedText();

    [GeneratedRegex(@"[0#?](,+)(?![0#?,])")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"[0#](?:[\\!]\.|""\."")([0#]+)")]
    private static partial Regex FalsePoint();

    private double Shifted(string[] digitsAndExponent) =>
        double.Parse(
            FormattableString.Invariant(
                $"{digitsAndExponent[0]}E{int.Parse(digitsAndExponent[1], CultureInfo.InvariantCulture) + Power}"
            ),
            CultureInfo.InvariantCulture
        );
}

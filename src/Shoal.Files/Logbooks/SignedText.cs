using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Files.Logbooks;

/// <summary>Numbers that are spelt as text: positions such as 42.5S or 42°30'S, accountants' (42.87) and 42.87-, and durations such as 5:42.</summary>
internal static partial class SignedText
{
    private static readonly Vocabulary Position = new("lat latitude latitud lon long lng longitude longitud 纬度 经度");

    private static readonly Vocabulary Duration = new(
        "effort hours hrs duration soak horas heures duree duracion esfuerzo 时长 小时 努力量"
    );

    /// <summary>Whether a cell could be no label. 3N and (1) may be the names of areas, unless their column is one of positions.</summary>
    public static bool IsSurelyNumber(ReadOnlySpan<char> cell, string column) =>
        cell.ContainsAny(".:°º度") || Position.HasWord(column);

    public static double? Parse(ReadOnlySpan<char> cell, string column)
    {
        if (cell.Length > 40)
        {
            return null;
        }

        string text = Folding.Narrow(cell).ToString();
        if (Clock().Match(text) is { Success: true } clock)
        {
            // Under any other name it is a time of day.
            return Duration.HasWord(column)
                ? Part(clock, "hours") + (Part(clock, "minutes") / 60) + (Part(clock, "seconds") / 3600)
                : null;
        }

        if (Accountants().Match(text) is { Success: true } negative)
        {
            return -Part(negative, "number");
        }

        Match angle = Angle().Match(text);
        if (
            !angle.Success
            || angle.Groups["side"].Captures.Count + (text[0] == '-' ? 1 : 0) > 1
            || Part(angle, "minutes") >= 60
            || Part(angle, "seconds") >= 60
        )
        {
            return null;
        }

        double degrees = Part(angle, "degrees") + (Part(angle, "minutes") / 60) + (Part(angle, "seconds") / 3600);
        bool isMarked = angle.Groups["side"].Success || text.AsSpan().ContainsAny("°º度");
        return !isMarked || degrees > 360 ? null
            : text[0] == '-' || angle.Groups["side"].Value is ['S' or 's' or 'W' or 'w' or '南' or '西', ..] ? -degrees
            : degrees;
    }

    private static double Part(Match match, string name) =>
        match.Groups[name].Success
            ? double.Parse(match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;

    [GeneratedRegex("^(?<hours>[0-9]{1,4}):(?<minutes>[0-5][0-9])(?::(?<seconds>[0-5][0-9]))?$")]
    private static partial Regex Clock();

    /// <summary>A comma before three digits could part thousands, and is not taken.</summary>
    [GeneratedRegex(
        @"^(?:\((?<number>[0-9]+(?:\.[0-9]+|,[0-9]{1,2})?)\)|(?<number>[0-9]+(?:\.[0-9]+|,[0-9]{1,2})?)-)$"
    )]
    private static partial Regex Accountants();

    [GeneratedRegex(
        """^-?(?<side>[NSEW]|[南北]纬|[东西]经)? ?(?<degrees>[0-9]{1,3}(?:[.,][0-9]+)?)(?:[°º度 ] ?(?:(?<minutes>[0-9]{1,2}(?:[.,][0-9]+)?)(?:['′分 ] ?(?:(?<seconds>[0-9]{1,2}(?:[.,][0-9]+)?)(?:["″秒]|'')?)?)?)?)? ?(?<side>[NSEW])?$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Angle();
}

using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>A unit of catch.</summary>
/// <param name="Size">In kilograms, or in fish.</param>
/// <param name="IsFish">Whether it counts fish.</param>
internal readonly record struct CatchUnit(double Size, bool IsFish = false)
{
    public static readonly CatchUnit Tonne = new(1000);
}

/// <summary>Recognises units of catch in their common spellings, so that series in different ones are never added.</summary>
internal static partial class Units
{
    public static readonly Vocabulary Header = new("unit units unidad unidades unite unidade uom 单位");

    private static readonly (Vocabulary Words, CatchUnit Unit)[] Bases =
    [
        (new("kt 千吨"), new(1e6)),
        (new("t mt ton tons tonne tonnes tonelada toneladas 吨 噸"), CatchUnit.Tonne),
        (new("kg kgs kilo kilos kilogram kilograms 公斤 千克"), new(1)),
        (new("lb lbs pound pounds 磅"), new(0.45359237)),
        (new("斤"), new(0.5)),
        (new("g gram grams 克"), new(1e-3)),
        (new("n no nos number numbers fish ind individuals pieces pcs 尾"), new(1, IsFish: true)),
    ];

    /// <summary>The unit that a text such as "kg", "'000 t", "10⁴ t" or "万吨" names; null if it names none, or names a rate.</summary>
    public static CatchUnit? Parse(string text)
    {
        if (text.Length > FileLimits.NameLength || IsRate(text))
        {
            return null;
        }

        text = Superscripts.Lower(Folding.Narrow(text).ToString()).ToLowerInvariant();
        foreach ((Vocabulary words, CatchUnit unit) in Bases.Where(one => one.Words.HasWord(text)))
        {
            return unit with { Size = unit.Size * Multiplier(text.Replace("千吨", "").Replace("千克", "")) };
        }

        return null;
    }

    /// <summary>The unit in a name's brackets, or at its end as in "Longline_kg"; empty if it has none.</summary>
    public static string InName(string name) =>
        Vocabulary.UnitOf(name) is var bracketed && Parse(bracketed) is not null ? bracketed
        : Suffix().Match(string.Join(' ', Folding.Words(Vocabulary.WithoutUnit(name)))) is { Success: true } suffix
            ? suffix.Value.Trim()
        : "";

    /// <summary>Such as "kg/day" or "catch per trip". Tonnes per year are still a catch.</summary>
    public static bool IsRate(string text) =>
        (text.Split('/') is [{ Length: > 0 }, var per] && !IsYear(per))
        || (
            Folding.Words(text) is var words
            && words
                .Zip(words.Skip(1))
                .Skip(1)
                .Any(pair => pair.First is "per" or "por" or "par" && !IsYear(pair.Second))
        );

    private static bool IsYear(string word) => Vocabulary.Year.Is(word) || word is "y" or "a";

    private static double Multiplier(string text) =>
        Multipliers().Match(text) switch
        {
            { Success: false } => 1,
            var match when match.Groups["power"].Success => Math.Pow(10, match.Groups["power"].Value[0] - '0'),
            var match when match.Groups["zeros"].Success => Math.Pow(
                10,
                match.Groups["zeros"].Value.Count(char.IsAsciiDigit)
            ),
            var match => match.Value switch
            {
                "亿" => 1e8,
                "百万" or "million" or "millones" => 1e6,
                "万" or "萬" => 1e4,
                _ => 1e3,
            },
        };

    [GeneratedRegex(
        @"(?:10\^?|1e\+?0?)(?<power>[1-9])|(?<![0-9])1?[,.' ]?(?<zeros>0[0, ]*0)|亿|百万|万|萬|千|million|millones|thousand|\bmiles\b|\bmil\b"
    )]
    private static partial Regex Multipliers();

    [GeneratedRegex(
        "(?:(?:^| )(?:(?:1?0000?|thousands?|millions?) )?(?:[mk]?t|tons?|tonnes?|toneladas|kgs?|lbs?|pounds|numbers?|weight)|[万千]?(?:吨|公斤|千克|斤|尾))$"
    )]
    private static partial Regex Suffix();
}

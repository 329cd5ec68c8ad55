using System.Globalization;

namespace Shoal.Messages;

/// <summary>Numbers and names as messages and reports show them, the same in every locale.</summary>
internal static class Wording
{
    /// <summary>In an edit distance, the cost of one letter in place of another. Adding or dropping one costs 1.</summary>
    private const double ChangedLetter = 1.5;

    /// <summary>Three significant digits, or all of a whole part that has more, with thousands separated.</summary>
    public static string Number(double value)
    {
        double size = Math.Abs(value);
        if (!double.IsFinite(value))
        {
            return "–";
        }

        if (size != 0 && size is < 1e-3 or >= 1e12)
        {
            return value.ToString("0.00e0", CultureInfo.InvariantCulture);
        }

        int decimals = size == 0 ? 0 : Math.Max(0, 2 - (int)Math.Floor(Math.Log10(size * 1.0005)));
        return value.ToString("N" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>A setting as the user would type it.</summary>
    public static string Plain(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static string Decimals(double value, int decimals) =>
        double.IsFinite(value)
            ? (Math.Abs(value) < 0.5 * Math.Pow(10, -decimals) ? 0 : value).ToString(
                "N" + decimals.ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            )
            : "–";

    /// <summary>The nearest number of so many significant figures, which is written and read back exactly.</summary>
    public static double ToFigures(double value, int figures) =>
        double.Parse(value.ToString($"G{figures}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A catch or a biomass with its unit.</summary>
    public static string Amount(double value, string? unit) => Number(value) + AfterNumber(unit);

    /// <summary>A unit as it follows a number: " t", or " × 1000 t".</summary>
    public static string AfterNumber(string? unit) =>
        string.IsNullOrEmpty(unit) ? ""
        : char.IsDigit(unit[0]) ? $" × {unit}"
        : $" {unit}";

    public static string PValue(double p) => p < 0.0005 ? "<0.001" : Decimals(p, 3);

    /// <summary>A share as a percentage that never rounds to a certainty that it is not.</summary>
    public static string Percent(double share) =>
        share switch
        {
            > 0 and < 0.0005 => "<0.1%",
            >= 0.9995 and < 1 => ">99.9%",
            (> 0 and < 0.01) or (> 0.99 and < 1) => Decimals(100 * share, 1) + "%",
            _ => Decimals(100 * share, 0) + "%",
        };

    /// <summary>A probability estimated from draws, which cannot show that anything is certain.</summary>
    public static string Probability(double share) => Percent(Math.Clamp(share, 1e-9, 1 - 1e-9));

    /// <summary>A relative change with its sign, such as "+2.5%".</summary>
    public static string SignedPercent(double share) =>
        double.IsFinite(share) ? (100 * share).ToString("+0.0;−0.0;0.0", CultureInfo.InvariantCulture) + "%" : "–";

    /// <summary>Enough of a user's text to find it by.</summary>
    public static string Excerpt(string text) =>
        text.Length <= 40 ? text : text[..(char.IsHighSurrogate(text[38]) ? 38 : 39)] + "…";

    /// <summary>A sentence that lists the valid names, after offering any that the wrong one may be a slip for.</summary>
    public static Message Suggest(string wrong, IEnumerable<string> valid)
    {
        string[] names = [.. valid];
        Message choices = names switch
        {
            [] => Say("There is nothing to choose from here."),
            [var only] => Say($"The only choice is '{only}'."),
            _ => Say($"The choices are {List(names)}."),
        };
        return Meant(wrong, names) is not { } meant ? choices
            : names.Length == 1 ? Say($"Did you mean '{meant}'?")
            : Say($"Did you mean '{meant}'? {choices}");
    }

    /// <summary>
    /// The one name that a wrong one is a slip or a short form of. Null if none is close or several are as close, since a user
    /// who follows a bad guess gets another model with no error.
    /// </summary>
    public static string? Meant(string wrong, IReadOnlyList<string> names)
    {
        string[] slips = [.. names.Distinct().Where(name => IsSlip(wrong, name))];
        if (slips.Length > 0)
        {
            return slips.GroupBy(name => Distance(wrong, name)).MinBy(equals => equals.Key)!.ToArray() is [var nearest]
                ? nearest
                : null;
        }

        string[] words = WordsIn(wrong);
        return
            names.Distinct().Where(name => words.Length > 0 && !words.Except(WordsIn(name)).Any()).ToArray()
                is [var longer]
            ? longer
            : null;

        static string[] WordsIn(string name) =>
            name.ToUpperInvariant().Split([' ', '_', '-', '.'], StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>A slip changes one letter of a short name, or up to three in ten of a long one, and never more than half.</summary>
    private static bool IsSlip(string wrong, string name)
    {
        int length = Math.Max(wrong.Length, name.Length);
        return Distance(wrong, name) <= Math.Min(0.5 * length, Math.Max(ChangedLetter, 0.3 * length));
    }

    /// <summary>The edit distance, in which a swap of neighbours is one edit and a change of case is a small one.</summary>
    public static double Distance(string a, string b)
    {
        a = a[..Math.Min(a.Length, 100)];
        b = b[..Math.Min(b.Length, 100)];
        var cost = new double[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                double change =
                    a[i - 1] == b[j - 1] ? 0
                    : char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]) ? 0.1
                    : ChangedLetter;
                cost[i, j] = Math.Min(cost[i - 1, j - 1] + change, 1 + Math.Min(cost[i - 1, j], cost[i, j - 1]));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }

    /// <summary>The word for one of some choices.</summary>
    public static string WordFor<T>(this (string Word, T Value)[] words, T value) =>
        words.First(pair => Equals(pair.Value, value)).Word;
}

using System.Globalization;
using System.Text.RegularExpressions;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench.Forms;

/// <summary>
/// A value as a user types it: 0.2, a name with no quotes, "1000, 2000" for a list, or "A, B; C, D" for a list of lists. TOML serves for
/// the rest. What cannot be understood is kept as text, so that the model's own reader says what it expected.
/// </summary>
internal static partial class FieldText
{
    /// <summary>
    /// Null unless it is a number or a percentage. A Chinese keyboard's wide digits and stops count as the usual ones. Commas part thousands
    /// only where they could be no decimal mark.
    /// </summary>
    public static double? Number(string text)
    {
        text = Spelling.Folding.Narrow(text).ToString().Replace('。', '.').Trim();
        text =
            Thousands().IsMatch(text) ? text.Replace(",", "", StringComparison.Ordinal)
            : text is [.. var share, '%'] ? share + "e-2"
            : text;
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : null;
    }

    /// <summary>Whether it could be one number, such as 1,500 or 0,5, as well as two.</summary>
    public static bool IsAmbiguous(string text, Shape shape) =>
        TakesNumber(shape.Items ?? shape) && text.TrimStart() is not ['[' or '{', ..] && TightComma().IsMatch(text);

    /// <summary>Null for no text, which removes the key.</summary>
    public static Setting? Parse(string text, Shape shape)
    {
        text = text.ReplaceLineEndings(" ").Trim();
        bool isAny = shape == Shape.Anything;
        bool isOnlyText = shape is { Types: ["string"], Items: null, Keys: null };
        return text is "" ? null
            : isOnlyText || shape.Words.Contains(text) ? text
            : TakesNumber(shape)
            && !(shape.Items is not null && IsAmbiguous(text, shape))
            && Number(text) is double number
                ? (double.IsInteger(number) && Math.Abs(number) < 1e15 ? (long)number : (Setting)number)
            : (
                isAny
                || text[0] is '[' or '{' or '"'
                || (TakesNumber(shape) && text is "inf")
                || shape.Types.Contains("boolean")
            ) && Toml(text) is { } value
                ? value
            : shape.Items is not { } items || IsAmbiguous(text, shape) ? text
            : items.Items is not null
                ? Setting.Of(
                    text.Split([';', '；'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                        .Select(group => Parse(group, items)!)
                )
            : Parts(text) is var parts && parts.Length < 2 && shape.Types is not [] ? text
            : Setting.Of(parts.Select(part => Parse(part, items)!));
    }

    public static string Show(double number) => TomlText.Of(number);

    /// <summary>The plainest text that reads back as a value.</summary>
    public static string Show(Setting value, Shape shape)
    {
        string toml = TomlText.Of(value);
        string plain = Plainly(value);
        string? read = Parse(plain, shape) is { } again ? TomlText.Of(again) : null;
        return (read == toml || $"[{read}]" == toml || value.IsText) && !plain.Any(char.IsControl) ? plain : toml;

        static string Plainly(Setting one) =>
            one.IsText ? one.Text()
            : one.AsList is { } items
                ? string.Join(items is [{ AsList: not null }, ..] ? "; " : ", ", items.Select(Plainly))
            : TomlText.Of(one);
    }

    /// <summary>To four figures, for showing.</summary>
    public static Setting Rounded(Setting value) =>
        value.AsList is { } items ? Setting.Of(items.Select(Rounded))
        : value.AsTable is { } table ? Setting.Of(table.Select(entry => (entry.Key, (Setting?)Rounded(entry.Value))))
        : value.IsNumber && !double.IsInteger(value.Number()) && double.IsFinite(value.Number())
            ? ToFigures(value.Number(), 4)
        : value;

    public static Setting? Toml(string text) =>
        InputException.Or(() => TomlReader.ReadValue(text, [], Origin.Shoal), _ => null);

    /// <summary>A name that is made of digits stays text, since 007 is not 7.</summary>
    private static bool TakesNumber(Shape shape) =>
        shape == Shape.Anything
        || shape.Types.Contains("number")
        || (shape.Types.Contains("integer") && !shape.Types.Contains("string"));

    /// <summary>A sentence is one item, whatever commas it has.</summary>
    private static string[] Parts(string text) =>
        text is [.., '。'] or [.., > '9', '.'] ? [text]
        : SpacedNumbers().IsMatch(text) ? text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        : text.Split(
            ['\t', ',', ';', '，', '；', '、'],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );

    [GeneratedRegex(@"\d,\d|，[0０]\d")]
    private static partial Regex TightComma();

    [GeneratedRegex(@"^[1-9]\d{0,2}(,000|(,\d{3}){2,})$")]
    private static partial Regex Thousands();

    /// <summary>1 500 is left alone, since it may be one number.</summary>
    [GeneratedRegex(@"^(?![1-9]\d{0,2}( \d{3})+(\.\d+)?$)[-\d.eE]+( +[-\d.eE]+)+$")]
    private static partial Regex SpacedNumbers();
}

using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>What a spreadsheet shows where a formula has failed. A value was meant to be there, so none of these is a missing one.</summary>
internal static partial class CellErrors
{
    /// <summary>Stands for a formula that was saved without its value, as scripts save them.</summary>
    public const string NotCalculated = "#FORMULA!";

    /// <summary>#N/A is not among them, since that is how a spreadsheet says that a value is missing.</summary>
    public static bool Is(ReadOnlySpan<char> cell) => cell is ['#', _, ..] && Error().IsMatch(cell);

    /// <summary>Whether a row that starts with this cell is commented out.</summary>
    public static bool StartsComment(ReadOnlySpan<char> cell) =>
        cell is ['#', ..] && !Is(cell) && !Numerals.IsMissing(cell);

    public static Message Cause(ReadOnlySpan<char> cell) =>
        cell is NotCalculated
            ? Say("this cell has a formula that was never calculated. Open the workbook in Excel, and save it again.")
            : Say($"'{cell}' is a spreadsheet's error. Correct the formula, or write NA if the value is missing.");

    /// <summary>Excel's, in any language, and its row of # for a column that is too narrow.</summary>
    [GeneratedRegex(@"^#(?:[¡¿]?[\p{Lu}/0_]{3,12}[!?]|#{4,})$")]
    private static partial Regex Error();
}

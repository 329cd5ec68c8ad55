using System.Buffers;

namespace Shoal.Spelling;

/// <summary>Keeps users' text as text in a CSV file, where a spreadsheet would run a cell that starts like a formula.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>A cell for the text. An apostrophe goes before a formula's first character, and quotes round anything that needs them.</summary>
    public static string Cell(string text)
    {
        text = StartsLikeFormula(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>Takes off the apostrophe that <see cref="Cell"/> put on.</summary>
    public static string Unprotect(string cell) => cell.StartsWith('\'') && StartsLikeFormula(cell) ? cell[1..] : cell;

    private static bool StartsLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'') is [var first, ..] && FormulaStarts.Contains(first);
}

using System.Globalization;
using static Shoal.Messages.Phrases;

namespace Shoal.Reports.Excel;

/// <summary>What a spreadsheet's cell holds: text, or else a number with the format that shows it as the paper does.</summary>
internal readonly record struct SheetCell(
    string? Text,
    double Number = double.NaN,
    string Format = "",
    bool IsBold = false
);

/// <summary>Lays out a table for a spreadsheet, where an interval's ends and a standard error are numbers in columns of their own.</summary>
internal static class SheetCells
{
    public static SheetCell[][] Of(Table table, Language language)
    {
        Cell[][] rows = [.. table.Rows];
        (Message Heading, int Column, Func<Cell, SheetCell> Value)[] columns = [.. table.Columns.SelectMany(Split)];
        return
        [
            Array.ConvertAll(columns, column => new SheetCell(column.Heading.In(language), IsBold: true)),
            .. rows.Select(row =>
                columns
                    .Where(column => column.Column < row.Length)
                    .Select(column =>
                        column.Value(row[column.Column]) with
                        {
                            IsBold = row[0].Style is CellStyle.Heading or CellStyle.Best,
                        }
                    )
                    .ToArray()
            ),
        ];

        IEnumerable<(Message, int, Func<Cell, SheetCell>)> Split(Message heading, int column)
        {
            Cell[] cells = [.. rows.Where(row => column < row.Length).Select(row => row[column])];
            if (
                cells.Length == 0
                || cells.Any(cell => cell.Text is null || cell.Ends is null && !cell.Text.IsEmpty)
                || cells.All(cell => cell.Ends is null)
            )
            {
                yield return (heading, column, Main);
            }

            if (cells.Any(cell => cell.Ends is not null))
            {
                yield return (Say($"{heading}, lower end"), column, cell => Plain(cell.Ends?[0] ?? double.NaN));
                yield return (Say($"{heading}, upper end"), column, cell => Plain(cell.Ends?[1] ?? double.NaN));
            }

            if (cells.Any(cell => !string.IsNullOrEmpty(cell.Aside)))
            {
                yield return (heading + " ±", column, cell => Aside(cell.Aside ?? ""));
            }
        }

        SheetCell Main(Cell cell) =>
            cell.Ends is not null ? Plain(cell.Number)
            : cell.Text is null && double.IsFinite(cell.Number)
                ? new(null, cell.Number, FormatOf(cell.Number, cell.Shown.English))
            : new(cell.Text?.In(language));
    }

    private static SheetCell Plain(double number) => new(null, number, FormatOf(number, Wording.Number(number)));

    private static SheetCell Aside(string text) =>
        double.TryParse(text.Trim('±', '(', ')', ' '), CultureInfo.InvariantCulture, out double number)
            ? Plain(number)
            : new(text);

    /// <summary>The format with the decimals, the separators and any percent sign of the number that starts what a reader is shown.</summary>
    private static string FormatOf(double number, string shown)
    {
        string first = shown.Split(' ')[0].TrimStart('<', '>', '+');
        bool isShare = first.EndsWith('%');
        string digits = first.TrimEnd('%').Replace('−', '-');
        if (
            digits.Contains('e', StringComparison.Ordinal)
            || !double.TryParse(digits, CultureInfo.InvariantCulture, out double rounded)
        )
        {
            return "General";
        }

        // A percentage may be held as a share or in percent, and one that the paper rounds down must not be rounded up here.
        isShare &= Math.Abs(rounded - (100 * number)) <= Math.Abs(rounded - number);
        int decimals = digits.Split('.') is [_, var fraction] ? fraction.Length : 0;
        decimals +=
            (isShare ? 100 * number : number) - rounded >= 0.5 * Math.Pow(10, -decimals) && Math.Abs(rounded) < 100
                ? 1
                : 0;
        return $"{(digits.Contains(',', StringComparison.Ordinal) ? "#,##0" : "0")}{(decimals > 0 ? "." : "")}{new string('0', decimals)}{(isShare ? "%" : "")}";
    }
}

using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>Tells a table's rows of data from its totals and notes. A row that might be spoilt data is an error, never a note.</summary>
internal static partial class TableBody
{
    public static List<int> Rows(Grid grid, TableHeader header)
    {
        List<int> rows = [],
            others = [];
        bool serials = header.TimeColumn >= 0 && Vocabulary.Date.Is(header.Names[header.TimeColumn]);
        int part = Array.FindIndex(header.Names, name => Vocabulary.Month.Is(name) || Vocabulary.Quarter.Is(name));
        for (int row = header.FirstRow; row < grid.RowCount; row++)
        {
            bool isData = header.TimeColumn < 0 ? HasValuesUnderYears(grid, header, row) : HasPeriod(row);
            (isData && grid[row, 0] is not ['#', ..] ? rows : others).Add(row);
        }

        if (rows.Count == 0)
        {
            throw grid.Fault(header.Row, "there are no rows of data below this header.");
        }

        others.ForEach(row => CheckSkipped(grid, header, rows, row));
        CheckWidths(grid, header, rows);
        int above = header.FirstRow - 1;

        if (above > 0)
        {
            grid.Remarks.Add($"{Wording.Count(above, "line")} of titles or units skipped");
        }

        if (others.Count > 0)
        {
            grid.Remarks.Add($"{Wording.List(others.Select(grid.LineOf), most: 4)} skipped as notes or totals");
        }

        return rows;

        // Beside months or quarters, the year is often written only once.
        bool HasPeriod(int row) =>
            grid[row, header.TimeColumn].IsEmpty
                ? rows.Count > 0 && (PeriodText.Quarter(grid[row, part]) ?? PeriodText.Month(grid[row, part])) is not null
                : PeriodText.IsPeriod(grid[row, header.TimeColumn], serials)
                    && (part < 0 || Numerals.StartsLikeNumber(grid[row, part]) || !Vocabulary.Total.Is(grid[row, part].ToString()));
    }

    private static bool HasValuesUnderYears(Grid grid, TableHeader header, int row)
    {
        int first = Array.FindIndex(header.Names, name => TableHeader.IsRecent(name)),
            filled = 0,
            values = 0;
        for (int column = first; column < grid.Width(row); column++)
        {
            filled += grid[row, column].IsEmpty ? 0 : 1;
            values += !grid[row, column].IsEmpty && (Numerals.IsMissing(grid[row, column]) || Numerals.IsNumber(grid[row, column])) ? 1 : 0;
        }

        // A note such as "Source: FAO, 2020" is short.
        return values > 0 && 2 * values >= filled && (grid.IsPositional || grid.Width(row) > (header.Names.Length + first) / 2);
    }

    private static void CheckSkipped(Grid grid, TableHeader header, List<int> rows, int row)
    {
        string[] cells = grid.Cells(row);
        string time = header.TimeColumn < 0 ? "" : grid[row, header.TimeColumn].ToString();
        if (
            cells[0].StartsWith('#')
            || cells.SequenceEqual(grid.Cells(header.Row))
            || cells.Any(cell => cell.Length < 40 && Vocabulary.Total.IsIn(cell))
        )
        {
            return;
        }

        if (header.TimeColumn < 0)
        {
            if (cells.Count(cell => Numerals.StartsLikeNumber(cell)) >= 2)
            {
                throw grid.Fault(row, "this row has too few values, or too many that are not numbers.");
            }

            return;
        }

        string[] values = [.. cells.Where((_, column) => column != header.TimeColumn)];
        if (!values.Any(cell => Numerals.IsNumber(cell)))
        {
            // Text between the rows is a note, unless it heads a second table.
            if (row < rows[^1] && cells.Count(cell => cell.Length > 0) >= 2 && (grid.Delimiter != ' ' || cells.Any(Vocabulary.Year.Is)))
            {
                throw grid.Fault(row, $"'{Wording.Excerpt(time)}' is not a year. If a second table starts here, give it its own file or sheet.");
            }

            return;
        }

        if (Numerals.IsMissing(time))
        {
            if (row < rows[^1] || !IsSumOfAbove(grid, header, rows, row))
            {
                throw grid.Fault(row, "this row has values but no year.");
            }

            return;
        }

        // Below the table, "2015*" or "est. 2015" is a spoilt year, while "Source: FAO" and "1 provisional" are notes.
        bool allValues = values.All(cell => Numerals.IsMissing(cell) || Numerals.IsNumber(cell));
        bool looksLikeYear = Numerals.StartsLikeNumber(time)
            ? allValues || grid.Delimiter != ' '
            : allValues && time.Length < 12 && FourDigits().IsMatch(time);
        if (row < rows[^1] || (looksLikeYear && !IsSumOfAbove(grid, header, rows, row)))
        {
            throw grid.Fault(
                row,
                $"'{Wording.Excerpt(time)}' is not a year or a date with a four-digit year. Correct it, or start the line with # to leave it out."
            );
        }
    }

    /// <summary>Whether a row is one of totals: some cell of it is the sum of the several values in its column.</summary>
    private static bool IsSumOfAbove(Grid grid, TableHeader header, List<int> rows, int row) =>
        Enumerable
            .Range(0, grid.Width(row))
            .Where(column => column != header.TimeColumn)
            .Any(column =>
                ".,".Any(mark =>
                {
                    double[] above = [.. rows.Select(other => Numerals.Parse(grid[other, column], mark) ?? 0).Where(value => value > 0)];
                    return above.Length > 1
                        && Numerals.Parse(grid[row, column], mark) is double total
                        && Math.Abs(above.Sum() - total) < 1e-3 * total;
                })
            );

    private static void CheckWidths(Grid grid, TableHeader header, List<int> rows)
    {
        if (grid.IsPositional)
        {
            return;
        }

        int width = header.Names.Length,
            named = Array.FindLastIndex(header.Names, name => name.Length > 0) + 1;
        List<int> shortRows = rows.FindAll(row => grid.Width(row) < named);
        int tooLong = rows.FindIndex(row => grid.UsedWidth(row) > width);
        if (tooLong >= 0)
        {
            throw grid.Fault(
                rows[tooLong],
                $"there are {grid.UsedWidth(rows[tooLong])} values, but the header has {Wording.Count(width, "name")}."
                    + (
                        grid.Delimiter == ','
                            ? " A number with a comma in it needs quotes."
                            : " If the columns are split wrongly, set data.delimiter."
                    )
            );
        }

        // Some programs leave off every row's last empty cells. A single short row is more likely to have lost a value.
        if (shortRows.Count == 1 || (shortRows.Count > 0 && grid.Delimiter == ' '))
        {
            throw grid.Fault(
                shortRows[0],
                $"there are {Wording.Count(grid.Width(shortRows[0]), "value")}, but the header has {named} names. Write NA where a value is missing."
            );
        }

        if (shortRows.Count > 0)
        {
            grid.Remarks.Add($"{Wording.Count(shortRows.Count, "short row")} taken to end in blanks");
        }
    }

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FourDigits();
}

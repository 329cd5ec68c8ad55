namespace Shoal.Files.Tables;

/// <summary>Tells a table's rows of data from its totals and notes. A row that might be spoilt data is an error, never a note.</summary>
internal static class TableBody
{
    /// <param name="grid">The cells.</param>
    /// <param name="header">Where the table starts.</param>
    /// <param name="dated">Any further columns of years or dates, which may run on past the main one.</param>
    public static List<int> Rows(Grid grid, TableHeader header, int[] dated)
    {
        List<int> rows = [];
        List<int> others = [];
        int time = header.TimeColumn;
        int part = Array.FindIndex(header.Names, name => Vocabulary.Month.Is(name) || Vocabulary.Quarter.Is(name));
        bool serials = time >= 0 && Vocabulary.Date.Is(header.Names[time]);
        var yearsStandOnce = new Lazy<bool>(() => YearsStandOnce(grid, header));
        for (int row = header.FirstRow; row < grid.RowCount; row++)
        {
            bool isData = time < 0 ? HasValuesUnderYears(grid, header, row) : HasPeriod(row) || HasOtherTime(row);
            (isData && !CellErrors.StartsComment(grid[row, 0]) ? rows : others).Add(row);
        }

        if (rows.Count == 0)
        {
            throw grid.Fault(header.Row, Say("there are no rows of data below this header."));
        }

        List<int> titles =
        [
            .. Enumerable.Range(0, header.FirstRow).Where(row => row != header.Row && row != header.PartsRow),
        ];
        var skipped = new SkippedRows(grid, header, rows);
        List<int> doubtful = [.. titles.Where(skipped.TitleMayBeData), .. others.Where(skipped.MayBeData)];
        if (!grid.IsPositional)
        {
            CheckWidths(
                grid,
                [.. rows],
                header.Names.Length,
                Array.FindLastIndex(header.Names, name => name.Length > 0) + 1
            );
        }

        grid.Remarks.AddIf(titles.Count > 0, Say($"{grid.LinesOf(titles)} taken as titles, headings or units"));
        grid.Remarks.AddIf(others.Count > 0, Say($"{grid.LinesOf(others)} skipped as notes or totals"));

        if (doubtful.Count > 0)
        {
            grid.Warn(
                Say(
                    $"the numbers on {grid.LinesOf(doubtful)} are not used. If they are data, put them under the header with their year."
                )
            );
        }

        return rows;

        // Beside months, quarters or labels, the year is often written only once.
        bool HasPeriod(int row)
        {
            ReadOnlySpan<char> cell = grid.Shown(row, time);
            return cell.IsEmpty
                ? rows.Count > 0
                    && (
                        (PeriodText.Quarter(grid[row, part]) ?? PeriodText.Month(grid[row, part])) is not null
                        || (IsLabelled(grid, row) && yearsStandOnce.Value)
                    )
                : PeriodText.IsPeriod(cell, serials)
                    && (
                        part < 0
                        || Numerals.StartsLikeNumber(grid[row, part])
                        || !Vocabulary.Total.Is(grid[row, part].ToString())
                    )
                    && !(PeriodText.IsMarkedYear(cell) && IsFootnote(row));
        }

        // As in "2020*, preliminary".
        bool IsFootnote(int row) =>
            grid.Cells(row).Where((cell, column) => column != time && cell.Length > 0).ToArray() is [_, ..] others
            && !others.Any(cell => Numerals.StartsLikeNumber(cell) || Numerals.IsMissing(cell));

        bool HasOtherTime(int row) =>
            Numerals.IsMissing(grid[row, time]) && dated.Any(column => TableHeader.IsRecent(grid[row, column]));
    }

    /// <summary>Whether a row has a number and a label that is not a total's.</summary>
    private static bool IsLabelled(Grid grid, int row) =>
        grid.CountValues(row) > 0
        && grid.Cells(row).Where(cell => !Numerals.IsMissing(cell) && !Numerals.StartsLikeNumber(cell)).ToArray()
            is [_, ..] labels
        && !labels.Any(label => label.Length > FileLimits.NameLength || Vocabulary.Total.IsIn(label));

    /// <summary>Whether many labelled rows leave their year blank, as when merged cells are saved as text. One such row has lost its year.</summary>
    private static bool YearsStandOnce(Grid grid, TableHeader header)
    {
        int[] labelled = [.. grid.RowsFrom(header.FirstRow, most: 1000).Where(row => IsLabelled(grid, row))];
        int blank = labelled.Count(row => grid[row, header.TimeColumn].IsEmpty);
        return blank >= 2 && 3 * blank >= labelled.Length;
    }

    private static bool HasValuesUnderYears(Grid grid, TableHeader header, int row)
    {
        int first = Array.FindIndex(header.Names, name => TableHeader.IsRecent(name));
        int filled = 0;
        int values = 0;
        for (int column = first; column < grid.Width(row); column++)
        {
            if (
                column < header.Names.Length
                && header.Names[column].Length > 0
                && !char.IsDigit(header.Names[column][0])
                && !TableHeader.IsRecent(header.Names[column])
            )
            {
                continue;
            }

            filled += grid[row, column].IsEmpty ? 0 : 1;
            values +=
                !grid[row, column].IsEmpty
                && (
                    Numerals.IsMissing(grid[row, column])
                    || Numerals.IsValue(grid[row, column])
                    || CellErrors.Is(grid[row, column])
                )
                    ? 1
                    : 0;
        }

        // A note such as "Source: FAO, 2020" is short.
        return values > 0
            && 2 * values >= filled
            && (grid.IsPositional || grid.Width(row) > (header.Names.Length + first) / 2);
    }

    /// <summary>Refuses rows of a text file whose values may be under the wrong names.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="rows">The rows of data.</param>
    /// <param name="width">The most values that a row may have.</param>
    /// <param name="named">The place of the last column that has a name, from 1.</param>
    public static void CheckWidths(Grid grid, int[] rows, int width, int named)
    {
        List<int> shortRows = [.. rows.Where(row => grid.Width(row) < named)];
        int tooLong = Array.FindIndex(rows, row => grid.UsedWidth(row) > width);
        if (tooLong >= 0)
        {
            throw grid.Fault(
                rows[tooLong],
                Say(
                    $"there are {grid.UsedWidth(rows[tooLong])} values, but the header has {Phrases.Count(width, "name")}."
                )
                    + (
                        grid.Delimiter == ','
                            ? Say(" A number with a comma in it needs quotes.")
                            : Say(" If the columns are split wrongly, set data.delimiter.")
                    )
            );
        }

        // Some programs leave off every row's last empty cells. A single short row is more likely to have lost a value.
        if (shortRows.Count == 1 || (shortRows.Count > 0 && grid.Delimiter == ' '))
        {
            throw grid.Fault(
                shortRows[0],
                Say(
                    $"there are {Phrases.Count(grid.Width(shortRows[0]), "value")}, but the header has {named} names. Write NA where a value is missing."
                )
            );
        }

        grid.Remarks.AddIf(
            shortRows.Count > 0,
            Say($"{Phrases.Count(shortRows.Count, "short row")} taken to end in blanks")
        );
    }
}

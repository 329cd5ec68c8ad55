namespace Shoal.Files.Tables;

/// <summary>Where a table starts within a grid, and what its columns are called.</summary>
/// <param name="Row">The header's row.</param>
/// <param name="FirstRow">The first row of data.</param>
/// <param name="Names">Empty for a column with no name.</param>
/// <param name="TimeColumn">The column of years or dates; -1 if the years run across the header.</param>
internal sealed record TableHeader(int Row, int FirstRow, string[] Names, int TimeColumn)
{
    /// <summary>How far down titles and notes may run before the header.</summary>
    private const int Reach = 200;

    public static TableHeader? Find(Grid grid, TableOptions options)
    {
        if (options.IsPlain)
        {
            return grid.RowCount == 0 ? null : new TableHeader(0, 1, [.. grid.Cells(0).Select(cell => Folding.Name(cell))], 0);
        }

        if (options.YearColumn is { } named)
        {
            string key = Folding.Key(named.Text());
            return Above(grid, name => Folding.Key(name) == key)
                ?? (grid.Sheet is null ? throw named.Fault($"{grid.Place} has no column '{named.Text()}' with years below it.") : null);
        }

        return Above(grid, Vocabulary.Year.Is)
            ?? Across(grid)
            ?? Above(grid, Vocabulary.Year.IsIn, strict: true)
            ?? Above(grid, Vocabulary.Date.Is, strict: true)
            ?? AboveAnyYears(grid);
    }

    /// <summary>Whether a cell is a period in a year that a fishery could have.</summary>
    public static bool IsRecent(ReadOnlySpan<char> cell, bool serials = false) =>
        PeriodText.InAnyStyle(cell, serials) is { Year: >= 1700 and <= 2200 };

    /// <summary>A row with a cell of the right name that has periods below it.</summary>
    private static TableHeader? Above(Grid grid, Func<string, bool> isTime, bool strict = false)
    {
        for (int row = 0; row < Math.Min(Reach, grid.RowCount - 1); row++)
        {
            string[] cells = grid.Cells(row);
            int[] columns = [.. Enumerable.Range(0, cells.Length).Where(column => cells[column].Length is > 0 and < 100 && isTime(cells[column]))];
            if (columns.Length == 0 || grid.UsedWidth(row) < 2 || (strict && cells.Any(cell => Numerals.IsNumber(cell))))
            {
                continue;
            }

            // R leaves out the name of its column of row names, so that every row is one cell longer than the header.
            int shift = HasRowNames(grid, row) ? 1 : 0,
                next = Enumerable.Range(row + 1, Math.Min(3, grid.RowCount - row - 1)).FirstOrDefault(below => HasTime(below, columns[0]));

            // A title may have the word too, but then the true header comes between it and the data. So may a row of units.
            if (
                next == 0
                || Enumerable
                    .Range(row + 1, next - row - 1)
                    .Any(between => grid.Width(between) != cells.Length && grid.Cells(between).Any(cell => cell.Length < 100 && isTime(cell)))
            )
            {
                continue;
            }

            if (
                !strict
                && columns.Length > 1
                && columns.Skip(1).Any(column => HasTime(next, column) && !SameColumn(grid, next, columns[0] + shift, column + shift))
            )
            {
                throw grid.Fault(
                    row,
                    "there are several columns of years, as when tables stand side by side. Give each table its own file or sheet."
                );
            }

            return Build(grid, row, next, columns[0] + shift, shift);

            bool HasTime(int below, int column) =>
                strict ? IsRecent(grid[below, column + shift], serials: true) : PeriodText.IsPeriod(grid[below, column + shift]);
        }

        return null;
    }

    private static bool SameColumn(Grid grid, int first, int a, int b) =>
        Enumerable.Range(first, grid.RowCount - first).All(row => grid[row, a].SequenceEqual(grid[row, b]));

    private static bool HasRowNames(Grid grid, int header)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(header + 1, Math.Min(20, grid.RowCount - header - 1))
                .Where(row => grid.Cells(row).Count(cell => Numerals.IsNumber(cell)) >= 2),
        ];
        int time = Math.Max(
            0,
            Array.FindIndex(grid.Cells(header), cell => cell.Length < 100 && (Vocabulary.Year.IsIn(cell) || Vocabulary.Date.Is(cell)))
        );
        return grid.Sheet is null
            && rows.Length > 0
            && rows.All(row => grid.Width(row) == grid.Width(header) + 1 && IsRecent(grid[row, time + 1]))
            && (rows.Any(row => !IsRecent(grid[row, time])) || rows.All(row => grid[row, time].SequenceEqual(grid[row, time + 1])));
    }

    /// <summary>A row of labels and then distinct years, close together.</summary>
    private static TableHeader? Across(Grid grid)
    {
        for (int row = 0; row < Math.Min(Reach, grid.RowCount - 1); row++)
        {
            string[] cells = grid.Cells(row),
                periods = [.. cells.Where(cell => IsRecent(cell))];
            int[] years =
            [
                .. periods.Select(cell => (PeriodText.Parse(cell, new(Seasons: true)) ?? PeriodText.Parse(cell, new(DayFirst: false)))!.Value.Year),
            ];
            int first = Array.FindIndex(cells, cell => IsRecent(cell));
            if (
                periods.Length >= (first > 0 ? 2 : 3)
                && years.Max() - years.Min() < 5 * years.Length
                && 2 * periods.Length > cells.Count(cell => cell.Length > 0) - first
                && cells.All(cell => IsRecent(cell) || !Numerals.IsNumber(cell))
                && !(first == 0 && IsRecent(grid[row + 1, 0]))
                && Enumerable
                    .Range(first, cells.Length - first)
                    .Any(column =>
                        Numerals.IsNumber(grid[row + 1, column]) || (!grid[row + 1, column].IsEmpty && Numerals.IsMissing(grid[row + 1, column]))
                    )
            )
            {
                bool rowNames = first == 0 && grid.Width(row + 1) == cells.Length + 1;
                return new TableHeader(row, row + 1, [.. rowNames ? [""] : Array.Empty<string>(), .. cells.Select(cell => Folding.Name(cell))], -1);
            }
        }

        return null;
    }

    /// <summary>A column with an unknown name, or none, in which year follows year.</summary>
    private static TableHeader? AboveAnyYears(Grid grid)
    {
        for (int row = 0; row < Math.Min(Reach, grid.RowCount - 1); row++)
        {
            int first = row,
                column = Enumerable
                    .Range(0, Math.Min(4, grid.Width(row)))
                    .FirstOrDefault(
                        column =>
                            Enumerable
                                .Range(first, Math.Min(3, grid.RowCount - first))
                                .All(below => IsRecent(grid[below, column]) && grid.Width(below) > 1),
                        -1
                    );
            if (column < 0)
            {
                continue;
            }

            if (row == 0 || grid.Cells(row - 1).Any(cell => Numerals.IsNumber(cell)) || grid.Width(row - 1) < grid.UsedWidth(row) - 1)
            {
                return grid.Sheet is not null && grid.RowCount < 4
                    ? null
                    : throw grid.Fault(row, "the years start here, but there is no header above them. Add a line of names, such as Year,Catch.");
            }

            TableHeader header = Build(
                grid,
                row - 1,
                row,
                column,
                shift: grid.Sheet is null && column == 0 && grid.Width(row) == grid.Width(row - 1) + 1 ? 1 : 0
            );
            grid.Remarks.Add($"years from column {(header.Names[column].Length > 0 ? $"'{header.Names[column]}'" : Wording.Plain(column + 1))}");
            return header;
        }

        return null;
    }

    private static TableHeader Build(Grid grid, int row, int firstRow, int time, int shift)
    {
        string[] names = [.. Enumerable.Repeat("", shift), .. grid.Cells(row).Select(cell => Folding.Name(cell))];
        names =
        [
            .. names,
            .. Enumerable.Repeat("", Math.Max(0, (grid.IsPositional ? Math.Max(time + 1, grid.Width(firstRow - 1)) : time + 1) - names.Length)),
        ];

        // Rows between the header and the first period are units or more header, unless they hold numbers: then they are spoilt data.
        while (firstRow - 1 > row && grid.Cells(firstRow - 1).Any(cell => Numerals.IsNumber(cell)))
        {
            firstRow--;
        }

        if (
            shift == 0
            && firstRow > row + 1
            && Enumerable.Range(0, names.Length).Any(column => column != time && names[column].Length == 0 && !grid[row + 1, column].IsEmpty)
        )
        {
            names = Join(row, row + 1);
        }
        else if (
            shift == 0
            && row > 0
            && grid.UsedWidth(row - 1) > 1
            && names.Where(name => name.Length > 0).CountBy(name => name).Any(name => name.Value > 1)
        )
        {
            names = Join(row - 1, row);
        }

        return new TableHeader(row, firstRow, names, time);

        // A merged cell of the upper row has its text in its first column only.
        string[] Join(int upper, int lower)
        {
            string group = "";
            return
            [
                .. names.Select(
                    (name, column) =>
                    {
                        group =
                            column == time ? ""
                            : grid[upper, column].IsEmpty ? group
                            : Folding.Name(grid[upper, column]);
                        return column == time ? name
                            : grid[lower, column].IsEmpty ? Folding.Name(grid[upper, column])
                            : $"{group} {Folding.Name(grid[lower, column])}".Trim();
                    }
                ),
            ];
        }
    }
}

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

    /// <summary>From the row below the names, where that gives each column's unit.</summary>
    public string[] Units { get; init; } = [];

    /// <summary>From the row above the names, such as "Catch" over three fleets.</summary>
    public string[] Groups { get; init; } = [];

    /// <summary>Where years run across, the row below them that gives a quarter, a month or a quantity for each column; -1 if there is none.</summary>
    public int PartsRow { get; init; } = -1;

    /// <summary>"'Trawl'", or "3" for a column with no name.</summary>
    public string NameOrNumber(int column) =>
        Names.ElementAtOrDefault(column) is { Length: > 0 } name ? $"'{name}'" : Wording.Plain(column + 1);

    public string UnitOf(int column) => Units.ElementAtOrDefault(column) ?? "";

    public string GroupOf(int column) => Groups.ElementAtOrDefault(column) ?? "";

    public static TableHeader? Find(Grid grid, TableOptions options)
    {
        if (options.IsPlain)
        {
            return grid.RowCount == 0 ? null : new TableHeader(0, 1, grid.NamesIn(0), 0);
        }

        if (options.YearColumn is { } named)
        {
            string key = Folding.Key(named.Text());
            return Above(grid, name => Folding.Key(name) == key)
                ?? (
                    grid.Sheet is null
                        ? throw named.Fault(Say($"{grid.Place} has no column '{named.Text()}' with years below it."))
                        : null
                );
        }

        return Above(grid, Vocabulary.Year.Is)
            ?? Across(grid)
            ?? Above(grid, Vocabulary.Year.IsIn, strict: true)
            ?? Above(grid, Vocabulary.Date.Is, strict: true)
            ?? AboveAnyYears(grid);
    }

    /// <summary>The header of a table whose years run across, if no column above it is named as one of years or dates.</summary>
    public static TableHeader? FindAcross(Grid grid) =>
        Above(grid, Vocabulary.Year.Is) is null
        && Across(grid) is { } header
        && RecordTable.HeaderOf(grid) is var words
        && (words < 0 || words >= header.Row)
            ? header
            : null;

    /// <summary>Whether a cell is a period in a year that a fishery could have.</summary>
    public static bool IsRecent(ReadOnlySpan<char> cell, bool serials = false) =>
        PeriodText.InAnyStyle(cell, serials) is { Year: >= 1700 and <= 2200 };

    /// <summary>A row with a cell of the right name that has periods below it.</summary>
    private static TableHeader? Above(Grid grid, Func<string, bool> isTime, bool strict = false)
    {
        for (int row = 0; row < Math.Min(Reach, grid.RowCount - 1); row++)
        {
            string[] cells = grid.Cells(row);
            int[] columns =
            [
                .. Enumerable
                    .Range(0, cells.Length)
                    .Where(column => cells[column].Length is > 0 and < 100 && isTime(cells[column])),
            ];
            if (
                columns.Length == 0
                || grid.UsedWidth(row) < 2
                || (strict && cells.Any(cell => Numerals.IsNumber(cell)))
            )
            {
                continue;
            }

            // R leaves out the name of its column of row names, so that every row is one cell longer than the header.
            int shift = HasRowNames(grid, row) ? 1 : 0;
            int next = grid.RowsFrom(row + 1, most: 3).FirstOrDefault(below => HasTime(below, columns[0]));

            // A title may have the word too, but then the true header comes between it and the data. So may a row of units.
            if (
                next == 0
                || Enumerable
                    .Range(row + 1, next - row - 1)
                    .Any(between =>
                        grid.Width(between) != cells.Length
                        && grid.Cells(between).Any(cell => cell.Length < 100 && isTime(cell))
                    )
            )
            {
                continue;
            }

            return HeaderRows.Read(grid, row, next, columns[0] + shift, shift);

            bool HasTime(int below, int column) =>
                strict
                    ? IsRecent(grid[below, column + shift], serials: true)
                    : PeriodText.IsPeriod(grid[below, column + shift]);
        }

        return null;
    }

    private static bool HasRowNames(Grid grid, int header)
    {
        int[] rows = [.. grid.RowsFrom(header + 1, most: 20).Where(row => grid.CountValues(row) >= 2)];
        int time = Math.Max(
            0,
            Array.FindIndex(grid.Cells(header), cell =>
                cell.Length < 100 && (Vocabulary.Year.IsIn(cell) || Vocabulary.Date.Is(cell))
            )
        );
        return grid.Sheet is null
            && rows.Length > 0
            && rows.All(row => grid.Width(row) == grid.Width(header) + 1 && IsRecent(grid[row, time + 1]))
            && (
                rows.Any(row => !IsRecent(grid[row, time]))
                || rows.All(row => grid[row, time].SequenceEqual(grid[row, time + 1]))
            );
    }

    /// <summary>A row of labels and then years that are close together, with values below them.</summary>
    private static TableHeader? Across(Grid grid)
    {
        for (int row = 0; row < Math.Min(Reach, grid.RowCount - 1); row++)
        {
            string[] cells = grid.Cells(row);
            int[] columns = [.. Enumerable.Range(0, cells.Length).Where(column => IsRecent(cells[column]))];
            if (columns.Length < (columns is [> 0, ..] ? 2 : 3) || (columns[0] == 0 && IsRecent(grid[row + 1, 0])))
            {
                continue;
            }

            int first = columns[0];
            int below = HasParts(grid, row, first) ? row + 2 : row + 1;
            int[] years =
            [
                .. columns.Select(column => PeriodText.InAnyStyle(cells[column], serials: false)!.Value.Year),
            ];

            // Columns of flags, such as FAO puts after each year, hold no numbers and do not count.
            int others = Enumerable
                .Range(first, cells.Length - first)
                .Count(column =>
                    cells[column].Length > 0 && !IsRecent(cells[column]) && Numerals.IsValue(grid[below, column])
                );
            if (
                years.Max() - years.Min() < 5 * years.Length
                && columns.Length > others
                && cells.All(cell => IsRecent(cell) || !Numerals.IsNumber(cell))
                && HasValues(grid, below, first)
            )
            {
                bool rowNames = first == 0 && grid.Width(row + 1) == cells.Length + 1;
                string[] names = [.. rowNames ? [""] : Array.Empty<string>(), .. grid.NamesIn(row)];
                return below == row + 1
                    ? new TableHeader(row, below, names, -1)
                    : new TableHeader(row, below, HeaderRows.OverParts(grid, row, first), -1) { PartsRow = row + 1 };
            }
        }

        return null;
    }

    private static bool HasValues(Grid grid, int row, int first) =>
        grid.Cells(row)
            .Skip(first)
            .Any(cell =>
                Numerals.IsValue(cell) || CellErrors.Is(cell) || (cell.Length > 0 && Numerals.IsMissing(cell))
            );

    /// <summary>Whether the row below the years is more header: words under them, or the numbers of months or quarters under years that span several columns.</summary>
    private static bool HasParts(Grid grid, int row, int first)
    {
        if (row + 2 >= grid.RowCount || grid[row + 1, first].IsEmpty)
        {
            return false;
        }

        bool spans = grid[row, first + 1].IsEmpty || grid[row, first + 1].SequenceEqual(grid[row, first]);
        return !HasValues(grid, row + 1, first)
            || (
                spans
                && grid.Cells(row + 1)[first..]
                    .Where(cell => cell.Length > 0)
                    .All(cell => PeriodText.Month(cell) > 0 || Vocabulary.Total.Is(cell))
            );
    }

    /// <summary>A column with an unknown name, or none, in which year follows year.</summary>
    private static TableHeader? AboveAnyYears(Grid grid)
    {
        for (int row = 0; row < Math.Min(Reach, grid.RowCount - 1); row++)
        {
            int first = row;
            int column = Enumerable
                .Range(0, Math.Min(4, grid.Width(row)))
                .FirstOrDefault(
                    column =>
                        grid.RowsFrom(first, most: 3)
                            .All(below => IsRecent(grid[below, column]) && grid.Width(below) > 1),
                    -1
                );
            if (column < 0)
            {
                continue;
            }

            if (
                row == 0
                || grid.Cells(row - 1).Any(cell => Numerals.IsNumber(cell))
                || grid.Width(row - 1) < grid.UsedWidth(row) - 1
            )
            {
                return grid.Sheet is not null && grid.RowCount < 4
                    ? null
                    : throw grid.Fault(
                        row,
                        Say(
                            "the years start here, but there is no header above them. Add a line of names, such as Year,Catch."
                        )
                    );
            }

            TableHeader header = HeaderRows.Read(
                grid,
                row - 1,
                row,
                column,
                shift: grid.Sheet is null && column == 0 && grid.Width(row) == grid.Width(row - 1) + 1 ? 1 : 0
            );
            grid.Remarks.Add(Say($"years from column {header.NameOrNumber(column)}"));
            return header;
        }

        return null;
    }
}

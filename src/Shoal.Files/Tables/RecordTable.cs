namespace Shoal.Files.Tables;

/// <summary>A table that is a header and then a row for each record, in any order. Nothing in it is yet read as a number.</summary>
internal sealed class RecordTable
{
    /// <summary>1 if each row starts with a label that has no header, as R's write.table makes.</summary>
    private readonly int _offset;

    private RecordTable(Grid grid, TableHeader header, bool keepsTotals)
    {
        Grid = grid;
        HeaderRow = header.Row;
        Names = header.Names[..(Array.FindLastIndex(header.Names, name => name.Length > 0) + 1)];
        int width = Math.Max(grid.Width(HeaderRow), Names.Length);
        int[] records = [.. grid.RowsFrom(header.FirstRow).Where(IsRecord)];
        Rows = keepsTotals ? records : WithoutTotals(records);
        _offset =
            !grid.IsPositional
            && Rows.All(row => grid.Width(row) == width + 1)
            && Rows.Any(row => grid.UsedWidth(row) > width)
                ? 1
                : 0;
        if (!grid.IsPositional)
        {
            TableBody.CheckWidths(grid, Rows, width + _offset, Names.Length);
        }

        grid.CheckNames(HeaderRow, Names);
        int[] passed = [.. grid.RowsFrom(0).Where(row => row != HeaderRow && Array.BinarySearch(Rows, row) < 0)];
        grid.Remarks.AddIf(passed.Length > 0, Say($"{grid.LinesOf(passed)} passed over as titles, notes or totals"));

        bool IsRecord(int row) =>
            (grid.UsedWidth(row) > 1 || Names.Length == 1)
            && !(
                CellErrors.StartsComment(grid[row, 0]) && (Names.Length == 1 || grid[row, 0] is "#" or ['#', ' ', ..])
            );
    }

    public Grid Grid { get; }

    public int HeaderRow { get; }

    public string[] Names { get; }

    /// <summary>The grid's rows that hold records.</summary>
    public int[] Rows { get; }

    /// <summary>The table of a text file, or that of a workbook's named or only sheet.</summary>
    public static RecordTable Read(Setting file, TableOptions options, InputFiles inputs) =>
        Only(All(file, options, inputs), file);

    /// <summary>The table of each sheet that has one.</summary>
    public static RecordTable[] All(Setting file, TableOptions options, InputFiles inputs) =>
        [
            .. TableReader
                .Grids(file, options, inputs)
                .Select(grid => Find(WideRecords.Unfold(grid, options) ?? grid, options))
                .OfType<RecordTable>(),
        ];

    public static RecordTable Only(RecordTable[] tables, Setting file) =>
        TableReader.Only(
            tables,
            table => table.Grid,
            file.FilePath(),
            Say("It needs a row of column names, and then a row for each record.")
        );

    /// <summary>Null if there is no header with rows below it. A header of numbers is found by a word that marks it.</summary>
    public static RecordTable? Find(Grid grid, TableOptions options, Func<string, bool>? marksHeader = null)
    {
        int marked = marksHeader is null
            ? -1
            : grid.RowsFrom(0, most: 50)
                .FirstOrDefault(row => grid.UsedWidth(row) > 1 && grid.Cells(row).Any(marksHeader), -1);
        int row =
            options.IsPlain ? 0
            : marked >= 0 ? marked
            : HeaderOf(grid);
        if (row < 0 || row >= grid.RowCount - 1)
        {
            return null;
        }

        // The year's name may stand in the upper of two rows, whose merged cells leave it too empty to look like a header.
        int above = options.IsPlain || row == 0 ? -1 : Array.FindIndex(grid.Cells(row - 1), NamesKey);
        row -= above >= 0 && grid[row, above].IsEmpty ? 1 : 0;
        int key = Math.Max(0, Array.FindIndex(grid.Cells(row), NamesKey));
        int first = options.IsPlain ? row + 1 : grid.RowsFrom(row + 1, most: 3).FirstOrDefault(HasData, row + 1);
        return new(
            grid,
            first > row + 1
                ? HeaderRows.Read(grid, row, first, key, shift: 0)
                : new(row, first, grid.NamesIn(row), key),
            options.KeepsTotals
        );

        bool NamesKey(string cell) =>
            cell.Length < 100 && (marksHeader?.Invoke(cell) ?? (Vocabulary.Year.Is(cell) || Vocabulary.Date.Is(cell)));

        bool HasData(int below) => grid.Cells(below).Any(cell => Numerals.IsValue(cell) || PeriodText.IsPeriod(cell));
    }

    /// <summary>The first row of words that is about as full as the rows of data; -1 if there is none.</summary>
    public static int HeaderOf(Grid grid)
    {
        int[] filled = [.. grid.RowsFrom(0, most: 200).Select(row => grid.Cells(row).Count(cell => cell.Length > 0))];
        int usual = filled.Order().ElementAtOrDefault(filled.Length / 2);
        int first = Enumerable.Range(0, filled.Length).FirstOrDefault(IsFull, -1);
        if (first >= 0 && IsWords(first))
        {
            return first;
        }

        // Neither row of a header of two need be full.
        return first >= 2 && IsWords(first - 1) && IsWords(first - 2) && filled[first - 1] + filled[first - 2] >= usual
            ? first - 1
            : -1;

        bool IsFull(int row) =>
            filled[row] > 0.6 * usual && (!CellErrors.StartsComment(grid[row, 0]) || grid[row, 0].Length == 1);

        bool IsWords(int row) =>
            2 * grid.Cells(row).Count(cell => PeriodText.IsPeriod(cell) || Numerals.IsNumber(cell)) < filled[row];
    }

    /// <summary>The place in the grid of a column of <see cref="Names"/>.</summary>
    public int PlaceOf(int column) => column + _offset;

    /// <summary>The cell in a column of <see cref="Names"/>.</summary>
    public ReadOnlySpan<char> this[int row, int column] => Grid[row, PlaceOf(column)];

    /// <summary>The decimal marks of some columns of <see cref="Names"/>.</summary>
    public DecimalMarks MarksOf(int[] rows, IEnumerable<int> columns, TableOptions options) =>
        new(Grid, rows, [.. columns.Select(PlaceOf)], isWide: false, options.Decimal);

    public InputException HeaderFault(Message cause) => Grid.Fault(HeaderRow, cause);

    public InputException Fault(int row, int column, Message cause) =>
        new(Say($"{Grid.Place}, {Grid.LineOf(row)}, column '{Names[column]}': {cause}"));

    /// <summary>A subtotal has its year like any record, and "Total" for its vessel or its month. Where most rows say so, it is only a label.</summary>
    private int[] WithoutTotals(int[] rows)
    {
        var saysTotal = Memos.OncePerText(cell =>
            Vocabulary.Total.Is(cell.ToString()) && cell is not ("SUM" or "Sum" or "sum")
        );
        int[] records = Array.FindAll(rows, row => !IsTotal(row));
        return 2 * records.Length > rows.Length ? records : rows;

        bool IsTotal(int row)
        {
            for (int column = 0; column < Grid.Width(row); column++)
            {
                ReadOnlySpan<char> cell = Grid[row, column];
                if (
                    cell.Length is >= 2 and <= 9
                    && cell[0] is 't' or 'T' or 's' or 'S' or > '\u2E80'
                    && !char.IsDigit(cell[^1])
                    && saysTotal(cell)
                )
                {
                    return true;
                }
            }

            return false;
        }
    }
}

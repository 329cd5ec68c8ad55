using Shoal.Files.Settings;

namespace Shoal.Files.Tables;

/// <summary>A table that is a header and then a row for each record, in any order. Nothing in it is yet read as a number.</summary>
internal sealed class RecordTable
{
    /// <summary>1 if each row starts with a label that has no header, as R's write.table makes.</summary>
    private readonly int _offset;

    private RecordTable(Grid grid, int header)
    {
        (Grid, HeaderRow) = (grid, header);
        Names = [.. Enumerable.Range(0, grid.UsedWidth(header)).Select(column => Folding.Name(grid[header, column]))];
        Rows =
        [
            .. Enumerable
                .Range(header + 1, grid.RowCount - header - 1)
                .Where(row => grid.UsedWidth(row) > 1 || (Names.Length == 1 && !IsComment(grid, row))),
        ];
        _offset =
            !grid.IsPositional
            && Rows.Length > 0
            && Rows.All(row => grid.Width(row) == grid.Width(header) + 1)
            && Rows.Any(row => grid.UsedWidth(row) > grid.Width(header))
                ? 1
                : 0;
        foreach (
            int row in Rows.Where(row => !grid.IsPositional && (grid.UsedWidth(row) > grid.Width(header) + _offset || grid.Width(row) < Names.Length))
        )
        {
            throw grid.Fault(
                row,
                $"this row has {Wording.Count(grid.Width(row), "cell")} and the header has {Wording.Plain(Names.Length)}, so its values may be under the wrong names. Write NA for one that is missing."
            );
        }

        grid.CheckNames(header, Names);
        grid.Remarks.AddRange(
            grid.RowCount - 1 - Rows.Length is > 0 and int passed ? [$"{Wording.Count(passed, "line")} of titles or notes passed over"] : []
        );
    }

    public Grid Grid { get; }

    public int HeaderRow { get; }

    public string[] Names { get; }

    /// <summary>The grid's rows that hold records.</summary>
    public int[] Rows { get; }

    /// <summary>The table of a text file, or that of a workbook's named or only sheet. A header of numbers is found by a word that marks it.</summary>
    public static RecordTable Read(Setting file, TableOptions options, InputFiles inputs, Func<string, bool>? marksHeader = null)
    {
        string path = file.FilePath();
        List<Grid> grids = TableReader.Grids(inputs.Read(path, FileLimits.TableBytes, file.Fault), path, options);
        RecordTable[] tables =
        [
            .. from grid in grids
            let marked = Enumerable
                .Range(0, marksHeader is null ? 0 : Math.Min(grid.RowCount, 50))
                .FirstOrDefault(row => grid.UsedWidth(row) > 1 && grid.Cells(row).Any(marksHeader!), -1)
            let header = options.IsPlain ? 0
            : marked >= 0 ? marked
            : HeaderOf(grid)
            where header >= 0 && header < grid.RowCount - 1
            select new RecordTable(grid, header),
        ];
        return tables is [var only]
            ? only
            : throw new InputException(
                tables.Length == 0
                    ? $"{path}: no table was found. It needs a row of column names, and then a row for each record."
                    : $"{path}: there are tables on the sheets {Wording.List(tables.Select(table => $"'{table.Grid.Sheet}'"))}. Name one, as in {{ file = \"{Path.GetFileName(path)}\", sheet = \"{tables[0].Grid.Sheet}\" }}."
            );
    }

    /// <summary>The place in the grid of a column of <see cref="Names"/>.</summary>
    public int PlaceOf(int column) => column + _offset;

    public InputException Fault(int row, int column, string cause) => new($"{Grid.Place}, {Grid.LineOf(row)}, column '{Names[column]}': {cause}");

    private static bool IsComment(Grid grid, int row) => grid[row, 0].StartsWith('#');

    /// <summary>The first row of words that is about as full as the rows of data; -1 if there is none.</summary>
    private static int HeaderOf(Grid grid)
    {
        int[] filled = [.. Enumerable.Range(0, Math.Min(grid.RowCount, 200)).Select(row => grid.Cells(row).Count(cell => cell.Length > 0))];
        int usual = filled.Order().ElementAtOrDefault(filled.Length / 2),
            first = Enumerable
                .Range(0, filled.Length)
                .FirstOrDefault(row => filled[row] > 0.6 * usual && (!IsComment(grid, row) || grid[row, 0].Length == 1), -1);
        return first >= 0 && 2 * grid.Cells(first).Count(cell => PeriodText.IsPeriod(cell) || Numerals.IsNumber(cell)) < filled[first] ? first : -1;
    }
}

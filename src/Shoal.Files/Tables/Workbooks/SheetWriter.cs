namespace Shoal.Files.Tables;

/// <summary>Puts a sheet's cells into a <see cref="Grid"/>, row by row, and remarks on those that its user cannot see.</summary>
internal sealed class SheetWriter(string path, string name)
{
    private readonly List<int> _hiddenRows = [];
    private readonly HashSet<int> _mixedColumns = [];
    private readonly bool[] _hiddenColumns = new bool[FileLimits.Columns];
    private readonly bool[] _usedColumns = new bool[FileLimits.Columns];
    private int _width;
    private int _rowLength;

    public Grid Grid { get; } = new(path, name) { IsPositional = true };

    /// <summary>A column's letters, from A for 0.</summary>
    public static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    public void HideColumns(int first, int last)
    {
        for (int column = Math.Max(0, first); column <= Math.Min(last, FileLimits.Columns - 1); column++)
        {
            _hiddenColumns[column] = true;
        }
    }

    /// <param name="line">The row's number, from 1.</param>
    /// <param name="column">From 0, and after any others of this row.</param>
    /// <param name="cell">What it shows.</param>
    public void Add(int line, int column, ShownCell cell)
    {
        string text = cell.Text;
        if (text.Length == 0)
        {
            return;
        }

        _rowLength += text.Length;
        Message? fault =
            column >= FileLimits.Columns
                ? Say($"the table passes the limit of {Wording.Decimals(FileLimits.Columns, 0)} columns.")
            : _rowLength > FileLimits.LineLength
                ? Say($"the row passes the limit of {Wording.Decimals(FileLimits.LineLength, 0)} characters.")
            : line > FileLimits.Rows
                ? Say($"the sheet passes the limit of {Wording.Decimals(FileLimits.Rows, 0)} rows.")
            : column < _width ? Say("its cells are out of order. Save the workbook again.")
            : null;
        if (fault is not null)
        {
            throw new InputException(Say($"{Grid.Place}, row {Wording.Plain(line)}: {fault}"));
        }

        for (; _width < column; _width++)
        {
            Grid.Add("");
        }

        Grid.Add(text, cell.IsNumber);
        if (
            cell.Unit is { } unit
            && !Grid.FormatUnits.TryAdd(column, unit)
            && Grid.FormatUnits[column] is var usual
            && usual != unit
            && _mixedColumns.Add(column)
        )
        {
            Grid.Warn(
                Say(
                    $"column {Letters(column)} shows some numbers in {usual} and some in {unit}, and Shoal converts none."
                )
            );
        }

        _usedColumns[column] = true;
        _width++;
    }

    public void EndRow(int line, bool isHidden)
    {
        if (isHidden && _width > 0)
        {
            _hiddenRows.Add(line);
        }

        Grid.EndRow(line);
        _width = 0;
        _rowLength = 0;
    }

    public Grid Finish()
    {
        string[] columns =
        [
            .. Enumerable.Range(0, FileLimits.Columns).Where(i => _hiddenColumns[i] && _usedColumns[i]).Select(Letters),
        ];
        Grid.Remarks.AddIf(
            _hiddenRows.Count > 0,
            Say($"hidden {Noun(_hiddenRows.Count, "row")} {Phrases.Spans(_hiddenRows)} read like the others")
        );
        Grid.Remarks.AddIf(
            columns.Length > 0,
            Say($"hidden {Noun(columns.Length, "column")} {Phrases.List(columns, most: 8)} read like the others")
        );

        return Grid;
    }
}

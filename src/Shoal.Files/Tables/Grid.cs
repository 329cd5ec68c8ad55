using System.Buffers;

namespace Shoal.Files.Tables;

/// <summary>
/// The rows of a text file or a sheet that are not blank, as text with no meaning yet. All cells share one buffer, so that a
/// million rows cost little more memory than their file.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="sheet">The sheet, in a workbook.</param>
/// <param name="capacity">The most characters that the cells can have, if known.</param>
internal sealed class Grid(string path, string? sheet = null, int capacity = 0)
{
    private readonly ArrayBufferWriter<char> _text = new(capacity + 1);
    private readonly List<int> _cellEnds = [0];
    private readonly List<int> _rowEnds = [0];
    private readonly List<int> _lines = [];

    /// <summary>In a workbook, whether each cell was stored as a number, and so has no decimal mark to guess.</summary>
    private readonly List<bool> _stored = [];

    public string Path => path;

    public string? Sheet => sheet;

    /// <summary>The name of its sheet, or else of its file.</summary>
    public string Name => sheet ?? System.IO.Path.GetFileNameWithoutExtension(path);

    /// <summary>What its user calls a row.</summary>
    public string RowWord => sheet is null ? "line" : "row";

    public Message Place => sheet is null ? path : Say($"{path}, sheet '{sheet}'");

    /// <summary>A space for aligned text, and zero for a sheet.</summary>
    public char Delimiter { get; init; }

    /// <summary>Whether the place of every cell is certain, so that a short row simply ends in blanks.</summary>
    public bool IsPositional { get; set; }

    /// <summary>What was out of the ordinary in reading it, as phrases.</summary>
    public List<Message> Remarks { get; } = [];

    /// <summary>What the user should confirm about the reading. These become warnings in the results.</summary>
    public List<Message> Doubts { get; } = [];

    public MergedCells Merges { get; } = new();

    /// <summary>The unit that a column's number format shows, where it has one.</summary>
    public Dictionary<int, string> FormatUnits { get; } = [];

    /// <summary>All the sheets of its workbook, and whether each was read and found to hold rows of numbers.</summary>
    public IReadOnlyList<(string Name, bool MayBeData)> Sheets { get; set; } = [];

    public int RowCount => _lines.Count;

    public int CellCount => _cellEnds.Count - 1;

    public int TextLength => _text.WrittenCount;

    /// <summary>A cell without the spaces around it; empty past the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column] =>
        CellAt(row, column) is >= 0 and int cell ? _text.WrittenSpan[_cellEnds[cell].._cellEnds[cell + 1]] : default;

    public int Width(int row) => _rowEnds[row + 1] - _rowEnds[row];

    /// <summary>The width without the empty cells at the end.</summary>
    public int UsedWidth(int row)
    {
        int width = Width(row);
        while (width > 0 && this[row, width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    public string[] Cells(int row) =>
        [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    /// <summary>A row's cells as the names of columns.</summary>
    public string[] NamesIn(int row) => Array.ConvertAll(Cells(row), cell => Folding.Name(cell));

    /// <summary>The rows from <paramref name="first"/> down, up to <paramref name="most"/> of them.</summary>
    public IEnumerable<int> RowsFrom(int first, int most = int.MaxValue) =>
        Enumerable.Range(first, Math.Min(most, RowCount - first));

    public bool IsStoredNumber(int row, int column) =>
        sheet is not null && CellAt(row, column) is >= 0 and int cell && _stored[cell];

    /// <summary>How many cells of a row hold a number.</summary>
    public int CountValues(int row) =>
        Enumerable.Range(0, Width(row)).Count(column => Numerals.IsValue(this[row, column]));

    /// <summary>The row whose cell is seen in this place: its own, or the first of those that are merged with it.</summary>
    public int ShownRow(int row, int column) =>
        sheet is not null
        && Merges.FirstLine(_lines[row], column) is var line
        && line != _lines[row]
        && _lines.BinarySearch(line) is >= 0 and int first
            ? first
            : row;

    /// <summary>A label or a time, which holds for every row that it is merged over.</summary>
    public ReadOnlySpan<char> Shown(int row, int column) => this[ShownRow(row, column), column];

    public int LineNumber(int row) => _lines[row];

    /// <summary>"line 7", or in a sheet "row 7".</summary>
    public Message LineOf(int row) => Numbered(_lines[row]);

    private Message Numbered(int line) => sheet is null ? Say($"line {line}") : Say($"row {line}");

    /// <summary>"lines 4 to 7 and 9".</summary>
    public Message LinesOf(IReadOnlyCollection<int> rows)
    {
        Message plural = rows.Count == 1 ? "" : "s";
        Message numbers = Phrases.Spans(rows.Select(LineNumber));
        return sheet is null ? Say($"line{plural} {numbers}") : Say($"row{plural} {numbers}");
    }

    /// <summary>A warning about this table. It names the file without its folder, so that results do not depend on where it was.</summary>
    public Message Doubt(Message doubt)
    {
        string file = System.IO.Path.GetFileName(path);
        return sheet is null ? Say($"In {file}, {doubt}") : Say($"In sheet '{sheet}' of {file}, {doubt}");
    }

    /// <summary>How the table was read, as one sentence; null if there is nothing to say.</summary>
    /// <param name="more">Phrases to follow its own remarks.</param>
    /// <param name="first">A phrase to go before them.</param>
    public Message? Describe(IEnumerable<Message?> more, Message? first = null)
    {
        Message[] phrases = [.. Remarks.Distinct().Prepend(first).Concat(more).OfType<Message>()];
        return phrases.Length == 0 ? null : Say($"{Place}: {Semicolons(phrases)}.");
    }

    public void Warn(Message doubt) => Doubts.Add(Doubt(doubt));

    public InputException Fault(int row, Message cause) => new(Say($"{Place}, {LineOf(row)}: {cause}"));

    /// <summary>Refuses a header that has too long a name.</summary>
    public void CheckNames(int row, IEnumerable<string> names)
    {
        if (names.FirstOrDefault(name => name.Length > FileLimits.NameLength) is { } overlong)
        {
            throw Fault(
                row,
                Say($"the name '{Wording.Excerpt(overlong)}' passes the limit of {FileLimits.NameLength} characters.")
            );
        }
    }

    public void Add(ReadOnlySpan<char> cell, bool isStoredNumber = false)
    {
        _text.Write(cell.Trim());
        _cellEnds.Add(_text.WrittenCount);
        if (sheet is not null)
        {
            _stored.Add(isStoredNumber);
        }
    }

    /// <summary>Ends the row whose cells were just added. A blank one is dropped.</summary>
    public void EndRow(int line)
    {
        int start = _rowEnds[^1];
        int count = _cellEnds.Count - 1 - start;
        Message? limit =
            count > FileLimits.Columns ? Say($"{Wording.Decimals(FileLimits.Columns, 0)} columns")
            : start + count > FileLimits.Cells ? Say($"{Wording.Decimals(FileLimits.Cells, 0)} cells")
            : _text.WrittenCount > FileLimits.TableBytes
                ? Say($"{FileLimits.InMegabytes(FileLimits.TableBytes)} of text")
            : null;
        if (limit is not null)
        {
            throw new InputException(Say($"{Place}, {Numbered(line)}: the table passes the limit of {limit}."));
        }

        if (_cellEnds[start] == _cellEnds[^1])
        {
            _cellEnds.RemoveRange(start + 1, count);
            _stored.RemoveRange(Math.Min(start, _stored.Count), sheet is null ? 0 : count);
            return;
        }

        _rowEnds.Add(start + count);
        _lines.Add(line);
    }

    private int CellAt(int row, int column) => column >= 0 && column < Width(row) ? _rowEnds[row] + column : -1;
}

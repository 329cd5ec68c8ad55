namespace Shoal.Documents;

/// <summary>Rows under headings. The same table can be a CSV file, or be shown in a report or the terminal.</summary>
/// <param name="Name">Its file's name without the ending. Users' scripts rely on that, and on a file's column names.</param>
/// <param name="Columns">The headings. The first cell of each row is that row's heading.</param>
/// <param name="Rows">They may be made as they are read, and may be read more than once.</param>
internal sealed record Table(string Name, Message[] Columns, IEnumerable<Cell[]> Rows) : Block
{
    public Message? Caption { get; init; }

    /// <summary>What a paper and a workbook call it, if it has no caption and the heading above it would not do.</summary>
    public Message? Title { get; init; }

    public TableLayout Layout { get; init; }

    /// <summary>All the users' text in its cells. Give it where the rows are too costly to read twice.</summary>
    public IEnumerable<string> Text { get; init; } =
        Rows.SelectMany(row => row).Select(cell => cell.Text?.English ?? "");
}

internal enum TableLayout
{
    /// <summary>Labels, and then numbers that are set to the right.</summary>
    Numbers,

    /// <summary>The same in smaller type, for many columns.</summary>
    Wide,

    /// <summary>Wide, with long headings that may wrap.</summary>
    Measures,

    /// <summary>Wide, with shaded cells.</summary>
    Matrix,

    /// <summary>Text that is set to the left.</summary>
    Words,

    /// <summary>Checks with their verdicts.</summary>
    Verdicts,
}

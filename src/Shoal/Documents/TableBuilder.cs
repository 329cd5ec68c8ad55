namespace Shoal.Documents;

/// <summary>Makes a <see cref="Table"/> with a row for each item. Each heading is stated beside the function that gives its cells.</summary>
internal sealed class TableBuilder<T>(IEnumerable<T> items)
{
    private readonly List<Message> _headings = [];
    private readonly List<Action<T, List<Cell>>> _appenders = [];

    public TableBuilder<T> Column(Message heading, Func<T, Cell> cell) =>
        Add([heading], (item, row) => row.Add(cell(item)));

    /// <summary>Adds several columns whose cells are made together, one for each heading.</summary>
    public TableBuilder<T> Columns(string[] headings, Func<T, IEnumerable<Cell>> cells) =>
        Add([.. headings], (item, row) => row.AddRange(cells(item)));

    /// <summary>Adds the columns "estimate", "lower" and "upper".</summary>
    public TableBuilder<T> Estimate(Func<T, Interval> interval) =>
        Column("estimate", item => interval(item).Estimate)
            .Column("lower", item => interval(item).Lower)
            .Column("upper", item => interval(item).Upper);

    /// <summary>Rows are made as they are read. Give <paramref name="text"/> where they are too costly to read twice; see <see cref="Table.Text"/>.</summary>
    public Table ToTable(
        string name,
        Message? caption = null,
        TableLayout layout = TableLayout.Numbers,
        IEnumerable<string>? text = null
    )
    {
        var table = new Table(name, [.. _headings], items.Select(Row)) { Caption = caption, Layout = layout };
        return text is null ? table : table with { Text = text };
    }

    private TableBuilder<T> Add(Message[] headings, Action<T, List<Cell>> append)
    {
        _headings.AddRange(headings);
        _appenders.Add(append);
        return this;
    }

    private Cell[] Row(T item)
    {
        var row = new List<Cell>(_headings.Count);
        _appenders.ForEach(append => append(item, row));
        return [.. row];
    }
}

internal static class TableBuilder
{
    /// <summary>Starts a table that has a row for each of these items.</summary>
    public static TableBuilder<T> AsRows<T>(this IEnumerable<T> items) => new(items);
}

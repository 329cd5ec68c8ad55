namespace Shoal.Files.Tables;

internal enum CellRole
{
    Unused,
    Time,
    Catch,
    Index,
    Error,
    Effort,

    /// <summary>Used in some other way, such as a term of a formula.</summary>
    Other,
}

/// <summary>What a model makes of some cells of a table, for showing that table to its user.</summary>
/// <param name="Grid">The table.</param>
/// <param name="Role">What they are taken as.</param>
/// <param name="Name">Their series or column.</param>
/// <param name="Cells">Their places in the grid.</param>
internal sealed record CellUse(Grid Grid, CellRole Role, string Name, IEnumerable<(int Row, int Column)> Cells)
{
    /// <summary>The roles that data.fleets and data.indices can give the series.</summary>
    public CellRole[] Choices { get; init; } = [];

    public static CellUse OfTimes(Table table) =>
        new(
            table.Grid,
            CellRole.Time,
            "",
            from row in table.IsWide ? [table.HeaderRow] : table.Rows
            from column in table.TimeColumns
            select (row, column)
        );
}

using Shoal.Files.Tables;
using Shoal.Reports.Html;

namespace Shoal.Cli.Workbench.Pages;

/// <summary>A model's tables as their user wrote them, with the role of each column, or of each row where the years run across.</summary>
internal sealed class DataTables(Page page, Reading reading) : Part(page)
{
    private const int FirstRows = 9,
        MostRows = 300,
        MostColumns = 60,
        MostCells = 20_000;

    private readonly (Grid Grid, CellUse[] Uses)[] _tables = reading.Grids();

    public Markup Draw() => Html($"{_tables.Select((table, i) => Draw($"rows-{Plain(i)}", table.Grid, table.Uses))}");

    private static Message Name(CellRole role) =>
        role switch
        {
            CellRole.Time => Say("Time"),
            CellRole.Catch => Say("Catch"),
            CellRole.Index => Say("Index"),
            CellRole.Error => Say("Standard error"),
            CellRole.Effort => Say("Effort"),
            CellRole.Other => Say("In the model"),
            _ => Say("Not used"),
        };

    private static Markup Marked(CellRole? role) => Markup.Attribute("data-role", role?.ToString().ToLowerInvariant());

    private Markup Draw(string fold, Grid grid, CellUse[] uses)
    {
        int[] rows = [.. grid.RowsFrom(0, IsOpen(fold) ? MostRows : FirstRows)];
        int[] columns =
        [
            .. Enumerable.Range(0, Math.Min(MostColumns, rows.Select(grid.UsedWidth).DefaultIfEmpty().Max())),
        ];
        Dictionary<(int Row, int Column), CellRole> roles = [];
        foreach (CellUse use in uses.OrderBy(use => use.Role != CellRole.Unused))
        {
            use.Cells.Take(MostCells).ToList().ForEach(cell => roles[cell] = use.Role);
        }

        ILookup<int, CellRole> down = roles.ToLookup(cell => cell.Key.Column, cell => cell.Value);
        ILookup<int, CellRole> across = roles.ToLookup(cell => cell.Key.Row, cell => cell.Value);
        bool isWide = down.All(column => column.Distinct().Count() > 1);
        IEnumerable<CellUse> series = uses.Where(use => use.Choices is not []).DistinctBy(use => use.Name);
        Markup more = grid.RowCount > FirstRows ? FoldButton(fold, Say("More rows")) : default;
        return Html(
            $"""
            <h2>{grid.Place}</h2>
            <div class="roles">{series.Take(MostColumns).Select(Choice)}</div>
            <div class="table" tabindex="0"><table class="cells">
            <thead><tr><td></td>{columns.Select(Head)}</tr></thead>
            <tbody>{rows.Select(Row)}</tbody></table></div>
            <p class="note">{Count(grid.RowCount, "row")} {more}</p>
            """
        );

        Markup Head(int column) => Html($"""<th scope="col">{Badge(isWide ? [] : down[column])}</th>""");

        Markup Row(int row) =>
            Html(
                $"""
                <tr><th scope="row">{Plain(grid.LineNumber(row))} {Badge(isWide ? across[row] : [])}</th>
                {columns.Select(column => Cell(row, column))}</tr>
                """
            );

        Markup Cell(int row, int column)
        {
            CellRole? role = roles.TryGetValue((row, column), out CellRole known) ? known : null;
            return Html($"<td{Marked(role)}>{Excerpt(grid[row, column].ToString())}</td>");
        }
    }

    private Markup Badge(IEnumerable<CellRole> roles) =>
        Html($"{roles.Distinct().Select(role => Html($"<b{Marked(role)}>{Name(role)}</b>"))}");

    private Markup Choice(CellUse use) =>
        Html(
            $"""
            <label{Marked(use.Role)}>{use.Name} 
            <select data-act="merge" data-key="{TomlText.Of(["data"])}" name="{use.Name}">
            {use.Choices.Select(role => Option(Name(role), Becoming(use, role), role == use.Role))}</select></label>
            """
        );

    /// <summary>The keys of [data] that would give a series another role.</summary>
    private string Becoming(CellUse series, CellRole role)
    {
        return TomlText.Of(Setting.Of(("fleets", Names(CellRole.Catch)), ("indices", Names(CellRole.Index))));

        Setting? Names(CellRole kind) =>
            !series.Choices.Contains(kind)
                ? null
                : Setting.Of(
                    _tables
                        .SelectMany(table => table.Uses)
                        .Where(use => (use == series ? role : use.Role) == kind)
                        .Select(use => use.Name)
                        .Distinct()
                        .Select(name => (Setting)name)
                );
    }
}

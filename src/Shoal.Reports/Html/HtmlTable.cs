namespace Shoal.Reports.Html;

/// <summary>Renders a table. Its classes are those of report.css.</summary>
internal sealed class HtmlTable(Table table, Language language)
{
    public Markup Render()
    {
        Cell[][] rows = [.. table.Rows];
        Cell[][] headings = [.. rows.TakeWhile(row => row is [{ Style: CellStyle.Heading }, _, ..])];
        IEnumerable<Markup> head = headings
            .Select(row => row.Select(cell => cell.Shown))
            .Prepend(table.Columns)
            .Select(HeadRow);
        return Markup.Of(
            $"""
            {(table.Caption is null ? default : Markup.Of($"<h3>{table.Caption.In(language)}</h3>"))}
            <div class="table"><table class="{ClassOf(table.Layout)}"{Markup.Attribute("id", table.Id)}>
            <thead>{head}</thead>
            <tbody>{rows.Skip(headings.Length).Select(BodyRow)}</tbody>
            </table></div>
            """
        );
    }

    private static string ClassOf(TableLayout layout) =>
        layout switch
        {
            TableLayout.Wide => "numbers tight",
            TableLayout.Measures => "numbers measures",
            TableLayout.Matrix => "numbers tight matrix",
            TableLayout.Words => "words",
            TableLayout.Verdicts => "checks",
            _ => "numbers",
        };

    private static Markup ClassOf(Cell cell) =>
        Markup.Attribute("class", cell.Style == CellStyle.Plain ? null : cell.Style.ToString().ToLowerInvariant());

    private Markup HeadRow(IEnumerable<Message> headings) =>
        Markup.Of(
            $"<tr>{headings.Select(heading => Markup.Of($"""<th scope="col">{heading.In(language)}</th>"""))}</tr>"
        );

    private Markup BodyRow(Cell[] row)
    {
        // A row of one cell heads a group of rows.
        Markup span = Markup.Attribute("colspan", row.Length == 1 ? Wording.Plain(table.Columns.Length) : null);
        return Markup.Of(
            $"""<tr{ClassOf(row[0])}><th scope="row"{span}>{Content(row[0])}</th>{row.Skip(1).Select(BodyCell)}</tr>"""
        );
    }

    private Markup BodyCell(Cell cell) =>
        cell.Style is CellStyle.Pass or CellStyle.Warn or CellStyle.Fail
            ? Markup.Of($"<td><b>{Content(cell)}</b></td>")
            : Markup.Of($"<td{ClassOf(cell)}>{Content(cell)}</td>");

    private Markup Content(Cell cell) =>
        string.IsNullOrEmpty(cell.Aside)
            ? Markup.Of($"{cell.Shown.In(language)}")
            : Markup.Of($"{cell.Shown.In(language)} <small>{cell.Aside}</small>");
}

namespace Shoal.Fits;

/// <summary>Shows another fit's estimates in the figures and the table of status of this one.</summary>
/// <param name="name">What the other is called.</param>
/// <param name="theirs">The same blocks, as that fit has them. What has no like among them stays as it is.</param>
internal sealed class Overlay(Message name, IEnumerable<Block?> theirs)
{
    private readonly Block?[] _theirs =
    [
        .. theirs.SelectMany(block => block is SideBySide pair ? [.. pair.Left, pair.Right] : new[] { block }),
    ];

    public Block? On(Block? block) =>
        block switch
        {
            SideBySide pair => new SideBySide([.. pair.Left.Select(On)], On(pair.Right)),
            Chart chart when _theirs.OfType<Chart>().FirstOrDefault(other => other.Name == chart.Name) is { } other =>
                On(chart, other),
            Table { Name: "status" } table
                when _theirs.OfType<Table>().FirstOrDefault(other => other.Name == table.Name) is { } other => On(
                table,
                other
            ),
            _ => block,
        };

    private Table On(Table table, Table other) =>
        table with
        {
            Columns = [.. table.Columns, name],
            Rows = table.Rows.Select(row =>
                (Cell[])[.. row, other.Rows.FirstOrDefault(same => Equals(same[0].Text, row[0].Text))?[1] ?? double.NaN]
            ),
        };

    private Chart On(Chart chart, Chart other)
    {
        Mark[][] added =
        [
            .. chart.Panels.Select(panel =>
                other
                    .Panels.Where(like =>
                        Equals((panel.Title, panel.X.Title, panel.Y.Title), (like.Title, like.X.Title, like.Y.Title))
                    )
                    .SelectMany(like => like.Marks.OfType<LineMark>())
                    .Where(line => line.IsEstimate)
                    .SelectMany(line => MarksFor(line, panel))
                    .ToArray()
            ),
        ];
        return added.All(marks => marks is [])
            ? chart
            : chart with
            {
                Panels = [.. chart.Panels.Zip(added, (panel, marks) => panel.CopyWith(marks))],
                Caption = Sentences(chart.Caption, Say($"The dashed purple line is the kept run '{name}'.")),
            };
    }

    /// <summary>A path through the years ends in a point.</summary>
    private IEnumerable<Mark> MarksFor(LineMark line, Panel panel) =>
        [
            new LineMark(
                line.Points,
                Palette.Purple,
                panel.HasLegend ? null : name,
                1.5,
                IsDashed: true,
                Marker.None,
                0
            )
            {
                Years = line.Years,
            },
            .. line.Years is null
                ? []
                : new Mark[]
                {
                    new PointMark([(line.Points[^1], 5)], Palette.Purple, name, Marker.Diamond, null)
                    {
                        IsGuide = true,
                    },
                },
        ];
}

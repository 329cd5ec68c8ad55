using Shoal.Data;

namespace Shoal.Fits;

/// <summary>A model's data as it takes them, drawn before any fit from the tables that it writes.</summary>
internal static class DataPlot
{
    /// <summary>A table with more columns than this, such as one by age, has them all in one panel.</summary>
    private const int MostApart = 12;

    private const int MostPanels = 24;

    public static Chart Of(IEnumerable<Table> tables, string? unit) =>
        Chart.Tiled(
            "data",
            Say("The series"),
            Say("The values as the model takes them. A break in a line is a year with no observation."),
            tables.SelectMany(table => Panels(table, unit)).Take(MostPanels)
        );

    private static IEnumerable<Panel> Panels(Table table, string? unit)
    {
        string name = table.Name.Split('/')[^1];
        string[] columns = table.Columns.In(Language.English);
        if (columns is ["series", "time", _, "value", ..])
        {
            return table
                .Rows.GroupBy(row => row[0].Text!.English, row => new DataPoint(row[1].Number, row[3].Number))
                .Select(series =>
                    series.Key == TimedData.CatchName
                        ? Line(null, Labels.Heading(QuantityNames.Catch, unit), [.. series])
                        : Line(series.Key, null, [.. series])
                );
        }

        int year = Array.FindIndex(columns, Spelling.Vocabulary.Year.Is);
        if (
            year < 0
            || columns.SequenceEqual(SeriesTables.CovarianceColumns)
            || name is "se" or "grid"
            || name.EndsWith("_cv", StringComparison.Ordinal)
        )
        {
            return [];
        }

        // By year, the number of rows, and each column's count of numbers and their sum.
        SortedDictionary<double, (int[] Rows, int[] Counts, double[] Sums)> years = [];
        foreach (Cell[] row in table.Rows.Where(row => double.IsFinite(row[year].Number)))
        {
            (int[] rows, int[] counts, double[] sums) = years.GetOrMake(row[year].Number, _ =>
                (new int[1], new int[row.Length], new double[row.Length])
            );
            rows[0]++;
            foreach (int column in Enumerable.Range(0, row.Length).Where(column => double.IsFinite(row[column].Number)))
            {
                counts[column]++;
                sums[column] += row[column].Number;
            }
        }

        int[] drawn =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Where(column =>
                    column != year
                    && columns[column] != "sample_size"
                    && years.Values.Any(one => one.Counts[column] > 0)
                ),
        ];
        return drawn is [] ? []
            : years.Values.Any(one => one.Rows[0] > 1)
                ? drawn
                    .Select(column => Line(columns[column], Say("Yearly mean"), Means(column)))
                    .Prepend(
                        Bars(Say("Records"), null, [.. years.Select(one => new DataPoint(one.Key, one.Value.Rows[0]))])
                    )
            : drawn.Length > MostApart || columns[drawn[0]].StartsWith("age_", StringComparison.Ordinal)
                ?
                [
                    drawn
                        .Index()
                        .Aggregate(Frame(name, null, Means(drawn[0])), (panel, one) =>
                            panel.Line(
                                Means(one.Item),
                                Palette.Graded(one.Index / Math.Max(1.0, drawn.Length - 1)),
                                1,
                                columns[one.Item]
                            )
                        ),
                ]
            : drawn.Select(column =>
                name == QuantityNames.Catch
                    ? Bars(columns[column], Labels.Heading(QuantityNames.Catch, unit), Means(column))
                    : Line(columns[column], name == "index" ? Say("Index") : name, Means(column))
            );

        DataPoint[] Means(int column) =>
            [.. years.Select(one => new DataPoint(one.Key, one.Value.Sums[column] / one.Value.Counts[column]))];
    }

    private static Panel Frame(Message? title, Message? axis, DataPoint[] points) =>
        Panel
            .ByYear(points[0].X, points[^1].X, axis, title)
            .YRange(points.Any(point => point.Y < 0) ? double.NaN : 0, double.NaN);

    private static Panel Line(Message? title, Message? axis, DataPoint[] points) =>
        Frame(title, axis, points).Line(points, Palette.Blue, 1.2, marker: Marker.Circle, markerSize: 2.2);

    private static Panel Bars(Message title, Message? axis, DataPoint[] points) =>
        Frame(title, axis, points)
            .Bars(points.Where(point => point.IsDefined).Select(point => (point.X, 0.0, point.Y)), Palette.Orange);
}

using static Shoal.Quantities.QuantityNames;

namespace Shoal.Fits;

/// <summary>The stock through time, for every family.</summary>
internal static class StockSection
{
    /// <summary>A few wide intervals from standard errors must not flatten the rest, so a panel ends at this multiple of its highest estimate.</summary>
    private const double Headroom = 2.5;

    /// <summary>The same for a reference level, which is left out if it is further above the estimates than this.</summary>
    private const double HighestLevel = 4;

    public static Section Of(IHasStatus fit) => new("stock", Heading(fit), Trajectories(fit), Years(fit));

    public static Message Heading(IHasStatus fit) =>
        fit.Model.Stocks.Count > 0 ? Say("The total through time") : Say("The stock through time");

    /// <summary>A panel over the years of catch.</summary>
    public static Panel ByYear(this IHasStatus fit, Message? yLabel, Message? title = null) =>
        Panel.ByYear(fit.Model.Years.First, fit.Model.Years.Last, yLabel, title);

    private static Chart Trajectories(IHasStatus fit)
    {
        bool isSampled = fit.Posterior is not null;
        Message bands = isSampled
            ? Say($"Medians within their {IntervalName(fit.Level)}s.")
            : Say($"Bands are {IntervalName(fit.Level)}s.");
        ReferencePoints points = fit.Points;
        (string Name, double Level)[] shown = fit.Trajectories;
        return new(
            "trajectories",
            Say("Trajectories"),
            Sentences(bands, fit.TrajectoryNote, points.LimitsNote),
            [.. shown.Select(Of)],
            Columns: 2,
            PanelHeight: 250
        );

        Panel Of((string Name, double Level) one, int place)
        {
            YearEstimate[] years = fit.Course.Over(one.Name);
            double highest = years.Max(year => year.Estimate);
            bool isCut = !isSampled && years.Max(year => year.Upper) > Headroom * highest;
            Panel panel = Panel
                .ByYear(
                    fit.Model.Years.First,
                    Math.Max(fit.Model.Years.Last, years[^1].X),
                    points.Axis(one.Name, fit.Model.Unit)
                )
                .FromZero(isCut ? Headroom * highest : double.NaN)
                .WithLeftMargin(
                    MarginOf(
                        shown
                            .Where((_, other) => other % 2 == place % 2)
                            .SelectMany(other => fit.Years.Over(other.Name))
                    )
                )
                .Estimates(years, ColourOf(one.Name));
            if (points.Names.Ratios.Contains(one.Name))
            {
                return points.Marked(panel, one.Name);
            }

            return one.Level < HighestLevel * highest || (isSampled && double.IsFinite(one.Level))
                ? panel.Level(one.Level)
                : panel;
        }
    }

    /// <summary>Room for the longest number on the axes of one column of panels.</summary>
    private static double MarginOf(IEnumerable<YearEstimate> rows) =>
        rows.Max(row => double.MaxNumber(row.Estimate, row.Upper)) switch
        {
            >= 1e6 => 90,
            >= 1e3 => 76,
            _ => 58,
        };

    private static Colour ColourOf(string quantity) =>
        quantity == Recruits ? Palette.Green
        : IsFishing(quantity) || quantity == CatchOverMsy ? Palette.Red
        : Palette.Blue;

    private static Folded Years(IHasStatus fit)
    {
        YearEstimate[][] columns =
        [
            .. new[] { Catch }
                .Concat([.. fit.Model.Family.Tracked, .. fit.Points.Names.Ratios])
                .Select(name => fit.Years.Over(name))
                .Where(column => column.Length > 0),
        ];
        Message[] headings =
        [
            Say("Year"),
            .. columns.Select(column =>
                fit.Points.Label(column[0].Quantity) ?? Labels.Heading(column[0].Quantity, fit.Model.Unit)
            ),
        ];
        IEnumerable<Cell[]> rows = columns[0]
            .Select((row, t) => (Cell[])[row.Year, .. columns.Select(column => CellOf(column[t]))]);
        return new(
            Say($"The values of each year, with {IntervalName(fit.Level)}s"),
            new Table("yearly", headings, rows) { Layout = TableLayout.Wide }
        );

        static Cell CellOf(YearEstimate row) =>
            row.Quantity == Catch ? row.Estimate
            : row.Quantity == Recruits ? Cell.Estimated(row.Estimate)
            : (Cell)row.Interval;
    }
}

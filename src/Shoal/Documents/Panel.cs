namespace Shoal.Documents;

/// <summary>
/// One pair of axes and the marks on them. Each method adds to the panel and returns it. In Shoal's own words, B_{MSY} has a subscript.
/// Users' text is always drawn as it is.
/// </summary>
internal sealed class Panel(Message? xLabel, Message? yLabel, Message? title = null, bool logY = false)
{
    public Message? Title => title;

    public Axis X { get; } = new(xLabel, tickSpacing: 70);

    public Axis Y { get; } = new(yLabel, tickSpacing: 40) { Scale = logY ? AxisScale.Logarithmic : AxisScale.Linear };

    public List<Mark> Marks { get; private set; } = [];

    public bool HasGrid { get; set; } = true;

    public bool HasLegend { get; private set; }

    /// <summary>The room for the y axis in pixels, or NaN for as much as its labels need.</summary>
    public double LeftMargin { get; private set; } = double.NaN;

    public static Panel ByYear(double first, double last, Message? yLabel, Message? title = null) =>
        new Panel(Say("Year"), yLabel, title) { X = { Scale = AxisScale.Years } }.XRange(
            first - 0.7,
            last + 0.7,
            tickSpacing: 50
        );

    public Panel XRange(double minimum, double maximum, double? tickSpacing = null) =>
        Ranged(X, minimum, maximum, tickSpacing);

    public Panel YRange(double minimum, double maximum, double? tickSpacing = null) =>
        Ranged(Y, minimum, maximum, tickSpacing);

    public Panel FromZero(double top = double.NaN) => YRange(0, top);

    public Panel AboutZero(double reach) => YRange(-reach, reach, tickSpacing: 28);

    /// <inheritdoc cref="Axis.Names"/>
    public Panel WithNames(IEnumerable<Message> names, int? room = null)
    {
        X.Names = [.. names];
        X.RoomForNames = room;
        return this;
    }

    public Panel WithoutYAxis()
    {
        Y.Scale = AxisScale.Hidden;
        return FromZero();
    }

    /// <summary>Fixes the room for the y axis, so that panels in a column line up.</summary>
    public Panel WithLeftMargin(double margin)
    {
        LeftMargin = margin;
        return this;
    }

    public Panel WithLegend()
    {
        HasLegend = true;
        return this;
    }

    public Panel Line(
        IEnumerable<DataPoint> points,
        Colour colour,
        double thickness = 1.8,
        Message? name = null,
        Marker marker = Marker.None,
        double markerSize = 3,
        bool dashed = false
    ) => With(new LineMark([.. points], colour, name, thickness, dashed, marker, markerSize));

    /// <summary>Several lines, each in the colour of its place.</summary>
    public Panel Lines(IEnumerable<IEnumerable<DataPoint>> lines, Func<int, Colour> colourOf, double thickness = 1.8) =>
        lines.Index().Aggregate(this, (panel, line) => panel.Line(line.Item, colourOf(line.Index), thickness));

    /// <summary>Marks where a path through the years starts and ends, and names those years in the legend.</summary>
    public Panel Ends(DataPoint[] path, int firstYear, int lastYear) =>
        Points([path[0]], Palette.White, 4.5, Wording.Plain(firstYear), Marker.Square, Palette.Ink)
            .AsGuide()
            .Points([path[^1]], Palette.White, 5.5, Wording.Plain(lastYear), Marker.Circle, Palette.Ink)
            .AsGuide();

    public Panel Points(
        IEnumerable<DataPoint> points,
        Colour colour,
        double size = 3,
        Message? name = null,
        Marker marker = Marker.Circle,
        Colour? outline = null
    ) => With(new PointMark([.. points.Select(point => (point, size))], colour, name, marker, outline));

    /// <summary>Circles, each with its own radius. Those too small to be seen are left out.</summary>
    public Panel Bubbles(IEnumerable<(DataPoint At, double Radius)> bubbles, Colour fill) =>
        With(
            new PointMark(
                [.. bubbles.Where(one => one.Radius > 0.3).Select(one => (one.At, Math.Round(one.Radius, 1)))],
                fill,
                null,
                Marker.Circle,
                null
            )
        );

    /// <summary>Separate straight strokes.</summary>
    public Panel Strokes(IEnumerable<(DataPoint From, DataPoint To)> strokes, Colour colour, double thickness = 1) =>
        Line(strokes.SelectMany(stroke => new[] { stroke.From, stroke.To, DataPoint.Gap }), colour, thickness)
            .AsGuide();

    /// <summary>Upright strokes.</summary>
    public Panel ErrorBars(
        IEnumerable<(double X, double Lower, double Upper)> bars,
        Colour colour,
        double thickness = 1
    ) =>
        Strokes(
            bars.Select(bar => (new DataPoint(bar.X, bar.Lower), new DataPoint(bar.X, bar.Upper))),
            colour,
            thickness
        );

    /// <summary>The intervals of a point's two coordinates.</summary>
    public Panel Cross(Interval x, Interval y, Colour colour, double thickness) =>
        Strokes(
            [
                (new(x.Lower, y.Estimate), new(x.Upper, y.Estimate)),
                (new(x.Estimate, y.Lower), new(x.Estimate, y.Upper)),
            ],
            colour,
            thickness
        );

    /// <summary>Points on strokes that rise or fall from a level of zero.</summary>
    public Panel Stems(DataPoint[] points, Colour colour) =>
        Level(0).ErrorBars(points.Select(point => (point.X, 0.0, point.Y)), Palette.Grey).Points(points, colour, 2.8);

    public Panel Band(IEnumerable<(double X, double Lower, double Upper)> band, Colour fill) =>
        With(new BandMark([.. band], fill));

    /// <summary>A line of estimates within their intervals.</summary>
    public Panel Estimates(
        IReadOnlyList<YearEstimate> years,
        Colour colour,
        Message? name = null,
        double opacity = 0.2
    ) =>
        years.Count == 1
            ? ErrorBars(years.Intervals(), colour.Faded(0.3), 9).Points(years.Points(), colour, name: name)
            : Band(years.Intervals(), colour.Faded(opacity)).Line(years.Points(), colour, name: name).AsEstimate();

    public Panel Bars(IEnumerable<(double X, double Bottom, double Top)> bars, Colour fill, Message? name = null) =>
        With(
            new BoxMark(
                [.. bars.Select(bar => (new DataPoint(bar.X - 0.4, bar.Bottom), new DataPoint(bar.X + 0.4, bar.Top)))],
                fill,
                name
            )
        );

    /// <summary>Squares, each by its lower left corner.</summary>
    public Panel Tiles(IEnumerable<DataPoint> corners, double side, Colour fill) =>
        With(
            new BoxMark(
                [.. corners.Select(corner => (corner, new DataPoint(corner.X + side, corner.Y + side)))],
                fill,
                null
            )
            {
                IsGuide = true,
            }
        );

    /// <summary>A dashed level across the panel, which the y axis is stretched to include.</summary>
    public Panel Level(double y, Message? name = null) =>
        Line([new(X.Minimum, y), new(X.Maximum, y)], Palette.Ink, 1, name, dashed: true).AsGuide();

    /// <summary>A dashed red level across the panel, for a limit reference point.</summary>
    public Panel Limit(double y) =>
        Line([new(X.Minimum, y), new(X.Maximum, y)], Palette.KobeRed, 1.3, dashed: true).AsGuide();

    public Panel Region(double left, double right, double bottom, double top, Colour fill) =>
        With(new RegionMark(new(left, bottom), new(right, top), fill));

    /// <summary>A shaded region across the panel, which reaches as far above zero as below.</summary>
    public Panel Stripe(double reach, Colour fill) => Region(X.Minimum, X.Maximum, -reach, reach, fill);

    /// <inheritdoc cref="TextMark"/>
    public Panel Label(Message text, DataPoint at, int right, int up, bool isSmall = false) =>
        With(new TextMark(text, at, right, up) { IsSmall = isSmall });

    /// <summary>A copy with further marks, which leaves this panel as it is.</summary>
    public Panel CopyWith(IEnumerable<Mark> more)
    {
        var copy = (Panel)MemberwiseClone();
        copy.Marks = [.. Marks, .. more];
        return copy;
    }

    /// <summary>Says of the last mark that it <see cref="Mark.IsGuide"/>.</summary>
    public Panel AsGuide() => WithLast(Marks[^1] with { IsGuide = true });

    /// <summary>Says of the last mark that it <see cref="Mark.IsEstimate"/>, and gives it any <see cref="Mark.Years"/>.</summary>
    public Panel AsEstimate(int[]? years = null) => WithLast(Marks[^1] with { IsEstimate = true, Years = years });

    private Panel WithLast(Mark mark)
    {
        Marks[^1] = mark;
        return this;
    }

    private Panel Ranged(Axis axis, double minimum, double maximum, double? tickSpacing)
    {
        axis.Minimum = minimum;
        axis.Maximum = maximum;
        axis.TickSpacing = tickSpacing ?? axis.TickSpacing;
        return this;
    }

    private Panel With(Mark mark)
    {
        Marks.Add(mark);
        return this;
    }
}

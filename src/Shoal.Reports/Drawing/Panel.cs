using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Shoal.Reports.Drawing;

/// <summary>One set of axes in the house style, and the few kinds of mark that the figures use.</summary>
internal sealed class Panel
{
    private const int LongestName = 40;
    private readonly PlotModel _model;

    public Panel(string? xLabel, string? yLabel, string? title = null, bool logY = false)
    {
        (X, Y) = (
            Styled(new LinearAxis(), AxisPosition.Bottom, xLabel),
            Styled(logY ? new RatioAxis() : new LinearAxis(), AxisPosition.Left, yLabel)
        );
        (Y.MajorGridlineStyle, Y.MajorGridlineColor, Y.IntervalLength, Y.MaximumPadding, Y.MinimumPadding) = (
            LineStyle.Solid,
            Palette.Grid,
            40,
            0.05,
            0.05
        );
        _model = new PlotModel
        {
            Title = title,
            TitleFontSize = 13,
            TitleFontWeight = FontWeights.Bold,
            TitlePadding = 3,
            DefaultFontSize = 12,
            TextColor = Palette.Ink,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            PlotAreaBorderColor = Palette.Grey,
            Padding = new OxyThickness(6, 10, 16, 8),
            Axes = { X, Y },
        };
    }

    public Axis X { get; }

    public Axis Y { get; }

    /// <summary>A user's name as a label: on one line, not too long, and never read as OxyPlot's _{subscript} markup.</summary>
    public static string Literal(string name) =>
        Shorten(name.ReplaceLineEndings(" "), LongestName)
            .Replace("_{", "_ {", StringComparison.Ordinal)
            .Replace("^{", "^ {", StringComparison.Ordinal);

    public static Panel ByYear(int first, int last, string? yLabel, string? title = null)
    {
        var panel = new Panel(Say("Year"), yLabel, title);
        (panel.X.Minimum, panel.X.Maximum, panel.X.MinimumMajorStep, panel.X.IntervalLength) = (first - 0.7, last + 0.7, 1, 50);
        panel.X.LabelFormatter = Wording.Plain;
        return panel;
    }

    /// <summary>Puts names at 0, 1, 2 and so on. Given a room in pixels, it shortens them and shows as many as fit.</summary>
    public Panel WithNames(string[] names, int? room = null)
    {
        string[] labels = room is null
            ? names
            : Array.ConvertAll(names, name => Shorten(Literal(name), Math.Max(7, room.Value / (8 * names.Length))));
        int widest = 8 + labels.Max(label => label.Sum(letter => letter >= '\u2E80' ? 11 : 7));
        X.MajorStep = room is null ? 1 : Math.Ceiling((double)widest * names.Length / room.Value);
        (X.MinorStep, X.LabelFormatter) = (names.Length, x => labels[(int)Math.Round(x)]);
        return this;
    }

    public Panel AboutZero(double reach)
    {
        (Y.Minimum, Y.Maximum, Y.IntervalLength) = (-reach, reach, 28);
        return this;
    }

    public Panel FromZero()
    {
        Y.Minimum = 0;
        return this;
    }

    /// <summary>For a density, whose height means nothing by itself.</summary>
    public Panel WithoutYAxis()
    {
        (Y.IsAxisVisible, _model.PlotAreaBorderThickness, _model.Padding) = (false, new OxyThickness(0, 0, 0, 1), new OxyThickness(18, 10, 18, 8));
        return FromZero();
    }

    /// <summary>Fixes the room for the y axis, so that panels in a column line up.</summary>
    public Panel WithLeftMargin(double margin)
    {
        _model.PlotMargins = new OxyThickness(margin, double.NaN, double.NaN, double.NaN);
        return this;
    }

    public Panel WithLegend()
    {
        _model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 18,
                LegendMargin = 2,
                LegendPadding = 4,
            }
        );
        return this;
    }

    public Panel Line(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double thickness = 1.8,
        string? name = null,
        MarkerType marker = MarkerType.None,
        double markerSize = 3,
        bool dashed = false
    )
    {
        var line = new LineSeries
        {
            Title = name,
            Dashes = dashed ? [5, 4] : null,
            Color = colour,
            StrokeThickness = thickness,
            MarkerType = marker,
            MarkerFill = colour,
            MarkerSize = markerSize,
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(points);
        return With(line);
    }

    public Panel Points(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double size = 3,
        string? name = null,
        MarkerType marker = MarkerType.Circle,
        OxyColor? outline = null
    )
    {
        var scatter = new ScatterSeries
        {
            Title = name,
            MarkerType = marker,
            MarkerFill = colour,
            MarkerSize = size,
            MarkerStroke = outline ?? OxyColors.Undefined,
            MarkerStrokeThickness = outline is null ? 0 : 1.5,
        };
        scatter.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return With(scatter);
    }

    /// <summary>Circles, each with its own radius.</summary>
    public Panel Bubbles(IEnumerable<(DataPoint At, double Radius)> bubbles, OxyColor fill)
    {
        var scatter = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = fill,
            MarkerStrokeThickness = 0,
        };
        scatter.Points.AddRange(
            bubbles.Where(bubble => bubble.Radius > 0.3).Select(bubble => new ScatterPoint(bubble.At.X, bubble.At.Y, Math.Round(bubble.Radius, 1)))
        );
        return With(scatter);
    }

    /// <summary>Separate straight strokes, such as error bars.</summary>
    public Panel Strokes(IEnumerable<(DataPoint From, DataPoint To)> strokes, OxyColor colour, double thickness = 1) =>
        Line(strokes.SelectMany(stroke => new[] { stroke.From, stroke.To, DataPoint.Undefined }), colour, thickness);

    /// <summary>Points on strokes that rise or fall from a level of zero.</summary>
    public Panel Stems(DataPoint[] points, OxyColor colour) =>
        Level(0).Strokes(points.Select(point => (new DataPoint(point.X, 0), point)), Palette.Grey).Points(points, colour, 2.8);

    public Panel Band(IEnumerable<(double X, double Lower, double Upper)> band, OxyColor fill, string? name = null)
    {
        var area = new AreaSeries
        {
            Title = name,
            Fill = fill,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = 0.5,
        };
        foreach ((double x, double lower, double upper) in band)
        {
            area.Points.Add(new DataPoint(x, upper));
            area.Points2.Add(new DataPoint(x, lower));
        }

        return With(area);
    }

    /// <summary>A median line within its interval.</summary>
    public Panel Estimates(IReadOnlyList<YearEstimate> years, OxyColor colour, string? name = null, double opacity = 0.2) =>
        years is [var only]
            ? Strokes([(new(only.Year, only.Lower), new(only.Year, only.Upper))], colour.Faded(0.3), 9)
                .Points([new(only.Year, only.Estimate)], colour, name: name)
            : Band(years.Select(year => ((double)year.Year, year.Lower, year.Upper)), colour.Faded(opacity))
                .Line(years.Select(year => new DataPoint(year.Year, year.Estimate)), colour, name: name);

    public Panel Bars(IEnumerable<(double X, double Bottom, double Top)> bars, OxyColor fill, string? name = null)
    {
        var series = new RectangleBarSeries
        {
            Title = name,
            FillColor = fill,
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        foreach ((double x, double bottom, double top) in bars)
        {
            series.Items.Add(new RectangleBarItem(x - 0.4, bottom, x + 0.4, top));
        }

        return With(series);
    }

    /// <summary>Squares, each by its lower left corner.</summary>
    public Panel Tiles(IEnumerable<(DataPoint Corner, OxyColor Fill)> tiles, double side)
    {
        var series = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null };
        foreach ((DataPoint corner, OxyColor fill) in tiles)
        {
            series.Items.Add(new RectangleBarItem(corner.X, corner.Y, corner.X + side, corner.Y + side) { Color = fill });
        }

        return With(series);
    }

    /// <summary>A dashed level across the panel, which the y axis is stretched to include.</summary>
    public Panel Level(double y, string? name = null) => Line([new(X.Minimum, y), new(X.Maximum, y)], Palette.Ink, 1, name, dashed: true);

    public Panel Region(double left, double right, double bottom, double top, OxyColor fill)
    {
        _model.Annotations.Add(
            new RectangleAnnotation
            {
                MinimumX = left,
                MaximumX = right,
                MinimumY = bottom,
                MaximumY = top,
                Fill = fill,
                Layer = AnnotationLayer.BelowSeries,
            }
        );
        return this;
    }

    /// <summary>Text beside a point, on the side given by the signs of <paramref name="right"/> and <paramref name="up"/>.</summary>
    public Panel Label(string text, DataPoint at, int right, int up, bool bold = false)
    {
        _model.Annotations.Add(
            new TextAnnotation
            {
                Text = text,
                TextPosition = at,
                Offset = new ScreenVector(7 * right, -6 * up),
                TextHorizontalAlignment = (HorizontalAlignment)(-right),
                TextVerticalAlignment = (VerticalAlignment)up,
                FontWeight = bold ? FontWeights.Bold : FontWeights.Normal,
                StrokeThickness = 0,
                Padding = new OxyThickness(0),
            }
        );
        return this;
    }

    public void Draw(IRenderContext context, string font, OxyRect place)
    {
        _model.DefaultFont = font;
        (_model.Title, X.Title, Y.Title) = (
            Fitted(_model.Title, place.Width - 45),
            Fitted(X.Title, place.Width - 70),
            Fitted(Y.Title, place.Height - 45)
        );
        ((IPlotModel)_model).Update(updateData: true);
        ((IPlotModel)_model).Render(context, place);

        // OxyPlot would draw the message in place of the figure.
        if (_model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A figure could not be drawn.", failure);
        }

        string? Fitted(string? label, double room) =>
            label is null
                ? null
                : Enumerable
                    .Range(0, label.Length)
                    .Select(cut => Shorten(label, label.Length - cut))
                    .FirstOrDefault(shorter => context.MeasureText(shorter, font, 12.5, FontWeights.Bold).Width <= room, label);
    }

    /// <summary>Cuts from the middle, since names that begin alike tend to differ at the end.</summary>
    private static string Shorten(string label, int most)
    {
        var text = new StringInfo(label);
        int length = text.LengthInTextElements,
            end = (most - 1) / 2;
        return length <= most || end < 1 ? label : $"{text.SubstringByTextElements(0, most - 1 - end)}…{text.SubstringByTextElements(length - end)}";
    }

    private static Axis Styled(Axis axis, AxisPosition position, string? title)
    {
        (axis.Position, axis.Title, axis.TitleFontSize, axis.AxisTitleDistance, axis.FontSize) = (
            position,
            title,
            12.5,
            title?.Contains("_{", StringComparison.Ordinal) == true ? 11 : 6,
            11
        );
        (axis.MajorTickSize, axis.MinorTickSize, axis.TicklineColor, axis.IntervalLength) = (4, 0, Palette.Grey, 70);
        axis.LabelFormatter = value =>
            value
                .ToString(value != 0 && Math.Abs(value) is < 1e-3 or >= 1e8 ? "0.###e0" : "#,0.######", CultureInfo.InvariantCulture)
                .Replace('-', '−');
        return axis;
    }

    private Panel With(Series series)
    {
        _model.Series.Add(series);
        return this;
    }
}

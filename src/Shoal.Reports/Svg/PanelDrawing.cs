using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Axis = Shoal.Documents.Axis;

namespace Shoal.Reports.Svg;

/// <summary>Draws a panel with OxyPlot, in the house style.</summary>
internal sealed class PanelDrawing(Panel panel, Language language, Ink ink)
{
    /// <summary>Gives its values, which are worked out only if they are read.</summary>
    public PanelValues Draw(IRenderContext context, string font, OxyRect place)
    {
        bool hasYAxis = panel.Y.Scale != AxisScale.Hidden;
        OxyPlot.Axes.Axis y = AxisOf(panel.Y, AxisPosition.Left, Fitted(panel.Y.Title, place.Height - 45));
        y.MajorGridlineStyle = panel.HasGrid ? LineStyle.Solid : LineStyle.None;
        y.MajorGridlineColor = ink.Of(Palette.Grid);
        y.MinimumPadding = 0.05;
        y.MaximumPadding = 0.05;
        var model = new PlotModel
        {
            Title = Fitted(panel.Title, place.Width - 45),
            TitleFontSize = 13,
            TitleFontWeight = FontWeights.Bold,
            TitlePadding = 3,
            DefaultFont = font,
            DefaultFontSize = 12,
            TextColor = ink.Of(Palette.Ink),
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new(hasYAxis ? 1 : 0, 0, 0, 1),
            PlotAreaBorderColor = ink.Of(Palette.Grey),
            Padding = hasYAxis ? new(6, 10, 16, 8) : new(18, 10, 18, 8),
            PlotMargins = new(panel.LeftMargin, double.NaN, double.NaN, double.NaN),
            Axes = { AxisOf(panel.X, AxisPosition.Bottom, Fitted(panel.X.Title, place.Width - 70)), y },
            IsLegendVisible = panel.HasLegend,
            Legends = { LegendBelow() },
        };
        foreach (PlotElement element in panel.Marks.Select(ElementOf))
        {
            if (element is Annotation annotation)
            {
                model.Annotations.Add(annotation);
            }
            else
            {
                model.Series.Add((Series)element);
            }
        }

        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(context, place);

        // OxyPlot would draw the message in place of the figure.
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A figure could not be drawn.", failure);
        }

        return new(panel, language, point =>
            model.Axes[0].Transform(point.X, point.Y, y) is var at && model.PlotArea.Inflate(1, 1).Contains(at)
                ? at
                : null
        );

        string? Fitted(Message? words, double room) =>
            words?.ToLabel(language) is not { } label
                ? null
                : Enumerable
                    .Range(0, label.Length)
                    .Select(cut => Oxy.Shorten(label, label.Length - cut))
                    .FirstOrDefault(
                        shorter => context.MeasureText(shorter, font, 12.5, FontWeights.Bold).Width <= room,
                        label
                    );
    }

    private static OxyPlot.Legends.Legend LegendBelow() =>
        new()
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 18,
            LegendMargin = 2,
            LegendPadding = 4,
        };

    private static string TickLabel(double value) =>
        value
            .ToString(
                value != 0 && Math.Abs(value) is < 1e-3 or >= 1e8 ? "0.###e0" : "#,0.######",
                CultureInfo.InvariantCulture
            )
            .Replace('-', '−');

    private OxyPlot.Axes.Axis AxisOf(Axis axis, AxisPosition position, string? title)
    {
        OxyPlot.Axes.Axis drawn =
            axis.Scale == AxisScale.Logarithmic ? new RatioAxis()
            : axis.IsCompressed ? new StatusAxis(axis)
            : position == AxisPosition.Bottom && axis.Names is null ? new SpacedAxis()
            : new LinearAxis();
        drawn.Position = position;
        drawn.IsAxisVisible = axis.Scale != AxisScale.Hidden;
        drawn.Title = title;
        drawn.TitleFontSize = 12.5;
        drawn.AxisTitleDistance = title?.Contains("_{", StringComparison.Ordinal) == true ? 11 : 6;
        drawn.FontSize = 11;
        drawn.MajorTickSize = 4;
        drawn.MinorTickSize = 0;
        drawn.TicklineColor = ink.Of(Palette.Grey);
        drawn.Minimum = axis.Minimum;
        drawn.Maximum = axis.Maximum;
        drawn.MinimumRange = axis.LeastRange;
        drawn.MajorStep = axis.Step;
        drawn.MinimumMajorStep = axis.Scale is AxisScale.Whole or AxisScale.Years ? 1 : 0;
        drawn.IntervalLength = axis.TickSpacing;
        drawn.LabelFormatter = axis.Scale == AxisScale.Years ? Wording.Plain : TickLabel;
        if (axis.Names is { } names)
        {
            int most = axis.RoomForNames is int pixels ? Math.Max(7, pixels / (8 * names.Length)) : int.MaxValue;
            string[] labels = Array.ConvertAll(names, name => Oxy.Shorten(name.ToLabel(language), most));
            int widest = 8 + labels.Max(label => label.Sum(letter => letter >= '\u2E80' ? 11 : 7));
            drawn.MajorStep = axis.RoomForNames is int room ? Math.Ceiling((double)widest * names.Length / room) : 1;
            drawn.MinorStep = names.Length;
            drawn.LabelFormatter = x => labels[(int)Math.Round(x)];
        }

        return drawn;
    }

    private PlotElement ElementOf(Mark mark)
    {
        OxyColor colour = ink.Of(mark.Colour);
        string? name = mark.Name is null ? null : Oxy.Shorten(mark.Name.ToLabel(language));
        return mark switch
        {
            LineMark line => new LineSeries
            {
                Title = name,
                ItemsSource = Array.ConvertAll(line.Points, point => new OxyPlot.DataPoint(point.X, point.Y)),
                Dashes = ink.Dashes(line.Colour) ?? (line.IsDashed ? Ink.Dashed : null),
                Color = colour,
                StrokeThickness = line.Thickness,
                MarkerType = line.Marker.ToOxy(),
                MarkerFill = colour,
                MarkerSize = line.MarkerSize,
                MinimumSegmentLength = 0.5,
            },
            PointMark points => new ScatterSeries
            {
                Title = name,
                ItemsSource = Array.ConvertAll(points.Points, point => new ScatterPoint(
                    point.At.X,
                    point.At.Y,
                    point.Radius
                )),
                MarkerType = points.Marker.ToOxy(),
                MarkerFill = colour,
                MarkerSize = points.Points.FirstOrDefault().Radius,
                MarkerStroke = points.Outline is { } outline ? ink.Of(outline) : OxyColors.Undefined,
                MarkerStrokeThickness = points.Outline is null ? 0 : 1.5,
            },
            BandMark band => AreaOf(band),
            BoxMark boxes => BarsOf(boxes, name),
            RegionMark region => new RectangleAnnotation
            {
                MinimumX = region.From.X,
                MaximumX = region.To.X,
                MinimumY = region.From.Y,
                MaximumY = region.To.Y,
                Fill = colour,
                Layer = AnnotationLayer.BelowSeries,
            },
            TextMark text => new TextAnnotation
            {
                Text = text.Text.ToLabel(language),
                TextPosition = new(text.At.X, text.At.Y),
                Offset = text.IsSmall ? new(3 * text.Right, -2 * text.Up) : new(7 * text.Right, -6 * text.Up),
                FontSize = text.IsSmall ? 10.5 : double.NaN,
                TextHorizontalAlignment = (HorizontalAlignment)(-text.Right),
                TextVerticalAlignment = (VerticalAlignment)text.Up,
                FontWeight = text.IsSmall ? FontWeights.Normal : FontWeights.Bold,
                StrokeThickness = 0,
                Padding = new(0),
            },
            _ => throw new NotSupportedException($"A {mark.GetType().Name} cannot be drawn."),
        };
    }

    private AreaSeries AreaOf(BandMark band)
    {
        var area = new AreaSeries
        {
            Fill = ink.Of(band.Colour),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
            MinimumSegmentLength = 0.5,
        };
        area.Points.AddRange(band.Points.Select(point => new OxyPlot.DataPoint(point.X, point.Upper)));
        area.Points2.AddRange(band.Points.Select(point => new OxyPlot.DataPoint(point.X, point.Lower)));
        return area;
    }

    private RectangleBarSeries BarsOf(BoxMark boxes, string? name)
    {
        var bars = new RectangleBarSeries
        {
            Title = name,
            FillColor = ink.Of(boxes.Colour),
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        Array.ForEach(boxes.Boxes, box => bars.Items.Add(new(box.From.X, box.From.Y, box.To.X, box.To.Y)));
        return bars;
    }
}

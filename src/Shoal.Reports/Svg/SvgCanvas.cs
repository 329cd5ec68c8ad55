using System.Globalization;
using System.Security;
using System.Text;
using OxyPlot;

namespace Shoal.Reports.Svg;

/// <summary>
/// Draws a figure as SVG. OxyPlot's own writer measures Chinese text too narrow, repeats its clip ids from one figure to the next,
/// and writes an element for every marker.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private const string Fonts =
        "'Helvetica Neue', Arial, 'Liberation Sans', 'PingFang SC', 'Microsoft YaHei', 'Noto Sans CJK SC', sans-serif";

    private const int CloudLayers = 60;

    private readonly StringBuilder _svg = new();
    private readonly string _idPrefix;
    private int _clips;

    private SvgCanvas(string idPrefix) => _idPrefix = idPrefix;

    private bool IsLive { get; init; }

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>An svg element that serves both as a file and within a page.</summary>
    /// <param name="figure">The figure.</param>
    /// <param name="withValues">Whether it carries its <see cref="PanelValues"/>, as JSON in a metadata element.</param>
    public static string Draw(Figure figure, bool withValues = false)
    {
        var canvas = new SvgCanvas(figure.Name) { RendersToScreen = false, IsLive = withValues };
        string fonts = figure.Settings.Font is { } font ? $"'{font}', {Fonts}" : Fonts;

        // A set width is given in millimetres, which a drawing program keeps.
        string size = figure.Settings.FigureWidth is double width
            ? $"width=\"{Wording.Plain(width)}mm\" height=\"{Wording.Plain(Round(width * figure.Height / figure.Width))}mm\""
            : $"width=\"{Wording.Plain(figure.Width)}\" height=\"{Wording.Plain(figure.Height)}\"";
        canvas
            ._svg.Append(
                Invariant,
                $"<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {figure.Width} {figure.Height}\" "
            )
            .Append(
                Invariant,
                $"role=\"img\" aria-label=\"{Escape(figure.Title)}\" font-family=\"{Escape(fonts).Replace("&apos;", "'", StringComparison.Ordinal)}\" stroke-linejoin=\"round\">\n"
            )
            .Append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
        List<PanelValues> values = figure.Draw(canvas, Fonts);
        if (withValues)
        {
            // This JSON has escapes for all the characters that XML would need them for.
            canvas
                ._svg.Append("<metadata>")
                .Append(Json.Array(values.SelectMany(panel => panel.All()), mark => mark).ToJsonString())
                .Append("</metadata>\n");
        }

        return canvas._svg.Append("</svg>\n").ToString();
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Shape(() => Trace(points), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Shape(() => Trace(points).Append('z'), fill, stroke, thickness, dashArray);

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    /// <summary>Separate circles in one group, so that translucent ones darken where they pile up.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        if (
            IsLive
            && rectangles.Count > CloudLayers
            && !stroke.IsVisible()
            && rectangles.All(box => box.Width == rectangles[0].Width)
        )
        {
            DrawCloud(rectangles, fill);
            return;
        }

        _svg.Append("<g");
        Paint(fill, stroke, thickness, null).Append('>');
        foreach (OxyRect box in rectangles)
        {
            _svg.Append(
                Invariant,
                $"<circle cx=\"{Round(box.Center.X)}\" cy=\"{Round(box.Center.Y)}\" r=\"{Round(box.Width / 2)}\"/>"
            );
        }

        _svg.Append("</g>\n");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        // The baseline is placed by hand, since drawing programs ignore dominant-baseline. A line is 1.2 em, with 0.95 above it.
        double drop = fontSize * (0.35 - (0.6 * (int)verticalAlignment));
        _svg.Append(
                Invariant,
                $"<text x=\"{Round(p.X)}\" y=\"{Round(p.Y + drop)}\" font-size=\"{Round(fontSize)}\" fill=\"{Hex(fill)}\""
            )
            .Append(
                horizontalAlignment switch
                {
                    HorizontalAlignment.Center => " text-anchor=\"middle\"",
                    HorizontalAlignment.Right => " text-anchor=\"end\"",
                    _ => "",
                }
            )
            .Append(fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "")
            .Append(text[0] == ' ' || text[^1] == ' ' ? " xml:space=\"preserve\"" : "")
            .Append(
                rotation == 0
                    ? ""
                    : string.Create(Invariant, $" transform=\"rotate({Round(rotation)} {Round(p.X)} {Round(p.Y)})\"")
            )
            .Append('>')
            .Append(Escape(text))
            .Append("</text>\n");
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new OxySize(
                fontSize * (fontWeight > FontWeights.Normal ? 1.07 : 1) * text.Sum(WidthInEms),
                1.2 * fontSize
            );

    protected override void SetClip(OxyRect clippingRectangle)
    {
        _clips++;

        _svg.Append(
            Invariant,
            $"<clipPath id=\"{_idPrefix}-clip{_clips}\"><rect x=\"{Round(clippingRectangle.Left)}\" y=\"{Round(clippingRectangle.Top)}\" width=\"{Round(clippingRectangle.Width)}\" height=\"{Round(clippingRectangle.Height)}\"/></clipPath><g clip-path=\"url(#{_idPrefix}-clip{_clips})\">\n"
        );
    }

    protected override void ResetClip() => _svg.Append("</g>\n");

    /// <summary>Close to Arial's widths. Chinese, Japanese and Korean characters are square.</summary>
    private static double WidthInEms(char character) =>
        character switch
        {
            'i' or 'j' or 'l' => 0.23,
            ' ' or '.' or ',' or ':' or '/' or '[' or ']' or 'f' or 't' or 'I' => 0.28,
            'r' or '(' or ')' or '-' => 0.34,
            'm' or 'M' or 'W' or '%' => 0.86,
            'w' or (>= 'A' and <= 'Z') => 0.69,
            '…' or >= '\u2E80' => 1,
            _ => 0.56,
        };

    /// <summary>A browser redraws a few paths of dots much sooner than an element for each. Dots darken where different paths overlap.</summary>
    private void DrawCloud(IList<OxyRect> dots, OxyColor fill)
    {
        _svg.Append("<g stroke-linecap=\"round\"");
        Paint(OxyColors.Undefined, fill, dots[0].Width, null).Append('>');
        foreach (IGrouping<int, OxyRect> layer in dots.Index().GroupBy(dot => dot.Index % CloudLayers, dot => dot.Item))
        {
            _svg.Append("<path d=\"");
            layer.ToList().ForEach(dot => _svg.Append(Invariant, $"M{Round(dot.Center.X)},{Round(dot.Center.Y)}h0"));
            _svg.Append("\"/>");
        }

        _svg.Append("</g>\n");
    }

    private static string Escape(string text) => SecurityElement.Escape(XmlText.Legal(text));

    private static double Round(double value) => Math.Round(value, 1);

    private static string Hex(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    private void Shape(Action trace, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (fill.IsVisible() || (stroke.IsVisible() && thickness > 0))
        {
            _svg.Append("<path d=\"");
            trace();
            _svg.Append('"');
            Paint(fill, stroke, thickness, dashes).Append("/>\n");
        }
    }

    private StringBuilder Trace(IList<ScreenPoint> points)
    {
        for (int i = 0; i < points.Count; i++)
        {
            _svg.Append(Invariant, $"{(i == 0 ? 'M' : ' ')}{Round(points[i].X)},{Round(points[i].Y)}");
        }

        return _svg;
    }

    private StringBuilder Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        Colour("fill", fill);
        if (stroke.IsVisible() && thickness > 0)
        {
            Colour("stroke", stroke);
            _svg.Append(Invariant, $" stroke-width=\"{Round(thickness)}\"")
                .Append(
                    dashes is { Length: > 0 }
                        ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Wording.Plain(dash * thickness)))}\""
                        : ""
                );
        }

        return _svg;

        void Colour(string part, OxyColor colour) =>
            _svg.Append(Invariant, $" {part}=\"{(colour.IsVisible() ? Hex(colour) : "none")}\"")
                .Append(
                    colour.A is > 0 and < 255 ? $" {part}-opacity=\"{Wording.Decimals(colour.A / 255.0, 2)}\"" : ""
                );
    }
}

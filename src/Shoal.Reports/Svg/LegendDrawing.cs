using OxyPlot;

namespace Shoal.Reports.Svg;

/// <summary>Draws the legend that serves all the panels of a figure, in even columns below them.</summary>
internal sealed class LegendDrawing(Legend legend, Language language, Ink ink)
{
    private const int RowHeight = 20;
    private const int Stroke = 22;
    private const int Gap = 6;

    /// <summary>Thin enough for a whole pattern of dashes to fit in a stroke.</summary>
    private const double ThinStroke = 1.5;

    private readonly (string Label, Colour Colour)[] _entries =
    [
        .. legend.Entries.Select(entry => (Oxy.Shorten(entry.Label.ToLabel(language)), entry.Colour)),
    ];

    /// <summary>Chinese characters are about twice as wide as others.</summary>
    private int ColumnWidth =>
        Stroke
        + Gap
        + 18
        + _entries.Select(entry => entry.Label.Sum(letter => letter >= '\u2E80' ? 12 : 7)).DefaultIfEmpty().Max();

    public int Height(int width) =>
        _entries.Length == 0 ? 0 : 4 + (RowHeight * ((_entries.Length + Columns(width) - 1) / Columns(width)));

    public void Draw(IRenderContext context, string font, int top, int width)
    {
        int columns = Columns(width);
        foreach ((int i, (string label, Colour colour)) in _entries.Index())
        {
            double x = (0.5 * (width - (columns * ColumnWidth))) + (i % columns * ColumnWidth);
            double y = top + (RowHeight * (0.5 + (i / columns)));
            if (legend.HasMarkers)
            {
                context.DrawMarker(
                    new(x + Stroke - Legend.MarkerSize, y),
                    Legend.MarkerOf(i).ToOxy(),
                    null,
                    Legend.MarkerSize,
                    ink.Of(colour),
                    OxyColors.Undefined,
                    0,
                    EdgeRenderingMode.Automatic
                );
            }
            else
            {
                context.DrawLine(
                    [new(x, y), new(x + Stroke, y)],
                    ink.Of(colour),
                    ink.IsGreyscale ? Math.Min(legend.Thickness, ThinStroke) : legend.Thickness,
                    EdgeRenderingMode.Automatic,
                    ink.Dashes(colour)
                );
            }

            context.DrawText(
                new(x + Stroke + Gap, y),
                label,
                ink.Of(Palette.Ink),
                font,
                12,
                verticalAlignment: VerticalAlignment.Middle
            );
        }
    }

    private int Columns(int width) => Math.Max(1, Math.Min(_entries.Length, width / ColumnWidth));
}

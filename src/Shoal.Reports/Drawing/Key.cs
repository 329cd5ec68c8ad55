using OxyPlot;

namespace Shoal.Reports.Drawing;

/// <summary>A legend of lines that serves all the panels of a figure, in even columns below them.</summary>
internal sealed class Key(IEnumerable<(string Label, OxyColor Colour)> entries, int thickness = 3)
{
    public const double MarkerSize = 4.5;

    private const int RowHeight = 20,
        Stroke = 22,
        Gap = 6;

    private readonly (string Label, OxyColor Colour)[] _entries = [.. entries.Select(entry => (Panel.Literal(entry.Label), entry.Colour))];

    /// <summary>Whether each entry is a point with the marker of its place, and not a line.</summary>
    public bool HasMarkers { get; init; }

    /// <summary>Chinese characters are about twice as wide as others.</summary>
    private int ColumnWidth =>
        Stroke + Gap + 18 + _entries.Select(entry => entry.Label.Sum(letter => letter >= '\u2E80' ? 12 : 7)).DefaultIfEmpty().Max();

    /// <summary>The shapes move on by one when the colours of lines begin again.</summary>
    public static MarkerType MarkerOf(int place) => Palette.MarkerOf(place + (place / Palette.Distinct));

    public int Height(int width) => _entries.Length == 0 ? 0 : 4 + (RowHeight * ((_entries.Length + Columns(width) - 1) / Columns(width)));

    public void Draw(IRenderContext context, string font, int top, int width)
    {
        int columns = Columns(width);
        foreach ((int i, (string label, OxyColor colour)) in _entries.Index())
        {
            double x = (0.5 * (width - (columns * ColumnWidth))) + (i % columns * ColumnWidth),
                y = top + (RowHeight * (0.5 + (i / columns)));
            if (HasMarkers)
            {
                context.DrawMarker(
                    new(x + Stroke - MarkerSize, y),
                    MarkerOf(i),
                    null,
                    MarkerSize,
                    colour,
                    OxyColors.Undefined,
                    0,
                    EdgeRenderingMode.Automatic
                );
            }
            else
            {
                context.DrawLine([new(x, y), new(x + Stroke, y)], colour, thickness, EdgeRenderingMode.Automatic);
            }

            context.DrawText(new(x + Stroke + Gap, y), label, Palette.Ink, font, 12, verticalAlignment: VerticalAlignment.Middle);
        }
    }

    private int Columns(int width) => Math.Max(1, Math.Min(_entries.Length, width / ColumnWidth));
}

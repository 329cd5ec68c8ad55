using OxyPlot;

namespace Shoal.Reports.Svg;

/// <summary>One page of a chart in one language, which can be drawn as SVG, PNG or PDF. Sizes are in CSS pixels.</summary>
internal sealed class Figure(Chart chart, Language language)
{
    private readonly LegendDrawing? _legend = chart.Legend is null ? null : new(chart.Legend, language);

    public string Name => chart.Name;

    public string Title => chart.Title.In(language);

    public int Width => chart.Width;

    public int Height => PanelsHeight + (_legend?.Height(Width) ?? 0);

    private int PanelsHeight => chart.PanelHeight * ((chart.Panels.Count + chart.Columns - 1) / chart.Columns);

    public void Draw(IRenderContext context, string font)
    {
        double width = (double)Width / chart.Columns;
        foreach ((int i, Panel panel) in chart.Panels.Index())
        {
            var place = new OxyRect(
                i % chart.Columns * width,
                i / chart.Columns * chart.PanelHeight,
                width,
                chart.PanelHeight
            );
            new PanelDrawing(panel, language).Draw(context, font, place);
        }

        _legend?.Draw(context, font, PanelsHeight, Width);
    }
}

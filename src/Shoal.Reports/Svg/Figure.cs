using OxyPlot;

namespace Shoal.Reports.Svg;

/// <summary>One page of a chart in one language, which can be drawn as SVG, PNG or PDF. Sizes are in CSS pixels.</summary>
internal sealed class Figure
{
    public const double PixelsPerMillimetre = 96 / 25.4;

    /// <summary>A figure shrinks as a whole only to this, at which its smallest labels are 6.6 points. Beyond that it is laid out again.</summary>
    public const double LeastScale = 0.8;

    /// <summary>Of the panels of a figure that has a set width, in millimetres. It leaves room on an A4 page for a legend and a caption.</summary>
    private const double MostHeight = 200;

    private readonly Language _language;
    private readonly LegendDrawing? _legend;

    private Figure(Chart chart, Language language, ReportSettings settings, double scale)
    {
        Chart = chart;
        _language = language;
        Settings = settings;
        Scale = scale;
        _legend = chart.Legend is null
            ? null
            : new(chart.Legend, language, new Ink(settings.IsGreyscale, HasKey: true));
    }

    public Chart Chart { get; }

    public ReportSettings Settings { get; }

    /// <summary>The size at which it is shown or printed, over that at which it is laid out.</summary>
    public double Scale { get; }

    public string Name => Chart.Name;

    public string Title => Chart.Title.In(_language);

    public int Width => Chart.Width;

    public int Height => PanelsHeight + (_legend?.Height(Width) ?? 0);

    private int PanelsHeight => Chart.PanelHeight * ((Chart.Panels.Count + Chart.Columns - 1) / Chart.Columns);

    /// <summary>The pages of a chart, at the width that the settings ask for.</summary>
    public static IEnumerable<Figure> Of(Chart chart, Language language, ReportSettings settings)
    {
        double scale = 1;
        if (settings.FigureWidth * PixelsPerMillimetre is double shown)
        {
            int width = Math.Min(chart.Width, (int)Math.Round(shown / LeastScale));
            scale = shown / width;
            chart = chart.Resized(width, (int)(MostHeight * PixelsPerMillimetre / scale));
        }

        return chart.Pages().Select(page => new Figure(page, language, settings, scale));
    }

    public List<PanelValues> Draw(IRenderContext context, string font)
    {
        List<PanelValues> values = [];
        double width = (double)Width / Chart.Columns;
        foreach ((int i, Panel panel) in Chart.Panels.Index())
        {
            var place = new OxyRect(
                i % Chart.Columns * width,
                i / Chart.Columns * Chart.PanelHeight,
                width,
                Chart.PanelHeight
            );
            var ink = new Ink(Settings.IsGreyscale, HasKey: _legend is not null || panel.HasLegend);
            values.Add(new PanelDrawing(panel, _language, ink).Draw(context, font, place));
        }

        _legend?.Draw(context, font, PanelsHeight, Width);
        return values;
    }
}

using Shoal.Reports.Drawing;

namespace Shoal.Reports.Pages;

/// <summary>The figures of one report, numbered in the order in which they are shown.</summary>
internal sealed class Gallery
{
    private readonly List<(Figure Figure, string Svg)> _drawn = [];

    /// <summary>Draws figures, and gives their markup.</summary>
    public Html Show(params IEnumerable<Figure> figures)
    {
        var parts = new List<Html>();
        foreach (Figure figure in figures.Where(figure => figure.Panels.Count > 0))
        {
            _drawn.Add((figure, SvgCanvas.Draw(figure)));
            parts.Add(Page.Figure(_drawn.Count, figure, _drawn[^1].Svg));
        }

        return Html.Of($"{parts}");
    }

    /// <summary>The page that has shown them, and then each as a file of its own.</summary>
    public IReadOnlyList<OutputFile> Files(Html page, FigureFormats formats) =>
        [new OutputFile("report.html", page.ToString()), .. _drawn.SelectMany(drawn => Files(drawn.Figure, drawn.Svg, formats))];

    private static IEnumerable<OutputFile> Files(Figure figure, string svg, FigureFormats formats)
    {
        string path = $"figures/{figure.Name}",
            font = formats == FigureFormats.None ? "" : SkiaExport.FontFor(svg);
        yield return new OutputFile($"{path}.svg", svg);
        if (formats.HasFlag(FigureFormats.Png))
        {
            yield return new OutputFile($"{path}.png", stream => SkiaExport.WritePng(figure, font, stream));
        }

        if (formats.HasFlag(FigureFormats.Pdf))
        {
            yield return new OutputFile($"{path}.pdf", stream => SkiaExport.WritePdf(figure, font, stream));
        }
    }
}

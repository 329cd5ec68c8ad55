using Shoal.Production;
using Shoal.Reports.Drawing;
using Shoal.Reports.Production;

namespace Shoal.Reports;

/// <summary>Makes a fit's report.</summary>
public static class Report
{
    /// <summary>report.html, which is one offline page, and each of its figures under figures/.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> Create(ProductionFit fit, FigureFormats formats = FigureFormats.None)
    {
        var figures = new ProductionFigures(fit);
        return [new OutputFile("report.html", ProductionPage.Of(fit, figures).ToString()), .. figures.All.SelectMany(drawn => Files(drawn, formats))];
    }

    private static IEnumerable<OutputFile> Files(DrawnFigure drawn, FigureFormats formats)
    {
        string path = $"figures/{drawn.Figure.Name}",
            font = formats == FigureFormats.None ? "" : SkiaExport.FontFor(drawn.Svg);
        yield return new OutputFile($"{path}.svg", drawn.Svg);
        if (formats.HasFlag(FigureFormats.Png))
        {
            yield return new OutputFile($"{path}.png", stream => SkiaExport.WritePng(drawn.Figure, font, stream));
        }

        if (formats.HasFlag(FigureFormats.Pdf))
        {
            yield return new OutputFile($"{path}.pdf", stream => SkiaExport.WritePdf(drawn.Figure, font, stream));
        }
    }
}

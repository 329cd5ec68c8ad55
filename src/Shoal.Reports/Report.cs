using Shoal.Reports.Html;
using Shoal.Reports.Svg;

namespace Shoal.Reports;

/// <summary>Makes reports.</summary>
public static class Report
{
    /// <summary>report.html, which is one offline page, and each of its figures under figures/.</summary>
    /// <param name="result">A fit, its checks, its projection, or a closed loop. Checks and a projection come before their fit on the page.</param>
    /// <param name="options">The default is English, with SVG figures.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> Create(Result result, ReportOptions? options = null) =>
        Render(result.Findings.Report(), options ?? new());

    internal static IReadOnlyList<OutputFile> Render(Document document, ReportOptions options)
    {
        var page = new HtmlPage(options.Language);
        var html = new OutputFile("report.html", page.Render(document).ToString());
        return [html, .. page.Figures.SelectMany(drawn => FilesOf(drawn.Figure, drawn.Svg, options.Figures))];
    }

    private static IEnumerable<OutputFile> FilesOf(Figure figure, string svg, FigureFormats formats)
    {
        string path = $"figures/{figure.Name}";
        string font = formats == FigureFormats.None ? "" : SkiaExport.FontFor(svg);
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

using Shoal.Reports.Excel;
using Shoal.Reports.Html;
using Shoal.Reports.Svg;
using Shoal.Reports.Word;

namespace Shoal.Reports;

/// <summary>Makes reports.</summary>
public static class Report
{
    /// <summary>The report in each form that is asked for, and each of its figures under figures/.</summary>
    /// <param name="result">A fit, its checks, its projection, or a closed loop. Checks and a projection come before their fit on the page.</param>
    /// <param name="options">The default is report.html in English, with SVG figures.</param>
    /// <exception cref="InputException">PNG, PDF or Word was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> Create(Result result, ReportOptions? options = null)
    {
        options ??= new();
        return Render(
            result.Findings,
            options.Language,
            new() { Formats = options.Formats, Figures = options.Figures }
        );
    }

    internal static IReadOnlyList<OutputFile> Render(IFindings findings, Language language, ReportSettings settings)
    {
        var page = new HtmlPage(language, settings);
        string html = page.Render(findings.Report()).ToString();
        List<OutputFile> files = [];
        files.AddIf(settings.Formats.HasFlag(ReportFormats.Html), new OutputFile("report.html", html));
        if ((settings.Formats & (ReportFormats.Docx | ReportFormats.Xlsx)) != 0)
        {
            Paper paper = findings.Paper();
            files.AddIf(
                settings.Formats.HasFlag(ReportFormats.Docx),
                new OutputFile("report.docx", stream => WordPaper.Write(paper, language, settings, stream))
            );
            files.AddIf(
                settings.Formats.HasFlag(ReportFormats.Xlsx),
                new OutputFile("tables.xlsx", stream => TableBook.Write(paper, language, stream))
            );
        }

        return [.. files, .. page.Figures.SelectMany(drawn => FilesOf(drawn.Figure, drawn.Svg, settings.Figures))];
    }

    private static IEnumerable<OutputFile> FilesOf(Figure figure, string svg, FigureFormats formats)
    {
        string path = $"figures/{figure.Name}";
        yield return new OutputFile($"{path}.svg", svg);
        if (formats.HasFlag(FigureFormats.Png))
        {
            yield return new OutputFile($"{path}.png", stream => SkiaExport.WritePng(figure, stream));
        }

        if (formats.HasFlag(FigureFormats.Pdf))
        {
            yield return new OutputFile($"{path}.pdf", stream => SkiaExport.WritePdf(figure, stream));
        }
    }
}

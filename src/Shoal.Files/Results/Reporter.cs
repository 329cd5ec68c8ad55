using Shoal.Documents;

namespace Shoal.Files.Results;

/// <summary>The way to reports, which this project cannot render itself.</summary>
/// <param name="Language">Theirs; null if there are none.</param>
/// <param name="Render">Gives one report's files.</param>
internal sealed record Reporter(Language? Language, Func<Document, FigureFormats, IEnumerable<OutputFile>> Render)
{
    public static readonly Reporter None = new(null, (_, _) => []);

    public OutputFile[] Files(IFindings findings, FigureFormats figures) => Language is null ? [] : [.. Render(findings.Report(), figures)];
}

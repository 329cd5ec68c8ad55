using Shoal.Documents;

namespace Shoal.Files.Results;

/// <summary>Renders reports for Shoal.Files, which does not depend on the code that draws them.</summary>
/// <param name="Language">The language of the reports; null if there are none.</param>
/// <param name="Render">Gives one report's files.</param>
internal sealed record Reporter(Language? Language, Func<IFindings, ReportSettings, IEnumerable<OutputFile>> Render)
{
    public static readonly Reporter None = new(null, (_, _) => []);

    public OutputFile[] Files(IFindings findings, ReportSettings settings) =>
        Language is null ? [] : [.. Render(findings, settings)];
}

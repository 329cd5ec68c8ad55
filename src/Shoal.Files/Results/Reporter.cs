namespace Shoal.Files.Results;

/// <summary>The way to reports, which this project cannot make itself.</summary>
/// <param name="Language">Theirs; null if there are none.</param>
/// <param name="Make">Gives one report's files.</param>
internal sealed record Reporter(Language? Language, Func<Result, FigureFormats, IEnumerable<OutputFile>> Make)
{
    public static readonly Reporter None = new(null, (_, _) => []);
}

namespace Shoal.Messages;

/// <summary>
/// The Chinese for each English pattern. The files in zh/ hold pairs of lines, English and then Chinese, and lines that begin
/// with # are comments. A line that begins or ends with a space is in quotes.
/// </summary>
internal static class Catalogue
{
    private static readonly Lazy<Dictionary<string, string>> Table = new(() =>
        Entries().ToDictionary(StringComparer.Ordinal)
    );

    public static string Chinese(string english) => Table.Value.GetValueOrDefault(english, english);

    public static IEnumerable<(string English, string Chinese)> Entries() =>
        typeof(Catalogue)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("Shoal.Messages.zh.", StringComparison.Ordinal))
            .SelectMany(name => Lines(name).Chunk(2))
            .Select(pair => (pair[0], pair[1]));

    private static IEnumerable<string> Lines(string resource)
    {
        using var reader = new StreamReader(typeof(Catalogue).Assembly.GetManifestResourceStream(resource)!);
        while (reader.ReadLine() is { } line)
        {
            if (line is not ([] or ['#', ..]))
            {
                yield return line is ['"', .. var quoted, '"'] ? quoted : line;
            }
        }
    }
}

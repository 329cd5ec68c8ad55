namespace Shoal.Files.Tables;

/// <summary>Lists of columns and sheets, as remarks and errors give them.</summary>
internal static class Listing
{
    /// <summary>"'a', 'b' and 'c'". A long list is cut short.</summary>
    public static Message Quoted(IEnumerable<string?> names, int most = 20) =>
        Phrases.List(names.Select(name => $"'{name}'"), most: most);

    /// <summary>"column" or "columns", without the count.</summary>
    public static string Noun(int count, string one) => count == 1 ? one : one + "s";

    /// <summary>"'a' and 'b' not used"; null if there are none.</summary>
    public static string? NotUsed(IEnumerable<string> names) =>
        names.ToArray() is [_, ..] all ? $"{Quoted(all, most: 50)} not used" : null;
}

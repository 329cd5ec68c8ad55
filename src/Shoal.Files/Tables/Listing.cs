namespace Shoal.Files.Tables;

/// <summary>Lists of columns and sheets, as remarks and errors give them.</summary>
internal static class Listing
{
    /// <summary>"'a', 'b' and 'c'". A long list is cut short.</summary>
    public static Message Quoted(IEnumerable<string?> names, int most = 20) =>
        Phrases.List(names.Select(name => $"'{name}'"), most: most);

    /// <summary>"'a' and 'b' not used"; null if there are none.</summary>
    public static Message? NotUsed(IEnumerable<string> names) =>
        names.ToArray() is [_, ..] all ? Say($"{Quoted(all, most: 50)} not used") : null;
}

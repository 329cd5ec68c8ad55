namespace Shoal.Languages;

/// <summary>
/// Shoal's own words, in the language of the report that is being made, and in English at all other times. Users' text goes
/// only into the holes of a pattern, so it is never translated.
/// </summary>
internal static class Speech
{
    private static readonly AsyncLocal<Language> Spoken = new();

    public static Language Current => Spoken.Value;

    public static string Say(string english) => Current == Language.English ? english : Catalogue.Chinese(english);

    public static string Say(Phrase phrase) => phrase.Fill(Say(phrase.Pattern));

    /// <summary>Marks words that are kept in English, and given to <see cref="Say(string)"/> when they are shown.</summary>
    public static string Later(string english) => english;

    /// <summary>Whole sentences, one after another. Any that are null or empty are left out.</summary>
    public static string Sentences(params IEnumerable<string?> sentences) =>
        string.Join(Current == Language.English ? " " : "", sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));

    public static T In<T>(Language language, Func<T> work)
    {
        Language before = Spoken.Value;
        Spoken.Value = language;
        try
        {
            return work();
        }
        finally
        {
            Spoken.Value = before;
        }
    }
}

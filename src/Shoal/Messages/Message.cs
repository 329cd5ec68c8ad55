using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace Shoal.Messages;

/// <summary>
/// Words that have no language until they are rendered: a pattern such as "{0} of {1} runs", and the messages that fill its holes.
/// <c>Say</c> makes one from Shoal's own words. A string converts to one that is shown as it is, so users' text is never translated.
/// Two messages are equal if their English is.
/// </summary>
internal abstract class Message : IEquatable<Message>
{
    public static readonly Message Empty = new Verbatim("");

    /// <summary>What result files and the public API give.</summary>
    public string English => field ??= In(Language.English);

    public bool IsEmpty => English.Length == 0;

    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Message?(string? text) => text is null ? null : new Verbatim(text);

    public static Message operator +(Message first, Message second) => Join(Empty, [first, second]);

    /// <param name="english">The English pattern.</param>
    /// <param name="entry">Its entry in the catalogue, which is usually the same.</param>
    /// <param name="holes">What fills {0}, {1} and so on.</param>
    public static Message FromPattern(string english, string entry, params Message[] holes) =>
        new Pattern(language => language == Language.English ? english : Catalogue.Chinese(entry), holes);

    /// <summary>Words that were rendered earlier, such as those in a checkpoint. With no Chinese, the English serves.</summary>
    public static Message FromRendered(string english, string? chinese) =>
        new Pattern(language => language == Language.English ? english : chinese ?? english, []);

    public static Message[] FromRendered(string[] english, string[]? chinese) =>
        [.. english.Select((text, i) => FromRendered(text, chinese?.ElementAtOrDefault(i)))];

    /// <summary>Two wordings of one thing, where a sentence of the English shape would not be clear in Chinese.</summary>
    public static Message ByLanguage(Message english, Message chinese) => new Alternatives(english, chinese);

    public static Message Join(Message separator, IEnumerable<Message> parts) => new Joined(separator, [.. parts]);

    /// <param name="language">The language of Shoal's own words.</param>
    /// <param name="escape">Is applied to all other text.</param>
    public abstract string In(Language language, Func<string, string>? escape = null);

    /// <summary>The same pattern with its one hole filled, for a sentence that is declared before its subject is known.</summary>
    public virtual Message With(Message subject) => this;

    /// <summary>For a clause that is to open a sentence.</summary>
    public Message Capitalised() =>
        new Changed(this, text => text is "" ? text : char.ToUpperInvariant(text[0]) + text[1..]);

    /// <summary>For a sentence that is to stand within another.</summary>
    public Message WithoutFullStop() => new Changed(this, text => text.TrimEnd('.', '。'));

    public bool Equals(Message? other) => English == other?.English;

    public override bool Equals(object? obj) => Equals(obj as Message);

    public override int GetHashCode() => English.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => English;

    private sealed class Verbatim(string text) : Message
    {
        public override string In(Language language, Func<string, string>? escape = null) =>
            escape?.Invoke(text) ?? text;
    }

    private sealed class Changed(Message original, Func<string, string> change) : Message
    {
        public override string In(Language language, Func<string, string>? escape = null) =>
            change(original.In(language, escape));
    }

    private sealed class Alternatives(Message english, Message chinese) : Message
    {
        public override string In(Language language, Func<string, string>? escape = null) =>
            (language == Language.English ? english : chinese).In(language, escape);
    }

    private sealed class Joined(Message separator, Message[] parts) : Message
    {
        public override string In(Language language, Func<string, string>? escape = null) =>
            string.Join(separator.In(language), parts.Select(part => part.In(language, escape)));
    }

    private sealed class Pattern(Func<Language, string> patternIn, Message[] holes) : Message
    {
        public override Message With(Message subject) => new Pattern(patternIn, [subject]);

        /// <summary>{-1} marks a hole that a translation has no use for, such as an English plural. Any other braces are text.</summary>
        public override string In(Language language, Func<string, string>? escape = null)
        {
            string pattern = patternIn(language);
            var text = new StringBuilder();
            for (int i = 0; i < pattern.Length; i++)
            {
                int end = pattern[i] == '{' ? pattern.IndexOf('}', i) : -1;
                if (
                    end < 0
                    || !int.TryParse(pattern.AsSpan()[(i + 1)..end], CultureInfo.InvariantCulture, out int hole)
                    || Math.Abs(hole) >= holes.Length
                )
                {
                    text.Append(pattern[i]);
                    continue;
                }

                string filling = pattern[i + 1] == '-' ? "" : holes[hole].In(language, escape);
                i = end + ChineseJoints.Fill(text, pattern.AsSpan(0, i), filling, pattern.AsSpan(end + 1));
            }

            return text.ToString();
        }
    }
}

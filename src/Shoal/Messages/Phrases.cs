using System.Globalization;
using System.Text.RegularExpressions;

namespace Shoal.Messages;

/// <summary>Makes messages from Shoal's own words. Every pattern that is given here needs its Chinese in the folder zh.</summary>
internal static partial class Phrases
{
    private static readonly Message BetweenSentences = Message.FromRendered(" ", "");
    private static readonly Message BetweenItems = Message.FromRendered(", ", "、");

    public static Message Say(string english) => Message.FromPattern(english, english);

    public static Message Say(Phrase phrase) => phrase.ToMessage();

    /// <summary>An English word of several senses, which is translated as the words that say which is meant.</summary>
    public static Message Sense(string english, string meaning) => Message.FromPattern(english, meaning);

    /// <summary>Shoal's own notation, which is the same in every language.</summary>
    public static Message Symbol(string notation) => Message.FromRendered(notation, null);

    /// <summary>"1 run" or "2 runs". Chinese has no plural, but a measure word for each noun, so its catalogue has "{0} run".</summary>
    public static Message Count(int count, string one, string? many = null) =>
        Message.FromPattern("{0} " + (count == 1 ? one : many ?? one + "s"), "{0} " + one, Decimals(count, 0));

    /// <summary>Whole sentences, one after another. Any that are null or empty are left out.</summary>
    public static Message Sentences(params IEnumerable<Message?> sentences) =>
        Message.Join(BetweenSentences, sentences.OfType<Message>().Where(sentence => !sentence.IsEmpty));

    /// <summary>"column" or "columns", without the count.</summary>
    public static Message Noun(int count, string one) => Message.FromPattern(count == 1 ? one : one + "s", one);

    /// <summary>"a; b; c". Any that are null are left out.</summary>
    public static Message Semicolons(params IEnumerable<Message?> clauses) =>
        Message.Join(Say("; "), clauses.OfType<Message>());

    /// <summary>"a, b, c".</summary>
    public static Message Commas(IEnumerable<Message> items) => Message.Join(BetweenItems, items);

    /// <summary>"a", "a and b", "a, b and c". A long list is cut short.</summary>
    public static Message List(IEnumerable<Message> items, string conjunction = "and", int most = 20)
    {
        Message[] all = [.. items];
        return all.Length > most ? Say($"{Commas(all[..most])} and {all.Length - most} more")
            : all.Length < 2 ? Commas(all)
            : conjunction == "or" ? Say($"{Commas(all[..^1])} or {all[^1]}")
            : Say($"{Commas(all[..^1])} and {all[^1]}");
    }

    public static Message List(IEnumerable<string> names, string conjunction = "and", int most = 20) =>
        List(names.Select(name => (Message)name), conjunction, most);

    /// <summary>A list of whole clauses, which Chinese parts with semicolons and no conjunction.</summary>
    public static Message Clauses(Message[] clauses) =>
        clauses.Length < 2
            ? Commas(clauses)
            : Message.Join(Message.FromRendered(", ", "；"), clauses[..^1])
                + Message.FromRendered(" and ", "；")
                + clauses[^1];

    /// <summary>Years in order, with runs closed up: "1990 to 1994 and 2001".</summary>
    public static Message Spans(IEnumerable<int> years)
    {
        const int Most = 6;
        int[][] stretches = [.. years.Order().Stretches(year => year)];
        Message[] all = Array.ConvertAll(stretches, run =>
            run.Length == 1 ? Plain(run[0]) : Say($"{run[0]} to {run[^1]}")
        );
        // Ages and line numbers are listed in the same way.
        return all.Length <= Most || stretches[0][0] < 1800 || stretches[^1][^1] > 2200
            ? List(all, most: Most)
            : Message.ByLanguage(
                List(all, most: Most),
                all.Length == Most + 1
                    ? List(all)
                    : Say($"{Commas(all[..Most])}, among {stretches.Sum(run => run.Length)} years")
            );
    }

    /// <summary>"Catch (t)".</summary>
    public static Message WithUnit(Message quantity, string? unit) =>
        string.IsNullOrEmpty(unit) ? quantity : Say($"{quantity} ({unit})");

    /// <summary>"95% interval".</summary>
    public static Message IntervalName(double level) => Say($"{Plain(100 * level)}% interval");

    /// <summary>Such as "lognormal, median 0.2, sdlog 0.5".</summary>
    public static Message InWords(this Numerics.Prior prior) => FromFormat(prior.Description);

    public static Message InWords(this Numerics.SignedPrior prior) => FromFormat(prior.Description);

    public static string[] In(this IEnumerable<Message> messages, Language language) =>
        [.. messages.Select(message => message.In(language))];

    /// <summary>A <see cref="FormattableString"/> as if it were given to <c>Say</c>, or what fills one of its holes.</summary>
    public static Message FromFormat(object? part)
    {
        if (part is not FormattableString phrase)
        {
            return part as Message ?? Convert.ToString(part, CultureInfo.InvariantCulture) ?? "";
        }

        // A hole's format is applied to its value, and is no part of the pattern.
        Message[] holes = Array.ConvertAll(phrase.GetArguments(), FromFormat);
        string pattern = HoleOrBrace()
            .Replace(phrase.Format, match =>
            {
                if (!int.TryParse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out int hole))
                {
                    return match.Value[..1];
                }

                holes[hole] = match.Groups[2].Success
                    ? string.Format(CultureInfo.InvariantCulture, match.Value, phrase.GetArguments())
                    : holes[hole];
                return $"{{{Plain(hole)}}}";
            });
        return Message.FromPattern(pattern, pattern, holes);
    }

    [GeneratedRegex(@"\{\{|\}\}|\{(\d+)(:[^}]+)?\}")]
    private static partial Regex HoleOrBrace();
}

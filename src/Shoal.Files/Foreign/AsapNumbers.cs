using System.Globalization;
using System.Text;

namespace Shoal.Files.Foreign;

/// <summary>
/// The numbers of an ASAP file in order, each with its line. Comments mean nothing, except that they can show where a file went
/// astray.
/// </summary>
internal sealed class AsapNumbers
{
    public const double CheckValue = -23456;

    private readonly string _path;
    private readonly List<(string Text, int Line, bool IsAfterComment)> _words = [];
    private readonly List<(int Line, string Name)> _names = [];
    private int _next;

    /// <summary>The first field that a comment interrupts, which is where a file with too few or too many numbers most likely has them.</summary>
    private Message? _suspect;

    /// <summary>The field being read, if it began in the middle of a line.</summary>
    private Message? _previous;

    public AsapNumbers(string text, string path)
    {
        _path = path;
        bool commented = true;
        foreach ((int i, string line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string[] parts = line.Split('#', 2);
            foreach (
                string word in parts[0]
                    .Split([' ', '\t', '\u00A0', '\u3000', '\u001A', '\v'], StringSplitOptions.RemoveEmptyEntries)
            )
            {
                _words.Add((word, i + 1, commented));
                commented = false;
            }

            commented |= parts.Length > 1 && parts[0].Trim().Length == 0;
            if (parts is [_, ['$', .. var name]])
            {
                _names.Add((i + 1, name));
            }
        }
    }

    public int Remaining => _words.Count - _next;

    /// <summary>The line of the last number that was read.</summary>
    public int Line => _words[Math.Max(0, _next - 1)].Line;

    /// <summary>The names after the check value, in comments or bare.</summary>
    public string[] Names =>
        _names.Where(name => name.Line >= Line).Select(name => name.Name).ToArray() is [_, ..] marked
            ? marked
            :
            [
                .. _words
                    .Skip(_next)
                    .GroupBy(word => word.Line)
                    .Select(line => string.Join(' ', line.Select(word => word.Text))),
            ];

    /// <summary>Whether a file is meant as ASAP's, even if it is damaged. A table saved as .dat starts with a header or a year.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes, string path)
    {
        string start = Encoding
            .Latin1.GetString(bytes[..Math.Min(bytes.Length, 1 << 14)])
            .Replace("\0", "", StringComparison.Ordinal)
            .TrimStart('\u00EF', '\u00BB', '\u00BF', '\u00FF', '\u00FE');
        string first = new AsapNumbers(start, path)._words.Select(word => word.Text).FirstOrDefault("");
        bool isCount = first.Length is > 0 and < 4 && first.All(char.IsAsciiDigit);
        return start.TrimStart().StartsWith("# ASAP VERSION", StringComparison.OrdinalIgnoreCase)
            || (
                isCount && (path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase) || bytes.IndexOf("-23456"u8) >= 0)
            );
    }

    public double One(Message field, Allowed allowed) => Many(field, 1, allowed, _ => "")[0];

    public int Whole(Message field, int least, int most) => (int)One(field, Allowed.Whole(least, most));

    public int[] Wholes(Message field, int count, int least, int most, Func<int, Message> item) =>
        Array.ConvertAll(Many(field, count, Allowed.Whole(least, most), item), x => (int)x);

    public double[] Many(Message field, int count, Allowed allowed, Func<int, Message> item) =>
        Many(field, count, _ => allowed, item);

    /// <param name="field">Its name in a message.</param>
    /// <param name="count">How many numbers it has.</param>
    /// <param name="allowed">The values of each.</param>
    /// <param name="item">The name of each.</param>
    public double[] Many(Message field, int count, Func<int, Allowed> allowed, Func<int, Message> item)
    {
        var values = new List<double>(Math.Min(count, Remaining));
        for (int i = 0; i < count; i++)
        {
            if (Remaining == 0)
            {
                throw new InputException(
                    Say(
                        $"{_path}: the file ends at line {Plain(_words.Count == 0 ? 1 : Line)}, in {Name(i)}: {Count(count - i, "number")} more of this field, and the fields after it, are missing.{_suspect}"
                    )
                );
            }

            (string text, int line, bool isAfterComment) = _words[_next++];
            _suspect ??=
                i > 0 && isAfterComment
                    ? Say(
                        $" The first sign is at line {Plain(line)}: a comment comes after only {Plain(i)} of the {Count(count, "number")} of {field}."
                    )
                : i == 0 && !isAfterComment && _previous is not null && line == _words[_next - 2].Line
                    ? Say(
                        $" The first sign is at line {Plain(line)}, which goes on after the last number of {_previous}."
                    )
                : null;
            if (
                !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !allowed(i).Holds(value)
            )
            {
                throw Fault(Name(i), Say($"expected {allowed(i).Words}, but found '{Excerpt(text)}'."));
            }

            values.Add(value);
        }

        _previous =
            count > 1 ? field
            : count == 1 ? null
            : _previous;
        return [.. values];

        Message Name(int i) => item(i) is { IsEmpty: false } name ? Say($"{field} ({name})") : field;
    }

    public InputException Fault(Message field, Message cause) =>
        new(
            Say(
                $"{_path}, line {Plain(Line)}: {field}: {cause}{(_suspect is null ? "" : Say($" ASAP's files are read by position, so a number may be missing or extra before this.{_suspect}"))}"
            )
        );
}

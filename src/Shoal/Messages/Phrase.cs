using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Shoal.Messages;

/// <summary>An interpolated string taken apart into its pattern, such as "{0} of {1} runs", and what fills the holes.</summary>
[InterpolatedStringHandler]
internal readonly struct Phrase(int literalLength, int formattedCount)
{
    private readonly StringBuilder _pattern = new(literalLength + (3 * formattedCount));
    private readonly List<Message> _holes = new(formattedCount);

    public void AppendLiteral(string text) => _pattern.Append(text);

    public void AppendFormatted(Message? filling)
    {
        _pattern.Append(CultureInfo.InvariantCulture, $"{{{_holes.Count}}}");
        _holes.Add(filling ?? Message.Empty);
    }

    public void AppendFormatted(long whole) => AppendFormatted(whole.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(char letter) => AppendFormatted(letter.ToString());

    public void AppendFormatted(ReadOnlySpan<char> text) => AppendFormatted(text.ToString());

    public void AppendFormatted(string? text) => AppendFormatted((Message?)text);

    /// <summary>A number or a date, in a format that is stated.</summary>
    public void AppendFormatted(IFormattable value, string format) =>
        AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

    public Message ToMessage()
    {
        string pattern = _pattern.ToString();
        return Message.FromPattern(pattern, pattern, [.. _holes]);
    }
}

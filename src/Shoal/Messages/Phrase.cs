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

    public Message ToMessage() => Message.FromPattern(_pattern.ToString(), _pattern.ToString(), [.. _holes]);
}

using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Shoal.Reports.Html;

/// <summary>
/// Markup that is safe to put in a page. It is built from interpolated strings, in which every string is escaped. A number does not
/// compile there, so none can reach a page in the reader's or the writer's locale by accident.
/// </summary>
internal readonly struct Markup
{
    private readonly string? _markup;

    private Markup(string markup) => _markup = markup;

    /// <summary>An attribute with a space before it, or nothing if it has no value.</summary>
    public static Markup Attribute(string name, string? value) => value is null ? default : Of($" {name}=\"{value}\"");

    public static Markup Of(Builder markup) => new(markup.ToString());

    /// <summary>Markup that Shoal itself has made and escaped, such as a figure.</summary>
    public static Markup Trusted(string markup) => new(markup);

    public override string ToString() => _markup ?? "";

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted(string text) => _text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(Markup part) => _text.Append(part._markup);

        public void AppendFormatted(IEnumerable<Markup> parts) => _text.AppendJoin('\n', parts);

        public override string ToString() => _text.ToString();
    }
}

using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Shoal.Reports.Pages;

/// <summary>
/// Markup that is safe to put in a page. It is built from interpolated strings, in which every string is escaped. A number does not
/// compile there, so none can reach a page in the reader's or the writer's locale by accident.
/// </summary>
internal readonly struct Html
{
    private readonly string? _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty => default;

    public static Html Of(Builder markup) => new(markup.ToString());

    /// <summary>Markup that Shoal itself has made and escaped, such as a figure.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => _markup ?? "";

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted(string text) => _text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(Html html) => _text.Append(html._markup);

        public void AppendFormatted(IEnumerable<Html> parts) => _text.AppendJoin('\n', parts);

        public override string ToString() => _text.ToString();
    }
}

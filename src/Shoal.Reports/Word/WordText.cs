using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using WordParagraph = DocumentFormat.OpenXml.Wordprocessing.Paragraph;

namespace Shoal.Reports.Word;

/// <summary>Paragraphs and runs of text.</summary>
internal static partial class WordText
{
    /// <summary>A character that no text has, which stands for an underscore of the user's until Shoal's own subscripts are found.</summary>
    private const char OwnUnderscore = '\uFDD0';

    public static WordParagraph Styled(string style, params OpenXmlElement[] content) =>
        new([new ParagraphProperties { ParagraphStyleId = new() { Val = style } }, .. content]);

    /// <summary>In Shoal's own words, B_{MSY} has a subscript. Users' text stays as it is.</summary>
    public static OpenXmlElement[] Runs(Message message, Language language, bool isBold = false) =>
        [
            .. Subscript()
                .Split(message.In(language, text => text.Replace('_', OwnUnderscore)))
                .Select((part, i) => (Text: part.Replace(OwnUnderscore, '_'), IsSubscript: i % 2 == 1))
                .Where(part => part.Text.Length > 0)
                .Select(part => Run(part.Text, isBold, part.IsSubscript)),
        ];

    public static Run Run(string text, bool isBold = false, bool isSubscript = false) =>
        new(new Text(XmlText.Legal(text.ReplaceLineEndings(" "))) { Space = SpaceProcessingModeValues.Preserve })
        {
            RunProperties =
                isBold || isSubscript
                    ? new()
                    {
                        Bold = isBold ? new() : null,
                        VerticalTextAlignment = isSubscript ? new() { Val = VerticalPositionValues.Subscript } : null,
                    }
                    : null,
        };

    /// <summary>A value that Word works out, such as a figure's number, with what it is now.</summary>
    public static SimpleField Field(string instruction, int value, bool isBold = false) =>
        new(Run(Wording.Plain(value), isBold)) { Instruction = $" {instruction} " };

    [GeneratedRegex(@"_\{([^{}]*)\}")]
    private static partial Regex Subscript();
}

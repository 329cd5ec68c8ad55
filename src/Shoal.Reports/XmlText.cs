using System.Xml;

namespace Shoal.Reports;

internal static class XmlText
{
    /// <summary>Users' text with a space for each character that XML cannot hold.</summary>
    public static string Legal(string text) =>
        text.All(XmlConvert.IsXmlChar)
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : " ")
            );
}

using System.Globalization;
using OxyPlot;

namespace Shoal.Reports.Svg;

/// <summary>A chart's markers and words as OxyPlot takes them.</summary>
internal static class Oxy
{
    private const int LongestName = 40;

    public static MarkerType ToOxy(this Marker marker) =>
        marker switch
        {
            Marker.Circle => MarkerType.Circle,
            Marker.Triangle => MarkerType.Triangle,
            Marker.Square => MarkerType.Square,
            Marker.Diamond => MarkerType.Diamond,
            _ => MarkerType.None,
        };

    /// <summary>Users' text is put on one line, is kept short, and is never read as OxyPlot's _{subscript} markup.</summary>
    public static string ToLabel(this Message message, Language language) =>
        message.In(language, text =>
            Shorten(text.ReplaceLineEndings(" "))
                .Replace("_{", "_ {", StringComparison.Ordinal)
                .Replace("^{", "^ {", StringComparison.Ordinal)
        );

    /// <summary>Cuts from the middle, since names that begin alike tend to differ at the end.</summary>
    public static string Shorten(string label, int most = LongestName)
    {
        var text = new StringInfo(label);
        int length = text.LengthInTextElements;
        int end = (most - 1) / 2;
        return length <= most || end < 1
            ? label
            : $"{text.SubstringByTextElements(0, most - 1 - end)}…{text.SubstringByTextElements(length - end)}";
    }
}

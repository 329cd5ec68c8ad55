using static Shoal.Keys.Codecs;

namespace Shoal.Keys;

/// <summary>The keys of [report] that change no number. But for the figures' formats, one that is at its default is not written.</summary>
internal static class ReportKeys
{
    private static readonly ReportSettings Usual = new();

    private static readonly (string Word, FigureFormats Value)[] Figures =
    [
        ("svg", FigureFormats.None),
        ("png", FigureFormats.Png),
        ("pdf", FigureFormats.Pdf),
    ];

    private static readonly (string Word, ReportFormats Value)[] Formats =
    [
        ("html", ReportFormats.Html),
        ("docx", ReportFormats.Docx),
        ("xlsx", ReportFormats.Xlsx),
    ];

    /// <summary>The name goes into a list of fonts in an SVG, where quotes and commas have a meaning.</summary>
    private static readonly Codec<string> FontName = new(
        Shape.Text,
        name =>
            name.Text() is { Length: > 0 and <= 100 } text
            && text.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_' or '.')
                ? text
                : throw name.Fault(Say("expected the name of one font, such as \"Times New Roman\".")),
        name => name
    );

    public static readonly KeyTable<ReportSettings> All = new KeyTable<ReportSettings>()
        .Key(
            "formats",
            Choice(Formats).Many(writesEmpty: true),
            r =>
                r.Formats == Usual.Formats
                    ? null
                    : [.. Formats.Select(format => format.Value).Where(format => r.Formats.HasFlag(format))],
            (r, v) => r with { Formats = v.Aggregate(ReportFormats.None, (all, format) => all | format) }
        )
        .Help(
            "The [forms of the report](paper.md): `report.html`, a working paper in `report.docx`, and its tables in `tables.xlsx`.",
            "`html`"
        )
        .Unread(WhyNotDrawn)
        .Key(
            "figures",
            Choice(Figures).Many(),
            r => [.. Figures.Select(format => format.Value).Where(format => r.Figures.HasFlag(format))],
            (r, v) => r with { Figures = v.Aggregate(FigureFormats.None, (all, format) => all | format) }
        )
        .Help(
            "The formats of the figures. SVG is always written. The others, and Word, need installed fonts with the characters of the figures.",
            "`svg`"
        )
        .Unread(WhyNotDrawn)
        .Key(
            "figure_width",
            RealIn(new(x => x is >= 60 and <= 300, Say("a width in millimetres from 60 to 300, such as 85"))),
            r => r.FigureWidth,
            (r, v) => r with { FigureWidth = v }
        )
        .Help("The width of every figure, in millimetres. Its panels are laid out again to suit.", "Each figure's own")
        .Usual(Say("Width of figures"))
        .Unread(WhyNotDrawn)
        .Key("font", FontName, r => r.Font, (r, v) => r with { Font = v })
        .Help("The font of the figures. Another serves for any character that it lacks.", "Arial, or one like it")
        .Unread(WhyNotDrawn)
        .Key("greyscale", Flag, r => r.IsGreyscale ? true : null, (r, v) => r with { IsGreyscale = v })
        .Help("Whether the figures are in greys, with dashes to tell lines apart.", "`false`")
        .Usual(Say("Figures in greys"))
        .Unread(WhyNotDrawn)
        .Key(
            "dpi",
            IntegerIn(72, 1200),
            r => r.DotsPerInch == Usual.DotsPerInch ? null : r.DotsPerInch,
            (r, v) => r with { DotsPerInch = v }
        )
        .Help("The dots per inch of PNG figures, and of those in Word.", "300")
        .Unread(WhyNotDrawn)
        .Key(
            "bilingual_captions",
            Flag,
            r => r.HasBilingualCaptions ? true : null,
            (r, v) => r with { HasBilingualCaptions = v }
        )
        .Help("Whether captions are in both Chinese and English.", "`false`")
        .Usual(Say("Captions in both languages"))
        .Unread(WhyNotDrawn);

    public static readonly KeyTable<ReportSettings> OfAssessments = new KeyTable<ReportSettings>()
        .Key("yearly_draws", Flag, r => r.HasYearlyDraws ? true : null, (r, v) => r with { HasYearlyDraws = v })
        .Help(
            "Whether to write [every draw of every year](results.md#draws-by-year), of the fit and of any projection or ensemble.",
            "`false`"
        )
        .Unread(usage =>
            usage.OfResults
            ?? (
                usage.IsAgainstTruth || usage.Use == ModelUse.SimulateStated ? Say("this command keeps no draws") : null
            )
        );

    /// <summary>The names of them all.</summary>
    public static IEnumerable<string> Names =>
        All.Shape.Keys!.Concat(OfAssessments.Shape.Keys!).Select(key => key.Name);

    private static Message? WhyNotDrawn(Usage usage) =>
        usage.OfResults
        ?? (usage.Use == ModelUse.SimulateStated ? Say("a stated truth has no report") : null)
        ?? (usage.HasReport ? null : Say("--no-report leaves no figures"));
}

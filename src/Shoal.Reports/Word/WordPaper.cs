using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using Shoal.Reports.Svg;
using static Shoal.Messages.Phrases;
using static Shoal.Reports.Word.WordText;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Shoal.Reports.Word;

/// <summary>Writes a paper as a Word document, on A4.</summary>
internal sealed class WordPaper
{
    /// <summary>In twentieths of a point.</summary>
    private const int PageWidth = 11906,
        PageHeight = 16838,
        Margin = 1418;

    /// <summary>What lies between the margins, in millimetres.</summary>
    private const double TextWidth = 160;

    /// <summary>Stands in a caption where Word is to put its number.</summary>
    private const string NumberPlace = "#";

    private readonly MainDocumentPart _part;
    private readonly Language _language;
    private readonly ReportSettings _settings;
    private int _figures;
    private int _tables;

    private WordPaper(MainDocumentPart part, Language language, ReportSettings settings)
    {
        _part = part;
        _language = language;
        _settings = settings;
    }

    public static void Write(Paper paper, Language language, ReportSettings settings, Stream stream) =>
        OfficePackage.Write(stream, package =>
        {
            using var document = WordprocessingDocument.Create(package, WordprocessingDocumentType.Document);
            MainDocumentPart part = document.AddMainDocumentPart();
            document.ChangeIdOfPart(part, "document");
            part.AddNewPart<StyleDefinitionsPart>("styles").Styles = WordStyles.All(language);
            part.AddNewPart<NumberingDefinitionsPart>("numbering").Numbering = WordStyles.Lists();
            part.AddNewPart<FooterPart>("footer").Footer = new(Styled("Footer", Field("PAGE", 1)));

            // Without this, Word opens the file in its mode for documents of 2007.
            part.AddNewPart<DocumentSettingsPart>("settings").Settings = new(
                new W.Compatibility(
                    new W.CompatibilitySetting
                    {
                        Name = W.CompatSettingNameValues.CompatibilityMode,
                        Uri = "http://schemas.microsoft.com/office/word",
                        Val = "15",
                    }
                )
            );
            part.Document = new(new WordPaper(part, language, settings).Body(paper));
        });

    private W.Body Body(Paper paper) =>
        new([
            Words("Title", paper.Title),
            Words("Subtitle", paper.Subtitle),
            Words("Subtitle", Say($"A draft working paper, made by Shoal {Product.Version}")),
            .. _language == Language.Chinese || _settings.HasBilingualCaptions
                ?
                [
                    Words(
                        WordStyles.Note,
                        Say(
                            "The Chinese is a language model's translation. Have a Chinese-speaking scientist read it before the paper goes out."
                        )
                    ),
                ]
                : Array.Empty<W.Paragraph>(),
            .. paper.Chapters().SelectMany(Chapter),
            new W.SectionProperties(
                new W.FooterReference { Type = W.HeaderFooterValues.Default, Id = "footer" },
                new W.PageSize { Width = PageWidth, Height = PageHeight },
                new W.PageMargin
                {
                    Top = Margin,
                    Bottom = Margin,
                    Left = Margin,
                    Right = Margin,
                    Header = Margin / 2,
                    Footer = Margin / 2,
                    Gutter = 0,
                }
            ),
        ]);

    private IEnumerable<OpenXmlElement> Chapter(Section chapter)
    {
        W.Paragraph heading = Words(WordStyles.Heading(1), chapter.Heading);
        heading.ParagraphProperties!.NumberingProperties = chapter.Id is "summary" or "references"
            ? WordStyles.InList(0, 0)
            : null;
        return [heading, .. Blocks(chapter.Blocks, level: 2)];
    }

    /// <summary>A table that has no note is followed by a little space.</summary>
    private IEnumerable<OpenXmlElement> Blocks(Block?[] blocks, int level) =>
        blocks.SelectMany(
            (block, i) =>
                Render(block!, level)
                    .Concat(
                        block is Table
                        && blocks.ElementAtOrDefault(i + 1) is Paragraph or Headline or Bullets or WarningList
                            ? [Styled(WordStyles.TableText)]
                            : []
                    )
        );

    private IEnumerable<OpenXmlElement> Render(Block block, int level) =>
        block switch
        {
            Subsection part => [Words(WordStyles.Heading(level), part.Heading), .. Blocks(part.Blocks, 3)],
            Subheading heading => [Words(WordStyles.Heading(3), heading.Text!)],
            Note note => [Words(WordStyles.Note, note.Text!)],
            Reference reference => [Words(WordStyles.Reference, reference.Text!)],
            Paragraph paragraph => [Words(WordStyles.Body, paragraph.Text!)],
            Headline headline =>
            [
                Styled(WordStyles.Finding, Runs(headline.Text, _language, isBold: headline.Tone == Tone.Unusable)),
            ],
            Bullets bullets => bullets.Items.Select(item => Words(WordStyles.Bullet, item)),
            WarningList warnings =>
            [
                Words(WordStyles.Heading(3), Say("Warnings")),
                .. Render(new Bullets(warnings.Items), level),
            ],
            Equation equation => [Styled(WordStyles.Body, WordMath.Of(equation))],
            Table table =>
            [
                Caption(
                    WordStyles.TableCaption,
                    "Table",
                    ++_tables,
                    Say($"Table {NumberPlace}. {table.Caption}"),
                    Message.Empty
                ),
                new WordTable(table, _language, PageWidth - (2 * Margin)).Render(),
            ],
            Chart chart => Figure
                .Of(chart, _language, _settings with { FigureWidth = WidthOf(chart) })
                .SelectMany(Picture),
            _ => throw new NotSupportedException(block.GetType().Name),
        };

    private double WidthOf(Chart chart) =>
        Math.Min(TextWidth, _settings.FigureWidth ?? (chart.Width * Figure.LeastScale / Figure.PixelsPerMillimetre));

    private IEnumerable<OpenXmlElement> Picture(Figure figure) =>
        [
            Styled(WordStyles.Figure, WordPicture.Of(_part, figure, ++_figures)),
            Caption(
                WordStyles.Caption,
                "Figure",
                _figures,
                Say($"Figure {NumberPlace}. {figure.Chart.Title}."),
                figure.Chart.Caption
            ),
        ];

    /// <summary>Its number is a field, so Word renumbers the rest when one is added or removed. A second language repeats that number.</summary>
    private W.Paragraph Caption(string style, string sequence, int number, Message title, Message text) =>
        Styled(
            style,
            [
                .. _settings
                    .CaptionLanguages(_language)
                    .SelectMany(
                        (language, i) =>
                        {
                            string[] around = title.In(language).Split(NumberPlace, 2);
                            return (OpenXmlElement[])
                                [
                                    .. i == 0 ? [] : new[] { new W.Run(new W.Break()) },
                                    Run(around[0], isBold: true),
                                    Field($@"SEQ {sequence} {(i == 0 ? "" : @"\c ")}\* ARABIC", number, isBold: true),
                                    Run(
                                        around[1] + (text.IsEmpty || language == Language.Chinese ? "" : " "),
                                        isBold: true
                                    ),
                                    .. Runs(text, language),
                                ];
                        }
                    ),
            ]
        );

    private W.Paragraph Words(string style, Message text) => Styled(style, Runs(text, _language));
}

using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;

namespace Shoal.Reports.Word;

/// <summary>
/// The styles of a paper. Nothing else sets a font or a size, so a user can restyle the whole in Word. Type is in half points, and space in
/// twentieths of a point.
/// </summary>
internal static class WordStyles
{
    public const string Body = "BodyText",
        Caption = "Caption",
        TableCaption = "TableCaption",
        Figure = "Figure",
        Note = "Note",
        Finding = "Finding",
        Bullet = "ListBullet",
        Reference = "Bibliography",
        TableText = "TableText",
        SmallTableText = "SmallTableText",
        ThreeRules = "ThreeRules";

    /// <summary>The lists that number the headings and mark the bullets.</summary>
    public const int HeadingList = 1,
        BulletList = 2;

    /// <summary>The space on each side of a cell's text.</summary>
    public const int CellMargin = 60;

    public static string Heading(int level) => $"Heading{Wording.Plain(level)}";

    /// <summary>A rule of a table, in eighths of a point.</summary>
    public static T Rule<T>(uint size)
        where T : BorderType, new() =>
        new()
        {
            Val = BorderValues.Single,
            Size = size,
            Color = "000000",
        };

    public static TableBorders OuterRules() => new(Rule<TopBorder>(12), Rule<BottomBorder>(12));

    public static Styles All(Language language)
    {
        bool isChinese = language == Language.Chinese;
        return new(
            new DocDefaults(
                new RunPropertiesDefault(
                    new RunPropertiesBaseStyle(
                        Fonts("宋体"),
                        new FontSize { Val = "21" },
                        new Languages { Val = "en-GB", EastAsia = "zh-CN" }
                    )
                ),
                new ParagraphPropertiesDefault()
            ),
            new Style(new StyleName { Val = "Normal" }, new PrimaryStyle())
            {
                Type = StyleValues.Paragraph,
                StyleId = "Normal",
                Default = true,
            },
            Paragraphs(
                Body,
                "Body Text",
                21,
                new()
                {
                    SpacingBetweenLines = Space(0, 120, line: 288),
                    Indentation = isChinese ? new() { FirstLine = "420", FirstLineChars = 200 } : null,
                }
            ),
            Paragraphs(
                "Title",
                "Title",
                36,
                new() { SpacingBetweenLines = Space(0, 120), Justification = Centred() },
                isHeading: true
            ),
            Paragraphs(
                "Subtitle",
                "Subtitle",
                22,
                new() { SpacingBetweenLines = Space(0, 120), Justification = Centred() }
            ),
            HeadingStyle(1, 28),
            HeadingStyle(2, 24),
            HeadingStyle(3, 21),
            Paragraphs(Caption, "caption", 18, new() { KeepLines = new(), SpacingBetweenLines = Space(60, 160) }),
            Paragraphs(
                TableCaption,
                "Table Caption",
                18,
                new() { KeepNext = new(), SpacingBetweenLines = Space(160, 60) },
                basedOn: Caption
            ),
            Paragraphs(
                Figure,
                "Figure",
                21,
                new()
                {
                    KeepNext = new(),
                    SpacingBetweenLines = Space(160, 0),
                    Justification = Centred(),
                }
            ),
            Paragraphs(Note, "Note", 17, new() { SpacingBetweenLines = Space(60, 160) }),
            Paragraphs(
                Finding,
                "Finding",
                21,
                new()
                {
                    KeepLines = new(),
                    ParagraphBorders = new(
                        new LeftBorder
                        {
                            Val = BorderValues.Single,
                            Size = 18,
                            Space = 8,
                            Color = "0072B2",
                        }
                    ),
                    SpacingBetweenLines = Space(120, 160, line: 288),
                    Indentation = new() { Left = "200" },
                }
            ),
            Paragraphs(
                Bullet,
                "List Bullet",
                21,
                new() { NumberingProperties = InList(BulletList, 0), SpacingBetweenLines = Space(0, 80) }
            ),
            Paragraphs(
                Reference,
                "Bibliography",
                18,
                new()
                {
                    SpacingBetweenLines = Space(0, 60),
                    Indentation = new() { Left = "420", Hanging = "420" },
                }
            ),
            Paragraphs(TableText, "Table Text", 18, new() { SpacingBetweenLines = Space(25, 25) }),
            Paragraphs(SmallTableText, "Small Table Text", 15, new(), basedOn: TableText),
            Paragraphs("Footer", "footer", 18, new() { Justification = Centred() }),
            new Style(
                new StyleName { Val = "Three Rules" },
                new StyleTableProperties(
                    OuterRules(),
                    new TableCellMarginDefault(
                        new TableCellLeftMargin { Width = CellMargin, Type = TableWidthValues.Dxa },
                        new TableCellRightMargin { Width = CellMargin, Type = TableWidthValues.Dxa }
                    )
                )
            )
            {
                Type = StyleValues.Table,
                StyleId = ThreeRules,
                CustomStyle = true,
            }
        );
    }

    public static Numbering Lists() =>
        new(
            new AbstractNum(
                new MultiLevelType { Val = MultiLevelValues.Multilevel },
                Level(0, NumberFormatValues.Decimal, "%1", 420, Heading(1)),
                Level(1, NumberFormatValues.Decimal, "%1.%2", 560, Heading(2))
            )
            {
                AbstractNumberId = HeadingList,
            },
            new AbstractNum(Level(0, NumberFormatValues.Bullet, "•", 300, Bullet)) { AbstractNumberId = BulletList },
            new NumberingInstance(new AbstractNumId { Val = HeadingList }) { NumberID = HeadingList },
            new NumberingInstance(new AbstractNumId { Val = BulletList }) { NumberID = BulletList }
        );

    public static NumberingProperties InList(int list, int level) =>
        new(new NumberingLevelReference { Val = level }, new NumberingId { Val = list });

    private static Level Level(int level, NumberFormatValues format, string text, int indent, string style) =>
        new(
            new StartNumberingValue { Val = 1 },
            new NumberingFormat { Val = format },
            new ParagraphStyleIdInLevel { Val = style },
            new LevelText { Val = text },
            new PreviousParagraphProperties(
                new Indentation { Left = Wording.Plain(indent), Hanging = Wording.Plain(indent) }
            )
        )
        {
            LevelIndex = level,
        };

    private static Style HeadingStyle(int level, int size) =>
        Paragraphs(
            Heading(level),
            $"heading {Wording.Plain(level)}",
            size,
            new()
            {
                KeepNext = new(),
                NumberingProperties = level < 3 ? InList(HeadingList, level - 1) : null,
                SpacingBetweenLines = Space(440 - (80 * level), 120),
                OutlineLevel = new() { Val = level - 1 },
            },
            isHeading: true
        );

    /// <summary>Chinese is set in Song type, and its headings in Hei, as Chinese journals ask.</summary>
    private static Style Paragraphs(
        string id,
        string name,
        int size,
        StyleParagraphProperties layout,
        bool isHeading = false,
        string basedOn = "Normal"
    ) =>
        new(
            new StyleName { Val = name },
            new BasedOn { Val = basedOn },
            new PrimaryStyle(),
            layout,
            new StyleRunProperties
            {
                RunFonts = isHeading ? Fonts("黑体") : null,
                Bold = isHeading ? new() : null,
                FontSize = new() { Val = Wording.Plain(size) },
            }
        )
        {
            Type = StyleValues.Paragraph,
            StyleId = id,
        };

    private static RunFonts Fonts(string chinese) =>
        new()
        {
            Ascii = "Times New Roman",
            HighAnsi = "Times New Roman",
            ComplexScript = "Times New Roman",
            EastAsia = chinese,
        };

    private static Justification Centred() => new() { Val = JustificationValues.Center };

    private static SpacingBetweenLines Space(int before, int after, int line = 240) =>
        new()
        {
            Before = Wording.Plain(before),
            After = Wording.Plain(after),
            Line = Wording.Plain(line),
            LineRule = new EnumValue<LineSpacingRuleValues>(LineSpacingRuleValues.Auto),
        };
}

using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using DocumentTable = Shoal.Documents.Table;
using TableLayout = Shoal.Documents.TableLayout;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace Shoal.Reports.Word;

/// <summary>A table with three rules: at its top, under its headings and at its foot. Widths are in twentieths of a point.</summary>
internal sealed class WordTable
{
    /// <summary>A table of no more rows than this is kept on one page.</summary>
    private const int MostRowsTogether = 20;

    /// <summary>The most that a column is widened to fill the page, so that the eye can follow a row of a narrow table.</summary>
    private const int MostSpare = 1400;

    private readonly DocumentTable _table;
    private readonly Language _language;
    private readonly Cell[][] _rows;
    private readonly int _headingRows;
    private readonly bool _isSmall;
    private readonly int[] _widths;

    public WordTable(DocumentTable table, Language language, int room)
    {
        _table = table;
        _language = language;
        _rows =
        [
            [.. table.Columns.Select(heading => (Cell)heading)],
            .. table.Rows,
        ];
        _headingRows = 1 + _rows.Skip(1).TakeWhile(row => row is [{ Style: CellStyle.Heading }, _, ..]).Count();
        _isSmall = Needs(points: 9).Sum(column => column.Whole) > room && table.Layout != TableLayout.Words;
        _widths = Widths(Needs(_isSmall ? 7.5 : 9), room);
    }

    public W.Table Render() =>
        new([
            new TableProperties(
                new TableStyle { Val = WordStyles.ThreeRules },
                new TableWidth { Width = Wording.Plain(_widths.Sum()), Type = TableWidthUnitValues.Dxa },
                WordStyles.OuterRules(),
                new W.TableLayout { Type = TableLayoutValues.Fixed }
            ),
            new TableGrid(_widths.Select(width => new GridColumn { Width = Wording.Plain(width) })),
            .. _rows.Select(Row),
        ]);

    /// <summary>Every column has room for its longest word, and what is left goes to those that would wrap the most.</summary>
    private static int[] Widths((double Word, double Whole)[] needs, int room)
    {
        double words = needs.Sum(column => column.Word);
        double whole = needs.Sum(column => column.Whole);
        double[] wants = Array.ConvertAll(needs, column => Math.Min(column.Whole, room) - column.Word);
        return
        [
            .. needs.Select(
                (column, i) =>
                    (int)(
                        whole <= room ? column.Whole + Math.Min(MostSpare, (room - whole) / needs.Length)
                        : words >= room ? column.Word * room / words
                        : column.Word + ((room - words) * wants[i] / wants.Sum())
                    )
            ),
        ];
    }

    /// <summary>The width of each column's longest word, and of its longest cell. Chinese can wrap anywhere, and a heading at any space.</summary>
    private (double Word, double Whole)[] Needs(double points)
    {
        const double LongestWord = 12,
            ChineseWord = 3;
        return
        [
            .. _table.Columns.Select(
                (_, column) =>
                {
                    string[] texts =
                    [
                        .. _rows
                            .Where(row => row.Length > Math.Max(1, column) || _table.Columns.Length == 1)
                            .Select(row => row[column].WithAside.In(_language)),
                    ];
                    double word = texts
                        .SelectMany(text => text.Split(' '))
                        .Max(part => Math.Min(Ems(part), part.Any(IsWide) ? ChineseWord : LongestWord));
                    return (Twips(word), Twips(texts.Max(Ems)));
                }
            ),
        ];

        double Twips(double ems) => (20 * points * ems) + (2 * WordStyles.CellMargin) + 20;

        static bool IsWide(char letter) => letter >= '\u2E80';

        static double Ems(string text) =>
            text.Sum(letter =>
                IsWide(letter) ? 1
                : char.IsUpper(letter) || letter is '%' or 'm' or 'w' ? 0.78
                : 0.52
            );
    }

    private TableRow Row(Cell[] cells, int row)
    {
        var properties = new TableRowProperties(new CantSplit());
        if (row < _headingRows)
        {
            properties.Append(new TableHeader());
        }

        return new([properties, .. cells.Select((cell, column) => CellOf(cell, row, column))]);
    }

    private TableCell CellOf(Cell cell, int row, int column)
    {
        // A row of one cell heads a group of rows.
        bool headsGroup = _rows[row].Length == 1 && _widths.Length > 1;
        bool isBold =
            row < _headingRows
            || headsGroup
            || _rows[row][0].Style == CellStyle.Best
            || (column > 0 && cell.Style == CellStyle.Fail);
        W.Paragraph text = WordText.Styled(
            _isSmall ? WordStyles.SmallTableText : WordStyles.TableText,
            WordText.Runs(cell.WithAside, _language, isBold)
        );
        bool isNumber = column > 0 && _table.Layout is not (TableLayout.Words or TableLayout.Verdicts);
        text.ParagraphProperties!.KeepNext =
            row < _headingRows || headsGroup || (_rows.Length <= MostRowsTogether && row < _rows.Length - 1)
                ? new()
                : null;
        text.ParagraphProperties.Justification = isNumber ? new() { Val = JustificationValues.Right } : null;
        return new(
            new TableCellProperties
            {
                TableCellWidth = new()
                {
                    Width = Wording.Plain(headsGroup ? _widths.Sum() : _widths[column]),
                    Type = TableWidthUnitValues.Dxa,
                },
                GridSpan = headsGroup ? new() { Val = _widths.Length } : null,
                TableCellBorders = row == _headingRows - 1 ? new(WordStyles.Rule<BottomBorder>(6)) : null,
                Shading =
                    column > 0 && ShadeOf(cell.Style) is { } fill
                        ? new() { Val = ShadingPatternValues.Clear, Fill = fill }
                        : null,
                TableCellVerticalAlignment =
                    row < _headingRows
                        ? new()
                        {
                            Val = new EnumValue<TableVerticalAlignmentValues>(TableVerticalAlignmentValues.Bottom),
                        }
                        : null,
            },
            text
        );
    }

    /// <summary>Greys, which any printer keeps.</summary>
    private static string? ShadeOf(CellStyle style) =>
        style switch
        {
            CellStyle.LightShade or CellStyle.Warn => "F0F0F0",
            CellStyle.MediumShade => "DCDCDC",
            CellStyle.DarkShade or CellStyle.Fail => "C4C4C4",
            _ => null,
        };
}

using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using static Shoal.Messages.Phrases;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace Shoal.Reports.Excel;

/// <summary>Writes a paper's tables as a workbook, with a sheet for each under its number in the paper. No cell is a formula.</summary>
internal sealed class TableBook
{
    /// <summary>Excel's limits on the length of a sheet's name and of a cell's text.</summary>
    private const int LongestName = 31,
        LongestText = 32_767;

    /// <summary>Excel keeps the numbers below this for its own formats.</summary>
    private const uint FirstFormat = 164;

    /// <summary>In characters.</summary>
    private const int WidestColumn = 60;

    /// <summary>The styles in use, by their numbers. Text has the format "@", so that it stays text even when it is edited.</summary>
    private readonly OrderedDictionary<(string Format, bool IsBold), uint> _styles = new() { [("General", false)] = 0 };

    public static void Write(Paper paper, Language language, Stream stream) => OfficePackage.Write(stream, package =>
        {
            using var document = SpreadsheetDocument.Create(package, SpreadsheetDocumentType.Workbook);
            WorkbookPart part = document.AddWorkbookPart();
            document.ChangeIdOfPart(part, "workbook");
            var book = new TableBook();
            var sheets = new X.Sheets();
            Table[] tables = [.. paper.Tables()];
            Table contents = new(
                "contents",
                [Say("Sheet"), Say("Table")],
                tables.Select((table, i) => new Cell[] { NameOf(i + 1, table.Caption!), table.Caption! })
            );
            foreach ((int i, Table table) in tables.Append(contents).Index())
            {
                string id = $"sheet{Wording.Plain(i + 1)}";
                part.AddNewPart<WorksheetPart>(id).Worksheet = book.Sheet(SheetCells.Of(table, language));
                sheets.Append(
                    new X.Sheet
                    {
                        Id = id,
                        SheetId = (uint)i + 1,
                        Name = i < tables.Length ? NameOf(i + 1, table.Caption!) : Say("Contents").In(language),
                    }
                );
            }

            part.AddNewPart<WorkbookStylesPart>("styles").Stylesheet = book.Styles();
            part.Workbook = new(new X.BookViews(new X.WorkbookView()), sheets);

            string NameOf(int number, Message caption)
            {
                string name = string.Concat(
                    XmlText
                        .Legal($"{Wording.Plain(number)} {caption.In(language)}")
                        .Select(letter =>
                            @":\/?*[]'".Contains(letter) || char.IsControl(letter) || char.IsSurrogate(letter)
                                ? ' '
                                : letter
                        )
                );
                return name[..Math.Min(name.Length, LongestName)].Trim();
            }
        });

    /// <summary>"A" for 0, and "AA" for 26.</summary>
    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    private X.Worksheet Sheet(SheetCell[][] rows) =>
        new(
            new X.SheetViews(
                new X.SheetView(
                    new X.Pane
                    {
                        VerticalSplit = 1,
                        TopLeftCell = "A2",
                        ActivePane = X.PaneValues.BottomLeft,
                        State = X.PaneStateValues.Frozen,
                    }
                )
                {
                    WorkbookViewId = 0,
                }
            ),
            new X.Columns(
                rows[0]
                    .Select(
                        (_, column) =>
                            new X.Column
                            {
                                Min = (uint)column + 1,
                                Max = (uint)column + 1,
                                Width = Math.Clamp(
                                    2
                                        + rows.Max(row =>
                                            row.ElementAtOrDefault(column)
                                                .Text?.Sum(letter => letter >= '\u2E80' ? 2 : 1)
                                            ?? 0
                                        ),
                                    12,
                                    WidestColumn
                                ),
                                CustomWidth = true,
                            }
                    )
            ),
            new X.SheetData(
                rows.Select(
                    (cells, row) =>
                        new X.Row(
                            cells
                                .Select((cell, column) => CellOf(cell, Letters(column) + Wording.Plain(row + 1)))
                                .OfType<X.Cell>()
                        )
                        {
                            RowIndex = (uint)row + 1,
                        }
                )
            )
        );

    /// <summary>Null for an empty one.</summary>
    private X.Cell? CellOf(SheetCell cell, string place) =>
        cell.Text is { Length: > 0 } text
            ? new(
                new X.InlineString(
                    new X.Text(
                        XmlText
                            .Legal(text[..Math.Min(text.Length, LongestText)])
                            .Replace("_x", "_x005F_x", StringComparison.Ordinal)
                    )
                    {
                        Space = SpaceProcessingModeValues.Preserve,
                    }
                )
            )
            {
                CellReference = place,
                DataType = X.CellValues.InlineString,
                StyleIndex = StyleOf("@", cell.IsBold),
            }
        : cell.Text is null && double.IsFinite(cell.Number)
            ? new(new X.CellValue(cell.Number))
            {
                CellReference = place,
                StyleIndex = StyleOf(cell.Format, cell.IsBold),
            }
        : null;

    private uint StyleOf(string format, bool isBold) => _styles.GetOrMake((format, isBold), _ => (uint)_styles.Count);

    private X.Stylesheet Styles()
    {
        string[] formats = [.. _styles.Keys.Select(style => style.Format).Distinct()];
        return new(
            new X.NumberingFormats(
                formats.Select(
                    (format, i) => new X.NumberingFormat { NumberFormatId = FirstFormat + (uint)i, FormatCode = format }
                )
            ),
            new X.Fonts(Font(isBold: false), Font(isBold: true)),
            new X.Fills(
                new X.Fill(new X.PatternFill { PatternType = X.PatternValues.None }),
                new X.Fill(new X.PatternFill { PatternType = X.PatternValues.Gray125 })
            ),
            new X.Borders(new X.Border()),
            new X.CellStyleFormats(new X.CellFormat()),
            new X.CellFormats(
                _styles.Keys.Select(style => new X.CellFormat
                {
                    NumberFormatId = FirstFormat + (uint)Array.IndexOf(formats, style.Format),
                    FontId = style.IsBold ? 1u : 0u,
                    ApplyNumberFormat = true,
                    ApplyFont = true,
                })
            ),
            new X.CellStyles(
                new X.CellStyle
                {
                    Name = "Normal",
                    FormatId = 0,
                    BuiltinId = 0,
                }
            )
        );

        static X.Font Font(bool isBold) =>
            new()
            {
                Bold = isBold ? new() : null,
                FontSize = new() { Val = 11 },
                FontName = new() { Val = "Calibri" },
            };
    }
}

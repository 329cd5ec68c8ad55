using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace Shoal.Tests.Support;

/// <summary>Writes the least that is a workbook. A cell is a number, a date, text or null.</summary>
internal static class Xlsx
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    /// <summary>The rows of comma-separated text, with its numbers as numbers.</summary>
    public static IEnumerable<object?[]> Rows(string csv) =>
        csv.TrimEnd('\n')
            .Split('\n')
            .Select(line =>
                line.Split(',')
                    .Select(cell =>
                        cell.Length == 0 ? null
                        : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                            ? number
                        : (object)cell
                    )
                    .ToArray()
            );

    public static byte[] Of(params (string Name, IEnumerable<object?[]> Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml",
                new(
                    Main + "workbook",
                    new XElement(
                        Main + "sheets",
                        sheets.Select(
                            (sheet, i) =>
                                new XElement(
                                    Main + "sheet",
                                    new XAttribute("name", sheet.Name),
                                    new XAttribute("sheetId", i + 1),
                                    new XAttribute(Links + "id", $"r{i}")
                                )
                        )
                    )
                )
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                new(
                    Package + "Relationships",
                    sheets.Select(
                        (_, i) =>
                            new XElement(
                                Package + "Relationship",
                                new XAttribute("Id", $"r{i}"),
                                new XAttribute("Type", $"{Links}/worksheet"),
                                new XAttribute("Target", $"worksheets/sheet{i}.xml")
                            )
                    )
                )
            );

            // The second style is Excel's built-in date format.
            Add(
                "xl/styles.xml",
                new(
                    Main + "styleSheet",
                    new XElement(
                        Main + "cellXfs",
                        new[] { 0, 14 }.Select(format => new XElement(
                            Main + "xf",
                            new XAttribute("numFmtId", format),
                            new XAttribute("applyNumberFormat", 1)
                        ))
                    )
                )
            );
            foreach ((int i, (_, IEnumerable<object?[]> rows)) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    new(
                        Main + "worksheet",
                        new XElement(
                            Main + "sheetData",
                            rows.Select(
                                (row, r) =>
                                    new XElement(
                                        Main + "row",
                                        new XAttribute("r", r + 1),
                                        row.Select((cell, c) => Cell($"{(char)('A' + c)}{r + 1}", cell))
                                    )
                            )
                        )
                    )
                );
            }

            void Add(string path, XElement root)
            {
                using Stream stream = zip.CreateEntry(path).Open();
                root.Save(stream);
            }
        }

        return bytes.ToArray();
    }

    private static XElement? Cell(string place, object? value) =>
        value switch
        {
            null => null,
            string text => new(
                Main + "c",
                new XAttribute("r", place),
                new XAttribute("t", "inlineStr"),
                new XElement(Main + "is", new XElement(Main + "t", text))
            ),
            DateTime date => new(
                Main + "c",
                new XAttribute("r", place),
                new XAttribute("s", 1),
                new XElement(Main + "v", date.ToOADate())
            ),
            _ => new(Main + "c", new XAttribute("r", place), new XElement(Main + "v", value)),
        };
}

using System.IO.Compression;
using System.Text;

namespace Shoal.Tests.Support;

/// <summary>A workbook of one sheet whose XML is spelt out, for the cells that <see cref="Xlsx"/> cannot write.</summary>
/// <param name="Rows">The content of sheetData.</param>
internal sealed record SheetXml(string Rows)
{
    /// <summary>The format of each style from 1: the number of a built-in one, or a code.</summary>
    public string[] Formats { get; init; } = [];

    /// <summary>What comes before sheetData, and after it.</summary>
    public (string Before, string After) Around { get; init; } = ("", "");

    /// <summary>The content of each shared text.</summary>
    public string[] Texts { get; init; } = [];

    public bool From1904 { get; init; }

    public bool IsStrict { get; init; }

    /// <summary>Rows from lines of cells parted by |. A cell is XML if it starts with &lt;, "12@1" for a number in style 1, a number, or text.</summary>
    public static SheetXml Of(params IEnumerable<string> lines) =>
        new(
            string.Concat(
                lines.Select((line, row) => $"<row r=\"{row + 1}\">{string.Concat(line.Split('|').Select(Cell))}</row>")
            )
        );

    public Dictionary<string, byte[]> Parts()
    {
        string main = IsStrict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        string links = IsStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string codes = string.Concat(
            Formats.Select((code, i) => IsBuiltIn(code) ? "" : $"<numFmt numFmtId=\"{164 + i}\" formatCode='{code}'/>")
        );
        string styles = string.Concat(
            Formats.Select((code, i) => $"<xf numFmtId=\"{(IsBuiltIn(code) ? code : 164 + i)}\"/>")
        );
        return new Dictionary<string, string>
        {
            ["xl/workbook.xml"] =
                $"<workbook xmlns=\"{main}\" xmlns:r=\"{links}\"><workbookPr date1904=\"{(From1904 ? 1 : 0)}\"/><sheets><sheet name=\"Data\" sheetId=\"1\" r:id=\"a\"/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                $"<Relationships><Relationship Id=\"a\" Type=\"{links}/worksheet\" Target=\"/xl/one.xml\"/></Relationships>",
            ["xl/styles.xml"] =
                $"<styleSheet xmlns=\"{main}\"><numFmts>{codes}</numFmts><cellXfs><xf numFmtId=\"0\"/>{styles}</cellXfs></styleSheet>",
            ["xl/sharedStrings.xml"] =
                $"<sst xmlns=\"{main}\">{string.Concat(Texts.Select(text => $"<si>{text}</si>"))}</sst>",
            ["xl/one.xml"] =
                $"<worksheet xmlns=\"{main}\">{Around.Before}<sheetData>{Rows}</sheetData>{Around.After}</worksheet>",
        }.ToDictionary(part => part.Key, part => Encoding.UTF8.GetBytes(part.Value));

        static bool IsBuiltIn(string code) => code.All(char.IsAsciiDigit) && code[0] != '0';
    }

    public byte[] Bytes() => Zip(Parts());

    public SheetXml Merging(params string[] ranges) =>
        this with
        {
            Around = (
                Around.Before,
                $"<mergeCells>{string.Concat(ranges.Select(range => $"<mergeCell ref=\"{range}\"/>"))}</mergeCells>"
            ),
        };

    public static byte[] Zip(Dictionary<string, byte[]> parts)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in parts)
            {
                using Stream stream = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string cell) =>
        cell.Length == 0 ? "<c/>"
        : cell[0] == '<' ? cell
        : cell[0] == '#' ? $"<c t=\"e\"><f>1/0</f><v>{cell}</v></c>"
        : cell.Split('@') is [var number, var style] ? $"<c s=\"{style}\"><v>{number}</v></c>"
        : cell.All(character => char.IsAsciiDigit(character) || character is '.') ? $"<c><v>{cell}</v></c>"
        : $"<c t=\"inlineStr\"><is><t>{cell}</t></is></c>";
}

using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace Shoal.Files.Tables;

/// <summary>Reads an .xlsx workbook, with each cell as its user sees it.</summary>
internal sealed class XlsxReader
{
    private readonly string _path;
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _strings = [];
    private readonly List<CellFormat> _styles = [];
    private bool _from1904;

    private XlsxReader(ZipArchive archive, string path)
    {
        _path = path;

        // A part cannot unpack to more than the size that the archive states for it.
        if (archive.Entries.Sum(entry => (double)entry.Length) > FileLimits.UnpackedWorkbookBytes)
        {
            throw new InputException(
                Say(
                    $"{path}: unpacked, the workbook passes the limit of {FileLimits.InMegabytes(FileLimits.UnpackedWorkbookBytes)}."
                )
            );
        }

        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            _parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        }
    }

    public static IEnumerable<Sheet> Sheets(byte[] bytes, string path)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes, writable: false));
        foreach (Sheet sheet in new XlsxReader(archive, path).ReadWorkbook())
        {
            yield return sheet;
        }
    }

    /// <summary>The row from 1 and the column from 0 of a reference such as "B5".</summary>
    private static (int Line, int Column) Address(ReadOnlySpan<char> reference)
    {
        int digits = reference.IndexOfAnyInRange('0', '9');
        int column = 0;
        foreach (
            char letter in digits is >= 1 and <= 3
                ? reference[..digits]
                : throw Numerics.Complaint.Of($"a cell has no valid address")
        )
        {
            column = (26 * column) + char.ToUpperInvariant(letter) - 'A' + 1;
        }

        return (int.Parse(reference[digits..], CultureInfo.InvariantCulture), column - 1);
    }

    private static int? Integer(string? text) => text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A text's runs joined, with raised ones as superscript characters, and without the readings that Japanese Excel adds.</summary>
    private static string ReadRichText(XmlPart part)
    {
        var text = new StringBuilder();
        bool isRaised = false;
        foreach (string element in part.Elements())
        {
            if (element is "r" or "vertAlign")
            {
                isRaised = element == "vertAlign" && part["val"] == "superscript";
            }
            else if (element == "rPh")
            {
                part.Text();
            }
            else if (element == "t")
            {
                // Control characters are spelt as in _x000D_.
                string run = XmlConvert.DecodeName(part.Text());
                text.Append(isRaised ? Superscripts.Raise(run) : run);
            }

            if (text.Length > FileLimits.LineLength)
            {
                throw part.TooLong();
            }
        }

        return text.ToString();
    }

    private List<Sheet> ReadWorkbook()
    {
        string name = Links("").Find(link => link.Type == "officeDocument").Target ?? "xl/workbook.xml";
        List<(string Id, string Type, string Target)> links = Links(name);
        ReadStrings(links.Find(link => link.Type == "sharedStrings").Target ?? "xl/sharedStrings.xml");
        ReadStyles(links.Find(link => link.Type == "styles").Target ?? "xl/styles.xml");
        List<Sheet> sheets = [];
        using XmlPart part = Open(name) ?? throw Numerics.Complaint.Of($"it has no list of sheets");
        foreach (string element in part.Elements().TakeWhile(_ => sheets.Count <= FileLimits.Sheets))
        {
            _from1904 |= element == "workbookPr" && part.IsSet("date1904");
            if (element == "sheet" && part["id"] is { } id)
            {
                string title = part["name"] ?? "";
                string target = links.Find(link => link.Id == id).Target ?? "";
                sheets.Add(
                    new(title, IsHidden: part["state"] is not (null or "visible"), () => ReadSheet(title, target))
                );
            }
        }

        return sheets;
    }

    /// <summary>The parts that a part refers to.</summary>
    private List<(string Id, string Type, string Target)> Links(string name)
    {
        string folder = name[..(name.LastIndexOf('/') + 1)];
        using XmlPart? part = Open($"{folder}_rels/{name[folder.Length..]}.rels");
        return
        [
            .. from element in part?.Elements() ?? []
            where element == "Relationship"
            let target = Uri.UnescapeDataString(part!["Target"] ?? "")
            select (
                part!["Id"] ?? "",
                (part["Type"] ?? "").Split('/')[^1],
                target.StartsWith('/') ? target[1..] : folder + target
            ),
        ];
    }

    private void ReadStrings(string name)
    {
        using XmlPart? part = Open(name);
        long length = 0;
        foreach (string _ in part?.Elements().Where(element => element == "si") ?? [])
        {
            _strings.Add(ReadRichText(part!));
            length += _strings[^1].Length;
            if (length > FileLimits.TableBytes)
            {
                throw new InputException(
                    Say(
                        $"{_path}: the workbook passes the limit of {FileLimits.InMegabytes(FileLimits.TableBytes)} of text."
                    )
                );
            }
        }
    }

    private void ReadStyles(string name)
    {
        using XmlPart? part = Open(name);
        Dictionary<int, CellFormat> custom = [];
        foreach (string list in part?.Elements().Where(element => element is "numFmts" or "cellXfs") ?? [])
        {
            foreach (string _ in part!.Elements().Where(element => element is "numFmt" or "xf"))
            {
                int id = Integer(part["numFmtId"]) ?? 0;
                if (list == "numFmts")
                {
                    custom[id] = CellFormat.Read(id, part["formatCode"]);
                }
                else
                {
                    _styles.Add(custom.GetValueOrDefault(id, CellFormat.Read(id, null)));
                }
            }
        }
    }

    private Grid ReadSheet(string title, string name)
    {
        var sheet = new SheetWriter(_path, title);
        int line = 0;
        using XmlPart part = Open(name, () => Say($"{sheet.Grid.Place}, row {Wording.Plain(line)}"))
            ?? throw Numerics.Complaint.Of($"the sheet '{title}' is missing");
        foreach (string element in part.Elements())
        {
            if (element == "col" && part.IsSet("hidden"))
            {
                sheet.HideColumns((Integer(part["min"]) ?? 0) - 1, (Integer(part["max"]) ?? 0) - 1);
            }
            else if (element == "mergeCell" && part["ref"]?.Split(':') is [var first, var last])
            {
                sheet.Grid.Merges.Add(Address(first), Address(last));
            }
            else if (element == "row")
            {
                line = Integer(part["r"]) ?? line + 1;
                ReadRow(part, sheet, line);
            }
        }

        return sheet.Finish();
    }

    private void ReadRow(XmlPart part, SheetWriter sheet, int line)
    {
        bool isHidden = part.IsSet("hidden");
        int column = -1;
        foreach (string _ in part.Elements().Where(element => element == "c"))
        {
            column = part["r"] is { } reference ? Address(reference).Column : column + 1;
            sheet.Add(line, column, ReadCell(part));
        }

        sheet.EndRow(line, isHidden);
    }

    private ShownCell ReadCell(XmlPart part)
    {
        string? type = part["t"];
        CellFormat format = _styles.ElementAtOrDefault(Integer(part["s"]) ?? 0);
        string value = "";
        bool hasFormula = false;
        foreach (string element in part.Elements())
        {
            hasFormula |= element == "f";
            if (element == "is")
            {
                value = ReadRichText(part);
                type = "str";
            }
            else if (element == "v")
            {
                value = part.Text();
            }
        }

        return type switch
        {
            "str" or "inlineStr" or "e" => new(value),
            _ when value.Length == 0 => new(hasFormula ? CellErrors.NotCalculated : ""),
            "s" => new(_strings[Integer(value)!.Value]),
            "b" => new(value is "1" or "true" ? "True" : "False"),
            "d" => format.ForDate.Show(DaysOf(value), from1904: false),
            _ => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? format.Show(number, _from1904)
                : new(value),
        };

        // Strict Open XML spells out its dates and times.
        static double DaysOf(string moment) =>
            TimeSpan.TryParse(moment.TrimStart('T').TrimEnd('Z'), CultureInfo.InvariantCulture, out TimeSpan time)
                ? time.TotalDays
                : DateTimeOffset.Parse(moment, CultureInfo.InvariantCulture).DateTime.ToOADate();
    }

    private XmlPart? Open(string name, Func<Message>? place = null) =>
        _parts.TryGetValue(name, out ZipArchiveEntry? entry) ? new(entry, place ?? (() => _path)) : null;
}

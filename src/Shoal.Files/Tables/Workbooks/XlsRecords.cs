using System.Buffers.Binary;
using System.Text;

namespace Shoal.Files.Tables;

/// <summary>
/// What ExcelDataReader does not tell of a workbook of Excel 97 to 2003: cells that show errors or superscripts, hidden rows and
/// columns, and the system of dates. The records and their offsets are those of Microsoft's specification [MS-XLS].
/// </summary>
internal sealed class XlsRecords
{
    private const int Formula = 0x06;
    private const int Date1904 = 0x22;
    private const int FilePass = 0x2F;
    private const int Font = 0x31;
    private const int Continue = 0x3C;
    private const int ColInfo = 0x7D;
    private const int BoundSheet = 0x85;
    private const int Sst = 0xFC;
    private const int LabelSst = 0xFD;
    private const int BoolErr = 0x205;
    private const int Row = 0x208;
    private const int Bof = 0x809;
    private const int Biff8 = 0x600;

    private readonly Dictionary<string, SheetFacts> _sheets = [];
    private readonly Dictionary<int, string> _sheetStarts = [];
    private readonly List<bool> _raisedFonts = [];

    /// <summary>The shared texts that have a superscript, by their number.</summary>
    private readonly Dictionary<int, string> _raisedTexts = [];

    public XlsRecords(byte[] stream)
    {
        if (stream.Length < 6 || Short(stream, 0) != Bof || Short(stream, 4) != Biff8)
        {
            return;
        }

        var sheet = new SheetFacts();
        for (int at = 0; at + 4 <= stream.Length && Short(stream, at) != FilePass; at += 4 + Short(stream, at + 2))
        {
            ReadOnlySpan<byte> data = stream.AsSpan(at + 4, Math.Min(Short(stream, at + 2), stream.Length - at - 4));
            if (_sheetStarts.TryGetValue(at, out string? name))
            {
                sheet = new();
                _sheets[name] = sheet;
            }

            switch (Short(stream, at))
            {
                case Date1904:
                    From1904 = data[0] == 1;
                    break;
                case Font:
                    _raisedFonts.Add(Short(data, 8) == 1);
                    break;
                case BoundSheet:
                    _sheetStarts[Long(data, 0)] = Characters(data[8..], data[6], isWide: (data[7] & 1) == 1);
                    break;
                case Sst when _raisedFonts.Contains(true):
                    ReadSharedTexts(stream, at);
                    break;
                case LabelSst when _raisedTexts.TryGetValue(Long(data, 6), out string? text):
                    sheet.Texts[(Short(data, 0), Short(data, 2))] = text;
                    break;
                case BoolErr when data[7] == 1:
                    sheet.Texts[(Short(data, 0), Short(data, 2))] = ErrorOf(data[6]);
                    break;
                case Formula when data[6] == 2 && Short(data, 12) == 0xFFFF:
                    sheet.Texts[(Short(data, 0), Short(data, 2))] = ErrorOf(data[8]);
                    break;
                case Row when (data[12] & 0x20) != 0:
                    sheet.HiddenRows.Add(Short(data, 0));
                    break;
                case ColInfo when (data[8] & 1) != 0:
                    sheet.HiddenColumns.Add((Short(data, 0), Short(data, 2)));
                    break;
            }
        }
    }

    public bool From1904 { get; private set; }

    public SheetFacts Of(string sheet) => _sheets.GetValueOrDefault(sheet) ?? new();

    /// <summary>The stored number of a cell that the library has made a date.</summary>
    public double DaysOf(DateTime date) =>
        (
            date
            - (
                From1904 ? new DateTime(1904, 1, 1)
                : date < new DateTime(1900, 3, 1) ? new(1899, 12, 31)
                : new DateTime(1899, 12, 30)
            )
        ).TotalDays;

    private static string ErrorOf(byte code) =>
        code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            0x2A => "#N/A",
            _ => "#VALUE!",
        };

    private static int Short(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    private static int Long(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    private static string Characters(ReadOnlySpan<byte> bytes, int count, bool isWide) =>
        isWide ? Encoding.Unicode.GetString(bytes[..(2 * count)]) : Encoding.Latin1.GetString(bytes[..count]);

    /// <summary>The table of texts runs on through Continue records. Where one cuts a text, it says again how wide the characters are.</summary>
    private void ReadSharedTexts(byte[] stream, int start)
    {
        using var joined = new MemoryStream();
        List<int> ends = [];
        for (
            int record = start;
            record == start || Short(stream, record) == Continue;
            record += 4 + Short(stream, record + 2)
        )
        {
            joined.Write(stream, record + 4, Short(stream, record + 2));
            ends.Add((int)joined.Length);
        }

        byte[] table = joined.ToArray();
        for (int number = 0, at = 8, part = 0; at + 3 <= table.Length; number++)
        {
            int length = Short(table, at);
            int flags = table[at + 2];
            int runs = (flags & 8) == 0 ? 0 : Short(table, at + 3);
            at += (flags & 8) == 0 ? 3 : 5;
            int readings = (flags & 4) == 0 ? 0 : Math.Clamp(Long(table, at), 0, table.Length);
            at += (flags & 4) == 0 ? 0 : 4;
            var text = new StringBuilder();
            bool isWide = (flags & 1) == 1;
            while (text.Length < length)
            {
                part = ends.FindIndex(part, end => end >= at);
                int count = Math.Min(length - text.Length, (ends[part] - at) / (isWide ? 2 : 1));
                text.Append(Characters(table.AsSpan(at), count, isWide));
                at += isWide ? 2 * count : count;
                if (text.Length < length)
                {
                    isWide = (table[at++] & 1) == 1;
                }
            }

            RaiseRuns(number, text.ToString(), table.AsSpan(at, 4 * runs));
            at += (4 * runs) + readings;
        }
    }

    /// <summary>Each run is the place of its first character and the number of its font. No font has the number 4.</summary>
    private void RaiseRuns(int number, string text, ReadOnlySpan<byte> runs)
    {
        for (int run = runs.Length - 4, end = text.Length; run >= 0; run -= 4)
        {
            int first = Math.Min(Short(runs, run), end);
            int font = Short(runs, run + 2);
            if (_raisedFonts.ElementAtOrDefault(font > 4 ? font - 1 : font))
            {
                text = text[..first] + Superscripts.Raise(text[first..end]) + text[end..];
                _raisedTexts[number] = text;
            }

            end = first;
        }
    }

    /// <summary>Rows and columns count from 0.</summary>
    internal sealed class SheetFacts
    {
        /// <summary>What a cell shows, where the library would give something else.</summary>
        public Dictionary<(int Row, int Column), string> Texts { get; } = [];

        public HashSet<int> HiddenRows { get; } = [];

        public List<(int First, int Last)> HiddenColumns { get; } = [];
    }
}

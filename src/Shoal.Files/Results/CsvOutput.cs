using System.Globalization;
using System.Text;

namespace Shoal.Files.Results;

/// <summary>Writes CSV in UTF-8, the same in every locale. Numbers read back exactly, and NaN is an empty cell.</summary>
internal static class CsvOutput
{
    private const int LongestNumber = 32;
    private const int BufferLength = 1 << 14;

    public static OutputFile File(Documents.Table table) => new(table.Name + ".csv", stream => Write(stream, table));

    private static void Write(Stream stream, Documents.Table table)
    {
        string[] header = table.Columns.In(Language.English);

        // Excel reads UTF-8 only if it has a byte-order mark. Plain ASCII goes without, which suits every other tool.
        if (!header.Concat(table.Text).All(text => Ascii.IsValid(text)))
        {
            stream.Write(Encoding.UTF8.Preamble);
        }

        using var writer = new StreamWriter(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            BufferLength,
            leaveOpen: true
        );
        writer.Write(string.Join(',', header.Select(CsvText.Cell)) + "\n");
        Span<char> digits = stackalloc char[LongestNumber];
        foreach (Documents.Cell[] row in table.Rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                if (column > 0)
                {
                    writer.Write(',');
                }

                if (row[column].Text is { } text)
                {
                    writer.Write(CsvText.Cell(text.English));
                }
                else if (double.IsFinite(row[column].Number))
                {
                    row[column].Number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
                    writer.Write(digits[..length]);
                }
            }

            writer.Write('\n');
        }
    }
}

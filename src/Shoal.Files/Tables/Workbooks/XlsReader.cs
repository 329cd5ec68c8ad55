using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Shoal.Files.Tables;

/// <summary>Reads an old .xls workbook with ExcelDataReader, and takes from <see cref="XlsRecords"/> what that library leaves out.</summary>
internal static class XlsReader
{
    public static IEnumerable<Sheet> Sheets(byte[] bytes, string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // This comes first, since it refuses the loops in a damaged file that the library would follow for ever.
        var records = new XlsRecords(bytes[0] == 0xD0 ? CompoundFile.ReadStream(bytes, "Workbook", "Book") : bytes);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes, writable: false));
        do
        {
            yield return new(reader.Name ?? "", IsHidden: reader.VisibleState is not (null or "visible"), () =>
                ReadSheet(reader, records, path)
            );
        } while (reader.NextResult());
    }

    private static Grid ReadSheet(IExcelDataReader reader, XlsRecords records, string path)
    {
        string name = reader.Name ?? "";
        var sheet = new SheetWriter(path, name);
        if ((long)reader.RowCount * reader.FieldCount > FileLimits.Cells)
        {
            throw new InputException(
                Say(
                    $"{sheet.Grid.Place}: the workbook passes the limit of {Wording.Decimals(FileLimits.Cells, 0)} cells. Delete the rows and columns that are not in use."
                )
            );
        }

        Dictionary<(int, string?), CellFormat> formats = [];
        XlsRecords.SheetFacts facts = records.Of(name);
        facts.HiddenColumns.ForEach(range => sheet.HideColumns(range.First, range.Last));
        foreach (CellRange range in reader.MergeCells ?? [])
        {
            sheet.Grid.Merges.Add((range.FromRow + 1, range.FromColumn), (range.ToRow + 1, range.ToColumn));
        }

        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                sheet.Add(
                    row + 1,
                    column,
                    facts.Texts.TryGetValue((row, column), out string? text) ? new(text) : Show(column)
                );
            }

            sheet.EndRow(row + 1, facts.HiddenRows.Contains(row));
        }

        return sheet.Finish();

        ShownCell Show(int column)
        {
            object? value = reader.GetValue(column);
            if (value is not (double or int or DateTime))
            {
                return new(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");
            }

            // The library makes dates of the formats that it knows, even of a time of day, and leaves the rest as numbers.
            (int, string?) key = (reader.GetNumberFormatIndex(column), reader.GetNumberFormatString(column));
            CellFormat format = formats.GetOrMake(key, static key => CellFormat.Read(key.Item1, key.Item2));
            return value is DateTime date
                ? format.ForDate.Show(records.DaysOf(date), records.From1904)
                : format.Show(Convert.ToDouble(value, CultureInfo.InvariantCulture), records.From1904);
        }
    }
}

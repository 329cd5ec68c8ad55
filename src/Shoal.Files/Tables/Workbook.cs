using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Shoal.Files.Tables;

/// <summary>Reads the sheets of an .xlsx or .xls workbook. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    /// <summary>By its first bytes, since an ending proves nothing: many a ".xls" is tab-separated text.</summary>
    public static bool Is(byte[] bytes) =>
        bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0x00 or 0x02 or 0x04 or 0x08, _, 0, ..];

    /// <summary>The visible sheets that are not empty, or the one that is named.</summary>
    public static List<Grid> Read(byte[] bytes, string path, string? sheet, Func<string, InputException> noSuchSheet)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<Grid> grids = [];
        List<string> names = [];
        try
        {
            CheckUnpackedSize(bytes, path);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes, writable: false));
            if (reader.ResultsCount > FileLimits.Sheets)
            {
                throw new InputException($"{path}: the workbook passes the limit of {FileLimits.Sheets} sheets.");
            }

            long cells = 0;
            do
            {
                names.Add(reader.Name ?? "");
                if (sheet is null ? reader.VisibleState is null or "visible" : Folding.Key(names[^1]) == Folding.Key(sheet))
                {
                    grids.Add(
                        (cells += (long)reader.RowCount * reader.FieldCount) <= FileLimits.Cells && reader.RowCount <= FileLimits.Rows
                            ? ReadSheet(reader, path)
                            : throw new InputException(
                                $"{path}, sheet '{names[^1]}': the workbook passes the limit of {Wording.Decimals(FileLimits.Cells, 0)} cells. Delete the rows and columns that are not in use."
                            )
                    );
                }
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged workbook surfaces as almost any exception.
            throw new InputException(
                $"{path}: this cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). It may be damaged, or need a password. Save it again as .xlsx or CSV."
            );
        }

        return sheet is null
            ? grids.FindAll(grid => grid.RowCount > 0)
            : [grids.Find(grid => grid.Sheet!, sheet) ?? throw noSuchSheet($"{path} has no sheet '{sheet}'. {Wording.Suggest(sheet, names)}")];
    }

    /// <summary>A part cannot unpack to more than the size that the archive states for it.</summary>
    private static void CheckUnpackedSize(byte[] bytes, string path)
    {
        using ZipArchive? archive = bytes[0] == 0x50 ? new ZipArchive(new MemoryStream(bytes, writable: false)) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > FileLimits.UnpackedWorkbookBytes)
        {
            throw new InputException(
                $"{path}: unpacked, the workbook passes the limit of {FileLimits.InMegabytes(FileLimits.UnpackedWorkbookBytes)}."
            );
        }
    }

    private static Grid ReadSheet(IExcelDataReader reader, string path)
    {
        var grid = new Grid(path, reader.Name ?? "") { IsPositional = true };
        for (int row = 1; reader.Read(); row++)
        {
            int width = reader.FieldCount;
            while (width > 0 && reader.GetValue(width - 1) is null)
            {
                width--;
            }

            for (int column = 0; column < width; column++)
            {
                object? value = reader.GetValue(column);
                grid.Add(TextOf(value), isStoredNumber: value is double or int);
            }

            grid.EndRow(row);
        }

        return grid;
    }

    private static string TextOf(object? value) =>
        value is DateTime date
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}

namespace Shoal.Files.Tables;

/// <summary>A sheet of a workbook, which can be read only until the next is asked for.</summary>
internal sealed record Sheet(string Name, bool IsHidden, Func<Grid> Read);

/// <summary>Reads the sheets of an .xlsx or .xls workbook. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    /// <summary>A sheet with fewer rows of numbers than this is a page of notes.</summary>
    private const int RowsOfData = 3;

    /// <summary>By its first bytes, since an ending proves nothing: many a ".xls" is tab-separated text.</summary>
    public static bool Is(byte[] bytes) =>
        bytes
            is [0x50, 0x4B, 3, 4, ..]
                or [0xD0, 0xCF, 0x11, 0xE0, ..]
                or [0x09, 0x00 or 0x02 or 0x04 or 0x08, _, 0, ..];

    /// <summary>The visible sheets that are not empty, or the one that is named.</summary>
    public static List<Grid> Read(byte[] bytes, string path, string? wanted, Func<Message, InputException> noSuchSheet)
    {
        List<Grid> grids = [];
        List<(string Name, bool MayBeData)> sheets = [];
        try
        {
            foreach (Sheet sheet in bytes[0] == 0x50 ? XlsxReader.Sheets(bytes, path) : XlsReader.Sheets(bytes, path))
            {
                Refusals.Require(
                    sheets.Count < FileLimits.Sheets,
                    Say($"{path}: the workbook passes the limit of {FileLimits.Sheets} sheets.")
                );

                Grid? grid =
                    (wanted is null ? !sheet.IsHidden : Folding.SameKey(sheet.Name, wanted)) ? sheet.Read() : null;
                sheets.Add((sheet.Name, grid is not null && HasNumbers(grid)));
                if (grid is not null)
                {
                    grid.Sheets = sheets;
                    grids.Add(grid);
                }

                if (
                    grids.Sum(one => (long)one.CellCount) > FileLimits.Cells
                    || grids.Sum(one => (long)one.TextLength) > FileLimits.TableBytes
                )
                {
                    throw new InputException(
                        Say(
                            $"{path}, sheet '{sheet.Name}': the workbook passes the limit of {Wording.Decimals(FileLimits.Cells, 0)} cells, or of {FileLimits.InMegabytes(FileLimits.TableBytes)} of text."
                        )
                    );
                }
            }
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged workbook surfaces as almost any exception.
            throw new InputException(
                Say(
                    $"{path}: this cannot be read as an Excel workbook ({FromFormat(Numerics.Complaint.WordsOf(error)).WithoutFullStop()}). It may be damaged, or need a password. Save it again as .xlsx or CSV."
                )
            );
        }

        return wanted is null
            ? grids.FindAll(grid => grid.RowCount > 0)
            :
            [
                grids.Find(grid => grid.Sheet!, wanted)
                    ?? throw noSuchSheet(
                        Say(
                            $"{path} has no sheet '{wanted}'. {Wording.Suggest(wanted, sheets.Select(sheet => sheet.Name))}"
                        )
                    ),
            ];
    }

    private static bool HasNumbers(Grid grid) =>
        grid.RowsFrom(0).Select(grid.CountValues).Where(count => count >= 2).Take(RowsOfData).Sum() >= 2 * RowsOfData;
}

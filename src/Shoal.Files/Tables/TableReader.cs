namespace Shoal.Files.Tables;

/// <summary>The one way from a file to its tables, for every kind of model.</summary>
internal static class TableReader
{
    /// <summary>A text file's one table; or a workbook's named sheet, or each of its sheets that has a table.</summary>
    public static List<Table> Read(byte[] bytes, string path, TableOptions options)
    {
        List<Grid> grids = Grids(bytes, path, options);
        List<Table> tables = [.. grids.Select(grid => Table.Find(grid, options)).OfType<Table>()];
        return tables.Count > 0
            ? tables
            : throw NoTable(grids is [var only] ? only.Place : path, grids.TrueForAll(grid => grid.RowCount == 0));
    }

    /// <summary>The cells of a text file; or of a workbook's named sheet, or of each of its sheets.</summary>
    public static List<Grid> Grids(byte[] bytes, string path, TableOptions options) =>
        Workbook.Is(bytes)
            ? Workbook.Read(bytes, path, options.Sheet?.Text(), cause => options.Sheet!.Fault(cause))
            : [ReadText(bytes, path, options, text => DelimitedText.Read(text, path, options.Delimiter))];

    public static List<Grid> Grids(Setting file, TableOptions options, InputFiles inputs) =>
        Grids(inputs.Read(file.FilePath(), FileLimits.TableBytes, file.Fault), file.FilePath(), options);

    public static Grid ReadText(byte[] bytes, string path, TableOptions options, Func<string, Grid> parse)
    {
        (string text, string? guess) = TextDecoder.Decode(bytes, path, options.CodePage);
        Grid grid = parse(text);

        grid.Remarks.AddIf(guess is not null, Say($"{guess} (a guess: if names look wrong, set data.encoding)"));

        return grid;
    }

    /// <summary>The one table of a file, for a key that takes just one.</summary>
    /// <param name="tables">What was found on each sheet.</param>
    /// <param name="gridOf">Gives the cells of one.</param>
    /// <param name="path">The file.</param>
    /// <param name="needs">A sentence on what such a table looks like.</param>
    public static T Only<T>(T[] tables, Func<T, Grid> gridOf, string path, Message needs) =>
        tables is [var only]
            ? only
            : throw new InputException(
                tables.Length == 0
                    ? Say($"{path}: no table was found. {needs}")
                    : Say(
                        $"{path}: there are tables on the sheets {Listing.Quoted(tables.Select(table => gridOf(table).Sheet))}. Name one, as in {{ file = \"{Path.GetFileName(path)}\", sheet = \"{gridOf(tables[0]).Sheet}\" }}."
                    )
            );

    private static InputException NoTable(Message place, bool empty) =>
        new(
            empty
                ? Say($"{place}: there is nothing in it.")
                : Say(
                    $"{place}: no table was found. Shoal looks for a header such as Year,Catch above rows of years, or for years across the columns. If the years have another name, set data.year_column."
                )
        );
}

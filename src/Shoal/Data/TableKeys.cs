namespace Shoal.Data;

/// <summary>The keys that name a file and say how to read it. They go with one file, or under [data] for all.</summary>
internal static class TableKeys
{
    /// <summary>With their code pages. GB18030 holds all of GBK.</summary>
    public static readonly (string Word, int Value)[] Encodings =
    [
        ("utf-8", 65001),
        ("utf-16", 1200),
        ("utf-16be", 1201),
        ("gbk", 54936),
        ("big5", 950),
        ("shift-jis", 932),
        ("euc-kr", 949),
        ("windows-1250", 1250),
        ("windows-1251", 1251),
        ("windows-1252", 1252),
    ];

    /// <summary>In order of preference. Commas come after those that may stand beside a decimal comma.</summary>
    public static readonly (string Word, char Value)[] Delimiters =
    [
        ("tab", '\t'),
        ("semicolon", ';'),
        ("bar", '|'),
        ("comma", ','),
        ("wide-comma", '，'),
        ("space", ' '),
    ];

    /// <summary>How a file's bytes become cells and numbers.</summary>
    public static readonly Key[] Form =
    [
        new("sheet", Shape.Text, "The sheet of a workbook.", "Sheets are told apart by their names and headers"),
        new("encoding", Shape.OneOf(Encodings), "The encoding of a text file.", "Found from the file"),
        new("delimiter", Shape.OneOf(Delimiters), "What parts the cells of a text file.", "Found from the file"),
        new(
            "decimal",
            Shape.OneOf(".", ","),
            "The decimal mark, which is needed where every number is like 1,234. In a comma-separated file that is taken as thousands."
        ),
    ];

    /// <summary>How those cells become series.</summary>
    public static readonly Key[] Layout =
    [
        new(
            "dates",
            Shape.OneOf("dmy", "mdy"),
            "Whether the day or the month comes first, which is needed where every date is like 01/04/2001."
        ),
        new(
            "layout",
            Shape.OneOf("auto", "plain"),
            "`plain` takes a header, years in the first column, and every other column as a series whatever its name.",
            "`auto`"
        ),
        new("year_column", Shape.Text, "The column of years or dates.", "Found by its name"),
        new(
            "series_column",
            Shape.Text,
            "In a long table, the column that says which series a row belongs to.",
            "Found by its name"
        ),
        new("stock_column", Shape.Text, "In a table of many stocks, the column that names them.", "Found by its name"),
    ];

    public static readonly Key[] Reading = [.. Form, .. Layout];

    /// <summary>A path, or a table with one and the keys for reading it; or a list of those.</summary>
    public static readonly Shape Files = FilesRead(Reading);

    /// <summary>A column of a file, as { file, column }.</summary>
    public static readonly Shape Column = ColumnRead(Reading);

    public static Shape FilesRead(Key[] reading) =>
        (Shape.Path | Shape.TableOf([new("file", Shape.Path, "The file's path."), .. reading])).OneOrList;

    public static Shape ColumnRead(Key[] reading) =>
        Shape.TableOf([
            new("file", Shape.Path, "A table with a column of years."),
            new("column", Shape.Text, "The column, if the table has several."),
            .. reading,
        ]);
}

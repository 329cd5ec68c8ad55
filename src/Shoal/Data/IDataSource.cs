namespace Shoal.Data;

/// <summary>The files that one model's settings name. A family asks for their contents in the form that it needs, and opens none itself.</summary>
internal interface IDataSource
{
    /// <summary>How the data were read, in sentences. A family may add to them.</summary>
    List<Message> Notes { get; }

    /// <summary>Tables that are looked up by year or by age, one key at a time.</summary>
    IYearTables Years { get; }

    /// <summary>The catches and indices that <see cref="StockKeys"/> name. They are read at the first call.</summary>
    /// <param name="spellings">Names of indices as the rest of the model file spells them, which the series then take.</param>
    IStockTables Stock(params IReadOnlyList<string> spellings);

    /// <summary>The same, with each value at its own time.</summary>
    TimedData Timed(IReadOnlyList<string> spellings);

    /// <summary>A variable of either sign at its own times, from { file, column }. The value of a whole year is at its middle.</summary>
    TimedSeries TimedVariable(Setting entry);

    /// <summary>The table of records that a key of [data] names.</summary>
    Cpue.Logbook Records(Setting entry, bool needsYears);

    /// <summary>Notes how the records were read, once it is known which columns of the first table are used.</summary>
    void FinishRecords(IEnumerable<string> used);

    /// <summary>The model in another program's file.</summary>
    T Foreign<T>(Setting file);
}

/// <summary>A stock's data, and the further columns that its model's keys name.</summary>
internal interface IStockTables
{
    StockData Stock { get; }

    /// <summary>The title that the data themselves have, if any.</summary>
    string? Title { get; }

    /// <summary>What the files say of each index that is used.</summary>
    IEnumerable<IndexOrigin> Origins { get; }

    /// <summary>An index's own name; null if data.indices leaves it out. An unknown name stays, for the model to refuse.</summary>
    string? IndexName(string written);

    /// <summary>A value for every year, from { file, column }.</summary>
    Series ReadColumn(Setting entry);

    /// <summary>The same for a variable of either sign, in whatever years it has. Parts of a year are averaged, and a year that lacks some is missing.</summary>
    Series ReadVariable(Setting entry);

    /// <summary>Adds a warning about how the model treats these data.</summary>
    void Warn(Message doubt);
}

/// <param name="Name">The index.</param>
/// <param name="Timing">When in the year it was taken, if its dates or its file's format say so.</param>
/// <param name="IsAbsolute">Whether that format says that it is biomass itself. Null if the format says nothing of how it is observed.</param>
/// <param name="IsRatio">Whether it is catch over effort.</param>
internal sealed record IndexOrigin(string Name, double? Timing, bool? IsAbsolute, bool IsRatio);

/// <summary>Opens tables by year or by age, and accounts for what is not used.</summary>
internal interface IYearTables
{
    IYearTable Open(Setting entry);

    void Use(IYearTable table, int column);

    /// <summary>Notes how the tables were read, and gives the warnings about them, once the model has taken what it needs.</summary>
    IEnumerable<Message> Finish(int firstYear, int lastYear);
}

/// <summary>Columns of numbers by year, or by age, whatever their layout in the file.</summary>
internal interface IYearTable
{
    Message Place { get; }

    /// <summary>Whether its rows are ages.</summary>
    bool IsByAge { get; }

    /// <summary>The years, or the ages.</summary>
    int[] Rows { get; }

    /// <summary>Of its columns.</summary>
    string[] Names { get; }

    /// <summary>NaN if there is no such row, or if the value is missing.</summary>
    double Value(int row, int column, Allowed allowed);

    /// <summary>Whether a cell has a dash, or a long table has no row for it. Among counts of fish, both mean none.</summary>
    bool SaysNone(int row, int column);

    /// <summary>When in the year a column's values were taken, if it dates one a year. A mean of quarters or months has no such time.</summary>
    double? Timing(int column);

    InputException Fault(int row, int column, Message cause);

    InputException HeaderFault(int column, Message cause);
}

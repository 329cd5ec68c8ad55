namespace Shoal.Files.Tables;

/// <summary>A table found within a file: named columns, rows of data, and the period of each row or of each column.</summary>
internal sealed class Table
{
    private readonly DecimalMarks _marks;
    private readonly Dictionary<int, TimingColumn> _timings = [];

    /// <summary>The places of the rows that have a time only in some further column, as when a survey runs past the catches.</summary>
    private readonly HashSet<int> _undated = [];

    /// <param name="grid">The cells.</param>
    /// <param name="header">The names, and which column holds the periods.</param>
    /// <param name="rows">The grid's rows that hold data.</param>
    /// <param name="options">The user's settings for the file.</param>
    /// <param name="dated">Any further columns of years or dates.</param>
    public Table(Grid grid, TableHeader header, IReadOnlyList<int> rows, TableOptions options, int[]? dated = null)
    {
        Grid = grid;
        Header = header;
        Rows = rows;
        Options = options;
        grid.CheckNames(header.Row, Names);
        if (IsWide)
        {
            (TimeColumns, Periods, Quantities) = YearsAcross.Read(grid, header, rows, options);
        }
        else
        {
            TimeColumns = [header.TimeColumn];
            Periods = ReadYears(dated ?? []);
            if (!options.IsPlain)
            {
                PartsOfYears.Add(this, dated ?? []);
                _timings = AddTimings(dated ?? []);
            }
        }

        _marks = new DecimalMarks(
            grid,
            rows,
            IsWide ? TimeColumns : [.. OtherColumns.Where(column => Names[column].Length > 0)],
            IsWide,
            options.Decimal
        );
    }

    public Grid Grid { get; }

    public TableOptions Options { get; }

    public TableHeader Header { get; }

    public IReadOnlyList<string> Names => Header.Names;

    public int HeaderRow => Header.Row;

    public IReadOnlyList<int> Rows { get; }

    /// <summary>Whether the years run across the columns.</summary>
    public bool IsWide => Header.TimeColumn < 0;

    /// <summary>The columns that say when each row is, the main one first; or in a wide table, those that are each a period.</summary>
    public List<int> TimeColumns { get; }

    /// <summary>One for each of <see cref="Rows"/>; or in a wide table, for each of <see cref="TimeColumns"/>.</summary>
    public Period[] Periods { get; }

    /// <summary>In a wide table, what the header says that each of <see cref="TimeColumns"/> holds, such as "Catch" or "CPUE"; mostly nothing.</summary>
    public string[] Quantities { get; } = [];

    public IEnumerable<int> OtherColumns => Enumerable.Range(0, Names.Count).Except(TimeColumns);

    public static Table? Find(Grid grid, TableOptions options) =>
        TableHeader.Find(grid, options) is { } header ? Below(grid, header, options) : null;

    public static Table Below(Grid grid, TableHeader header, TableOptions options)
    {
        int[] dated = TimingColumns.DatedColumns(grid, header, options);
        return new Table(grid, header, TableBody.Rows(grid, header, dated), options, dated);
    }

    /// <summary>When a cell's value is. Null for an empty cell in a row that has no time for its column.</summary>
    /// <param name="place">The place of its row in <see cref="Rows"/>.</param>
    /// <param name="column">Its column.</param>
    public Period? PeriodAt(int place, int column)
    {
        TimingColumn? timing = _timings.GetValueOrDefault(column);
        Period? period = timing is null ? (_undated.Contains(place) ? null : Periods[place]) : timing.Periods[place];
        return period is not null || Numerals.IsBlank(Grid[Rows[place], column]) ? period
            : timing is not null && !_undated.Contains(place) && AgreesWithRows(timing)
                ? new Period(Periods[place].Year)
            : throw Fault(
                Rows[place],
                column,
                Say($"this value has no time in '{Names[timing?.Column ?? TimeColumns[0]]}'.")
            );
    }

    /// <summary>The header of the column that gives a column's times; null where the years run across.</summary>
    public string? TimeHeaderOf(int column) =>
        IsWide ? null : Names[_timings.GetValueOrDefault(column)?.Column ?? TimeColumns[0]];

    /// <summary>A cell's number, or NaN if it is missing.</summary>
    /// <param name="row">The grid's row.</param>
    /// <param name="column">The column.</param>
    /// <param name="canBeNegative">True for a coordinate or a covariate, in which -9, -99 and -999 are values and not codes for a missing one.</param>
    public double Number(int row, int column, bool canBeNegative)
    {
        ReadOnlySpan<char> cell = Grid[row, column];
        double value = Numerals.IsLessThan(cell)
            ? throw Fault(row, column, Say($"'{cell}' is only a limit. Write the number, or NA if it is not known."))
            : Read(row, column, cell);
        return !canBeNegative && Numerals.IsMissingCode(value) ? double.NaN : value;
    }

    /// <summary>The number in a cell, or in a part of it, whatever signs stand around it; NaN if it is missing.</summary>
    public double Read(int row, int column, ReadOnlySpan<char> text) =>
        Numerals.IsMissing(text)
            ? double.NaN
            : _marks.Read(row, column, text) ?? throw Fault(row, column, Numerals.WhyNoNumber(text));

    public InputException Fault(int row, int column, Message cause) =>
        new(Say($"{Grid.Place}, {Grid.LineOf(row)}, column {NameOrNumber(column)}: {cause}"));

    /// <summary>The periods in a further column of years or dates, for some of the grid's rows.</summary>
    public Period[] ReadPeriods(IReadOnlyList<int> rows, int column, bool serials) =>
        PeriodColumn.Read(Grid, rows.Count, i => (Grid.ShownRow(rows[i], column), column), Options, serials);

    public InputException HeaderFault(Message cause) => Grid.Fault(HeaderRow, cause);

    public string NameOrNumber(int column) => Header.NameOrNumber(column);

    /// <summary>A blank year is that of the row above, unless the row has its time in some further column.</summary>
    private Period[] ReadYears(int[] dated)
    {
        int time = Header.TimeColumn;
        List<int> places = new(Rows.Count);
        List<int> yearRows = new(Rows.Count);
        for (int place = 0; place < Rows.Count; place++)
        {
            int row = Grid.ShownRow(Rows[place], time);
            if (
                Numerals.IsMissing(Grid[row, time])
                && (yearRows.Count == 0 || dated.Any(column => !Numerals.IsMissing(Grid[row, column])))
            )
            {
                _undated.Add(place);
                continue;
            }

            places.Add(place);
            yearRows.Add(Grid[row, time].IsEmpty ? yearRows[^1] : row);
        }

        Period[] read = PeriodColumn.Read(
            Grid,
            places.Count,
            i => (yearRows[i], time),
            Options,
            Vocabulary.Date.Is(Names[time])
        );
        return Arrays.Scattered(read, places, Rows.Count);
    }

    private Dictionary<int, TimingColumn> AddTimings(int[] dated)
    {
        List<TimingColumn> timings = TimingColumns.Read(this, dated);
        Dictionary<int, TimingColumn> owners = TimingColumns.Assign(this, timings);
        foreach (TimingColumn timing in timings)
        {
            string name = Names[timing.Column];
            string main = Names[TimeColumns[0]];
            string[] series = [.. owners.Where(owner => owner.Value == timing).Select(owner => Names[owner.Key])];
            Grid.Remarks.Add(
                series.Length > 0
                    ? Say($"times of {Listing.Quoted(series, most: 5)} from '{name}'")
                    : Say($"times in '{name}' not used")
            );
            if (series.Length == 0 && !AgreesWithRows(timing))
            {
                Grid.Warn(
                    Say(
                        $"the years are those of '{main}', but '{name}' gives others. To use those, set data.year_column."
                    )
                );
            }
        }

        TimeColumns.AddRange(timings.Select(timing => timing.Column));
        return owners;
    }

    private bool AgreesWithRows(TimingColumn timing) =>
        timing.Periods.Zip(Periods).All(pair => pair.First is not { } own || own.Year == pair.Second.Year);
}

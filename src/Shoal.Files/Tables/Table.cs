namespace Shoal.Files.Tables;

/// <summary>A table found within a file: named columns, rows of data, and the period of each row or of each column.</summary>
internal sealed class Table
{
    private readonly DecimalMarks _marks;

    /// <param name="grid">The cells.</param>
    /// <param name="header">The names, and which column holds the periods.</param>
    /// <param name="rows">The grid's rows that hold data.</param>
    /// <param name="options">The user's settings for the file.</param>
    public Table(Grid grid, TableHeader header, IReadOnlyList<int> rows, TableOptions options)
    {
        (Grid, Names, Rows, Options, HeaderRow) = (grid, header.Names, rows, options, header.Row);
        grid.CheckNames(header.Row, Names);
        IsWide = header.TimeColumn < 0;
        int offset = Names.Count - grid.Width(header.Row);
        TimeColumns = IsWide ? [.. Enumerable.Range(0, Names.Count).Where(column => TableHeader.IsRecent(Names[column]))] : [header.TimeColumn];
        int[] yearRows = [.. rows];
        for (int i = 1; i < yearRows.Length && !IsWide; i++)
        {
            yearRows[i] = grid[rows[i], header.TimeColumn].IsEmpty ? yearRows[i - 1] : rows[i];
        }

        Periods = IsWide
            ? PeriodColumn.Read(grid, TimeColumns.Count, i => (header.Row, TimeColumns[i] - offset), options, serials: false)
            : PeriodColumn.Read(grid, rows.Count, i => (yearRows[i], header.TimeColumn), options, Vocabulary.Date.Is(Names[header.TimeColumn]));
        if (!IsWide && !options.IsPlain)
        {
            AddPartsOfYears();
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

    public IReadOnlyList<string> Names { get; }

    public int HeaderRow { get; }

    public IReadOnlyList<int> Rows { get; }

    /// <summary>Whether the years run across the columns.</summary>
    public bool IsWide { get; }

    /// <summary>The columns that say when each row is; or in a wide table, those that are each a period.</summary>
    public List<int> TimeColumns { get; }

    /// <summary>One for each of <see cref="Rows"/>; or in a wide table, for each of <see cref="TimeColumns"/>.</summary>
    public Period[] Periods { get; }

    public IEnumerable<int> OtherColumns => Enumerable.Range(0, Names.Count).Except(TimeColumns);

    public static Table? Find(Grid grid, TableOptions options) =>
        TableHeader.Find(grid, options) is { } header ? new Table(grid, header, TableBody.Rows(grid, header), options) : null;

    /// <summary>A cell's number, or NaN if it is missing.</summary>
    /// <param name="row">The grid's row.</param>
    /// <param name="column">The column.</param>
    /// <param name="canBeNegative">True for a coordinate or a covariate, in which -9, -99 and -999 are values and not codes for a missing one.</param>
    public double Number(int row, int column, bool canBeNegative)
    {
        ReadOnlySpan<char> cell = Grid[row, column];
        if (Numerals.IsMissing(cell))
        {
            return double.NaN;
        }

        bool hasMark = !Grid.IsStoredNumber(row, column) && Folding.Narrow(cell).ContainsAny('.', ',') && Numerals.IsNumber(cell);
        double value = Numerals.Parse(cell, hasMark ? _marks.Of(row, column) : '.')
            ?? throw Fault(
                row,
                column,
                $"'{Wording.Excerpt(cell.ToString())}' is not a number{(hasMark ? " with the decimal mark in data.decimal" : "")}. Correct it, or write NA if it is missing."
            );
        return !canBeNegative && Numerals.IsMissingCode(value) ? double.NaN : value;
    }

    public InputException Fault(int row, int column, string cause) =>
        new($"{Grid.Place}, {Grid.LineOf(row)}, column {(Names[column].Length > 0 ? $"'{Names[column]}'" : Wording.Plain(column + 1))}: {cause}");

    /// <summary>Takes in any columns of months or quarters, and of days. Beside a full date they say nothing more.</summary>
    private void AddPartsOfYears()
    {
        int Named(Vocabulary words) => OtherColumns.FirstOrDefault(column => words.Is(Names[column]), -1);
        int month = Named(Vocabulary.Month),
            quarter = Named(Vocabulary.Quarter),
            day = month < 0 ? -1 : Named(Vocabulary.Day);

        // Seasons with names, such as spring and autumn, are the labels of a long table.
        quarter =
            quarter >= 0 && Rows.Any(row => (PeriodText.Quarter(Grid[row, quarter]) ?? PeriodText.Month(Grid[row, quarter])) is not null)
                ? quarter
                : -1;
        int part = month >= 0 ? month : quarter;
        TimeColumns.AddRange(new[] { month, quarter, day }.Where(column => column >= 0));
        TimeColumns.AddRange([
            .. OtherColumns.Where(column =>
                (Vocabulary.Date.Is(Names[column]) || Vocabulary.Year.Is(Names[column])) && TableHeader.IsRecent(Grid[Rows[0], column])
            ),
        ]);
        int date = TimeColumns
            .Skip(1)
            .FirstOrDefault(column => column != month && column != quarter && column != day && Vocabulary.Date.Is(Names[column]), -1);
        if (part < 0 && date >= 0 && Rows.All(row => PeriodText.IsPeriod(Grid[row, date])))
        {
            Period[] dates = PeriodColumn.Read(Grid, Rows.Count, i => (Rows[i], date), Options, serials: false);
            for (int i = 0; i < dates.Length; i++)
            {
                Periods[i] = dates[i] with { Year = Periods[i].Year };
            }
        }

        var known = new Dictionary<string, int?>().GetAlternateLookup<ReadOnlySpan<char>>();
        bool asQuarters =
            month < 0
            && part >= 0
            && Rows.All(row =>
                Numerals.IsMissing(Grid[row, part]) || Grid[row, part] is [>= '1' and <= '4'] || PeriodText.Quarter(Grid[row, part]) is not null
            );
        for (int i = 0; part >= 0 && i < Periods.Length; i++)
        {
            ReadOnlySpan<char> cell = Grid[Rows[i], part];
            if (Periods[i].Month == 0 && !Numerals.IsMissing(cell))
            {
                int? first = known.TryGetValue(cell, out int? found)
                    ? found
                    : known[cell] = asQuarters ? PeriodText.Quarter(cell) : PeriodText.Month(cell);
                Periods[i] = new Period(
                    Periods[i].Year,
                    first ?? throw Fault(Rows[i], part, $"'{Wording.Excerpt(cell.ToString())}' is not a month or a quarter."),
                    day < 0 ? 0 : (int)Math.Clamp(Numerals.Parse(Grid[Rows[i], day], '.') ?? 0, 0, 31)
                );
            }
        }
    }
}

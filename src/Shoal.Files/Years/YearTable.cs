using Shoal.Data;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Years;

/// <summary>A table of an age-structured model as columns of numbers by year, or by age, whatever its layout in the file.</summary>
internal sealed class YearTable : IYearTable
{
    private readonly ILookup<int, Entry>[] _cells;
    private readonly int _headerRow;
    private readonly bool _adds;
    private readonly Func<Entry, double> _read;
    private readonly Func<Entry, Message, InputException> _fault;

    /// <param name="table">A table of years.</param>
    /// <param name="series">Those of its series that are wanted.</param>
    /// <param name="adds">Whether a year's months or quarters are added, and not averaged.</param>
    public YearTable(Table table, List<RawSeries> series, bool adds)
    {
        Grid = table.Grid;
        Series = series;
        Names = [.. series.Select(one => one.Name)];
        _cells = [.. series.Select(one => one.Entries.ToLookup(entry => entry.Period.Year))];
        _headerRow = table.HeaderRow;
        _adds = adds;
        _read = entry => table.Number(entry.Row, entry.Column, canBeNegative: true);
        _fault = (entry, cause) => table.Fault(entry.Row, entry.Column, cause);
        Rows =
        [
            .. table
                .Periods.Where(period => period != default)
                .Select(period => period.Year)
                .Union(_cells.SelectMany(cells => cells.Select(year => year.Key))),
        ];
        RefuseRepeats();
    }

    /// <param name="table">A table with a row for each age.</param>
    /// <param name="options">The user's settings for its file.</param>
    public YearTable(RecordTable table, TableOptions options)
    {
        int key = Array.FindIndex(table.Names, Vocabulary.Age.Is);
        int[] columns =
        [
            .. Enumerable.Range(0, table.Names.Length).Where(column => column != key && table.Names[column].Length > 0),
        ];
        int[] rows = [.. table.Rows.Where(row => !Vocabulary.Total.Is(table[row, key].ToString()))];
        int?[] ages = AgeLabels.In([.. rows.Select(row => table[row, key].ToString())]);
        DecimalMarks marks = table.MarksOf(rows, columns, options);
        Grid = table.Grid;
        IsByAge = true;
        Rows = [.. ages.Select((age, i) => age ?? throw table.Fault(rows[i], key, Say("this is not an age.")))];
        Names = [.. columns.Select(column => table.Names[column])];
        _cells =
        [
            .. columns.Select(column =>
                Rows.Zip(rows, (age, row) => new Entry(new(age), row, table.PlaceOf(column)))
                    .ToLookup(entry => entry.Period.Year)
            ),
        ];
        _headerRow = table.HeaderRow;
        _fault = (entry, cause) => table.Fault(entry.Row, entry.Column - table.PlaceOf(0), cause);
        _read = entry =>
            (Numerals.IsLessThan(CellOf(entry)) ? null : marks.Read(entry.Row, entry.Column, CellOf(entry)))
            ?? throw _fault(entry, Numerals.WhyNoNumber(CellOf(entry)));
        RefuseRepeats();
    }

    public string[] Names { get; }

    public Grid Grid { get; }

    /// <summary>The columns of a table of years.</summary>
    public IReadOnlyList<RawSeries> Series { get; } = [];

    public bool IsByAge { get; }

    public int[] Columns => [.. Enumerable.Range(0, Names.Length)];

    public int[] Rows { get; }

    public Message Place => Grid.Place;

    public double Value(int row, int column, Allowed allowed)
    {
        double[] parts =
        [
            .. _cells[column][row].Select(entry => Read(entry, allowed)).Where(value => !double.IsNaN(value)),
        ];
        return parts.Length == 0 ? double.NaN
            : _adds ? parts.Sum()
            : parts.Average();
    }

    public bool SaysNone(int row, int column) =>
        _cells[column][row].All(entry => Folding.Narrow(CellOf(entry)).Trim("-–—").IsEmpty && !CellOf(entry).IsEmpty);

    /// <summary>Which parts of the years a column has.</summary>
    public Coverage CoverageOf(int column)
    {
        Entry[] entries = [.. _cells[column].SelectMany(year => year)];
        return new(
            [.. entries.Select(entry => entry.Period)],
            [.. entries.Where(entry => !Numerals.IsBlank(CellOf(entry))).Select(entry => entry.Period)],
            _adds
        );
    }

    public IEnumerable<(int Row, int Column)> CellsOf(int column) =>
        _cells[column].SelectMany(year => year).Select(entry => (entry.Row, entry.Column));

    public double? Timing(int column) => CoverageOf(column) is { Parts: 0 } dates ? dates.Timing : null;

    public InputException Fault(int row, int column, Message cause) =>
        _cells[column][row].ToArray() is [var entry, ..]
            ? _fault(entry, cause)
            : new(
                IsByAge ? Say($"{Place}: there is no row for age {row}.") : Say($"{Place}: there is no row for {row}.")
            );

    public InputException HeaderFault(int column, Message cause) =>
        new(Say($"{Place}, {Grid.LineOf(_headerRow)}, column '{Names[column]}': {cause}"));

    private ReadOnlySpan<char> CellOf(Entry entry) => Grid[entry.Row, entry.Column];

    private double Read(Entry entry, Allowed allowed)
    {
        double value = Numerals.IsMissing(CellOf(entry)) ? double.NaN : _read(entry);
        return double.IsNaN(value) || allowed.Holds(value) ? value
            : Numerals.IsMissingCode(value) ? double.NaN
            : throw _fault(
                entry,
                Say(
                    $"expected {allowed.Words}, but found '{Excerpt(CellOf(entry).ToString())}'. Correct it, or write NA if it is missing."
                )
            );
    }

    private void RefuseRepeats()
    {
        int repeated = Array.FindIndex(Columns, column => Array.IndexOf(Names, Names[column]) < column);
        if (repeated >= 0)
        {
            throw HeaderFault(repeated, Say("two columns have this name."));
        }

        IGrouping<int, Entry>[] years = [.. _cells.SelectMany(cells => cells)];
        foreach (IGrouping<Period, Entry> same in years.SelectMany(year => year.GroupBy(entry => entry.Period)))
        {
            if (same.ToArray() is [var first, var second, ..])
            {
                throw _fault(
                    second,
                    Say(
                        $"{second.Period.ToString()} has a row already, on {Grid.LineOf(first.Row)}. This table needs one value for each {(IsByAge ? Say("age") : Say("year"))}."
                    )
                );
            }
        }

        foreach (IGrouping<int, Entry> year in years)
        {
            if (
                year.Where(entry => !Numerals.IsBlank(CellOf(entry))).OrderBy(entry => entry.Period.Month).ToArray()
                is [{ Period.Month: 0 } whole, _, ..]
            )
            {
                throw _fault(
                    whole,
                    Say(
                        $"{Plain(year.Key)} has both a value for the whole year and values for parts of it. Delete one or the other."
                    )
                );
            }
        }
    }
}

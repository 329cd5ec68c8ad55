using Shoal.Files.Tables;

namespace Shoal.Files.Logbooks;

/// <summary>When each record of a table is.</summary>
internal sealed class RecordDates
{
    private const int Sample = 200;

    private readonly RecordTable _table;
    private readonly TableOptions _options;

    /// <summary>The column that gives the months; -1 if there is none.</summary>
    private readonly int _date;

    /// <param name="table">The records.</param>
    /// <param name="options">The user's settings for the file.</param>
    /// <param name="needsYears">False for a grid, which has years only if a column is plainly named so.</param>
    public RecordDates(RecordTable table, TableOptions options, bool needsYears)
    {
        _table = table;
        _options = options;
        string[] names = table.Names;
        int date = new Func<string, bool>[] { Vocabulary.Date.Is, Vocabulary.Date.IsIn }
            .Select(named => First(named, Dated))
            .FirstOrDefault(column => column >= 0, -1);
        int year = Array.FindIndex(names, Vocabulary.Year.Is);
        Column =
            options.YearColumn is { } given && needsYears
                ? Array.IndexOf(
                    names,
                    names.Find(name => name, given.Text())
                        ?? throw given.Fault(
                            Say($"{table.Grid.Place} has no such column. {Wording.Suggest(given.Text(), names)}")
                        )
                )
            : year >= 0 || !needsYears ? year
            : date >= 0 ? date
            : First(name => Vocabulary.Year.IsIn(name) || Vocabulary.Quarter.IsIn(name), Dated) is >= 0 and int other
                ? other
            : throw table.HeaderFault(
                Say(
                    "no column holds years or dates. If it has an unusual name, set data.year_column. A year needs all four digits."
                )
            );
        Years = Column < 0 ? null : Read(Column);
        _date = Years?.Any(period => period?.Month > 0) == true ? Column : date;
        if (Column >= 0 && (Column != year || IsOfDates))
        {
            table.Grid.Remarks.Add(Say($"years from '{names[Column]}'"));
        }

        if (Years is not null && 2 * Years.Count(period => period is null) > Years.Length)
        {
            int row = table.Rows[Array.IndexOf(Years, null)];
            throw table.Fault(
                row,
                Column,
                Say(
                    $"'{Wording.Excerpt(table[row, Column].ToString())}' is not a year or a date, and nor are most of the others."
                )
            );
        }

        int First(Func<string, bool> named, Func<int, bool> holds) =>
            Enumerable.Range(0, names.Length).FirstOrDefault(column => named(names[column]) && holds(column), -1);

        bool Dated(int column) =>
            2
                * table
                    .Rows.Take(Sample)
                    .Count(row =>
                        Parse(table.Grid.Shown(row, table.PlaceOf(column)), column) is { Year: >= 1800 and <= 2200 }
                    )
            > Math.Min(Sample, table.Rows.Length);
    }

    /// <summary>The column that gives the years; -1 if there is none.</summary>
    public int Column { get; }

    /// <summary>Whether that column has months too.</summary>
    public bool IsOfDates => _date == Column;

    /// <summary>For each record; null for one whose year cannot be read.</summary>
    public Period?[]? Years { get; }

    public bool HasDates => _date >= 0;

    /// <summary>Read only when a month is wanted, since it may need a setting that the years do not.</summary>
    public Period?[] Dates => field ??= IsOfDates ? Years! : Read(_date);

    public bool Gives(int column) => column == Column || column == _date;

    private Period? Parse(ReadOnlySpan<char> cell, int column) =>
        PeriodText.InAnyStyle(cell, serials: Vocabulary.Date.IsIn(_table.Names[column]));

    /// <summary>Each distinct day is read once.</summary>
    private Period?[] Read(int column)
    {
        Grid grid = _table.Grid;
        int place = _table.PlaceOf(column);
        var known = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        var firsts = new List<int>();
        int[] numbers = Array.ConvertAll(_table.Rows, row => NumberOf(grid.ShownRow(row, place)));

        // Each year may stand only once, above its records, as when merged cells are saved as text.
        if (
            numbers.Count(number => number >= 0) == firsts.Count
            && 2 * firsts.Count <= numbers.Length
            && Vocabulary.Year.Is(_table.Names[column])
        )
        {
            grid.Remarks.Add(Say("a blank year taken as that of the row above"));
            for (int i = 1; i < numbers.Length; i++)
            {
                numbers[i] = grid[_table.Rows[i], place].IsEmpty ? numbers[i - 1] : numbers[i];
            }
        }

        Period[] periods = PeriodColumn.Read(
            grid,
            firsts.Count,
            i => (firsts[i], place),
            _options,
            Vocabulary.Date.IsIn(_table.Names[column])
        );

        // Among whole years, one that has lost a digit is unreadable.
        int least =
            2 * numbers.Count(number => number >= 0 && periods[number].Year >= 1000) > numbers.Length ? 1000 : 0;
        return Array.ConvertAll(numbers, number =>
            number >= 0 && periods[number].Year >= least ? periods[number] : (Period?)null
        );

        int NumberOf(int row)
        {
            ReadOnlySpan<char> cell = grid[row, place];
            ReadOnlySpan<char> day =
                cell.IndexOf(':') is > 0 and int clock && cell[..clock].LastIndexOfAny(' ', 'T') is > 0 and int end
                    ? cell[..end]
                    : cell;
            if (!known.TryGetValue(day, out int number))
            {
                if (CellErrors.Is(cell))
                {
                    throw _table.Fault(row, column, CellErrors.Cause(cell));
                }

                number = Parse(cell, column) is null ? -1 : firsts.Count;
                known[day] = number;
                if (number >= 0)
                {
                    firsts.Add(row);
                }
            }

            return number;
        }
    }
}

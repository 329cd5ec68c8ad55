namespace Shoal.Files.Tables;

/// <summary>Judges the rows that are not a table's data. One that must be spoilt data is an error, and one that may be data is a warning.</summary>
/// <param name="grid">The cells.</param>
/// <param name="header">The table's header.</param>
/// <param name="rows">Its rows of data.</param>
internal sealed class SkippedRows(Grid grid, TableHeader header, List<int> rows)
{
    private readonly Dictionary<(int Column, char Mark), (double Sum, int Count)> _sums = [];

    private HashSet<int> Years =>
        field ??= [
            .. rows.Select(row => PeriodText.InAnyStyle(grid[row, header.TimeColumn], serials: true)?.Year ?? 0),
        ];

    /// <summary>Whether a row above the data has several numbers, which no title has.</summary>
    public bool TitleMayBeData(int row) =>
        !CellErrors.StartsComment(grid[row, 0])
        && row < header.Row
        && grid.CountValues(row) is >= 2 and int count
        && 2 * count > grid.Cells(row).Count(cell => cell.Length > 0);

    /// <summary>The same for a row among the data or below them.</summary>
    public bool MayBeData(int row)
    {
        string[] cells = grid.Cells(row);
        if (CellErrors.StartsComment(cells[0]) || cells.SequenceEqual(grid.Cells(header.Row)))
        {
            return false;
        }

        bool isTotal = cells.Any(cell => cell.Length < 40 && Vocabulary.Total.IsIn(cell));
        if (header.TimeColumn < 0)
        {
            return !isTotal && cells.Count(cell => Numerals.StartsLikeNumber(cell)) >= 2
                ? throw grid.Fault(row, Say("this row has too few values, or too many that are not numbers."))
                : !isTotal && cells.Any(cell => Numerals.IsValue(cell) && !TableHeader.IsRecent(cell));
        }

        string time = grid[row, header.TimeColumn].ToString();
        string[] values = [.. cells.Where((_, column) => column != header.TimeColumn)];
        if (!values.Any(cell => Numerals.IsValue(cell)))
        {
            // Text between the rows is a note, unless it heads a second table.
            return
                !isTotal
                && row < rows[^1]
                && cells.Count(cell => cell.Length > 0) >= 2
                && (grid.Delimiter != ' ' || cells.Any(Vocabulary.Year.Is))
                ? throw grid.Fault(
                    row,
                    Say(
                        $"'{Wording.Excerpt(time)}' is not a year. If a second table starts here, give it its own file or sheet."
                    )
                )
                : false;
        }

        // "2020 total" is all that the table has of 2020, if no other row is of that year.
        bool namesNewYear = PeriodText.YearWithin(time) is int year && !Years.Contains(year);
        if (isTotal)
        {
            return namesNewYear;
        }

        if (CellErrors.Is(time))
        {
            throw grid.Fault(row, CellErrors.Cause(time));
        }

        bool isBelow = row > rows[^1];
        if (Numerals.IsMissing(time))
        {
            return isBelow && IsSumOfAbove(row)
                ? false
                : throw grid.Fault(row, Say("this row has values but no year."));
        }

        // Below the table, "2O15" or "est. 2015" is a spoilt year, while "Source: FAO" and "1 provisional" are notes.
        bool allValues = values.All(cell => Numerals.IsMissing(cell) || Numerals.IsValue(cell));
        bool looksLikeYear = Numerals.StartsLikeNumber(time)
            ? allValues || grid.Delimiter != ' '
            : allValues && time.Length < 12 && namesNewYear;
        if (!isBelow || (looksLikeYear && !IsSumOfAbove(row)))
        {
            throw grid.Fault(
                row,
                Say(
                    $"'{Wording.Excerpt(time)}' is not a year or a date with a four-digit year. Correct it, or if the row is not data, start it with #."
                )
            );
        }

        bool citesYear =
            values.Where(cell => Numerals.IsValue(cell)).ToArray() is [var only]
            && TableHeader.IsRecent(only)
            && time.Contains(':', StringComparison.Ordinal);
        return allValues
            && !citesYear
            && !(time.Length < 40 && Vocabulary.Statistic.HasWord(time))
            && !IsSumOfAbove(row);
    }

    /// <summary>Whether a row is one of totals: some cell of it is the sum of the several values in its column.</summary>
    private bool IsSumOfAbove(int row) =>
        Enumerable
            .Range(0, grid.Width(row))
            .Where(column => column != header.TimeColumn)
            .Any(column =>
                ".,".Any(mark =>
                    Numerals.Parse(grid[row, column], mark) is double total
                    && _sums.GetOrMake((column, mark), SumOf) is (double sum, > 1)
                    && Math.Abs(sum - total) < 1e-3 * total
                )
            );

    private (double Sum, int Count) SumOf((int Column, char Mark) key)
    {
        double[] above =
        [
            .. rows.Select(row => Numerals.Parse(Numerals.Bare(grid[row, key.Column]), key.Mark) ?? 0)
                .Where(value => value > 0),
        ];
        return (above.Sum(), above.Length);
    }
}

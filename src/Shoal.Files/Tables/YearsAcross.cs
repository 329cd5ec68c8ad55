namespace Shoal.Files.Tables;

/// <summary>Reads the header of a table whose years run across its columns.</summary>
internal static class YearsAcross
{
    /// <summary>The columns that are periods, the period of each, and what each holds if a second row of the header says so.</summary>
    public static (List<int> Columns, Period[] Periods, string[] Quantities) Read(
        Grid grid,
        TableHeader header,
        IReadOnlyList<int> rows,
        TableOptions options
    )
    {
        string[] names = header.Names;
        List<int> columns = [.. Enumerable.Range(0, names.Length).Where(column => TableHeader.IsRecent(names[column]))];
        int offset = header.PartsRow < 0 ? names.Length - grid.Width(header.Row) : 0;
        string[] parts = PartsOf(columns);
        bool areQuarters = parts.All(part => PeriodText.Quarter(part) is not null || Vocabulary.Total.Is(part));
        bool areMonths =
            !areQuarters && parts.All(part => PeriodText.Month(part) is not null || Vocabulary.Total.Is(part));
        if (areQuarters || areMonths)
        {
            columns.RemoveAll(column => Vocabulary.Total.Is(grid[header.PartsRow, column].ToString()));
            parts =
                columns.Count > 0
                    ? PartsOf(columns)
                    : throw grid.Fault(header.PartsRow, Say("every column is a total. Delete this row."));
        }

        Period[] periods = PeriodColumn.Read(
            grid,
            columns.Count,
            i => (header.Row, Heading(columns[i] - offset)),
            options,
            serials: false
        );
        if (areQuarters || areMonths)
        {
            for (int i = 0; i < periods.Length; i++)
            {
                int year = periods[i].Year;
                periods[i] = areQuarters
                    ? Period.Quarter(year, PeriodText.Quarter(parts[i])!.Value)
                    : new(year, PeriodText.Month(parts[i])!.Value);
            }
        }

        int second = rows.FirstOrDefault(row => HasOtherYears(grid, row, columns, periods[0].Year), -1);
        if (second >= 0)
        {
            throw grid.Fault(
                second,
                Say(
                    "a second row of years starts here. Put all the years in one row, or give each table its own file or sheet."
                )
            );
        }

        AccountForOthers(grid, header, rows, columns, [.. periods.Select(period => period.Year)]);
        return (columns, periods, areQuarters || areMonths ? [.. parts.Select(_ => "")] : parts);

        string[] PartsOf(List<int> some) =>
            [.. some.Select(column => header.PartsRow < 0 ? "" : Folding.Name(grid[header.PartsRow, column]))];

        // A year that spans several columns stands in the first.
        int Heading(int column) => grid[header.Row, column].IsEmpty ? Heading(column - 1) : column;
    }

    private static bool HasOtherYears(Grid grid, int row, List<int> columns, int firstYear) =>
        columns.Select(column => Numerals.RoughValue(grid[row, column])).TakeWhile(double.IsFinite).ToArray()
            is [>= 1700 and <= 2200, _, _, ..] values
        && values.Index().All(one => one.Item == values[0] + one.Index)
        && Math.Abs(values[0] - firstYear) > 2;

    /// <summary>A column of numbers that is no period may be a year that is spelt wrongly.</summary>
    private static void AccountForOthers(
        Grid grid,
        TableHeader header,
        IReadOnlyList<int> rows,
        List<int> periods,
        HashSet<int> years
    )
    {
        List<string> unused = [];
        List<string> doubtful = [];
        foreach (int column in Enumerable.Range(0, rows.Max(grid.Width)).Except(periods))
        {
            string name = header.Names.ElementAtOrDefault(column) ?? "";
            string shown = header.NameOrNumber(column);
            int? year = PeriodText.YearWithin(name);
            if ((column < periods[0] && year is null) || !rows.Any(row => Numerals.IsValue(grid[row, column])))
            {
                continue;
            }

            bool sumsUp =
                Vocabulary.Total.IsIn(name)
                || Vocabulary.Statistic.HasWord(name)
                || Numerals.IsPercent(name)
                || TableHeader.IsRecent(name);
            bool isNewYear = year is int named && !years.Contains(named);
            if (
                isNewYear
                || (!sumsUp && year is null && column < periods[^1] && (name.Length == 0 || name.Any(char.IsDigit)))
            )
            {
                throw grid.Fault(
                    header.Row,
                    Say(
                        $"column {shown} has numbers, but its heading is not a year or a date. Correct it, or delete the column."
                    )
                );
            }

            unused.Add(shown);
            if (!sumsUp)
            {
                doubtful.Add(shown);
            }
        }

        grid.Remarks.AddIf(unused.Count > 0, Say($"{Noun(unused.Count, "column")} {Phrases.List(unused)} not used"));

        if (doubtful.Count > 0)
        {
            grid.Warn(
                Say(
                    $"the numbers in column {Phrases.List(doubtful, most: 8)} are not used, since there is no year above them."
                )
            );
        }
    }
}

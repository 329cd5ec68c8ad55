namespace Shoal.Files.Tables;

/// <summary>Takes a table's columns of months, quarters, days or dates into the periods of its rows.</summary>
internal static class PartsOfYears
{
    /// <param name="table">Its periods and its columns of times are changed.</param>
    /// <param name="dated">Its further columns of years or dates.</param>
    public static void Add(Table table, int[] dated)
    {
        Grid grid = table.Grid;
        IReadOnlyList<int> rows = table.Rows;
        bool yearsRepeat = table.Periods.DistinctBy(period => period.Year).Count() < rows.Count;
        int month = Named(Vocabulary.Month);
        int quarter = Named(Vocabulary.Quarter);
        int day = month < 0 ? -1 : Named(Vocabulary.Day);

        // Seasons with names, such as spring and autumn, are the labels of a long table.
        if (
            quarter >= 0
            && !rows.Any(row =>
                (PeriodText.Quarter(grid[row, quarter]) ?? PeriodText.Month(grid[row, quarter])) is not null
            )
        )
        {
            quarter = -1;
        }

        int part = month >= 0 ? month : quarter;
        table.TimeColumns.AddRange(new[] { month, quarter, day }.Where(column => column >= 0));
        int date = Named(Vocabulary.Date);
        if (
            dated.Contains(date)
            && !table.Periods.Contains(default)
            && rows.All(row => PeriodText.IsPeriod(grid.Shown(row, date)))
        )
        {
            // Beside a column of months a date says nothing more. The year stays the row's, which may be a fishing year.
            table.TimeColumns.Add(date);
            grid.Remarks.Add(
                part >= 0
                    ? Say($"dates in {table.NameOrNumber(date)} not used")
                    : Say($"times of year from {table.NameOrNumber(date)}")
            );
            Period[] dates = part >= 0 ? [] : table.ReadPeriods(rows, date, serials: false);
            for (int i = 0; i < dates.Length; i++)
            {
                table.Periods[i] = dates[i] with { Year = table.Periods[i].Year };
            }
        }

        if (part >= 0)
        {
            AddMonths(table, part, day, mayBeQuarters: month < 0);
        }

        // With one row a year, a time that stands among the series is a survey's own, and not the whole row's.
        int Named(Vocabulary words) =>
            table.OtherColumns.FirstOrDefault(
                column =>
                    words.Is(table.Names[column])
                    && !table.Options.IsListed(table.Names[column])
                    && (yearsRepeat || !IsAmongSeries(column)),
                -1
            );

        bool IsAmongSeries(int column) =>
            table.OtherColumns.Any(other =>
                other > table.TimeColumns[0] && other < column && Vocabulary.Catch.IsIn(table.Names[other])
            ) && TimingColumns.TimeWords.HasWord(table.Names[column]);
    }

    private static void AddMonths(Table table, int part, int day, bool mayBeQuarters)
    {
        Grid grid = table.Grid;

        bool asQuarters =
            mayBeQuarters
            && table.Rows.All(row =>
                Numerals.IsMissing(grid[row, part])
                || grid[row, part] is [>= '1' and <= '4']
                || PeriodText.Quarter(grid[row, part]) is not null
            );
        var monthOf = Memos.OncePerText(cell => asQuarters ? PeriodText.Quarter(cell) : PeriodText.Month(cell));
        for (int i = 0; i < table.Rows.Count; i++)
        {
            int row = table.Rows[i];
            int year = table.Periods[i].Year;
            ReadOnlySpan<char> cell = grid.Shown(row, part);
            if (table.Periods[i].Month > 0 || Numerals.IsMissing(cell))
            {
                continue;
            }

            int month = monthOf(cell)
                ?? throw table.Fault(
                    row,
                    part,
                    Say($"'{Wording.Excerpt(cell.ToString())}' is not a month or a quarter.")
                );
            table.Periods[i] = asQuarters
                ? Period.Quarter(year, month)
                : new Period(
                    year,
                    month,
                    day < 0 ? 0 : (int)Math.Clamp(Numerals.Parse(grid[row, day], '.') ?? 0, 0, 31)
                );
        }
    }
}

namespace Shoal.Files.Tables;

/// <summary>Reads a run of periods together, since the others often settle how one is meant.</summary>
internal static class PeriodColumn
{
    /// <param name="grid">The cells.</param>
    /// <param name="count">How many periods there are.</param>
    /// <param name="cellAt">The row and column of each.</param>
    /// <param name="options">Any setting for the order of day and month.</param>
    /// <param name="serials">Whether a spreadsheet's day counts may be dates.</param>
    public static Period[] Read(
        Grid grid,
        int count,
        Func<int, (int Row, int Column)> cellAt,
        TableOptions options,
        bool serials
    )
    {
        var style = new PeriodStyle(options.DayFirst ?? true, Serials: serials);
        Period?[] periods = Parse(style);
        string[] marked =
        [
            .. Enumerable
                .Range(0, count)
                .Where(i => PeriodText.IsMarkedYear(Cell(i)))
                .Select(i => Cell(i).ToString())
                .Distinct(),
        ];
        if (marked.Length > 0)
        {
            grid.Warn(
                Say(
                    $"a year is marked ({Listing.Quoted(marked, most: 5)}), and is read as any other. Check that its values are for the whole year."
                )
            );
        }

        if (Array.TrueForAll(periods, period => period is { Month: 0 }))
        {
            return Settled(periods);
        }

        // 2001/02 is a season if every label is one year and the next.
        if (
            Parse(style with { Seasons = true }) is var seasons
            && Array.TrueForAll(seasons, period => period is { Month: 0 })
        )
        {
            grid.Remarks.Add(Say($"each season counted in its first year, as {Cell(0)} in {seasons[0].ToString()}"));
            return Settled(seasons);
        }

        if (Enumerable.Range(0, count).All(i => Numerals.IsNumber(Cell(i))))
        {
            // 2001.11 is November, 2001.05 is May, and so is 2001.5 under a header that says so. But 2001.04 and 2001.08 are also twelfths of a year.
            Period?[] months =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => PeriodText.Parse(Cell(i).ToString().Replace('.', '-'), style)),
            ];
            string header = cellAt(0).Row > 0 ? grid[cellAt(0).Row - 1, cellAt(0).Column].ToString() : "";
            bool areMonths =
                Array.TrueForAll(months, period => period is { Month: > 0 })
                && (
                    Vocabulary.Month.HasWord(header)
                    || Enumerable
                        .Range(0, count)
                        .Any(i => months[i]!.Value.Month > 10 || Cell(i) is [.., '.', '0', not ('4' or '8')])
                );
            return areMonths ? Settled(months) : WithWholeYears(Settled(Parse(style with { Fractions = true })));
        }

        Period?[] monthFirst = options.DayFirst is null ? Parse(style with { DayFirst = false }) : periods;
        int differs = Enumerable.Range(0, count).FirstOrDefault(i => periods[i] != monthFirst[i], -1);
        if (differs < 0 || monthFirst.Contains(null) || periods.Contains(null))
        {
            return Settled(periods.Contains(null) && !monthFirst.Contains(null) ? monthFirst : periods);
        }

        // The order does not matter if it leaves every year with one date.
        return periods.Distinct().Count() == periods.DistinctBy(period => period!.Value.Year).Count()
            ? [.. periods.Select(period => new Period(period!.Value.Year))]
            : throw grid.Fault(
                    cellAt(differs).Row,
                    Say($"'{Cell(differs)}' may have the day or the month first. Set data.dates = \"dmy\" or \"mdy\".")
                )
                .Guessing(
                    "dates",
                    periods.DistinctBy(period => period!.Value.Month).Count() > 1 ? "\"dmy\"" : "\"mdy\"",
                    Say("whether the day or the month comes first")
                );

        ReadOnlySpan<char> Cell(int i) => grid[cellAt(i).Row, cellAt(i).Column];

        Period?[] Parse(PeriodStyle chosen)
        {
            var parse = Memos.OncePerText(cell => PeriodText.Parse(cell, chosen));
            return Arrays.Tabulate(count, i => parse(Cell(i)));
        }

        Period[] Settled(Period?[] all) =>
            [
                .. all.Select(
                    (period, i) =>
                        period
                        ?? throw grid.Fault(
                            cellAt(i).Row,
                            Say($"'{Cell(i)}' is not a date in the form that the others have.")
                        )
                ),
            ];
    }

    /// <summary>
    /// SPiCT's catches often go by year at first and by quarter later: 1998, 1999, 2000, 2000.25. Where several years have only
    /// their start and others have parts, the former are whole, unless one is the last and so may have only begun.
    /// </summary>
    private static Period[] WithWholeYears(Period[] periods)
    {
        IGrouping<int, Period>[] years =
        [
            .. periods.Distinct().GroupBy(period => period.Year).OrderBy(year => year.Key),
        ];
        HashSet<int> whole =
        [
            .. years[..^1].Where(year => year.All(period => period.Fraction == 0)).Select(year => year.Key),
        ];
        return whole.Count >= 2 && years.Any(year => year.Count() > 1)
            ? Array.ConvertAll(periods, period => whole.Contains(period.Year) ? new Period(period.Year) : period)
            : periods;
    }
}

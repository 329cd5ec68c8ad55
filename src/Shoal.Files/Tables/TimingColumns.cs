using System.Text.RegularExpressions;

namespace Shoal.Files.Tables;

/// <summary>A column that gives the times of some of a table's series, in place of the table's own column of years.</summary>
/// <param name="Column">Its place.</param>
/// <param name="Periods">For each of the table's rows; null where it has none.</param>
internal sealed record TimingColumn(int Column, Period?[] Periods);

/// <summary>
/// Finds the further columns of times in a table, and the series that each is for. Examples are SPiCT's timeI beside timeC, a
/// survey's date or month beside the year, and tables that stand side by side.
/// </summary>
internal static partial class TimingColumns
{
    public static readonly Vocabulary TimeWords = new(
        "year years yr ano anio annee jahr time timing date datetime fecha month mes mois quarter qtr doy yday julian day of 年份 年度 时间 日期 月份 季度"
    );

    private static readonly Vocabulary MonthWords = new("month mes mois 月份");
    private static readonly Vocabulary QuarterWords = new("quarter qtr 季度");
    private static readonly Vocabulary FractionWords = new("time timing 时间");
    private static readonly Vocabulary DayWords = new("doy yday julian");

    /// <summary>A column is judged by its first <c>Sample</c> times. If its name does not say that it holds times, it needs <c>EnoughValues</c>.</summary>
    private const int Sample = 200,
        EnoughValues = 5;

    /// <summary>The columns, other than the table's own, that hold years or dates.</summary>
    public static int[] DatedColumns(Grid grid, TableHeader header, TableOptions options) =>
        header.TimeColumn < 0 || options.IsPlain
            ? []
            :
            [
                .. Enumerable
                    .Range(0, header.Names.Length)
                    .Where(column =>
                        column != header.TimeColumn
                        && header.Names[column].Length > 0
                        && !options.IsListed(header.Names[column])
                    )
                    .Where(column => IsDated(grid, header, column)),
            ];

    /// <summary>Every further column of times, whether it is dated or says only when in the row's year.</summary>
    public static List<TimingColumn> Read(Table table, int[] dated) =>
        [
            .. table
                .OtherColumns.Select(column =>
                    dated.Contains(column) ? ReadDates(table, column) : ReadTimeOfYear(table, column)
                )
                .OfType<TimingColumn>(),
        ];

    /// <summary>The column of times for each series that has its own. They are matched by name first, and then by position.</summary>
    public static Dictionary<int, TimingColumn> Assign(Table table, List<TimingColumn> timings)
    {
        Dictionary<int, TimingColumn> owners = [];
        int[] values =
        [
            .. table.OtherColumns.Where(column =>
                table.Names[column].Length > 0 && !timings.Exists(timing => timing.Column == column)
            ),
        ];
        foreach (TimingColumn timing in timings.OrderByDescending(timing => Subject(table.Names[timing.Column]).Length))
        {
            string subject = Subject(table.Names[timing.Column]);
            foreach (int column in values.Where(column => IsNamedAfter(table.Names[column], subject)))
            {
                if (Subject(table.Names[column]) == subject || Covers(table, timing, column))
                {
                    owners.TryAdd(column, timing);
                }
            }
        }

        foreach (TimingColumn timing in timings.Where(timing => !owners.ContainsValue(timing)).ToList())
        {
            int end = timings
                .Select(other => other.Column)
                .Append(table.TimeColumns[0])
                .Where(column => column > timing.Column)
                .DefaultIfEmpty(int.MaxValue)
                .Min();
            foreach (
                int column in ByPlace(
                    table,
                    timing,
                    [.. values.Where(column => column < end && !owners.ContainsKey(column))]
                )
            )
            {
                owners[column] = timing;
            }
        }

        // A column called only "SE" goes with the one before it.
        foreach (
            int column in values.Where(column =>
                Vocabulary.Se.Is(table.Names[column]) || Vocabulary.Cv.Is(table.Names[column])
            )
        )
        {
            if (owners.TryGetValue(column - 1, out TimingColumn? timing))
            {
                owners.TryAdd(column, timing);
            }
        }

        return owners;
    }

    /// <summary>SPiCT's names as words: timeI1 is "time i 1", and obsC is "obs c".</summary>
    public static string[]? SpictWords(string name) =>
        SpictName().Match(Folding.Key(name)) is { Success: true } match
            ? [.. match.Groups.Values.Skip(1).Select(group => group.Value).Where(word => word.Length > 0)]
            : null;

    private static bool IsDated(Grid grid, TableHeader header, int column)
    {
        string name = header.Names[column];
        bool isNamed =
            SpictWords(name) is ["time", ..]
            || (TimeWords.HasWord(Vocabulary.WithoutUnit(name)) && !Units.IsRate(name));
        List<(double Time, int? RowYear)> times = [];
        int misses = 0;
        for (int row = header.FirstRow; row < grid.RowCount && times.Count < Sample; row++)
        {
            if (
                PeriodText.InAnyStyle(grid[row, column], Vocabulary.Date.IsIn(name)) is
                { Year: >= 1700 and <= 2200 } period
            )
            {
                times.Add(
                    (
                        period.Year + (period.TimeOfYear ?? 0),
                        PeriodText.InAnyStyle(grid[row, header.TimeColumn], serials: false)?.Year
                    )
                );
            }
            else if (!Numerals.IsMissing(grid[row, column]) && ++misses > 2 + (times.Count / 4))
            {
                return false;
            }
        }

        if (times.Count == 0 || (!isNamed && times.Count < EnoughValues))
        {
            return false;
        }

        // Times either keep step with the rows' years, or rise by themselves. A catch that stays near 2,000 t does neither.
        double[] steps = [.. times.Zip(times.Skip(1), (earlier, later) => later.Time - earlier.Time)];
        bool keepsStep = times.TrueForAll(one => !(Math.Abs(one.Time - one.RowYear ?? 0) > 2));
        return isNamed
            ? keepsStep
                || (steps.Any(step => step != 0) && 5 * steps.Count(step => Math.Abs(step) <= 10) >= 4 * steps.Length)
            : times[^1].Time - times[0].Time >= EnoughValues - 1.5
                && (keepsStep || steps.All(step => step is > 0 and < 3.5));
    }

    private static TimingColumn ReadDates(Table table, int column)
    {
        int[] places = Filled(table, column);
        Period[] read = table.ReadPeriods(
            [.. places.Select(place => table.Rows[place])],
            column,
            serials: Vocabulary.Date.IsIn(table.Names[column])
        );
        return new(column, Arrays.Scattered<Period?>([.. read], places, table.Rows.Count));
    }

    /// <summary>Null unless both its name and all its values are those of a month, a quarter, a share of the year or a day of the year.</summary>
    private static TimingColumn? ReadTimeOfYear(Table table, int column)
    {
        string name = table.Names[column];
        Func<int, string, Period?>? read =
            table.Options.IsListed(name) || Units.IsRate(name) ? null
            : MonthWords.HasWord(name) ? (year, cell) => PeriodText.Month(cell) is int month ? new(year, month) : null
            : QuarterWords.HasWord(name)
                ? (year, cell) => PeriodText.Quarter(cell) is int month ? Period.Quarter(year, month) : null
            : DayWords.HasWord(name) || Folding.Key(name).Contains("dayofyear", StringComparison.Ordinal)
                ? (year, cell) =>
                    Numerals.RoughValue(cell) is >= 1 and <= 366 and double day
                        ? Period.At(year, (day - 0.5) / 366)
                        : null
            : FractionWords.HasWord(name)
                ? (year, cell) =>
                    Numerals.RoughValue(cell) is >= 0 and <= 1 and double part ? Period.At(year, part) : null
            : null;
        if (read is null)
        {
            return null;
        }

        var periods = new Period?[table.Rows.Count];
        foreach (int place in Filled(table, column))
        {
            periods[place] = read(table.Periods[place].Year, table.Grid.Shown(table.Rows[place], column).ToString());
            if (periods[place] is null)
            {
                return null;
            }
        }

        return Array.Exists(periods, period => period is not null) ? new(column, periods) : null;
    }

    /// <summary>The columns to its right; or else those to its left that have values in just its rows. A survey's time is never the catch's.</summary>
    private static int[] ByPlace(Table table, TimingColumn timing, int[] free)
    {
        string name = table.Names[timing.Column];
        int own = table.TimeColumns[0];
        bool standsApart =
            timing.Column < own || table.OtherColumns.Any(column => column > own && column < timing.Column);
        int[] right = [.. free.Where(column => column > timing.Column)];
        if (standsApart && right.Length > 0 && (Vocabulary.Year.Is(name) || name == table.Names[own]))
        {
            return right;
        }

        // Two plain years side by side, such as a calendar year and a fishing year, are two views of every row.
        if (
            !standsApart
            && !Vocabulary.Index.IsIn(name)
            && Array.TrueForAll(timing.Periods, period => period is not { Month: > 0 })
        )
        {
            return [];
        }

        int[] series = [.. free.Where(column => !IsCatch(table.Names[column]) && Covers(table, timing, column))];
        return series.Any(right.Contains)
            ? [.. series.Intersect(right)]
            : [.. series.Where(column => Filled(table, column).SequenceEqual(Filled(table, timing.Column)))];
    }

    private static bool IsCatch(string name) =>
        Vocabulary.Catch.IsIn(name) && !Vocabulary.Index.IsIn(name) && !Units.IsRate(Vocabulary.UnitOf(name));

    /// <summary>What a name is about, apart from time: "trawl survey" for "year.trawl_survey", and "i 1" for timeI1 and obsI1.</summary>
    private static string Subject(string name) =>
        string.Join(
            ' ',
            SpictWords(name)?[1..]
                ?? TimeWords.OtherWords(Vocabulary.WithoutUnit(name))
                ?? Folding.Words(Vocabulary.WithoutUnit(name))
        );

    private static bool IsNamedAfter(string name, string subject) =>
        subject.Length > 0
        && $" {Subject(name)} ".Contains(
            Folding.IsWide(subject[0]) ? subject : $" {subject} ",
            StringComparison.Ordinal
        );

    private static bool Covers(Table table, TimingColumn timing, int column) =>
        Filled(table, column).All(place => timing.Periods[place] is not null);

    private static int[] Filled(Table table, int column) =>
        [
            .. Enumerable
                .Range(0, table.Rows.Count)
                .Where(place => !Numerals.IsBlank(table.Grid.Shown(table.Rows[place], column))),
        ];

    [GeneratedRegex("^(time|obs|stdevfac|dt)([cie])([0-9]*)$")]
    private static partial Regex SpictName();
}

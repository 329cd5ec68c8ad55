using Shoal.Data;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Years;

/// <summary>Opens the tables of one age-structured model with the reader of every other table, and accounts for what it does not use.</summary>
internal sealed class YearTables(Setting root, InputFiles inputs, List<Message> account) : IYearTables
{
    /// <summary>A total may differ from the sum of its rounded parts by this share.</summary>
    private const double Rounding = 0.01;

    private readonly Setting _data = root.Section("data");
    private readonly OrderedDictionary<YearTable, (Setting Entry, HashSet<int> Used)> _opened = [];
    private bool _hasWorkbook;

    public IYearTable Open(Setting entry)
    {
        Setting file = entry.FileEntry();
        string path = file.AsList is null ? file.FilePath() : throw file.Fault(Say("name one file."));
        string purpose =
            entry.Key is ["data", var key] ? key
            : entry.Key[^1] == "ages" ? "ages"
            : "";
        var options = new TableOptions(entry, _data)
        {
            Named = [.. root.Section("fleets").Entries.Keys, .. root.Section("indices").Entries.Keys],
        };
        bool hasBoth =
            _data["catch"]?.FileEntry() is { AsList: null } catches
            && _data["index"]?.FileEntry() is { AsList: null } index
            && catches.FilePath() == index.FilePath();
        YearTable table = inputs.Once(
            $"{path}\n{options.Signature}\n{purpose}\n{hasBoth}\n{_data["stock"]?.Scalar()}",
            () => Read(file, options, purpose, hasBoth)
        );
        _hasWorkbook |= SheetRule.CheckOwn(entry, inputs);
        _opened.TryAdd(table, (entry, []));
        return table;
    }

    public void Use(IYearTable table, int column) => _opened[(YearTable)table].Used.Add(column);

    /// <summary>What became of each column of its tables.</summary>
    public IEnumerable<CellUse> Uses()
    {
        foreach ((YearTable table, (Setting entry, HashSet<int> used)) in _opened)
        {
            CellRole role = entry.Key switch
            {
                ["data", "catch" or "discards"] => CellRole.Catch,
                ["data", "index"] => CellRole.Index,
                ["data", "se"] => CellRole.Error,
                _ => CellRole.Other,
            };
            foreach (int column in table.Columns)
            {
                yield return new(
                    table.Grid,
                    used.Contains(column) ? role : CellRole.Unused,
                    table.Names[column],
                    table.CellsOf(column)
                );
            }

            if (table.Series is [var first, ..])
            {
                yield return CellUse.OfTimes(first.Table);
            }
        }
    }

    public IEnumerable<Message> Finish(int firstYear, int lastYear)
    {
        SheetRule.CheckShared(_data, _hasWorkbook);
        Table[] tables = [.. _opened.Keys.SelectMany(table => table.Series).Select(series => series.Table).Distinct()];
        DataReader.CheckColumns(tables, _data["series_column"], _data["stock_column"]);
        DataReader.CheckStock(
            _data,
            _data["stock"] is null || tables.Any(table => StockRows.StocksOf(table) is not null)
        );

        List<Message?> notes = [];
        List<Message> caveats = [];
        foreach ((YearTable table, (Setting entry, HashSet<int> used)) in _opened)
        {
            int[] outside =
            [
                .. used.SelectMany(column => table.Series.ElementAtOrDefault(column)?.Observed ?? [])
                    .Select(cell => cell.Period.Year)
                    .Where(year => year < firstYear || year > lastYear)
                    .Distinct(),
            ];
            Message? unused = Listing.NotUsed(table.Columns.Except(used).Select(column => table.Names[column]));
            notes.Add(table.Grid.Describe([unused, outside.Length == 0 ? null : Say($"{Spans(outside)} left out")]));
            caveats.AddRange(table.Grid.Doubts);
            int[] lost = [.. outside.Where(year => _data[year < firstYear ? "first_year" : "last_year"] is null)];
            if (lost.Length > 0 && entry.Key is ["data", "index" or "discards"] or [.., "ages"])
            {
                caveats.Add(
                    table.Grid.Doubt(
                        Say(
                            $"the values of {Spans(lost)} are not used, since an age-structured model has only the years of its catches."
                        )
                    )
                );
            }
        }

        notes.AddRange(Leftovers.DescribeSheets(_opened.Keys.Select(table => table.Grid)));
        caveats.AddRange(Leftovers.DoubtSheets(_opened.Keys.Select(table => table.Grid)));
        account.AddRange(notes.OfType<Message>().Distinct());
        return caveats;
    }

    /// <summary>Whether a header names ages down the rows, and nothing says that there are years.</summary>
    private static bool IsByAge(Grid grid, TableOptions options)
    {
        string[][] top = [.. grid.RowsFrom(0, most: 50).Select(grid.Cells)];
        int header = Array.FindIndex(top, cells =>
            cells.Count(cell => cell.Length > 0) > 1 && cells.Any(Vocabulary.Age.Is)
        );
        return header >= 0
            && top[header].Count(cell => TableHeader.IsRecent(cell)) < 2
            && !top.Take(header + 2)
                .SelectMany(cells => cells)
                .Any(cell =>
                    Vocabulary.Year.Is(cell) || Vocabulary.Date.Is(cell) || cell == options.YearColumn?.Text()
                );
    }

    /// <summary>Years with no telling name, such as the steps 1, 2, 3 of a simulation, stand in the first column.</summary>
    private static Table? FindTable(Grid grid, TableOptions options) =>
        Table.Find(grid, options)
        ?? (
            RecordTable.HeaderOf(grid) is >= 0 and int row
            && row + 1 < grid.RowCount
            && PeriodText.IsPeriod(grid[row + 1, 0])
                ? Table.Below(grid, HeaderRows.Read(grid, row, row + 1, 0, 0), options)
                : null
        );

    /// <summary>Leaves out a column that is named as a total and is the sum of the others.</summary>
    private static void DropTotal(List<RawSeries> series)
    {
        RawSeries[] parts =
        [
            .. series.Where(one =>
                !Vocabulary.Total.IsIn(one.Name)
                && !Vocabulary.SampleSize.Is(one.Name)
                && one.Role is not (Role.Index or Role.Effort)
                && !one.IsError
                && one.Likeness?.Measure is null or Measure.Class or Measure.Size or Measure.Code
            ),
        ];
        double sum = parts.Sum(part => part.Sum());
        if (
            parts.Length > 1
            && series.Find(one => Vocabulary.Total.IsIn(one.Name) && Math.Abs(one.Sum() - sum) <= Rounding * sum)
                is { } total
        )
        {
            total.Table.Grid.Remarks.Add(Say($"'{total.Name}' left out as the total of the others"));
            series.Remove(total);
        }
    }

    /// <summary>A long table repeats the year's sample size beside each age.</summary>
    private static void GatherSampleSizes(List<RawSeries> series)
    {
        List<RawSeries> sizes = series.FindAll(one => Vocabulary.SampleSize.Is(one.Topic) && one.Name != one.Topic);
        if (sizes.Count > 0 && sizes.Count < series.Count)
        {
            series.RemoveAll(sizes.Contains);
            series.Add(
                new(
                    sizes[0].Topic,
                    Role.Aside,
                    sizes[0].Table,
                    [.. sizes.SelectMany(one => one.Observed).DistinctBy(entry => entry.Period)]
                )
            );
        }
    }

    private YearTable Read(Setting file, TableOptions options, string purpose, bool hasBoth)
    {
        (Grid Grid, Table? Table)[] found =
        [
            .. from grid in TableReader.Grids(file, options, inputs)
            let isByAge = IsByAge(grid, options)
            let table = isByAge ? null : FindTable(grid, options)
            where isByAge || table is not null
            select (grid, table),
        ];
        (Grid only, Table? years) = TableReader.Only(
            found,
            one => one.Grid,
            file.FilePath(),
            Say(
                "It needs a header such as Year,Trawl above rows of years, years across the columns, or a column of ages."
            )
        );
        if (years is null)
        {
            return new(
                RecordTable.Find(only, options, Vocabulary.Age.Is)
                    ?? throw new InputException(Say($"{only.Place}: there are no rows of data below the header.")),
                options
            );
        }

        List<RawSeries> series = Layouts.Read(years, _data["stock"], mayHaveAges: purpose is "ages" or "").Series;
        series.RemoveAll(one => one.IsMargin);
        if (purpose is "catch" or "discards" or "ages")
        {
            DropTotal(series);
        }

        if (purpose is "catch" or "discards" or "index")
        {
            series = TotalsChoice.Keep(series, purpose == "index" ? Role.Index : Role.Catch, hasBoth);
        }

        GatherSampleSizes(series);
        var result = new YearTable(years, series, adds: purpose is "catch" or "discards" or "ages");
        if (purpose is "catch" or "discards" or "index")
        {
            WarnOfIncompleteYears(result);
        }

        return result;
    }

    private static void WarnOfIncompleteYears(YearTable table)
    {
        foreach (int column in table.Columns)
        {
            if (table.CoverageOf(column) is { Incomplete.Length: > 0 } coverage)
            {
                table.Grid.Warn(
                    Say(
                        $"'{table.Names[column]}' is incomplete in {coverage.DescribeIncomplete()}, and is used as it stands."
                    )
                );
            }
        }
    }
}

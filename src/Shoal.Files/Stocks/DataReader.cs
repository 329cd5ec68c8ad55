using Shoal.Data;
using Shoal.Files.Foreign;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>From a model file's [data] table to a stock's data, with an account of how they were read.</summary>
internal sealed class DataReader : IStockTables
{
    /// <summary>A mean standard error above this may well be another index, or in the index's own unit.</summary>
    private const double DoubtfulLogSd = 0.75;

    private readonly Setting _data;
    private readonly Sources _sources;
    private readonly DataRules _rules;
    private readonly List<Message> _summary = [];
    private readonly List<RawSeries> _otherColumns = [];
    private readonly List<Message> _caveats = [];

    /// <param name="data">The [data] table.</param>
    /// <param name="inputs">The run's files.</param>
    /// <param name="spellings">Names of indices as the rest of the model file spells them, which the series then take.</param>
    /// <param name="isTimed">True to keep each value at its own time.</param>
    public DataReader(Setting data, InputFiles inputs, IReadOnlyList<string> spellings, bool isTimed = false)
    {
        _data = data;
        _sources = new Sources(data, inputs, isTimed);
        _rules = DataRules.Keys.Read(data, new(), new());
        Choice = new SeriesChoice(data, _sources, spellings);
        CheckUse(data);
        List<RawSeries> all = [.. Choice.Indices, .. Choice.UnusedIndices];
        foreach (
            string spelling in spellings.Where(spelling =>
                data["indices"] is null || Choice.Indices.Find(index => index.Name, spelling) is null
            )
        )
        {
            all.Find(index => index.Name, spelling)?.Name = spelling;
        }

        IEnumerable<Message> stated = data["caveats"]?.Items.Select(item => (Message)item.Text()) ?? [];
        IEnumerable<Message> ofFitted = _sources
            .Used.Where(source => source.Series.Intersect(Choice.Indices).Any())
            .SelectMany(source => source.Caveats);
        if (isTimed)
        {
            var reader = new TimedReader(Choice, _rules);
            Timed = reader.Data with { Unit = data["unit"]?.Scalar(), Caveats = _caveats };
            Stock = Timed.ByYear();
            _caveats.AddRange([.. stated, .. reader.Caveats, .. ofFitted]);
            _summary.AddRange(reader.Notes);
            return;
        }

        Catches = new CatchReader(Choice.Fleets, _rules);
        Indices = Observe(Choice.Indices, mayRunOn: true);
        ObservationReader[] auxiliary = Observe(Choice.Auxiliary, mayRunOn: false);
        Stock = new StockData(
            Catches.Fleets,
            Indices.Select(index => index.Series),
            auxiliary.Select(series => series.Series)
        )
        {
            Unit = data["unit"]?.Scalar(),
            Caveats = _caveats,
        };
        _caveats.AddRange([
            .. stated,
            .. _sources.AspicTitle is null ? [] : new[] { AspicInput.Caveat },
            .. Catches.Caveats,
            .. Indices.Concat(auxiliary).SelectMany(series => series.Caveats),
            .. Stock
                .Indices.Where(HasDoubtfulErrors)
                .Select(index =>
                    (
                        Say(
                            $"The standard errors of '{index.Name}' are very large for the log scale. If they are standard errors on that scale, set data.se_scale = \"log\"."
                        )
                    )
                ),
            .. ofFitted,
        ]);
        _summary.Add(Catches.Note);

        _summary.AddIf(Indices.Length > 0, Say($"Indices: {List(Indices.Select(index => index.Description))}."));

        _summary.AddIf(
            auxiliary.Length > 0,
            Say($"Auxiliary series: {List(auxiliary.Select(series => series.Description))}.")
        );
    }

    public StockData Stock { get; }

    public SeriesChoice Choice { get; }

    /// <summary>Null unless the values keep their own times.</summary>
    public TimedData? Timed { get; }

    /// <summary>Null if they do.</summary>
    public CatchReader? Catches { get; }

    public ObservationReader[] Indices { get; } = [];

    public string? Title => _sources.AspicTitle;

    public IEnumerable<IndexOrigin> Origins =>
        Choice.Indices.Zip(Indices, (raw, read) =>
            new IndexOrigin(
                raw.Name,
                raw.Observation?.Timing ?? read.Timing,
                raw.Observation?.IsAbsolute,
                raw.Ratio is not null
            )
        );

    /// <summary>
    /// Accounts for what was not used, once the rest of the model has taken its columns too. What could be data joins the stock's
    /// caveats. Returns how the data were read: a line for each table that was out of the ordinary, and then what came of them.
    /// </summary>
    public List<Message> Finish()
    {
        RawSeries[] main = [.. Choice.Fleets, .. Choice.Indices, .. Choice.Auxiliary];
        HashSet<RawSeries> used =
        [
            .. main.Concat(_otherColumns)
                .SelectMany(series => new[] { series, series.Ratio?.Effort })
                .OfType<RawSeries>(),
        ];
        used.UnionWith(Choice.Indices.Concat(Choice.Auxiliary).Select(series => series.Errors).OfType<RawSeries>());
        Grid[] grids = [.. _sources.Used.Select(source => source.Grid)];

        // A table that only gives a named column or errors has no series to miss, and nor has a workbook whose sheets are named.
        IEnumerable<Message> doubts = _sources.Used.SelectMany(source =>
            source.Grid.Doubts.Concat(
                source.Series.Intersect(main).Any()
                    ? Leftovers.Doubt(source, used, _data, hasIndex: Choice.Indices.Count > 0)
                    : []
            )
        );
        _caveats.AddRange(doubts.Concat(Leftovers.DoubtSheets(grids)).Distinct());
        return
        [
            .. _sources
                .Used.SelectMany(source =>
                    source.Notes.Append(Leftovers.Describe(source.Grid, source.Series.Except(used)))
                )
                .OfType<Message>(),
            .. Leftovers.DescribeSheets(grids),
            .. _summary,
        ];
    }

    /// <summary>What became of each series of its tables.</summary>
    public IEnumerable<CellUse> Uses() =>
        from source in _sources.Used
        from use in source
            .Series.Select(series => UseOf(series, source))
            .Concat(source.Series.Take(1).Select(series => CellUse.OfTimes(series.Table)))
        select use;

    public string? IndexName(string written) =>
        Choice.Indices.Find(index => index.Name, written)?.Name
        ?? (Choice.UnusedIndices.Find(index => index.Name, written) is null ? written : null);

    /// <summary>What a fit would go ahead with, but the user should look at.</summary>
    public IEnumerable<Remedy> Confirmations()
    {
        if (Choice.GuessedIndices)
        {
            yield return new(
                "indices",
                TomlText.Of(Choice.Indices.Select(index => index.Name)),
                Say("the columns that are indices")
            );
        }

        if (Catches is { HasIncompleteYears: true } && _rules.Incomplete is null)
        {
            yield return new(
                "incomplete_years",
                TomlText.Of("keep"),
                Say("some years lack months or quarters; the choices are keep, scale and missing")
            );
        }
    }

    public void Warn(Message doubt) => _caveats.Add(doubt);

    public Series ReadColumn(Setting entry)
    {
        RawSeries series = Column(entry);
        var values = new YearlyValues(series, _rules, Role.Se);
        return new Series(
            series.Name,
            Stock.FirstYear,
            Stock.Years.Select(year =>
                values[year].Count > 0
                    ? values[year].Values.Average()
                    : throw series.Fault(year, Say($"'{series.Name}' needs a value for {year}."))
            )
        );
    }

    /// <summary>A variable at its own times. With no reader, the model's other data have come from elsewhere.</summary>
    public static TimedSeries TimedVariable(Setting entry, DataReader? reader, Setting data, InputFiles inputs) =>
        TimedReader.Variable(reader?.Column(entry) ?? Column(entry, new Sources(data, inputs)));

    public Series ReadVariable(Setting entry)
    {
        var values = new YearlyValues(Column(entry), _rules, Role.Unknown);
        int[] years = [.. values.Years.Except(values.IncompleteYears)];
        return years.Length == 0
            ? throw entry.Fault(Say($"'{values.Series.Name}' has no values."))
            : new Series(
                values.Series.Name,
                years[0],
                Enumerable
                    .Range(years[0], years[^1] + 1 - years[0])
                    .Select(year => years.Contains(year) ? values[year].Values.Average() : double.NaN)
            );
    }

    private CellUse UseOf(RawSeries series, Source source)
    {
        CellRole role =
            Choice.Fleets.Contains(series) ? CellRole.Catch
            : Choice.Indices.Contains(series) ? CellRole.Index
            : Choice.Indices.Concat(Choice.Auxiliary).Any(other => other.Errors == series) ? CellRole.Error
            : Choice.Indices.Exists(index => index.Ratio?.Effort == series) ? CellRole.Effort
            : Choice.Auxiliary.Concat(_otherColumns).Contains(series) ? CellRole.Other
            : CellRole.Unused;
        List<CellRole> choices = [];
        choices.AddIf(Choice.CatchTables.Contains(source), CellRole.Catch);
        choices.AddIf(Choice.IndexTables.Contains(source), CellRole.Index);
        return new(
            source.Grid,
            role,
            series.Name,
            series.IsMargin ? [] : series.Entries.Select(entry => (entry.Row, entry.Column))
        )
        {
            Choices =
                role is CellRole.Catch or CellRole.Index or CellRole.Unused && choices is not []
                    ? [.. choices, CellRole.Unused]
                    : [],
        };
    }

    private ObservationReader[] Observe(List<RawSeries> all, bool mayRunOn) =>
        [
            .. all.Select(series => new ObservationReader(
                series,
                _rules,
                Catches!.FirstYear,
                Catches.LastYear,
                mayRunOn
            )),
        ];

    private RawSeries Column(Setting entry)
    {
        _otherColumns.Add(Column(entry, _sources));
        return _otherColumns[^1];
    }

    /// <summary>The series that an entry { file, column } names.</summary>
    private static RawSeries Column(Setting entry, Sources sources)
    {
        List<RawSeries> available = [.. sources.For(entry, Role.Unknown).SelectMany(source => source.Series)];
        CheckColumns([.. available.Select(one => one.Table).Distinct()], entry["series_column"], entry["stock_column"]);
        return entry["column"] is { } column
                ? available.Find(one => one.Name, column.Text())
                    ?? throw column.Fault(
                        Say(
                            $"the table has no such column. {Suggest(column.Text(), available.Select(one => one.Name))}"
                        )
                    )
            : available is [var only] ? only
            : throw entry.Fault(Say($"needs a column: one of {List(available.Select(one => one.Name), "or")}."));
    }

    private bool HasDoubtfulErrors(Series index) =>
        _rules.Scale is null
        && !index.HasCovariance
        && index.ObservedYears.Select(index.StandardError).DefaultIfEmpty().Average() > DoubtfulLogSd;

    /// <summary>Refuses a setting that names a column which none of the tables has.</summary>
    public static void CheckColumns(Table[] tables, params IEnumerable<Setting?> named)
    {
        string[] headers = [.. tables.SelectMany(table => table.Names).Distinct()];
        if (
            named.OfType<Setting>().FirstOrDefault(column => headers.Find(name => name, column.Text()) is null) is
            { } unknown
        )
        {
            throw unknown.Fault(Say($"no table has such a column. {Suggest(unknown.Text(), headers)}"));
        }
    }

    public static void CheckStock(Setting data, bool hasStocks) =>
        data["stock"]
            ?.RefuseIf(
                !hasStocks,
                Say("no table has a column of stocks. If it has another name than 'stock', set data.stock_column.")
            );

    /// <summary>A setting that names something in the files must have found it.</summary>
    private void CheckUse(Setting data)
    {
        Table[] tables =
        [
            .. _sources.Used.SelectMany(source => source.Series).Select(series => series.Table).Distinct(),
        ];
        CheckColumns(
            tables,
            tables.SelectMany(table => new[] { table.Options.SeriesColumn, table.Options.StockColumn })
        );
        string[] observed =
        [
            .. Choice.Indices.Concat(Choice.UnusedIndices).Concat(Choice.Auxiliary).Select(series => series.Name),
        ];
        foreach ((string name, Setting entry) in data["se_columns"]?.Entries ?? [])
        {
            entry.RefuseIf(
                observed.Find(known => known, name) is null,
                Say($"there is no such index. {Suggest(name, observed)}")
            );
        }

        CheckStock(data, _sources.HasStocks);

        SheetRule.CheckShared(data, _sources.Used.Exists(source => source.Grid.Sheet is not null));
    }
}

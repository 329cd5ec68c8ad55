using Shoal.Cpue;
using Shoal.Data;
using Shoal.Files.Foreign;
using Shoal.Files.Logbooks;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;
using Shoal.Files.Years;

namespace Shoal.Files.Models;

/// <summary>The files of one model. Whoever reads through it holds <see cref="InputFiles.Gate"/>, since the runs of an experiment share their tables.</summary>
internal sealed class DataSource(Setting root, InputFiles inputs) : IDataSource
{
    private readonly Setting _data = root.Section("data");
    private readonly List<LogbookReader> _logbooks = [];
    private YearTables? _years;
    private string[] _usedColumns = [];
    private bool _hasWorkbook;

    public List<Message> Notes { get; } = [];

    public IYearTables Years => _years ??= new YearTables(root, inputs, Notes);

    /// <summary>Null unless the model has asked for a stock's data.</summary>
    public DataReader? StockReader { get; private set; }

    public IStockTables Stock(params IReadOnlyList<string> spellings) => StockReader ??= new(_data, inputs, spellings);

    public TimedData Timed(IReadOnlyList<string> spellings) =>
        (StockReader ??= new(_data, inputs, spellings, isTimed: true)).Timed!;

    public TimedSeries TimedVariable(Setting entry) => DataReader.TimedVariable(entry, StockReader, _data, inputs);

    public Logbook Records(Setting entry, bool needsYears)
    {
        (entry.AsTable?.GetValueOrDefault("series_column") ?? entry.AsTable?.GetValueOrDefault("stock_column"))?.Refuse(
            Say("this is for an assessment's tables of series.")
        );
        entry
            .AsTable?.GetValueOrDefault("year_column")
            ?.RefuseIf(!needsYears, Say("a grid has years only if it has a column named year."));
        Setting file = entry.FileEntry();
        file.RefuseIf(file.AsList is not null, Say("name one file."));
        var options = new TableOptions(entry, _data);
        _logbooks.Add(
            inputs.Once($"{file.FilePath()}\n{options.Signature}\n{needsYears}", () =>
                new LogbookReader(RecordTable.Read(file, options, inputs), options, needsYears)
            )
        );
        _hasWorkbook |= SheetRule.CheckOwn(entry, inputs);
        return _logbooks[^1].Logbook;
    }

    public void FinishRecords(IEnumerable<string> used)
    {
        SheetRule.CheckShared(_data, _hasWorkbook);
        _usedColumns = [.. used];
        Notes.AddRange(_logbooks.Select((reader, i) => reader.Describe(i == 0 ? _usedColumns : null)));
    }

    public T Foreign<T>(Setting file) => ForeignFiles.Read<T>(file, _data, inputs, Notes);

    /// <summary>What the model has made of the cells of its tables.</summary>
    public CellUse[] Uses() =>
        [
            .. StockReader?.Uses() ?? [],
            .. _years?.Uses() ?? [],
            .. _logbooks.SelectMany((reader, i) => reader.Uses(i == 0 ? _usedColumns : null)),
        ];
}

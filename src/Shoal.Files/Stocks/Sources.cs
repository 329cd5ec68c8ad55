using Shoal.Files.Foreign;
using Shoal.Files.Models;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>The series of one file, or of one sheet.</summary>
internal sealed record Source(Grid Grid, List<RawSeries> Series)
{
    /// <summary>Whether it has other stocks but not the chosen one, which data.absent_stock allows. It is then not used.</summary>
    public bool LacksStock { get; init; }

    /// <summary>For the index of a CPUE model, how that model's files were read.</summary>
    public IReadOnlyList<Message> Notes { get; init; } = [];

    /// <summary>For the index of a CPUE model, that model's warnings.</summary>
    public IReadOnlyList<Message> Caveats { get; init; } = [];

    /// <summary>What the whole holds, by the name of its sheet or file, or else by its headers.</summary>
    public Role Role =>
        Sources.RoleOfName(Grid.Name) is not Role.Unknown and var named ? named
        : Series.Exists(series => series.Role == Role.Catch) ? Role.Catch
        : Series.Count > 0 && Series.TrueForAll(series => series.IsError) ? Role.Se
        : Series.Exists(series => series.Role == Role.Index) ? Role.Index
        : Series.Exists(series => series.Role == Role.Effort) ? Role.Effort
        : Role.Unknown;
}

/// <summary>Opens the files that [data] names. A file that is named twice is read once.</summary>
internal sealed class Sources(Setting data, InputFiles inputs, bool isTimed = false)
{
    /// <summary>Whether values keep their own times. Effort is then fitted itself, and its ratio needs no errors.</summary>
    public bool IsTimed => isTimed;

    private readonly Dictionary<(string Path, string? Sheet), List<Source>> _opened = [];

    /// <summary>Every table that was used, in order.</summary>
    public List<Source> Used { get; } = [];

    public InputFiles Inputs => inputs;

    public bool HasStocks { get; private set; }

    /// <summary>The title of an ASPIC file, if one was read.</summary>
    public string? AspicTitle { get; private set; }

    public static Role RoleOfName(string name) =>
        Roles.Of(name) switch
        {
            Role.Se or Role.Cv => Role.Se,
            Role.Index
                when Vocabulary.Catch.IsIn(name)
                    && Vocabulary.Index.Remainder(name) is { } rest
                    && Vocabulary.Catch.IsIn(rest) => Role.Unknown,
            Role.Effort when Vocabulary.Catch.IsIn(name) => Role.Catch,
            (Role.Catch or Role.Index or Role.Effort) and var role => role,
            _ => Role.Unknown,
        };

    /// <summary>All the tables of a file: one, unless it is a workbook and no sheet is named.</summary>
    public List<Source> All(Setting entry)
    {
        Setting file = entry.FileEntry();
        var options = new TableOptions(entry, data);
        string path = file.FilePath();
        List<Source> sources = _opened.GetOrMake((path, options.Sheet?.Text()), _ => AspicInput.Is(path)
                ? [ReadAspic(inputs.Read(path, FileLimits.TableBytes, file.Fault), path, options)]
            : ModelSettings.IsModelFile(path) ? [FittedIndex.Read(file, inputs)]
            : inputs.Tables(file, options).ConvertAll(ReadTable));

        SheetRule.CheckOwn(entry, inputs);
        return sources;
    }

    /// <summary>The tables that a key names for a role. Of a workbook with several, those are the sheets that say they have it.</summary>
    public List<Source> For(Setting? key, Role role) =>
        Use(
            key?.Items.SelectMany(entry => All(entry) is [var only] ? [only] : Sheets(entry, role, required: true))
                ?? []
        );

    public List<Source> Sheets(Setting entry, Role role, bool required)
    {
        List<Source> all = All(entry);
        List<Source> matching = all.FindAll(source => source.Role == role && role != Role.Unknown);
        return (matching.Count == 0 && required) || (matching.Count > 1 && role != Role.Index)
            ? throw new InputException(
                Say(
                    $"{all[0].Grid.Path}: its tables are on the sheets {Listing.Quoted(all.Select(source => source.Grid.Sheet))}, and Shoal cannot tell which to use for {string.Join('.', entry.Key)}. "
                        + $"Name it, as in data.{(entry.Key[1] == "file" ? "catch" : entry.Key[1])} = {{ file = \"{Path.GetFileName(all[0].Grid.Path)}\", sheet = \"{all[0].Grid.Sheet}\" }}, or set data.sheet."
                )
            )
            : matching;
    }

    public List<Source> Use(IEnumerable<Source> sources)
    {
        List<Source> list = [.. sources.Where(source => !source.LacksStock)];
        Used.AddRange(list.Except(Used).ToList());
        return list;
    }

    /// <summary>The stocks that have catches, and those that only the other tables have.</summary>
    public (IReadOnlyList<string> Stocks, IReadOnlyList<string> Strays) Stocks()
    {
        Table[] main = TablesOf(data["file"] ?? data["catch"]);
        Table[] named = [.. main.Where(table => RoleOfName(table.Grid.Sheet ?? "") == Role.Catch)];
        string[] stocks = NamesIn(named.Length > 0 ? named : main);
        return (
            stocks,
            [
                .. NamesIn([.. main, .. TablesOf(data["index"])])
                    .ExceptBy(stocks.Select(Folding.LabelKey), Folding.LabelKey),
            ]
        );

        Table[] TablesOf(Setting? key) =>
            [
                .. (key?.Items ?? [])
                    .Where(entry =>
                        !AspicInput.Is(entry.FileEntry().FilePath())
                        && !ModelSettings.IsModelFile(entry.FileEntry().FilePath())
                    )
                    .SelectMany(entry => inputs.Tables(entry.FileEntry(), new TableOptions(entry, data))),
            ];

        static string[] NamesIn(Table[] tables) =>
            [.. tables.SelectMany(table => StockRows.StocksOf(table) ?? []).DistinctBy(Folding.LabelKey)];
    }

    private Source ReadTable(Table table)
    {
        if (
            data["absent_stock"] is not null
            && data["stock"] is { } stock
            && StockRows.StocksOf(table) is { } stocks
            && stocks.Find(name => name, stock.Scalar()) is null
        )
        {
            return new Source(table.Grid, []) { LacksStock = true };
        }

        (List<RawSeries> series, bool hasStocks) = Layouts.Read(table, data["stock"], isTimed: isTimed);
        HasStocks |= hasStocks;
        return new Source(table.Grid, series);
    }

    private Source ReadAspic(byte[] bytes, string path, TableOptions options)
    {
        (AspicTitle, List<RawSeries> series) = AspicInput.Read(bytes, path, options);
        return new Source(series[0].Table.Grid, series);
    }
}

using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>The part of a table that belongs to one stock, and its rows grouped by their labels.</summary>
internal sealed class StockRows(Table table)
{
    /// <summary>Room for catches, indices and the errors of both.</summary>
    public const int MostSeries = 4 * Limits.Series;

    /// <summary>The columns that have not yet been found a use.</summary>
    public List<int> Columns { get; } = [.. table.OtherColumns];

    /// <summary>Places in the table's rows.</summary>
    public List<int> Places { get; private set; } = [.. Enumerable.Range(0, table.Rows.Count)];

    public ReadOnlySpan<char> Cell(int place, int column) => table.Grid[table.Rows[place], column];

    /// <summary>A cell as a label, which holds for every row that it is merged over.</summary>
    public ReadOnlySpan<char> Label(int place, int column) => table.Grid.Shown(table.Rows[place], column);

    public InputException Fault(int place, int column, Message cause) => table.Fault(table.Rows[place], column, cause);

    public bool HasValues(int column) => Places.Exists(place => Numerals.IsValue(Cell(place, column)));

    /// <summary>The different labels in a column; null if there are more than <paramref name="most"/>.</summary>
    public string[]? Levels(int column, int most) =>
        Places
            .Where(place => !Numerals.IsMissing(Label(place, column)))
            .Select(place => Label(place, column).ToString())
            .Distinct()
            .Take(most + 1)
            .ToArray()
            is var levels
        && levels.Length <= most
            ? levels
            : null;

    /// <summary>The column that a setting names, if this table has it.</summary>
    public int? Named(Setting? setting) =>
        setting is null ? null : First(column => Folding.SameKey(table.Names[column], setting.Text()));

    /// <summary>Whether a column has words, and nothing that is meant as a number.</summary>
    public bool IsText(int column) =>
        Places.Exists(place => !Numerals.IsMissing(Cell(place, column)))
        && !Places.Exists(place => Numerals.StartsLikeNumber(Cell(place, column)));

    public bool Varies(int column) =>
        Places.Exists(place => !Label(place, column).SequenceEqual(Label(Places[0], column)));

    /// <summary>The stocks of a table, in order; null if it has no column of them.</summary>
    public static string[]? StocksOf(Table table)
    {
        var rows = new StockRows(table);
        return !table.Options.IsPlain && rows.StockColumn(isWanted: true) is int column
            ? [.. rows.ByStock(column).Keys]
            : null;
    }

    /// <summary>Keeps the rows of one stock. False if the table has no column of stocks.</summary>
    public bool ChooseStock(Setting? stock)
    {
        if (StockColumn(isWanted: stock is not null) is not int column)
        {
            return false;
        }

        Columns.Remove(column);
        OrderedDictionary<string, List<int>> places = ByStock(column);
        string[] stocks = [.. places.Keys];
        string name =
            stock is not null
                ? stocks.Find(one => one, stock.Scalar())
                    ?? throw stock.Fault(
                        Say(
                            $"{table.Grid.Place} has no stock '{stock.Scalar()}'. {Wording.Suggest(stock.Scalar(), stocks)}"
                        )
                    )
            : stocks is [var only] ? only
            : throw new InputException(
                Say(
                    $"{table.Grid.Place}: column '{table.Names[column]}' has {Phrases.Count(stocks.Length, "stock")}: {Phrases.List(stocks, most: 5)}. Choose one with data.stock."
                )
            ).Guessing(
                "stock",
                TomlText.Of(stocks[0]),
                Say($"the first of {Phrases.Count(stocks.Length, "stock")}"),
                [.. stocks.Select(name => TomlText.Of(name))]
            );

        if (stocks.Length > 1)
        {
            table.Grid.Remarks.Add(
                Say(
                    $"{Phrases.Count(places[name].Count, "row")} of {name}, from {Phrases.Count(Places.Count, "row")} of {Phrases.Count(stocks.Length, "stock")}"
                )
            );
        }

        Places = places[name];
        return true;
    }

    public List<Entry> Entries(List<int> places, int column) =>
        [
            .. from place in places
            let period = table.PeriodAt(place, column)
            where period is not null
            select new Entry(period.Value, table.Rows[place], column),
        ];

    /// <summary>The rows under each label, in order of first appearance. Labels that differ only in case or spacing are one.</summary>
    public OrderedDictionary<string, List<int>> GroupBy(int[] labels, int most = MostSeries, bool namesNumbers = true)
    {
        OrderedDictionary<string, List<int>> groups = [];
        Dictionary<string, List<int>> bySpelling = [];
        Dictionary<string, List<int>> byKey = [];
        foreach (int place in Places)
        {
            string spelling = labels is [var only]
                ? LabelAt(place, only)
                : string.Join(' ', labels.Select(column => LabelAt(place, column)));
            if (!bySpelling.TryGetValue(spelling, out List<int>? group))
            {
                string name = Folding.Name(spelling);
                string key = Folding.LabelKey(name);
                if (name.Length > FileLimits.NameLength || groups.Count > most)
                {
                    throw Fault(
                        place,
                        labels[0],
                        Say(
                            $"the labels pass the limit of {Limits.Series} series, or of {FileLimits.NameLength} characters."
                        )
                    );
                }

                if (!byKey.TryGetValue(key, out group))
                {
                    group = [];
                    byKey[key] = group;
                    groups[name] = group;
                }

                bySpelling[spelling] = group;
            }

            group.Add(place);
        }

        return groups;

        string LabelAt(int place, int column) =>
            Label(place, column).IsEmpty ? throw Fault(place, column, Say("the label is blank. Give it in every row."))
            : CellErrors.Is(Label(place, column)) ? throw Fault(place, column, CellErrors.Cause(Label(place, column)))
            : namesNumbers && Numerals.IsNumber(Label(place, column)) ? $"{table.Names[column]} {Label(place, column)}"
            : Label(place, column).ToString();
    }

    /// <summary>Unless a stock is wanted, a column of numbers named "stock" is more likely a biomass.</summary>
    private int? StockColumn(bool isWanted) =>
        Named(table.Options.StockColumn)
        ?? First(column => Vocabulary.Stock.Is(table.Names[column]) && (isWanted || IsText(column)));

    private int? First(Func<int, bool> suits) => Columns.Where(suits).Cast<int?>().FirstOrDefault();

    private OrderedDictionary<string, List<int>> ByStock(int column) =>
        Varies(column)
            ? GroupBy([column], most: int.MaxValue, namesNumbers: false)
            : new() { [Folding.Name(Label(0, column))] = Places };
}

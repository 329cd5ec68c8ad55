using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>From a table in any layout to one stock's series: a column each, a long table with labels, or years across the columns.</summary>
internal sealed class Layouts
{
    /// <summary>Room for catches, indices and the errors of both.</summary>
    private const int MostSeries = 4 * Limits.Series;

    private readonly Table _table;
    private readonly Grid _grid;
    private readonly List<int> _columns;

    /// <summary>Places in the table's rows that belong to the stock.</summary>
    private List<int> _chosen;

    private Layouts(Table table)
    {
        (_table, _grid, _columns) = (table, table.Grid, [.. table.OtherColumns]);
        _chosen = [.. Enumerable.Range(0, table.Rows.Count)];
    }

    /// <summary>The series, and whether the table has a column of stocks.</summary>
    public static (List<RawSeries> Series, bool HasStocks) Read(Table table, Setting? stock)
    {
        var layout = new Layouts(table);
        bool isPlain = table.Options.IsPlain, hasStocks = !isPlain && layout.ChooseStock(stock);
        List<RawSeries> series = isPlain ? layout.Plain() : table.IsWide ? layout.Across() : layout.Down();
        if (!isPlain)
        {
            Roles.Settle(series);
        }

        if (series.Where(one => !one.IsError && one.Role != Role.Aside).CountBy(one => one.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw table.Grid.Fault(table.HeaderRow, $"two columns are named '{repeated}'. Give them different names.");
        }

        return (series, hasStocks);
    }

    private ReadOnlySpan<char> Cell(int place, int column) => _grid[_table.Rows[place], column];

    private int? Named(Setting? setting) => setting is null ? null : _columns.Cast<int?>().FirstOrDefault(column => Folding.Key(_table.Names[column!.Value]) == Folding.Key(setting.Text()));

    private bool IsText(int column) => _chosen.Exists(place => !Numerals.IsMissing(Cell(place, column))) && !_chosen.Exists(place => Numerals.StartsLikeNumber(Cell(place, column)));

    private bool Varies(int column) => _chosen.Exists(place => !Cell(place, column).SequenceEqual(Cell(_chosen[0], column)));

    private bool ChooseStock(Setting? stock)
    {
        int? found = Named(_table.Options.StockColumn) ?? _columns.Cast<int?>().FirstOrDefault(column => Vocabulary.Stock.Is(_table.Names[column!.Value]) && (stock is not null || IsText(column.Value)));
        if (found is not int column)
        {
            return false;
        }

        _columns.Remove(column);
        OrderedDictionary<string, List<int>> places = Varies(column) ? GroupBy([column], most: int.MaxValue, namesNumbers: false) : new() { [Folding.Name(Cell(0, column))] = _chosen };
        string[] stocks = [.. places.Keys];
        string name = stock is not null ? stocks.Find(one => one, stock.Scalar()) ?? throw stock.Fault($"{_grid.Place} has no stock '{stock.Scalar()}'. {Wording.Suggest(stock.Scalar(), stocks)}")
            : stocks is [var only] ? only
            : throw new InputException($"{_grid.Place}: column '{_table.Names[column]}' has {Wording.Count(stocks.Length, "stock")}: {Wording.List(stocks, most: 5)}. Choose one with data.stock.")
                .Guessing("stock", TomlText.Of(stocks[0]), $"the first of {Wording.Count(stocks.Length, "stock")}");

        if (stocks.Length > 1)
        {
            _grid.Remarks.Add($"{Wording.Count(places[name].Count, "row")} of {name}, from {Wording.Count(_chosen.Count, "row")} of {Wording.Count(stocks.Length, "stock")}");
        }

        _chosen = places[name];
        return true;
    }

    private List<Entry> Entries(List<int> places, int column) => places.ConvertAll(place => new Entry(_table.Periods[place], _table.Rows[place], column));

    private List<RawSeries> Plain()
    {
        DropUnnamed();
        return _columns.ConvertAll(column => new RawSeries(_table.Names[column], Role.Unknown, _table, Entries(_chosen, column)));
    }

    private List<RawSeries> Across()
    {
        int[] labels = [.. _columns.Where(column => !Vocabulary.Aside.Is(_table.Names[column]) && !Vocabulary.Total.Is(_table.Names[column]) && (Vocabulary.Label.Is(_table.Names[column]) || HasLetters(column)))];
        labels = Named(_table.Options.SeriesColumn) is int named ? [named] : labels.Any(Varies) ? [.. labels.Where(Varies)] : labels[Math.Max(0, labels.Length - 1)..];
        _grid.Remarks.Add("years across the columns");
        return [.. GroupBy(labels).Select(group =>
            Unnamed(group.Key, [.. group.Value.SelectMany(place => _table.TimeColumns.Select((column, i) => new Entry(_table.Periods[i], _table.Rows[place], column)))]))];

        bool HasLetters(int column) => _chosen.Exists(place => !Numerals.IsMissing(Cell(place, column)) && !Numerals.StartsLikeNumber(Cell(place, column)));
    }

    private List<RawSeries> Down()
    {
        DropUnnamed();
        int[] labels = LabelColumns();
        _columns.RemoveAll(labels.Contains);
        int[] text = [.. _columns.Where(IsText)], values = [.. _columns.Except(text)];

        if (text.Length > 0)
        {
            _grid.Remarks.Add($"text in {Wording.List(text.Select(column => $"'{_table.Names[column]}'"), most: 5)} not used");
        }

        if (labels.Length > 0)
        {
            _grid.Remarks.Add($"long form, by {Wording.List(labels.Select(column => $"'{_table.Names[column]}'"))}");
        }

        CheckUnits(text, labels, values);
        if (PartsAcross(values) is { } parts)
        {
            _grid.Remarks.Add("parts of the year across the columns");
            return [.. GroupBy(labels).Select(group => Unnamed(group.Key, [.. parts.SelectMany(part =>
                Entries(group.Value, part.Column).Select(entry => entry with { Period = new Period(entry.Period.Year, part.Month) }))]))];
        }

        // Where a label has one column of values, perhaps with its errors, the label alone names the series.
        Role[] roles = [.. values.Select(column => Roles.Of(_table.Names[column]))];
        bool labelSuffices = roles.Count(role => role is not (Role.Se or Role.Cv or Role.Aside or Role.Effort)) <= 1;
        int[] indices = [.. values.Where((_, i) => roles[i] is Role.Index or Role.Unknown)];
        OrderedDictionary<string, List<int>> groups = GroupBy(labels);
        if ((long)groups.Count * values.Length > MostSeries)
        {
            throw new InputException($"{_grid.Place}: the table passes the limit of {Limits.Series} series. If it holds many stocks, set data.stock_column and data.stock.");
        }

        return [.. groups.SelectMany(group => values.Zip(roles, (column, role) =>
        {
            string header = _table.Names[column], label = group.Key;
            bool isMain = role is not (Role.Se or Role.Cv or Role.Aside or Role.Effort), ownName = labelSuffices ? isMain : role == Role.Catch;
            bool isBareError = !labelSuffices && (Vocabulary.Se.Is(header) || Vocabulary.Cv.Is(header));
            string name = labels.Length == 0 ? header : ownName ? label : isBareError && indices is [var index] ? $"{label} {_table.Names[index]} {header}" : $"{label} {header}";
            return new RawSeries(name, labels.Length > 0 && role == Role.Unknown ? Roles.Of(label) : role, _table, Entries(group.Value, column));
        }))];
    }

    /// <summary>A series that no header names takes its label, or else the name of its sheet or file.</summary>
    private RawSeries Unnamed(string label, List<Entry> entries) =>
        new(label.Length > 0 ? label : _grid.Sheet ?? Path.GetFileNameWithoutExtension(_grid.Path), Roles.Of(label), _table, entries);

    /// <summary>The month of each column, if all but a total are named as quarters (Q1) or months (Jan, 1月), or numbered 1 to 12.</summary>
    private (int Column, int Month)[]? PartsAcross(int[] values)
    {
        int[] columns = [.. values.Where(column => !Vocabulary.Total.Is(_table.Names[column]))];
        bool quarters = columns.All(column => !Numerals.IsNumber(_table.Names[column]) && PeriodText.Quarter(_table.Names[column]) is not null);
        int?[] months = [.. columns.Select(column => quarters ? PeriodText.Quarter(_table.Names[column]) : PeriodText.Month(_table.Names[column]))];
        return months.Contains(null) || months.Distinct().Count() < (quarters ? 2 : 12) ? null : [.. columns.Zip(months, (column, month) => (column, month!.Value))];
    }

    /// <summary>The rows of one series must share a unit, and so must all the rows of a column of catches.</summary>
    private void CheckUnits(int[] text, int[] labels, int[] values)
    {
        foreach (int column in text.Where(column => Folding.Key(_table.Names[column]) is "unit" or "units" or "单位"))
        {
            bool addsUp = values.Any(value => Roles.Of(_table.Names[value]) == Role.Catch);
            foreach (List<int> group in GroupBy(addsUp ? [] : labels).Values)
            {
                int[] units = [.. group.Where(place => !Cell(place, column).IsEmpty).DistinctBy(place => Folding.Key(Cell(place, column).ToString()))];
                if (units.Length > 1)
                {
                    throw _table.Fault(_table.Rows[units[1]], column, $"the unit is '{Cell(units[1], column)}' here but '{Cell(units[0], column)}' above, and Shoal converts none. Put the values in one unit.");
                }
            }
        }
    }

    /// <summary>A column with no name is not data. If it has numbers while a named one has none, though, the header is out of line.</summary>
    private void DropUnnamed()
    {
        int[] unnamed = [.. _columns.Where(column => _table.Names[column].Length == 0)];
        int[] filled = [.. unnamed.Where(column => column > _table.TimeColumns[0] && _chosen.Exists(place => Numerals.IsNumber(Cell(place, column))))];
        _columns.RemoveAll(unnamed.Contains);
        int lastNamed = _columns.DefaultIfEmpty(int.MaxValue).Max();
        bool hasEmptyColumn = _columns.Exists(named => _chosen.TrueForAll(place => Cell(place, named).IsEmpty));
        foreach (int column in filled.Where(column => column < lastNamed || (hasEmptyColumn && _chosen.TrueForAll(place => Numerals.IsNumber(Cell(place, column))))))
        {
            throw _grid.Fault(_table.HeaderRow, $"column {column + 1} has numbers but no name. Name it, or delete it.");
        }

        int beyond = _grid.IsPositional && _chosen.Exists(place => _grid.UsedWidth(_table.Rows[place]) > _table.Names.Count) ? 1 : 0;

        if (filled.Length + beyond > 0)
        {
            _grid.Remarks.Add("values in columns with no name not used");
        }
    }

    /// <summary>The columns that say which series a row belongs to: those named so, or the only column of words in a table whose periods repeat.</summary>
    private int[] LabelColumns()
    {
        if (Named(_table.Options.SeriesColumn) is int named)
        {
            return [named];
        }

        int periods = _chosen.Select(place => _table.Periods[place]).Distinct().Count();

        // Beside a column such as "obs", one called "index" holds the number of the index and not its values.
        bool hasValues = _columns.Exists(column => Vocabulary.Value.Is(_table.Names[column]));
        int[] known = [.. _columns.Where(column => Vocabulary.Label.Is(_table.Names[column]) && (IsText(column) || ((hasValues || Roles.Of(_table.Names[column]) == Role.Unknown) && IsCode(column))))];
        int[] others = [.. _columns.Where(column => !Vocabulary.Aside.Is(_table.Names[column]) && IsText(column) && Varies(column) && _chosen.TrueForAll(place => !Cell(place, column).IsEmpty))];
        if (known.Any(Varies))
        {
            _columns.RemoveAll(column => known.Contains(column) && !Varies(column));
            return [.. known.Where(Varies)];
        }

        return others is [var only] && 3 * periods <= 2 * _chosen.Count ? [only] : known[..Math.Min(1, known.Length)];

        // Fleets and areas are often numbered, or have codes such as 3a.
        bool IsCode(int column) => _chosen.TrueForAll(place => Cell(place, column) is { Length: > 0 } cell && !(cell.ContainsAny('.', ',') && Numerals.IsNumber(cell)))
            && 2 * _chosen.Select(place => Cell(place, column).ToString()).Distinct().Count() <= _chosen.Count;
    }

    /// <summary>The rows under each label, in order of first appearance. Labels that differ only in case or spacing are one.</summary>
    private OrderedDictionary<string, List<int>> GroupBy(int[] labels, int most = MostSeries, bool namesNumbers = true)
    {
        OrderedDictionary<string, List<int>> groups = [];
        Dictionary<string, List<int>> bySpelling = [], byKey = [];
        foreach (int place in _chosen)
        {
            string spelling = labels is [var only] ? LabelAt(place, only) : string.Join(' ', labels.Select(column => LabelAt(place, column)));
            if (!bySpelling.TryGetValue(spelling, out List<int>? group))
            {
                string name = Folding.Name(spelling), key = Folding.LabelKey(name);
                if (name.Length > FileLimits.NameLength || groups.Count > most)
                {
                    throw _table.Fault(_table.Rows[place], labels[0], $"the labels pass the limit of {Limits.Series} series, or of {FileLimits.NameLength} characters.");
                }

                group = bySpelling[spelling] = byKey.TryGetValue(key, out List<int>? same) ? same : groups[name] = byKey[key] = [];
            }

            group.Add(place);
        }

        return groups;

        string LabelAt(int place, int column) => Cell(place, column).IsEmpty ? throw _table.Fault(_table.Rows[place], column, "the label is blank. Give it in every row.")
            : namesNumbers && Numerals.IsNumber(Cell(place, column)) ? $"{_table.Names[column]} {Cell(place, column)}" : Cell(place, column).ToString();
    }
}

using Shoal.Files.Settings;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>From a table in any layout to one stock's series: a column each, a long table with labels, or years across the columns.</summary>
internal sealed class Layouts
{
    private readonly Table _table;
    private readonly Grid _grid;
    private readonly StockRows _rows;

    private Layouts(Table table) => (_table, _grid, _rows) = (table, table.Grid, new StockRows(table));

    /// <summary>The series, and whether the table has a column of stocks.</summary>
    public static (List<RawSeries> Series, bool HasStocks) Read(Table table, Setting? stock)
    {
        var layout = new Layouts(table);
        bool isPlain = table.Options.IsPlain,
            hasStocks = !isPlain && layout._rows.ChooseStock(stock);
        List<RawSeries> series =
            isPlain ? layout.Plain()
            : table.IsWide ? layout.Across()
            : layout.Down();
        if (!isPlain)
        {
            Roles.Settle(series);
        }

        if (
            series.Where(one => !one.IsError && one.Role != Role.Aside).CountBy(one => one.Name).FirstOrDefault(name => name.Value > 1).Key is
            { } repeated
        )
        {
            throw table.Grid.Fault(table.HeaderRow, $"two columns are named '{repeated}'. Give them different names.");
        }

        return (series, hasStocks);
    }

    private List<RawSeries> Plain()
    {
        DropUnnamed();
        return _rows.Columns.ConvertAll(column => new RawSeries(_table.Names[column], Role.Unknown, _table, _rows.Entries(_rows.Places, column)));
    }

    private List<RawSeries> Across()
    {
        int[] labels =
        [
            .. _rows.Columns.Where(column =>
                !Vocabulary.Aside.Is(_table.Names[column])
                && !Vocabulary.Total.Is(_table.Names[column])
                && (Vocabulary.Label.Is(_table.Names[column]) || HasLetters(column))
            ),
        ];
        labels =
            _rows.Named(_table.Options.SeriesColumn) is int named ? [named]
            : labels.Any(_rows.Varies) ? [.. labels.Where(_rows.Varies)]
            : labels[Math.Max(0, labels.Length - 1)..];
        _grid.Remarks.Add("years across the columns");
        return OnePerGroup(
            labels,
            places => places.SelectMany(place => _table.TimeColumns.Select((column, i) => new Entry(_table.Periods[i], _table.Rows[place], column)))
        );

        bool HasLetters(int column) =>
            _rows.Places.Exists(place => !Numerals.IsMissing(_rows.Cell(place, column)) && !Numerals.StartsLikeNumber(_rows.Cell(place, column)));
    }

    /// <summary>One series for each group of rows that share their labels, with the entries of those rows.</summary>
    private List<RawSeries> OnePerGroup(int[] labels, Func<List<int>, IEnumerable<Entry>> entries) =>
        [.. _rows.GroupBy(labels).Select(group => Unnamed(group.Key, [.. entries(group.Value)]))];

    private List<RawSeries> Down()
    {
        DropUnnamed();
        int[] labels = LabelColumns();
        _rows.Columns.RemoveAll(labels.Contains);
        int[] text = [.. _rows.Columns.Where(_rows.IsText)],
            values = [.. _rows.Columns.Except(text)];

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
            return OnePerGroup(
                labels,
                places =>
                    parts.SelectMany(part =>
                        _rows.Entries(places, part.Column).Select(entry => entry with { Period = new Period(entry.Period.Year, part.Month) })
                    )
            );
        }

        // Where a label has one column of values, perhaps with its errors, the label alone names the series.
        Role[] roles = [.. values.Select(column => Roles.Of(_table.Names[column]))];
        bool labelSuffices = roles.Count(role => role is not (Role.Se or Role.Cv or Role.Aside or Role.Effort)) <= 1;
        int[] indices = [.. values.Where((_, i) => roles[i] is Role.Index or Role.Unknown)];
        OrderedDictionary<string, List<int>> groups = _rows.GroupBy(labels);
        if ((long)groups.Count * values.Length > StockRows.MostSeries)
        {
            throw new InputException(
                $"{_grid.Place}: the table passes the limit of {Limits.Series} series. If it holds many stocks, set data.stock_column and data.stock."
            );
        }

        return
        [
            .. groups.SelectMany(group =>
                values.Zip(
                    roles,
                    (column, role) =>
                    {
                        string header = _table.Names[column],
                            label = group.Key;
                        bool isMain = role is not (Role.Se or Role.Cv or Role.Aside or Role.Effort),
                            ownName = labelSuffices ? isMain : role == Role.Catch;
                        bool isBareError = !labelSuffices && (Vocabulary.Se.Is(header) || Vocabulary.Cv.Is(header));
                        string name =
                            labels.Length == 0 ? header
                            : ownName ? label
                            : isBareError && indices is [var index] ? $"{label} {_table.Names[index]} {header}"
                            : $"{label} {header}";
                        return new RawSeries(
                            name,
                            labels.Length > 0 && role == Role.Unknown ? Roles.Of(label) : role,
                            _table,
                            _rows.Entries(group.Value, column)
                        );
                    }
                )
            ),
        ];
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
        return months.Contains(null) || months.Distinct().Count() < (quarters ? 2 : 12)
            ? null
            : [.. columns.Zip(months, (column, month) => (column, month!.Value))];
    }

    /// <summary>The rows of one series must share a unit, and so must all the rows of a column of catches.</summary>
    private void CheckUnits(int[] text, int[] labels, int[] values)
    {
        foreach (int column in text.Where(column => Folding.Key(_table.Names[column]) is "unit" or "units" or "单位"))
        {
            bool addsUp = values.Any(value => Roles.Of(_table.Names[value]) == Role.Catch);
            foreach (List<int> group in _rows.GroupBy(addsUp ? [] : labels).Values)
            {
                int[] units =
                [
                    .. group
                        .Where(place => !_rows.Cell(place, column).IsEmpty)
                        .DistinctBy(place => Folding.Key(_rows.Cell(place, column).ToString())),
                ];
                if (units.Length > 1)
                {
                    throw _table.Fault(
                        _table.Rows[units[1]],
                        column,
                        $"the unit is '{_rows.Cell(units[1], column)}' here but '{_rows.Cell(units[0], column)}' above, and Shoal converts none. Put the values in one unit."
                    );
                }
            }
        }
    }

    /// <summary>A column with no name is not data. If it has numbers while a named one has none, though, the header is out of line.</summary>
    private void DropUnnamed()
    {
        int[] unnamed = [.. _rows.Columns.Where(column => _table.Names[column].Length == 0)];
        int[] filled =
        [
            .. unnamed.Where(column => column > _table.TimeColumns[0] && _rows.Places.Exists(place => Numerals.IsNumber(_rows.Cell(place, column)))),
        ];
        _rows.Columns.RemoveAll(unnamed.Contains);
        int lastNamed = _rows.Columns.DefaultIfEmpty(int.MaxValue).Max();
        bool hasEmptyColumn = _rows.Columns.Exists(named => _rows.Places.TrueForAll(place => _rows.Cell(place, named).IsEmpty));
        foreach (
            int column in filled.Where(column =>
                column < lastNamed || (hasEmptyColumn && _rows.Places.TrueForAll(place => Numerals.IsNumber(_rows.Cell(place, column))))
            )
        )
        {
            throw _grid.Fault(_table.HeaderRow, $"column {column + 1} has numbers but no name. Name it, or delete it.");
        }

        int beyond = _grid.IsPositional && _rows.Places.Exists(place => _grid.UsedWidth(_table.Rows[place]) > _table.Names.Count) ? 1 : 0;

        if (filled.Length + beyond > 0)
        {
            _grid.Remarks.Add("values in columns with no name not used");
        }
    }

    /// <summary>The columns that say which series a row belongs to: those named so, or the only column of words in a table whose periods repeat.</summary>
    private int[] LabelColumns()
    {
        if (_rows.Named(_table.Options.SeriesColumn) is int named)
        {
            return [named];
        }

        int periods = _rows.Places.Select(place => _table.Periods[place]).Distinct().Count();

        // Beside a column such as "obs", one called "index" holds the number of the index and not its values.
        bool hasValues = _rows.Columns.Exists(column => Vocabulary.Value.Is(_table.Names[column]));
        int[] known =
        [
            .. _rows.Columns.Where(column =>
                Vocabulary.Label.Is(_table.Names[column])
                && (_rows.IsText(column) || ((hasValues || Roles.Of(_table.Names[column]) == Role.Unknown) && IsCode(column)))
            ),
        ];
        int[] others =
        [
            .. _rows.Columns.Where(column =>
                !Vocabulary.Aside.Is(_table.Names[column])
                && _rows.IsText(column)
                && _rows.Varies(column)
                && _rows.Places.TrueForAll(place => !_rows.Cell(place, column).IsEmpty)
            ),
        ];
        if (known.Any(_rows.Varies))
        {
            _rows.Columns.RemoveAll(column => known.Contains(column) && !_rows.Varies(column));
            return [.. known.Where(_rows.Varies)];
        }

        return others is [var only] && 3 * periods <= 2 * _rows.Places.Count ? [only] : known[..Math.Min(1, known.Length)];

        // Fleets and areas are often numbered, or have codes such as 3a.
        bool IsCode(int column) =>
            _rows.Places.TrueForAll(place =>
                _rows.Cell(place, column) is { Length: > 0 } cell && !(cell.ContainsAny('.', ',') && Numerals.IsNumber(cell))
            )
            && 2 * _rows.Places.Select(place => _rows.Cell(place, column).ToString()).Distinct().Count() <= _rows.Places.Count;
    }
}

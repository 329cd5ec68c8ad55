using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>From a table in any layout to one stock's series: a column each, a long table with labels, or years across the columns.</summary>
internal sealed class Layouts(Table table, bool mayHaveAges)
{
    private readonly Grid _grid = table.Grid;
    private readonly StockRows _rows = new(table);

    /// <summary>The series, and whether the table has a column of stocks.</summary>
    /// <param name="table">The table.</param>
    /// <param name="stock">Names the stock to take.</param>
    /// <param name="mayHaveAges">Whether a column of ages labels series, and columns numbered 1 to 12 are ages and not months.</param>
    /// <param name="isTimed">Whether columns of intervals and of factors on errors go with the values beside them.</param>
    public static (List<RawSeries> Series, bool HasStocks) Read(
        Table table,
        Setting? stock,
        bool mayHaveAges = false,
        bool isTimed = false
    )
    {
        var layout = new Layouts(table, mayHaveAges);
        layout._rows.Columns.RemoveAll(column =>
            isTimed && !table.Options.IsPlain && TimedReader.IsCompanion(table.Names[column])
        );
        bool isPlain = table.Options.IsPlain;
        bool hasStocks = !isPlain && layout._rows.ChooseStock(stock);
        List<RawSeries> series =
            isPlain ? layout.Plain()
            : table.IsWide ? layout.Across()
            : layout.Down();
        if (!isPlain)
        {
            Measures.Recognise(series);
            Roles.Settle(series);
        }

        if (
            series
                .Where(one => !one.IsError && one.Role != Role.Aside && one.Likeness is null)
                .CountBy(one => one.Name)
                .FirstOrDefault(name => name.Value > 1)
                .Key is
            { } repeated
        )
        {
            throw table.HeaderFault(Say($"two columns are named '{repeated}'. Give them different names."));
        }

        foreach (RawSeries one in series.FindAll(one => one.Errors is null && !one.IsError && one.HasMargins))
        {
            one.Errors = new($"± of {one.Name}", Vocabulary.Cv.IsIn(one.Topic) ? Role.Cv : Role.Se, table, one.Entries)
            {
                IsMargin = true,
                Topic = one.Topic,
            };
            series.Add(one.Errors);
        }

        return (series, hasStocks);
    }

    private List<RawSeries> Plain()
    {
        DropUnnamed();
        return _rows.Columns.ConvertAll(column => new RawSeries(
            table.Names[column],
            Role.Unknown,
            table,
            _rows.Entries(_rows.Places, column)
        ));
    }

    private List<RawSeries> Across()
    {
        int? units = TakeUnitColumn();
        int[] labels = LabelColumns.OfRows(table, _rows);
        _grid.Remarks.Add(Say("years across the columns"));
        NoteUnused(
            Sense("numbers", "the numbers of a column"),
            [
                .. _rows
                    .Columns.Except(labels)
                    .Where(column => column < table.TimeColumns[0] && !_rows.IsText(column) && _rows.HasValues(column)),
            ]
        );
        Field[] fields =
        [
            .. from quantity in Enumerable.Range(0, table.TimeColumns.Count).GroupBy(i => table.Quantities[i])
            let isUnit = table.Quantities.Distinct().Count() == 1
                || Units.Parse(quantity.Key) is not null && Roles.Of(quantity.Key) == Role.Unknown
            select new Field(isUnit ? "" : quantity.Key, places =>
                [
                    .. places.SelectMany(place =>
                        quantity.Select(i => new Entry(table.Periods[i], table.Rows[place], table.TimeColumns[i]))
                    ),
                ]
            )
            {
                Unit = isUnit ? quantity.Key : "",
            },
        ];
        return Cross(labels, fields, units, codes: []);
    }

    private List<RawSeries> Down()
    {
        DropUnnamed();
        int? units = TakeUnitColumn();
        (int[] labels, int[] codes) = new LabelColumns(table, _rows, mayHaveAges).Choose();
        int[] text = [.. _rows.Columns.Where(_rows.IsText)];
        int[] values = [.. _rows.Columns.Except(text)];
        NoteUnused(Say("text"), text);
        _grid.Remarks.AddIf(labels.Length > 0, Say($"long form, by {Phrases.List(labels.Select(table.NameOrNumber))}"));

        if (PartsAcross(values) is { } parts)
        {
            _grid.Remarks.Add(Say("parts of the year across the columns"));
            NoteUnused(Say("totals"), [.. values.Except(parts.Select(part => part.Column))]);
            return Cross(
                labels,
                [new("", places => [.. parts.SelectMany(part => InPart(places, part.Column, part.Period))])],
                units,
                codes
            );
        }

        Field[] fields =
        [
            .. values.Select(column => new Field(table.Names[column], places => _rows.Entries(places, column))
            {
                Unit = _grid.FormatUnits.GetValueOrDefault(column) ?? table.Header.UnitOf(column),
                Group = table.Header.GroupOf(column),
                IsCode = codes.Contains(column),
                HasMargins = _rows.Places.Exists(place => !Numerals.Margin(_rows.Cell(place, column)).IsEmpty),
            }),
        ];
        return JoinBlocks(Cross(labels, fields, units, codes));

        IEnumerable<Entry> InPart(List<int> places, int column, Period part) =>
            _rows
                .Entries(places, column)
                .Select(entry => entry with { Period = part with { Year = entry.Period.Year } });
    }

    /// <summary>A yearbook folds a long table into blocks, as in Year,Catch,Year,Catch. Columns of one name with no year in common are one series.</summary>
    private static List<RawSeries> JoinBlocks(List<RawSeries> all)
    {
        foreach (
            RawSeries[] blocks in all.GroupBy(series => (series.Name, series.Unit), (_, same) => same.ToArray())
                .Where(same => same.Length > 1)
                .ToList()
        )
        {
            Period[] periods = [.. blocks.SelectMany(block => block.Entries).Select(entry => entry.Period)];
            if (periods.Distinct().Count() == periods.Length)
            {
                blocks[0].Entries.AddRange(blocks.Skip(1).SelectMany(block => block.Entries));
                all.RemoveAll(blocks.Skip(1).Contains);
            }
        }

        return all;
    }

    /// <summary>One series for each field in each group of rows that share their labels.</summary>
    private List<RawSeries> Cross(int[] labels, Field[] fields, int? unitColumn, int[] codes)
    {
        OrderedDictionary<string, List<int>> groups = _rows.GroupBy(labels);
        if ((long)groups.Count * fields.Length > StockRows.MostSeries)
        {
            throw new InputException(
                Say(
                    $"{_grid.Place}: the table passes the limit of {Limits.Series} series. If it holds many stocks, set data.stock_column and data.stock."
                )
            );
        }

        // All the rows of a column of catches are added up.
        if (fields.Any(field => field.Role == Role.Catch))
        {
            UnitOfRows(_rows.Places, unitColumn);
        }

        // Where a label has one column of values, perhaps with its errors, the label alone names the series.
        bool labelSuffices = fields.Count(field => field.IsMain) <= 1;
        Field[] indices = [.. fields.Where(field => field.Role is Role.Index or Role.Unknown)];
        return [.. groups.SelectMany(group => fields.Select(field => SeriesOf(group.Key, group.Value, field)))];

        RawSeries SeriesOf(string label, List<int> places, Field field)
        {
            bool isBareError = !labelSuffices && (Vocabulary.Se.Is(field.Header) || Vocabulary.Cv.Is(field.Header));
            string name =
                labels.Length == 0 ? (field.Header.Length > 0 ? field.Header : _grid.Name)
                : field.Header.Length == 0 || (labelSuffices ? field.IsMain : field.Role == Role.Catch) ? label
                : isBareError && indices is [var index] ? $"{label} {index.Header} {field.Header}"
                : $"{label} {field.Header}";
            string unit = new[]
            {
                UnitOfRows(places, field.IsMain ? unitColumn : null),
                field.Unit,
                Units.InName(field.Header),
                Units.InName(label),
                Units.InName(field.Group),
            }.FirstOrDefault(text => text.Length > 0, "");
            Role role = field.Role == Role.Unknown ? Roles.Of(label) : field.Role;
            List<Entry> entries = field.Entries(places);
            return new RawSeries(
                name,
                role is Role.Unknown or Role.Catch && Units.IsRate(unit) ? Role.Index : role,
                table,
                entries
            )
            {
                Topic =
                    labels.Length > 0 && (field.Header.Length == 0 || Vocabulary.Value.Is(field.Header))
                        ? label
                        : field.Header,
                Unit = unit,
                Codes = field.IsCode ? [] : codes,
                IsCode = field.IsCode,
            };
        }
    }

    /// <summary>Each column's part of the year, if all but a total are named as quarters (Q1) or months (Jan, 1月), or numbered 1 to 12.</summary>
    private (int Column, Period Period)[]? PartsAcross(int[] values)
    {
        int[] columns = [.. values.Where(column => !Vocabulary.Total.Is(table.Names[column]))];
        string[] names = [.. columns.Select(column => table.Names[column])];
        bool quarters = names.All(name => !Numerals.IsNumber(name) && PeriodText.Quarter(name) is not null);
        int?[] months = [.. names.Select(name => quarters ? PeriodText.Quarter(name) : PeriodText.Month(name))];
        bool areAges =
            !quarters && names.Any(name => Numerals.IsNumber(name)) && (mayHaveAges || columns.Any(IsUnderAge));
        return areAges || months.Contains(null) || months.Distinct().Count() < (quarters ? 2 : 12)
            ? null
            :
            [
                .. columns.Zip(months, (column, month) =>
                    (column, quarters ? Period.Quarter(0, month!.Value) : new Period(0, month!.Value))
                ),
            ];

        bool IsUnderAge(int column) => Vocabulary.Age.HasWord(table.Header.GroupOf(column));
    }

    /// <summary>The column that gives each row's unit: one that is named so, or one that holds nothing but units of weight.</summary>
    private int? TakeUnitColumn()
    {
        foreach (
            int column in _rows.Columns.Where(column =>
                !table.Options.IsListed(table.Names[column]) && !_rows.HasValues(column)
            )
        )
        {
            string[] cells = _rows.Levels(column, most: 10) ?? [];
            if (
                Units.Header.HasWord(table.Names[column])
                || (cells.Length > 0 && cells.All(IsWeight) && !Vocabulary.Label.Is(table.Names[column]))
            )
            {
                _rows.Columns.Remove(column);
                return column;
            }
        }

        return null;

        static bool IsWeight(string cell) =>
            Units.InName(cell).Length >= cell.Length
            || (Folding.Words(cell) is [var first, ..] && Units.Parse(first) is { IsFish: false });
    }

    /// <summary>The unit that some rows must share; empty if they state none.</summary>
    private string UnitOfRows(List<int> places, int? unitColumn)
    {
        if (unitColumn is not int column)
        {
            return "";
        }

        int[] units =
        [
            .. places
                .Where(place => !Numerals.IsMissing(_rows.Label(place, column)))
                .DistinctBy(place => _rows.Label(place, column).ToString())
                .DistinctBy(place =>
                    Units.Parse(_rows.Label(place, column).ToString())?.ToString()
                    ?? Folding.Key(_rows.Label(place, column).ToString())
                ),
        ];
        return units.Length < 2
            ? string.Concat(units.Select(place => _rows.Label(place, column).ToString()))
            : throw _rows.Fault(
                units[1],
                column,
                Say(
                    $"the unit is '{_rows.Label(units[1], column)}' here but '{_rows.Label(units[0], column)}' above, and Shoal converts none. Put the values in one unit."
                )
            );
    }

    /// <summary>A column with no name is not data. If it has numbers while a named one has none, though, the header is out of line.</summary>
    private void DropUnnamed()
    {
        int width = Math.Max(table.Names.Count, _rows.Places.Max(place => _grid.Width(table.Rows[place])));
        int[] unnamed =
        [
            .. _rows.Columns.Where(column => table.Names[column].Length == 0),
            .. Enumerable.Range(0, width).Skip(table.Names.Count),
        ];
        int[] filled = [.. unnamed.Where(_rows.HasValues)];
        _rows.Columns.RemoveAll(unnamed.Contains);
        int lastNamed = _rows.Columns.DefaultIfEmpty(int.MaxValue).Max();
        bool hasEmptyColumn = _rows.Columns.Exists(named =>
            _rows.Places.TrueForAll(place => _rows.Cell(place, named).IsEmpty)
        );
        foreach (int column in filled.Where(column => column > table.TimeColumns[0] && column < table.Names.Count))
        {
            if (
                column < lastNamed
                || (hasEmptyColumn && _rows.Places.TrueForAll(place => Numerals.IsNumber(_rows.Cell(place, column))))
            )
            {
                throw table.HeaderFault(Say($"column {column + 1} has numbers but no name. Name it, or delete it."));
            }
        }

        _grid.Remarks.AddIf(
            filled.Length > 0,
            Say(
                $"numbers in unnamed {Noun(filled.Length, "column")} {Phrases.Spans(filled.Select(column => column + 1))} not used"
            )
        );

        // A stray number or two is someone's working, and R numbers its rows.
        int[] doubtful = [.. filled.Where(IsLikeSeries).Select(column => column + 1)];
        if (doubtful.Length > 0)
        {
            _grid.Warn(
                Say(
                    $"the numbers in column {Phrases.Spans(doubtful)} are not used, since it has no name. If they are data, name it."
                )
            );
        }

        bool IsLikeSeries(int column)
        {
            double[] values =
            [
                .. _rows.Places.Select(place => Numerals.RoughValue(_rows.Cell(place, column))).Where(double.IsFinite),
            ];
            bool countsRows =
                column == 0 && values.All(double.IsInteger) && values.Distinct().Count() == _rows.Places.Count;
            return values.Length >= Math.Min(3, _rows.Places.Count) && !countsRows;
        }
    }

    private void NoteUnused(Message what, int[] columns) =>
        _grid.Remarks.AddIf(
            columns.Length > 0,
            Say($"{what} in {Phrases.List(columns.Select(table.NameOrNumber))} not used")
        );

    /// <summary>Something that the table gives for each label: a column of values, or the values under all its years.</summary>
    /// <param name="Header">Empty if it has none.</param>
    /// <param name="Entries">Those of some of the table's rows.</param>
    private sealed record Field(string Header, Func<List<int>, List<Entry>> Entries)
    {
        private Role? _role;

        public string Unit { get; init; } = "";

        public string Group { get; init; } = "";

        public bool IsCode { get; init; }

        /// <summary>Whether its cells hold their errors too, which its header may then name.</summary>
        public bool HasMargins { get; init; }

        public Role Role => _role ??= RoleByHeader();

        public bool IsMain => Role is not (Role.Se or Role.Cv or Role.Aside or Role.Effort);

        /// <summary>By its name, or else by the other rows of its header.</summary>
        private Role RoleByHeader() =>
            new[]
            {
                Numerals.BeforeMargin(HasMargins && !Units.IsRate(Header) ? Vocabulary.WithoutUnit(Header) : Header),
                Unit,
                Group,
            }
                .Select(Roles.Of)
                .Where((role, row) => row == 0 || role != Role.Aside)
                .FirstOrDefault(role => role != Role.Unknown);
    }
}

using System.Globalization;
using Shoal.Cpue;
using Shoal.Files.Tables;

namespace Shoal.Files.Logbooks;

/// <summary>From a table of records to a <see cref="Logbook"/>. A column is read when a model first asks for it, so the rest may hold anything.</summary>
internal sealed class LogbookReader
{
    private const string Year = "year";
    private const string Month = "month";
    private const string Quarter = "quarter";
    private const string DayOfYear = "day_of_year";

    /// <summary>A number of more digits than a double keeps is a name, such as a licence's.</summary>
    private const int MostDigits = 15;

    private readonly RecordTable _table;
    private readonly RecordDates _dates;
    private readonly DecimalMarks _marks;
    private readonly char? _givenMark;
    private readonly string? _year;
    private readonly Lazy<(string Name, string[] Labels)[]> _mixed;
    private readonly Dictionary<string, LogbookColumn> _columns = [];

    public LogbookReader(RecordTable table, TableOptions options, bool needsYears)
    {
        _table = table;
        _dates = new RecordDates(table, options, needsYears);
        _givenMark = options.Decimal;
        _mixed = new(FindMixtures);
        _marks = table.MarksOf(table.Rows, Enumerable.Range(0, table.Names.Length), options);
        _year =
            _dates.Column < 0 ? null
            : _dates.IsOfDates ? Year
            : table.Names[_dates.Column];
        string[] made =
        [
            .. _year is null ? [] : new[] { _year },
            .. _dates.HasDates ? new[] { Month, Quarter, DayOfYear } : [],
        ];
        Logbook = new(Find, table.Rows.Length, [.. table.Names.Where(name => name.Length > 0).Union(made)])
        {
            YearColumn = _year ?? Year,
            Rows = (table.Grid.RowWord, record => table.Grid.LineNumber(table.Rows[record])),
            Doubts = used => [.. table.Grid.Doubts, .. Stocks.Leftovers.DoubtSheets([table.Grid]), .. Mixtures(used)],
        };
    }

    public Logbook Logbook { get; }

    /// <summary>How the file was read.</summary>
    /// <param name="used">The columns that the model takes, if the others are to be named.</param>
    public Message Describe(IEnumerable<string>? used)
    {
        IEnumerable<string> unused = used is null
            ? []
            : _table.Names.Where((name, column) => name.Length > 0 && !_dates.Gives(column)).Except(used);
        return _table.Grid.Describe([Listing.NotUsed(unused)], first: Phrases.Count(Logbook.Count, "row"))!;
    }

    /// <summary>What became of each column.</summary>
    /// <param name="used">The columns that the model takes; null for all.</param>
    public IEnumerable<CellUse> Uses(string[]? used) =>
        _table.Names.Select(
            (name, column) =>
                new CellUse(
                    _table.Grid,
                    _dates.Gives(column) ? CellRole.Time
                        : used?.Contains(name) != false ? CellRole.Other
                        : CellRole.Unused,
                    name,
                    _table.Rows.Select(row => (row, _table.PlaceOf(column)))
                )
        );

    /// <summary>Records of several species, or in several units, must not be pooled in silence.</summary>
    private IEnumerable<Message> Mixtures(IEnumerable<string> used) =>
        from column in _mixed.Value
        where !used.Contains(column.Name)
        select _table.Grid.Doubt(
            Say(
                $"'{column.Name}' has several values ({Phrases.List(column.Labels, most: 5)}), but all the records are fitted as one species in one unit."
            )
        );

    private (string Name, string[] Labels)[] FindMixtures() =>
        [
            .. from column in _table.Names.Index()
            where Units.Header.HasWord(column.Item) || Vocabulary.Stock.Is(column.Item)
            let labels = _table
                .Rows.Select(row => Folding.Name(_table.Grid.Shown(row, _table.PlaceOf(column.Index))))
                .Distinct()
                .Where(label => !Numerals.IsMissing(label))
                .DistinctBy(label => Units.Parse(label)?.ToString() ?? Folding.LabelKey(label))
                .ToArray()
            where labels.Length > 1
            select (column.Item, labels),
        ];

    private LogbookColumn? Find(string asked)
    {
        string[] names = _table.Names;
        string? name =
            _year is not null && (asked == Year || (!names.Contains(asked) && Vocabulary.Year.Is(asked))) ? _year
            : asked.Length == 0 ? null
            : names.Find(header => header, asked)
                ?? names.Find(Vocabulary.WithoutUnit, asked)
                ?? (Vocabulary.Month.Is(asked) ? Array.Find(names, Vocabulary.Month.Is) : null)
                ?? (
                    !_dates.HasDates ? null
                    : Vocabulary.Month.Is(asked) ? Month
                    : asked is Quarter or "季度" ? Quarter
                    : asked is DayOfYear ? DayOfYear
                    : null
                );
        lock (_columns)
        {
            return name is null ? null : _columns.GetOrMake(name, Read);
        }
    }

    private LogbookColumn Read(string name)
    {
        int column = Array.IndexOf(_table.Names, name);
        return name == _year ? new(name, _dates.Years!.Select(period => period?.Year ?? double.NaN))
            : column < 0
                ? new(name, _dates.Dates.Select(period => period is { Month: > 0 } date ? PartOf(date) : double.NaN))
            : column == Array.LastIndexOf(_table.Names, name) ? Read(column)
            : throw _table.HeaderFault(Say($"two columns are named '{name}'."));

        double PartOf(Period date) =>
            name == Month ? date.Month
            : name == Quarter ? (date.Month + 2) / 3
            : date.Day == 0 ? double.NaN
            : new DateTime(date.Year, date.Month, 1).DayOfYear + date.Day - 1;
    }

    private LogbookColumn Read(int column)
    {
        Grid grid = _table.Grid;
        int place = _table.PlaceOf(column);
        string name = _table.Names[column];
        int[] rows = grid.Sheet is null ? _table.Rows : Array.ConvertAll(_table.Rows, row => grid.ShownRow(row, place));
        bool hasPoints =
            grid.Delimiter == ',' && _givenMark is null && !rows.Any(row => grid[row, place].ContainsAny(',', '，'));
        var values = new double[rows.Length];
        int numbers = 0;
        int words = 0;
        int stray = -1;
        for (int i = 0; i < rows.Length; i++)
        {
            double? number = IsMissing(i) ? double.NaN : Number(rows[i]);
            values[i] = number ?? double.NaN;
            stray = number is null && stray < 0 ? rows[i] : stray;
            numbers = numbers + (double.IsNaN(values[i]) ? 0 : 1);
            words = words + (number is null ? 1 : 0);
        }

        if (words == 0)
        {
            return new(name, WithoutCodes(values, name), null);
        }

        int[] texts = [.. Enumerable.Range(0, rows.Length).Where(i => double.IsNaN(values[i]) && !IsMissing(i))];
        int failed = texts.Select(i => rows[i]).FirstOrDefault(row => CellErrors.Is(grid[row, place]), -1);
        if (failed >= 0)
        {
            throw _table.Fault(failed, column, CellErrors.Cause(grid[failed, place]));
        }

        // Among positions marked as south or west, one with no mark may have lost it.
        bool mayLackMarks =
            values.Any(value => value > 0)
            && texts.Any(i => char.IsLetter(grid[rows[i], place][^1]) || char.IsLetter(grid[rows[i], place][0]));
        if (
            !mayLackMarks
            && texts.All(i => SignedText.Parse(grid[rows[i], place], name) is not null)
            && texts.Any(i => SignedText.IsSurelyNumber(grid[rows[i], place], name))
        )
        {
            WithoutCodes(values, name);
            Array.ForEach(texts, i => values[i] = SignedText.Parse(grid[rows[i], place], name)!.Value + 0.0);
            grid.Remarks.Add(
                Say($"'{name}' read as numbers, with '{grid[stray, place]}' as {Wording.Plain(values[texts[0]])}")
            );
            return new(name, values, null);
        }

        if (numbers < words && texts.All(i => Numerals.StartsLikeNumber(grid[rows[i], place])))
        {
            grid.Remarks.Add(
                Say(
                    $"'{name}' taken as a factor, since values such as '{Wording.Excerpt(grid[stray, place].ToString())}' are not numbers"
                )
            );
        }

        var labelOf = Memos.OncePerText(Folding.Name);
        string?[] labels = [.. rows.Select((row, i) => IsMissing(i) ? null : labelOf(grid[row, place]))];
        Dictionary<string, string> respelt = Respellings(labels);
        return new(name, labels.Select(label => label is null ? null : respelt.GetValueOrDefault(label, label)))
        {
            Doubt =
                respelt.Count == 0
                    ? null
                    : grid.Doubt(
                        Say(
                            $"labels of '{name}' that differ only in spelling are taken as one: {Phrases.List(respelt.Select(pair => $"'{pair.Key}' = '{pair.Value}'"), most: 5)}."
                        )
                    ),
            Stray =
                numbers < words
                    ? null
                    : () =>
                        _table.Fault(
                            stray,
                            column,
                            Say(
                                $"'{Wording.Excerpt(grid[stray, place].ToString())}' is not a number. Correct it, or write NA if it is missing. If the column holds labels, make it a factor()."
                            )
                        ),
        };

        // A row with no year, such as a total or a second header, is never used.
        bool IsMissing(int record) =>
            (_dates.Years is { } years && years[record] is null) || Numerals.IsMissing(grid[rows[record], place]);

        double? Number(int row)
        {
            ReadOnlySpan<char> cell = grid[row, place];
            return cell.Length > MostDigits && !cell.ContainsAnyExceptInRange('0', '9') ? null
                : hasPoints
                && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
                && double.IsFinite(plain)
                    ? plain + 0.0
                : Numerals.IsLessThan(cell) ? null
                : _marks.Read(row, place, cell);
        }
    }

    /// <summary>The commonest spelling of each label that is also typed in another case, width or punctuation, by those others.</summary>
    private static Dictionary<string, string> Respellings(string?[] labels) =>
        (
            from spelling in labels.OfType<string>().CountBy(label => label)
            group spelling by Folding.LabelKey(spelling.Key) into same
            let usual = same.MaxBy(one => one.Value).Key
            from other in same
            where other.Key != usual
            select (other.Key, usual)
        ).ToDictionary();

    /// <summary>-9, -99, -999 and -9999 are codes for a missing value where they lie far below everything else.</summary>
    private double[] WithoutCodes(double[] values, string name)
    {
        double least = values
            .Where(value => !double.IsNaN(value) && !Numerals.IsMissingCode(value))
            .DefaultIfEmpty(double.NegativeInfinity)
            .Min();
        foreach (
            double code in values
                .Where(Numerals.IsMissingCode)
                .Distinct()
                .Where(code => code == -9 ? least >= 0 : least > code / 2)
                .ToArray()
        )
        {
            _table.Grid.Remarks.Add(Say($"{Wording.Plain(code)} in '{name}' taken as missing"));
            values.AsSpan().Replace(code, double.NaN);
        }

        return values;
    }
}

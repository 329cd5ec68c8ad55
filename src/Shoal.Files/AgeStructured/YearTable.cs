using Shoal.Files.Settings;
using Shoal.Files.Tables;
using static Shoal.Wording;

namespace Shoal.Files.AgeStructured;

/// <summary>A table of numbers with a row for each year, or for each age.</summary>
internal sealed class YearTable
{
    private static readonly Vocabulary AgeWords = new("age ages edad idade 年龄 龄 龄组");

    private readonly RecordTable _table;
    private readonly DecimalMarks _marks;
    private readonly Dictionary<int, int> _rows = [];

    private YearTable(RecordTable table, TableOptions options)
    {
        int key = Array.FindIndex(table.Names, name => Vocabulary.Year.Is(name));
        (_table, IsByAge) = (table, key < 0 && table.Names.Any(AgeWords.Is));
        key = IsByAge ? Array.FindIndex(table.Names, AgeWords.Is) : Math.Max(0, key);
        Columns = [.. Enumerable.Range(0, table.Names.Length).Where(column => column != key && table.Names[column].Length > 0)];
        _marks = new(table.Grid, table.Rows, [.. Columns.Select(table.PlaceOf)], isWide: false, options.Decimal);
        int[] keys = IsByAge
            ?
            [
                .. table.Rows.Select(row =>
                    AgeIn(table.Grid[row, table.PlaceOf(key)].ToString()) ?? throw table.Fault(row, key, "this is not an age.")
                ),
            ]
            :
            [
                .. PeriodColumn
                    .Read(table.Grid, table.Rows.Length, i => (table.Rows[i], table.PlaceOf(key)), options, serials: false)
                    .Select(period => period.Year),
            ];
        foreach ((int value, int row) in keys.Zip(table.Rows).Where(pair => !_rows.TryAdd(pair.First, pair.Second)))
        {
            throw table.Fault(
                row,
                key,
                $"{Plain(value)} has a row already, on {table.Grid.LineOf(_rows[value])}. This table needs one row for each {(IsByAge ? "age" : "year")}."
            );
        }

        foreach (int column in Columns.Where(column => Columns.Any(other => other < column && NameOf(other) == NameOf(column))))
        {
            throw table.Fault(table.HeaderRow, column, "two columns have this name.");
        }
    }

    /// <summary>Whether its rows are ages.</summary>
    public bool IsByAge { get; }

    /// <summary>Those that hold values.</summary>
    public int[] Columns { get; }

    /// <summary>The years, or the ages.</summary>
    public IEnumerable<int> Keys => _rows.Keys;

    public string Place => _table.Grid.Place;

    public static YearTable Read(Setting entry, Setting data, InputFiles inputs)
    {
        (Setting file, var options) = (entry.FileEntry(), new TableOptions(entry, data));
        return inputs.Once($"{(file.AsList is null ? file.FilePath() : throw file.Fault("name one file."))}\n{options.Signature}", () =>
            new YearTable(RecordTable.Read(file, options, inputs, cell => Vocabulary.Year.Is(cell) || AgeWords.Is(cell)), options)
        );
    }

    /// <summary>The age in a label such as "3", "age_3", "X3" or "15+"; null if it has none, or more than one number.</summary>
    public static int? AgeIn(string label) =>
        Folding.Words(label).Where(word => word.All(char.IsAsciiDigit)).ToArray() is [{ Length: < 4 } only]
            ? int.Parse(only, System.Globalization.CultureInfo.InvariantCulture)
            : null;

    public string NameOf(int column) => _table.Names[column];

    public int? ColumnNamed(string name) =>
        Columns.Select(NameOf).Find(header => header, name) is { } found ? Array.IndexOf(_table.Names, found) : null;

    /// <summary>NaN if there is no such row, or if the value is missing.</summary>
    public double Value(int key, int column, Allowed allowed)
    {
        ReadOnlySpan<char> cell = _rows.TryGetValue(key, out int row) ? _table.Grid[row, _table.PlaceOf(column)] : "";
        if (Numerals.IsMissing(cell))
        {
            return double.NaN;
        }

        bool hasMark =
            !_table.Grid.IsStoredNumber(row, _table.PlaceOf(column)) && Folding.Narrow(cell).ContainsAny('.', ',') && Numerals.IsNumber(cell);
        double? value = Numerals.Parse(cell, hasMark ? _marks.Of(row, _table.PlaceOf(column)) : '.');
        return value is double number && allowed.Holds(number) ? number
            : value is double code && Numerals.IsMissingCode(code) ? double.NaN
            : throw _table.Fault(
                row,
                column,
                $"expected {allowed.Words}, but found '{Excerpt(cell.ToString())}'. Correct it, or write NA if it is missing."
            );
    }

    public InputException Fault(int key, int column, string cause) =>
        _rows.TryGetValue(key, out int row)
            ? _table.Fault(row, column, cause)
            : new($"{Place}: there is no row for {(IsByAge ? "age " : "")}{Plain(key)}.");

    public InputException HeaderFault(int column, string cause) => _table.Fault(_table.HeaderRow, column, cause);
}

using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Shoal.Files.Tables;

/// <summary>A CSV table with a year column first, and then named columns of numbers.</summary>
internal sealed class YearTable
{
    private readonly SortedDictionary<int, (int Line, string[] Cells)> _rows = [];
    private readonly string[] _header;

    public YearTable(string text, string path)
    {
        Path = path;
        using var parser = new CsvParser(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture) { TrimOptions = TrimOptions.Trim });
        try
        {
            _header = parser.Read() ? [.. parser.Record!.Select(CsvText.Unprotect)] : throw new InputException($"{path}: the file is empty.");
            if (_header.Length < 2 || Names.Contains("") || Names.Distinct().Count() < Names.Count)
            {
                throw new InputException($"{path}, line {parser.RawRow}: expected a header such as Year,Catch, with commas between distinct names.");
            }

            while (parser.Read())
            {
                Add(parser.RawRow, parser.Record!);
            }
        }
        catch (CsvHelperException)
        {
            throw new InputException($"{path}, line {parser.RawRow}: a quotation mark is misplaced or never closed.");
        }

        if (_rows.Count == 0)
        {
            throw new InputException($"{path}: there are no rows below the header.");
        }
    }

    public string Path { get; }

    public IReadOnlyList<string> Names => _header[1..];

    public IEnumerable<int> Years => _rows.Keys;

    /// <summary>NaN if the year has no row, or the cell is blank or NA.</summary>
    public double Value(string name, int year)
    {
        string cell = _rows.TryGetValue(year, out var row) ? row.Cells[Array.IndexOf(_header, name, 1)] : "";
        return cell is "" or "NA" ? double.NaN
            : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
            : throw Fault(name, year, $"'{cell}' is not a number.");
    }

    public InputException Fault(string name, int year, string cause) =>
        new(_rows.TryGetValue(year, out var row) ? $"{Path}, line {row.Line}, column '{name}': {cause}" : $"{Path}: {cause}");

    private void Add(int line, string[] cells)
    {
        string? fault = cells.Length != _header.Length ? $"there are {cells.Length} values, but the header has {_header.Length}."
            : !int.TryParse(cells[0], CultureInfo.InvariantCulture, out int year) || year is < 0 or > 9999 ? $"'{cells[0]}' is not a year."
            : !_rows.TryAdd(year, (line, cells)) ? $"{year} is also on line {_rows[year].Line}."
            : null;
        if (fault is not null)
        {
            throw new InputException($"{Path}, line {line}: {fault}");
        }
    }
}

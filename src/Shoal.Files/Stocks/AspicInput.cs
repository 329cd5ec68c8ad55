using System.Globalization;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Reads the data of an ASPIC 5 input file: 22 lines of controls, and then a titled block of years for each series.</summary>
internal static class AspicInput
{
    public static readonly Caveat Caveat = new(() =>
        Say(
            "Only the data come from the ASPIC file. The fit is Shoal's own Bayesian one, and uses none of ASPIC's settings, weights, starting values or bounds."
        )
    );

    private const int TitleLine = 1,
        SeriesLine = 11,
        YearsLine = 21;
    private static readonly string[] Types = ["CC", "CE", "I0", "I1", "I2", "B0", "B1", "B2"];

    public static bool Is(string path) => Path.GetExtension(path).ToUpperInvariant() is ".INP" or ".A7INP";

    public static (string Title, List<RawSeries> Series) Read(byte[] bytes, string path, TableOptions options)
    {
        Grid grid = TableReader.ReadText(bytes, path, options, text => Tokenise(text, path));
        if (grid.RowCount <= YearsLine || grid[0, 0].ToString().ToUpperInvariant() is not ("FIT" or "BOT" or "IRF"))
        {
            throw new InputException(
                $"{path}: this is not an ASPIC 5 input file, which has 22 lines of controls that start with FIT, BOT or IRF. For ASPIC 7, copy the data into a table."
            );
        }

        int count = Count(SeriesLine, 0, "the number of series", Limits.Series),
            row = YearsLine + 1;
        var series = new List<RawSeries>();
        for (int block = 0; block < count; block++)
        {
            int years = Count(YearsLine, grid.Width(YearsLine) == count ? block : 0, "the number of years", Limits.Years);
            if (row + 2 + years > grid.RowCount)
            {
                throw grid.Fault(
                    grid.RowCount - 1,
                    $"the file ends within series {block + 1}, but {grid.LineOf(SeriesLine)} and {grid.LineOf(YearsLine)} call for {count} series of {years} years."
                );
            }

            string name = Folding.Name(string.Join(' ', grid.Cells(row)));
            series.AddRange(
                ReadBlock(
                    grid,
                    row,
                    years,
                    name.Length == 0 || series.Exists(other => other.Name == name) ? $"{name} {block + 1}".Trim() : name,
                    options
                )
            );
            row += 2 + years;
        }

        if (
            row < grid.RowCount && grid.Cells(row).All(cell => Numerals.IsNumber(cell))
            || (row + 1 < grid.RowCount && Types.Contains(grid[row + 1, 0].ToString()))
        )
        {
            throw grid.Fault(row, $"more data follow than {grid.LineOf(SeriesLine)} and {grid.LineOf(YearsLine)} call for.");
        }

        grid.Remarks.Add("an ASPIC input file");
        return (Folding.Name(string.Join(' ', grid.Cells(TitleLine))), series);

        int Count(int line, int column, string what, int limit) =>
            int.TryParse(grid[line, column], CultureInfo.InvariantCulture, out int value) && value >= 1 && value <= limit
                ? value
                : throw grid.Fault(
                    line,
                    $"expected {what}, from 1 to {limit}, but found '{Wording.Excerpt(grid[line, column].ToString())}'. A line above may be missing."
                );
    }

    /// <summary>CC is CPUE and catch, and CE is effort and catch. I is an index and B is a biomass, at the year's start (0), on average (1) or at its end (2).</summary>
    private static IEnumerable<RawSeries> ReadBlock(Grid grid, int titleRow, int years, string name, TableOptions options)
    {
        string type = grid[titleRow + 1, 0].ToString().ToUpperInvariant();
        if (!Types.Contains(type))
        {
            throw grid.Fault(
                titleRow + 1,
                $"expected a series type ({Wording.List(Types, "or")}), but found '{Wording.Excerpt(type)}'. The number of years on {grid.LineOf(YearsLine)} may be wrong."
            );
        }

        int[] rows = [.. Enumerable.Range(titleRow + 2, years)];
        string[] names = type[0] == 'C' ? ["year", type == "CC" ? "CPUE" : "effort", "catch"] : ["year", "index"];
        foreach (int row in rows.Where(row => grid.Width(row) < names.Length || PeriodText.Parse(grid[row, 0], default) is not { Month: 0 }))
        {
            throw grid.Fault(row, $"expected {Wording.List(names)}. The number of years on {grid.LineOf(YearsLine)} may be wrong.");
        }

        var table = new Table(grid, new TableHeader(titleRow, rows[0], names, 0), rows, options);
        (double, bool) observation = (
            type[1] switch
            {
                '0' => 0,
                '2' => 1,
                _ => 0.5,
            },
            type[0] == 'B'
        );
        RawSeries Column(int column, Role role) =>
            new(name, role, table, [.. rows.Select((row, i) => new Entry(table.Periods[i], row, column))])
            {
                NegativeIsMissing = true,
                Observation = observation,
            };
        if (type[0] != 'C')
        {
            return [Column(1, Role.Index)];
        }

        RawSeries catches = Column(2, Role.Catch);
        return
        [
            catches,
            type == "CC"
                ? Column(1, Role.Index)
                : new(name, Role.Index, table, catches.Entries) { Ratio = ([catches], Column(1, Role.Effort)), Observation = observation },
        ];
    }

    /// <summary>Fortran's free format: spaces or commas between values, D for an exponent, and a comment after ##.</summary>
    private static Grid Tokenise(string text, string path)
    {
        TextLines.CheckSize(text, path);
        var grid = new Grid(path) { Delimiter = ' ' };
        foreach ((int number, string whole) in TextLines.Of(text))
        {
            string line = whole.Split("##")[0];
            line = Numerals.StartsLikeNumber(line.Trim()) ? line.Replace(',', ' ').Replace('D', 'E').Replace('d', 'E') : line;
            TextLines.Split(line, ' ').ForEach(cell => grid.Add(line[cell] == "\"\"" ? "Series" : TextLines.Unquoted(line.AsSpan(cell))));
            grid.EndRow(number);
        }

        return grid;
    }
}

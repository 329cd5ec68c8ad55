using System.Globalization;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Foreign;

/// <summary>
/// Reads the data of an ASPIC input file: its controls, and then a titled block of years for each series. Version 5 has 22 lines of
/// controls. Version 7 starts with the line ASPIC-V7, and ends its controls with the line DATA.
/// </summary>
internal static class AspicInput
{
    public static readonly Message Caveat = Say(
        "Only the data come from the ASPIC file. The fit is Shoal's own Bayesian one, and uses none of ASPIC's settings, weights, starting values or bounds."
    );

    private const int TitleRow = 1;
    private static readonly Controls Version5 = new(
        SeriesRow: 11,
        SeriesColumn: 0,
        YearsRow: 21,
        FirstBlock: 22,
        HasCvs: false
    );
    private static readonly string[] Types = ["CC", "CE", "I0", "I1", "I2", "B0", "B1", "B2"];

    public static bool Is(string path) => Path.GetExtension(path).ToUpperInvariant() is ".INP" or ".A7INP";

    public static (string Title, List<RawSeries> Series) Read(byte[] bytes, string path, TableOptions options)
    {
        Grid grid = TableReader.ReadText(bytes, path, options, text => Tokenise(text, path));
        Controls controls = ReadControls(grid);
        int count = Count(controls.SeriesRow, controls.SeriesColumn, Say("the number of series"), Limits.Series);
        int row = controls.FirstBlock;
        Message counts = grid.LinesOf(new HashSet<int> { controls.SeriesRow, controls.YearsRow });
        var series = new List<RawSeries>();
        for (int block = 0; block < count; block++)
        {
            int years = Count(
                controls.YearsRow,
                controls == Version5 && grid.Width(controls.YearsRow) == count ? block : 0,
                Say("the number of years"),
                Limits.Years
            );
            if (row + 2 + years > grid.RowCount)
            {
                throw grid.Fault(
                    grid.RowCount - 1,
                    Say(
                        $"the file ends within series {block + 1}, but the counts on {counts} call for {count} series of {years} years."
                    )
                );
            }

            string name = Folding.Name(string.Join(' ', grid.Cells(row)));
            series.AddRange(
                ReadBlock(
                    grid,
                    controls,
                    row,
                    years,
                    name.Length == 0 || series.Exists(other => other.Name == name)
                        ? $"{name} {block + 1}".Trim()
                        : name,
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
            throw grid.Fault(row, Say($"more data follow than the counts on {counts} call for."));
        }

        grid.Remarks.Add(Say("an ASPIC input file"));
        return (Folding.Name(string.Join(' ', grid.Cells(TitleRow))), series);

        int Count(int line, int column, Message what, int limit) =>
            int.TryParse(grid[line, column], CultureInfo.InvariantCulture, out int value)
            && value >= 1
            && value <= limit
                ? value
                : throw grid.Fault(
                    line,
                    Say(
                        $"expected {what}, from 1 to {limit}, but found '{Wording.Excerpt(grid[line, column].ToString())}'. A line above may be missing."
                    )
                );
    }

    private static Controls ReadControls(Grid grid)
    {
        const int ModelRow = 3;
        const int CountsRow = 4;
        if (grid.RowCount > CountsRow && Word(0, 0) == "ASPIC-V7")
        {
            int data = Enumerable
                .Range(CountsRow, grid.RowCount - CountsRow)
                .FirstOrDefault(row => Word(row, 0) == "DATA", -1);

            // ASPIC reads CVs only when it fits by likelihood.
            return data >= 0
                ? new(
                    SeriesRow: CountsRow,
                    SeriesColumn: 1,
                    YearsRow: CountsRow,
                    FirstBlock: data + 1,
                    HasCvs: Word(ModelRow, 2) is "MLE" or "MAP"
                )
                : throw new InputException(
                    Say($"{grid.Place}: an ASPIC 7 file needs the line DATA before its series, and this one has none.")
                );
        }

        return grid.RowCount >= Version5.FirstBlock && Word(0, 0) is "FIT" or "BOT" or "IRF"
            ? Version5
            : throw new InputException(
                Say(
                    $"{grid.Place}: this is not an ASPIC input file. Version 7 starts with ASPIC-V7, and version 5 with 22 lines of controls of which the first is FIT, BOT or IRF."
                )
            );

        string Word(int row, int column) => grid[row, column].ToString().ToUpperInvariant();
    }

    /// <summary>
    /// CC is CPUE and catch, and CE is effort and catch. I is an index and B is a biomass, at the year's start (0), on average (1)
    /// or at its end (2).
    /// </summary>
    private static List<RawSeries> ReadBlock(
        Grid grid,
        Controls controls,
        int titleRow,
        int years,
        string name,
        TableOptions options
    )
    {
        string type = grid[titleRow + 1, 0].ToString().ToUpperInvariant();
        if (!Types.Contains(type))
        {
            throw grid.Fault(
                titleRow + 1,
                Say(
                    $"expected a series type ({Phrases.List(Types, "or")}), but found '{Wording.Excerpt(type)}'. The number of years on {grid.LineOf(controls.YearsRow)} may be wrong."
                )
            );
        }

        int[] rows = [.. Enumerable.Range(titleRow + 2, years)];
        string[] names = type[0] == 'C' ? ["year", type == "CC" ? "CPUE" : "effort", "catch"] : ["year", "index"];
        int badRow = rows.FirstOrDefault(
            row => grid.Width(row) < names.Length || PeriodText.Parse(grid[row, 0], default) is not { Month: 0 },
            -1
        );
        if (badRow >= 0)
        {
            throw grid.Fault(
                badRow,
                Say(
                    $"expected {Phrases.List(names.Select(Say))}. The number of years on {grid.LineOf(controls.YearsRow)} may be wrong."
                )
            );
        }

        bool hasMore = rows.Any(row => Numerals.IsNumber(grid[row, names.Length]));
        bool hasCvs = hasMore && controls.HasCvs && rows.Any(row => Numerals.RoughValue(grid[row, names.Length]) > 0);
        grid.Remarks.AddIf(hasMore && !hasCvs, Say($"column {names.Length + 1} of '{name}' not used"));

        names = hasCvs ? [.. names, "CV"] : names;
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
        RawSeries? catches = type[0] == 'C' ? Column(2, Role.Catch) : null;
        RawSeries index =
            type == "CE"
                ? new(name, Role.Index, table, catches!.Entries)
                {
                    Ratio = ([catches], Column(1, Role.Effort)),
                    Observation = observation,
                }
                : Column(1, Role.Index);
        index.Errors = hasCvs ? Column(names.Length - 1, Role.Cv) : null;
        index.Errors?.Name = $"CV of {name}";
        return [.. new[] { catches, index, index.Errors }.OfType<RawSeries>()];
    }

    /// <summary>
    /// Fortran's free format: spaces or commas between values, D for an exponent, and a comment after ## or on a line that starts
    /// with #.
    /// </summary>
    private static Grid Tokenise(string text, string path)
    {
        TextLines.CheckSize(text, path);
        var grid = new Grid(path) { Delimiter = ' ' };
        foreach ((int number, string whole) in TextLines.Of(text))
        {
            string line = whole.TrimStart().StartsWith('#') ? "" : whole.Split("##")[0];
            line = Numerals.StartsLikeNumber(line.Trim())
                ? line.Replace(',', ' ').Replace('D', 'E').Replace('d', 'E')
                : line;
            TextLines
                .Split(line, ' ')
                .ForEach(cell => grid.Add(line[cell] == "\"\"" ? "Series" : TextLines.Unquoted(line.AsSpan(cell))));
            grid.EndRow(number);
        }

        return grid;
    }

    /// <summary>Where a file's counts stand, and where its first series starts, among its lines that are not blank.</summary>
    private sealed record Controls(int SeriesRow, int SeriesColumn, int YearsRow, int FirstBlock, bool HasCvs);
}

using Shoal.Comparisons;
using Shoal.Files.Tables;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Files.Comparisons;

/// <summary>
/// Reads trajectories from a table that has a year in each row. Either each quantity has a column, or the columns "quantity" and
/// "estimate" hold them all, as in years.csv. A column "run" parts several runs, and a column of draws has them summarised.
/// </summary>
internal sealed class TrajectoryTable
{
    /// <summary>Each quantity with the other names that it has in JABBA, SPiCT, SS3, ASAP and SAM. Only letters and digits count.</summary>
    private static readonly (string Quantity, string[] Names)[] Known =
    [
        (BOverBmsy, ["stock", "ssbssbmsy", "sbsbmsy"]),
        (FOverFmsy, ["harvest", "hhmsy", "uumsy"]),
        (BOverTarget, []),
        (FOverTarget, []),
        (BOverK, ["bb0", "ssbssb0", "sbsb0", "depletion"]),
        (B, ["biomass", "生物量"]),
        (Ssb, ["spawnbio", "sb", "产卵生物量", "亲体量"]),
        (F, ["h", "捕捞死亡率"]),
        (FReport, ["fbar"]),
        (Recruits, ["recruit0", "recruitment", "补充量"]),
        (Catch, ["渔获量"]),
    ];

    private static readonly string[] YearNames = ["year", "yr", "time", "年", "年份"];

    private static readonly string[] Lower = ["lower", "lci", "low", "lo"],
        Upper = ["upper", "uci", "high", "hi"];

    private static readonly TableOptions Options = new(null, Setting.Of()) { KeepsTotals = true };

    private readonly RecordTable _table;
    private readonly string[] _names;
    private readonly HashSet<int> _used = [];
    private readonly Dictionary<int, DecimalMarks> _marks = [];

    private TrajectoryTable(RecordTable table)
    {
        _table = table;
        _names = [.. _table.Names.Select(Bare)];
    }

    /// <summary>Null in a text file.</summary>
    public string? Sheet => _table.Grid.Sheet;

    /// <summary>The columns that were not read.</summary>
    public IEnumerable<string> Unused =>
        _table.Names.Where((name, column) => name.Length > 0 && !_used.Contains(column));

    /// <summary>A text file's table, or those of a workbook's sheets that name the year and a quantity.</summary>
    public static TrajectoryTable[] Read(string path, InputFiles inputs)
    {
        var file = new Setting([], new(path, ""), path);
        RecordTable[] all = RecordTable.All(file, Options, inputs);
        RecordTable[] named = Array.FindAll(all, table =>
            table.Names.Select(Bare).Intersect(YearNames).Any()
            && table.Names.Select(Bare).Any(name => QuantityOf(name) is not null || name is "quantity" or "variable")
        );
        return Array.ConvertAll(
            named is [] ? [RecordTable.Only([.. all.Take(1)], file)] : named,
            table => new TrajectoryTable(table)
        );
    }

    /// <param name="name">That of a table with one run.</param>
    /// <param name="runColumns">The names that a column of runs may have.</param>
    public ComparedRun[] Runs(string name, params string[] runColumns)
    {
        int year = Find(YearNames) ?? throw _table.HeaderFault(Say("there is no column named year."));
        int? run = Find(runColumns);
        bool hasDraws = Find("iter", "iteration", "draw") is not null;
        ILookup<string, int> byRun = _table.Rows.ToLookup(row => run is int column ? Text(row, column) : "");
        ComparedRun[] runs =
        [
            .. byRun.Select(rows => new ComparedRun(
                byRun.Count == 1 ? name : $"{name}: {rows.Key}",
                ComparedRun.Taken([.. Estimates([.. rows], year, hasDraws)])
            )
            {
                Level = hasDraws ? 0.95 : Level(rows.First()),
                Converged = Find("converged") is not int flag || Text(rows.First(), flag) != "false",
            }),
        ];
        return runs.All(one => one.Years.Count > 0)
            ? runs
            : throw _table.HeaderFault(
                Say(
                    $"no trajectory was found. Name the columns after quantities, such as {List([BOverBmsy, FOverFmsy, B, Ssb, F], "or")}, or have the columns quantity and estimate."
                )
            );
    }

    private static string Bare(string name) =>
        string.Concat(name.Split('(')[0].Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static string? QuantityOf(string bare) =>
        Array.Find(Known, known => Bare(known.Quantity) == bare || known.Names.Contains(bare)).Quantity;

    private double Level(int row) => Find("level") is int column ? Number(row, column) : double.NaN;

    private IEnumerable<YearEstimate> Estimates(int[] rows, int year, bool hasDraws) =>
        from value in Values(rows)
        let sound = Checked(value, year)
        group sound by (value.Quantity, Year: YearOf(value.Row, year)) into same
        orderby same.Key.Year
        group Summarised(same.Key.Quantity, same.Key.Year, [.. same], year, hasDraws) by same.Key.Quantity into quantity
        from estimate in quantity
        select estimate;

    private YearEstimate Summarised(string quantity, int year, Value[] values, int yearColumn, bool hasDraws) =>
        hasDraws ? YearEstimate.Of(quantity, null, null, year, Array.ConvertAll(values, value => value.Estimate), 0.95)
        : values is [var only] ? new(quantity, null, year, only.Estimate, double.NaN, only.Lower, only.Upper)
        : throw _table.Fault(
            values[1].Row,
            yearColumn,
            Say(
                $"{quantity} has a second value for {year}. Give several runs a column named run, and draws a column named iter."
            )
        );

    private Value Checked(Value value, int yearColumn) =>
        value.Lower > value.Upper
            ? throw _table.Fault(
                value.Row,
                yearColumn,
                Say($"the interval of {value.Quantity} has its lower end above its upper one.")
            )
        : value.Estimate < 0 && QuantityOf(Bare(value.Quantity)) is not null
            ? throw _table.Fault(
                value.Row,
                yearColumn,
                Say($"{value.Quantity} is below zero. If these are logarithms, give the values themselves.")
            )
        : value;

    private IEnumerable<Value> Values(int[] rows)
    {
        if (Find("quantity", "variable") is int named && Find("estimate", "value", "median", "mu") is int estimate)
        {
            // As in years.csv, the rows of an index or of one connected stock are not the whole stock's.
            (int? series, int? stock, int? lower, int? upper) = (
                Find("series"),
                Find("stock"),
                Find(Lower),
                Find(Upper)
            );
            string own = rows.Any(row => Text(row, series) == "") ? "" : Text(rows[0], series);
            return from row in rows
                where Text(row, series) == own && Text(row, stock) is "" or YearEstimates.Total
                let name = Text(row, named)
                select new Value(
                    row,
                    QuantityOf(Bare(name)) ?? name,
                    Number(row, estimate),
                    Number(row, lower),
                    Number(row, upper)
                );
        }

        return from column in _names
                .Index()
                .Where(column =>
                    QuantityOf(column.Item) is not null
                    && (column.Item != "stock" || Numerals.IsNumber(_table[rows[^1], column.Index]))
                )
                .ToArray()
            let lower = Find([.. Lower.Select(end => column.Item + end)])
            let upper = Find([.. Upper.Select(end => column.Item + end)])
            from row in rows
            let value = new Value(
                row,
                QuantityOf(column.Item)!,
                Number(row, column.Index),
                Number(row, lower),
                Number(row, upper)
            )
            where !double.IsNaN(value.Estimate)
            select value;
    }

    private int? Find(params string[] names)
    {
        int column = names.Select(name => Array.IndexOf(_names, name)).FirstOrDefault(place => place >= 0, -1);
        _used.Add(column);
        return column < 0 ? null : column;
    }

    private string Text(int row, int? column) => column is int known ? _table[row, known].ToString() : "";

    private int YearOf(int row, int column) =>
        Number(row, column) is var year && double.IsInteger(year) && Math.Abs(year) < 10_000
            ? (int)year
            : throw _table.Fault(row, column, Say($"'{Excerpt(Text(row, column))}' is not a whole year."));

    private double Number(int row, int? column)
    {
        if (column is not int known || Numerals.IsMissing(_table[row, known]))
        {
            return double.NaN;
        }

        _used.Add(known);
        DecimalMarks marks = _marks.GetOrMake(known, _ => _table.MarksOf(_table.Rows, [known], Options));
        return marks.Read(row, _table.PlaceOf(known), _table[row, known])
            ?? throw _table.Fault(row, known, Numerals.WhyNoNumber(_table[row, known]));
    }

    private sealed record Value(int Row, string Quantity, double Estimate, double Lower, double Upper);
}

using System.Globalization;
using Shoal.Cpue.Formulas;
using static Shoal.Refusals;

namespace Shoal.Cpue.Setup;

/// <summary>Places at which CPUE is predicted, and their weights, which add up to 1.</summary>
internal sealed record Cells(Frame Frame, double[] Weights);

/// <summary>What the index is the mean over: the records, or the cells of a grid.</summary>
internal sealed class Domain
{
    private static readonly string[] GridKey = ["data", "grid"];
    private static readonly string[] AreaKey = ["index", "area"];

    private readonly CpueProblem _problem;
    private readonly Dictionary<int, Cells>? _byYear;
    private readonly Message _mean;
    private readonly List<Message> _warnings = [];

    public Domain(CpueProblem problem)
    {
        _problem = problem;
        CpueModel model = problem.Model;
        Frame records = problem.Records;
        string[] used = [.. problem.FixedColumns.Except([problem.Year])];
        List<LogbookColumn> held =
        [
            .. model.At.Select(entry => Hold(entry.Key, entry.Value)).Where(column => used.Contains(column.Name)),
        ];
        if (model.Grid is not { } grid)
        {
            Shared = Weighted(records.With(held), model.CellSize is double side ? ByCell(side) : [1]);
            _mean = model.CellSize is double size
                ? Say($"the mean over cells of side {Plain(size)} that have records, each by its area")
                : Say("the mean over the records");
        }
        else
        {
            var text = new FormulaText(model.Area ?? "area", AreaKey);
            Require(
                model.Area is not null || (grid.Find("area") is { Labels: null } column && !used.Contains(column.Name)),
                AreaKey,
                $"say what each cell of the grid weighs: a column, arithmetic such as \"cos(lat * pi / 180)\", or \"1\" for equal cells."
            );
            Node area = Parser.Parse(text, grid) is (null, var right)
                ? Arithmetic.Checked(right, text, grid)
                : throw text.Fault(0, Say("an area has no ~."));
            string[] own =
            [
                .. used.Append(problem.Year)
                    .Where(name => grid.Find(name) is not null)
                    .Except(held.Select(column => column.Name)),
            ];
            Given = new Frame(grid.Count, own.Concat(area.Columns).Select(name => grid.Find(name)!).Distinct());
            held.AddRange([.. used.Except(own).Except(held.Select(column => column.Name)).Select(Typical)]);
            Frame cells = new Frame(grid.Count, [.. held, .. own.Select(name => FromGrid(grid, name))]);
            double[] areas = Arithmetic.Evaluate(area, Given);
            Refuse(
                grid,
                areas,
                value => value is >= 0 and < double.PositiveInfinity,
                Say($"the area {area} is missing or negative")
            );
            CheckTerms(cells, grid);
            if (own.Contains(problem.Year))
            {
                ILookup<double, int> rows = Enumerable
                    .Range(0, grid.Count)
                    .ToLookup(row => cells[problem.Year].Values[row]);
                Require(
                    problem.Years.All(year => rows.Contains(year)),
                    GridKey,
                    $"the grid has years, but no cells for {Spans(problem.Years.Where(year => !rows.Contains(year)))}."
                );
                _byYear = problem.Years.ToDictionary(
                    year => year,
                    year => Weighted(cells.Take([.. rows[year]]), [.. rows[year].Select(areas.InRow)])
                );
            }
            else
            {
                Shared = Weighted(cells.With(records[problem.Year].With([problem.Years[0]])), areas);
            }

            _mean = Say($"the mean over {Count(grid.Count, "cell")} of a grid, weighted by {area}");
        }

        Held = held;
        CheckTerms(records.Take([0]).With(held), null);
    }

    /// <summary>The cells, unless each year has its own.</summary>
    public Cells? Shared { get; }

    /// <summary>The columns of the grid that are read.</summary>
    public Frame? Given { get; }

    /// <summary>The columns that have one value throughout.</summary>
    public IReadOnlyList<LogbookColumn> Held { get; }

    public Message Description =>
        Held.Count == 0 ? _mean : Say($"{_mean}, at {List(Held.Select(column => $"{column.Name} = {Shown(column)}"))}");

    /// <summary>Predictions beyond the records.</summary>
    public IEnumerable<Message> Warnings => _warnings.Distinct();

    public Cells Of(int year) => _byYear?[year] ?? Shared! with { Frame = Shared.Frame.With(_problem.Year, year) };

    private static string Shown(LogbookColumn column) =>
        column.Labels is null ? Plain(column.Values[0]) : column.LabelOf(column.Values[0]);

    private static Cells Weighted(Frame frame, double[] weights)
    {
        double total = weights.Sum() * frame.Count / weights.Length;
        Require(total > 0, AreaKey, $"the cells have no area.");
        return new(frame, [.. Enumerable.Range(0, frame.Count).Select(i => weights.InRow(i) / total)]);
    }

    /// <param name="grid">Null for the values that are held.</param>
    /// <param name="values">By row.</param>
    /// <param name="isSound">Whether a value can be used.</param>
    /// <param name="cause">What is wrong otherwise.</param>
    private static void Refuse(Logbook? grid, double[] values, Func<double, bool> isSound, Message cause)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => !isSound(values[row]))];
        Require(
            rows.Length == 0,
            grid is null || values.Length < grid.Count ? ["index", "at"] : GridKey,
            $"{(values.Length == grid?.Count ? Say($"{cause} ({grid.Places(rows)})") : cause)}."
        );
    }

    private double[] ByCell(double side)
    {
        Positions positions = _problem.Positions!;
        (double X, double Y)[] cells = [.. Bins(positions.X).Zip(Bins(positions.Y))];
        Dictionary<(double, double), int> counts = cells.CountBy(cell => cell).ToDictionary();
        return Array.ConvertAll(cells, cell =>
            (positions.AreDegrees ? Math.Abs(double.CosPi((cell.Y + 0.5) * side / 180)) : 1) / counts[cell]
        );

        IEnumerable<double> Bins(string column) =>
            _problem.Records[column].Values.Select(value => Levels.Bin(value, side));
    }

    private LogbookColumn Hold(string name, string value)
    {
        string[] key = ["index", "at", name];
        LogbookColumn column = CpueProblem.ColumnOf(_problem.Model.Records, name, key);
        Require(column.Name != _problem.Year, key, $"the index has every year, so the year cannot be held.");
        return column.Labels is not null ? new(column.Name, [value])
            : double.TryParse(value, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? Aligned(column.With([number]))
            : throw new InputException(key, $"the column holds numbers, and '{Excerpt(value)}' is not one.");
    }

    /// <summary>The commonest level of a factor, or the mean of a number.</summary>
    private LogbookColumn Typical(string name)
    {
        LogbookColumn column = _problem.Records[name];
        bool isFactor = _problem.Variables.Any(variable => variable.IsFactor && variable.Source.Columns.Contains(name));
        Dictionary<double, int> counts = column.Values.CountBy(value => value).ToDictionary();
        return column.With([
            isFactor ? column.Sorted(counts.Keys).MaxBy(value => counts[value]) : column.Values.Average(),
        ]);
    }

    private LogbookColumn FromGrid(Logbook grid, string name)
    {
        LogbookColumn column = grid.Find(name)!;
        Refuse(grid, column.Values, double.IsFinite, Say($"{name} is missing"));
        return column.Labels is null || _problem.Records[name].Labels is not null
            ? Aligned(new(name, column.Values, column.Labels))
            : throw column.Stray?.Invoke()
                ?? new InputException(GridKey, $"'{name}' holds text, but in the records it holds numbers.");
    }

    /// <summary>Longitudes as the records count them.</summary>
    private LogbookColumn Aligned(LogbookColumn column)
    {
        if (_problem.Positions is not { AreDegrees: true } positions || column.Name != positions.X)
        {
            return column;
        }

        double[] known = Array.FindAll(_problem.Records[column.Name].Values, double.IsFinite);
        double centre = known.Length == 0 ? 0 : 0.5 * (known.Min() + known.Max());
        return column.With(Array.ConvertAll(column.Values, value => Positions.Near(value, centre)));
    }

    private void CheckTerms(Frame cells, Logbook? grid)
    {
        foreach (
            Variable variable in _problem
                .FixedVariables.Where(variable => !variable.Source.Columns.Contains(_problem.Year))
                .DistinctBy(variable => variable.Label)
        )
        {
            double[] values = Arithmetic.Evaluate(variable.Source, cells);
            Refuse(grid, values, variable.Takes, Say($"{variable.Label} has no value"));
            if (variable.IsFactor)
            {
                int[] codes = new Levels(variable, _problem.Records).Encode(cells).Codes!;
                Refuse(
                    grid,
                    [.. codes.Select(code => (double)code)],
                    code => code >= 0,
                    Say($"{variable.Label} has a level that no record has")
                );
                continue;
            }

            (double low, double high) = Numerics.Vectors.Columns.Range(
                Arithmetic.Evaluate(variable.Source, _problem.Records)
            );
            double beyond =
                values.Count(value => value < low - (0.1 * (high - low)) || value > high + (0.1 * (high - low)))
                / (double)values.Length;
            _warnings.AddIf(
                beyond > 0,
                Say(
                    $"In {Percent(beyond)} of the places where the index is predicted, {variable.Source} is well outside the records' range of {Number(low)} to {Number(high)}."
                )
            );
        }
    }
}

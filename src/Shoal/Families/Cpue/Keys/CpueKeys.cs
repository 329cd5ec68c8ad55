using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Data;
using Shoal.Spelling;
using static Shoal.Keys.Codecs;

namespace Shoal.Cpue.Keys;

/// <summary>Every key of a CPUE model's file.</summary>
internal static class CpueKeys
{
    private static readonly Message Independent = Say("the errors have no correlation");

    private static readonly CpueModel Usual = new() { Records = null!, Formula = "" };

    /// <summary>A number, or a label or a formula.</summary>
    private static readonly Codec<string> Spelt = new(
        Shape.Text | Shape.Number,
        value => value.IsNumber ? value.Describe().English : value.Text(),
        text => text
    );

    private static readonly Codec<(string, string)> TwoColumns = new(
        Shape.ListOf(Shape.Text),
        pair =>
            pair.Items is [var x, var y]
                ? (x.Text(), y.Text())
                : throw pair.Fault(Say("name two columns, as [\"lon\", \"lat\"].")),
        pair => Setting.Of([pair.Item1, pair.Item2])
    );

    public static readonly KeyTable<CpueModel> All = new KeyTable<CpueModel>()
        .Include(
            "",
            CommonKeys.Heading(StandardisationFamily.Instance.Name),
            m => m.Common,
            (m, v) => m with { Common = v }
        )
        .Section("data", "The data files. Paths are relative to this file.")
        .Key("data.records", Records("records", needsYears: true), m => m.Records, (m, v) => m with { Records = v })
        .Required("A table with a row for each record of fishing, and a column of years or dates.")
        .Usual(Say("File of records"))
        .Key("data.grid", Records("grid", needsYears: false), m => m.Grid, (m, v) => m with { Grid = v })
        .Help(
            "A table of cells to average the index over, for each year if it has years. A column that it lacks is held at its mean or commonest level.",
            "The records"
        )
        .Key("data.complete", Text.Many(), m => m.Complete, (m, v) => m with { Complete = v })
        .Help("Further columns that a record must have, so that models with different terms use the same records.")
        .Key("data.first_year", Integer, m => m.FirstYear, (m, v) => m with { FirstYear = v })
        .Help("Leaves out earlier records.")
        .Key("data.last_year", Integer, m => m.LastYear, (m, v) => m with { LastYear = v })
        .Help("Leaves out later records.")
        .Key("data.caveats", Text.Many(), m => m.Caveats, (m, v) => m with { Caveats = v })
        .Help(StockKeys.Caveats.Help)
        .Declare("data", TableKeys.Reading.Where(key => key.Name is not ("series_column" or "stock_column")))
        .Written("data.layout", (_, _) => "plain")
        .Written("data.delimiter", (_, _) => "comma")
        .Section("cpue", "The model of the records.")
        .Key("cpue.formula", Text, m => m.Formula, (m, v) => m with { Formula = v })
        .Required("As in R, such as `catch / effort ~ factor(year) + spline(sst, 3) + (1 | vessel)`.")
        .Usual(Say("Formula"))
        .Key("cpue.family", Choice(CpueWords.Families), m => m.Family, (m, v) => m with { Family = v })
        .Help("The distribution of the CPUE.", "`lognormal`")
        .Usual(Say("Distribution"))
        .Key("cpue.presence_formula", Text, m => m.PresenceFormula, (m, v) => m with { PresenceFormula = v })
        .Help(
            "The terms of a delta model's logistic part, as `\"~ factor(year) + depth\"`.",
            "Those of `formula`, without offsets"
        )
        .Key("cpue.zeros", Choice(CpueWords.Zeros), m => m.DropZeros, (m, v) => m with { DropZeros = v })
        .Help(
            "What a lognormal or gamma model does with records that caught nothing. Dropping them biases the index if they reflect abundance.",
            "`refuse`"
        )
        .Idle(p =>
            !p.Model.DropZeros ? null
            : p.HasZeros ? Say($"the {p.Family} family fits the zeros")
            : p.Response.Shift > 0 ? Say("the constant that is added lets the zeros be fitted")
            : null
        )
        .Key("cpue.method", Choice(CpueWords.Methods), m => m.Reml, (m, v) => m with { Reml = v })
        .Help("How a lognormal part is fitted. The intervals of `REML` are better in small data.", "`ML`")
        .Key(
            "cpue.correlation",
            Choice(CpueWords.Correlations),
            m => m.Correlation,
            (m, v) => m with { Correlation = v }
        )
        .Help("The correlation of a lognormal part's errors within each year.", "`none`")
        .Usual(Say("Correlation in space"))
        .Key("cpue.coordinates", TwoColumns, m => m.Coordinates, (m, v) => m with { Coordinates = v })
        .Help("The two columns of positions, which the maps use too.", "Those named like lon and lat")
        .Key("cpue.distance", Choice(CpueWords.Distances), m => m.GreatCircle, (m, v) => m with { GreatCircle = v })
        .Help("Euclidean distance is in the coordinates' unit, and great-circle distance in km.", "`euclidean`")
        .Idle(p => p is { Model.GreatCircle: true, Positions: null } ? Say("the records have no positions") : null)
        .Key("cpue.range", Real, m => m.Range, (m, v) => m with { Range = v })
        .Help("Fixes the correlation's range, in the unit of distance.", "Estimated")
        .Idle(p => p.IsSpatial ? null : Independent)
        .Key("cpue.nugget", Real, m => m.Nugget, (m, v) => m with { Nugget = v })
        .Help("Fixes the share of the variance that is not spatial.", "Estimated")
        .Idle(p => p.IsSpatial ? null : Independent)
        .Key("cpue.likelihood", Choice(CpueWords.Likelihoods), m => m.Likelihood, (m, v) => m with { Likelihood = v })
        .Help("How the likelihood of correlated records is worked out. `auto` is exact while that is quick.", "`auto`")
        .Idle(p => p.IsSpatial || p.Model.Likelihood == Usual.Likelihood ? null : Independent)
        .Key("cpue.neighbours", Integer, m => m.Neighbours, (m, v) => m with { Neighbours = v })
        .Help("The number of positions on which Vecchia's likelihood conditions.", "200")
        .Idle(p => p.Model.Neighbours == Usual.Neighbours ? null : WhyNoNeighbours(p))
        .Section("index", "How the fit becomes an index.")
        .Key("index.name", Codecs.Name, m => m.IndexName, (m, v) => m with { IndexName = Folding.Name(v) })
        .Help("The name of the index.", "`CPUE`")
        .Usual(Say("Name of the index"))
        .Key("index.at", Spelt.ByName(), m => m.At, (m, v) => m with { At = v })
        .Help("Columns to hold at one value, such as `{ depth = 150, month = 3 }`.")
        .Whole()
        .ItemIdle(
            (model, value, _) =>
                IsHeld(((Standardisation)model).Problem, value.Key[^1]) ? null : Say("no term uses that column")
        )
        .Key("index.area", Spelt, m => m.Grid is null ? null : m.Area ?? "area", (m, v) => m with { Area = v })
        .Help(
            "The weight of each cell of `data.grid`: a column, or arithmetic such as `\"cos(lat * pi / 180)\"`.",
            "The column `area`"
        )
        .Key("index.cell", Real, m => m.CellSize, (m, v) => m with { CellSize = v })
        .Help(
            "In place of a grid, the side of square cells that each count by their area, however many records they have."
        )
        .Section("sampler", "Random numbers.")
        .Include("sampler", CommonKeys.Sampler.Only("seed"), m => m.Common.Sampler, (m, v) => m with { Seed = v.Seed })
        .Help("For the randomised residuals of zeros. No estimate depends on it.", "1")
        .Include("", CommonKeys.Report, m => m.Common, (m, v) => m with { Common = v });

    public static CpueProblem Read(Setting root, IDataSource data)
    {
        var problem = new CpueProblem(All.Read(root, Usual, new() { Data = data }));
        data.FinishRecords(problem.Given.Columns.Select(column => column.Name));
        data.Notes.AddRange(problem.Notes);
        return problem;
    }

    /// <summary>Columns are written under their own names, and with every row, so that those left out are counted again.</summary>
    public static Setting Write(CpueProblem problem, CommonSettings common, Scope scope)
    {
        CpueModel model = problem.Model with
        {
            Common = common,
            Caveats = problem.Caveats.In(Language.English),
            PresenceFormula = problem.IsDelta ? problem.Model.PresenceFormula : null,
            Coordinates = problem.Positions is { } positions ? (positions.X, positions.Y) : null,
            At = problem.Domain.Held.ToDictionary(
                column => column.Name,
                column => column.Labels is null ? TomlText.Of(column.Values[0]) : column.LabelOf(column.Values[0])
            ),
        };
        scope.Write(TableOf("records", problem.Given));
        if (problem.Domain.Given is { } cells)
        {
            scope.Write(TableOf("grid", cells));
        }

        Setting settings = All.Write(model, scope);
        settings.Section("data").Entries["year_column"] = problem.Year;
        return settings;
    }

    private static KeyTable<CpueModel> Idle(this KeyTable<CpueModel> keys, Func<CpueProblem, Message?> why) =>
        keys.Idle((model, _, _) => why(((Standardisation)model).Problem));

    private static Codec<Logbook> Records(string table, bool needsYears) =>
        new(TableKeys.Files, (entry, _, scope) => scope.Data.Records(entry, needsYears), (_, _) => Scope.PathOf(table));

    private static bool IsHeld(CpueProblem problem, string name) =>
        problem.Domain.Held.Any(column => column.Name == problem.Model.Records.Find(name)?.Name);

    private static Message? WhyNoNeighbours(CpueProblem problem) =>
        problem.Model.Likelihood switch
        {
            _ when !problem.IsSpatial => Independent,
            SpatialLikelihood.Exact => Say("the likelihood is exact"),
            SpatialLikelihood.Auto => Say(
                "the likelihood is exact, unless the results say that there were too many positions for that"
            ),
            _ => null,
        };

    private static Table TableOf(string name, Frame frame)
    {
        LogbookColumn[] columns =
        [
            .. frame.Columns.DefaultIfEmpty(new("cell", Enumerable.Range(1, frame.Count).Select(cell => (double)cell))),
        ];
        Cell[]?[] labels = Array.ConvertAll(columns, column => column.Labels?.Select(label => (Cell)label).ToArray());
        return new(name, [.. columns.Select(column => column.Name)], Enumerable.Range(0, frame.Count).Select(Row))
        {
            Text = columns.SelectMany(column => column.Labels ?? []),
        };

        Cell[] Row(int row) =>
            Arrays.Tabulate(columns.Length, c =>
                columns[c].Values[row] is var value && double.IsFinite(value)
                    ? labels[c]?[(int)value] ?? value
                    : (Cell)"NA"
            );
    }
}

using Shoal.Experiments;
using static Shoal.Loops.LoopMeasures;

namespace Shoal.Loops;

/// <summary>The tables of a closed loop.</summary>
internal sealed class LoopTables(ClosedLoopResults results)
{
    /// <summary>In a weighted set, the level of a factor that it averages over.</summary>
    public const string Weighted = "weighted";

    private static readonly string[] RunColumns = ["status", "decisions", "failures", "least_ess"],
        MeasureColumns = ["measure", "value", "mcse", "replicates"],
        YearColumns = ["year", "quantity", "q5", "q25", "median", "q75", "q95"],
        ChanceColumns = [.. Quadrants.Select(name => $"p_{name}").Append(Breach).Append(Closed).SelectMany(name => new[] { name, $"mcse_{name}" })],
        PathColumns = ["year", "B", "B_Bmsy", "F_Fmsy", "catch", "catch_set", "advised", "assessed_B_Bmsy", "ess", "failure"];

    private LoopPlan Plan => results.Plan;

    private string[] Heading => [.. Plan.Scenarios.Columns[1..], LoopNames.Procedure];

    private string[] Levels => [.. Plan.Runs.Factors.SkipLast(1).SelectMany(factor => factor.Levels)];

    /// <summary>Whether a factor of this name would share it with another column.</summary>
    public static bool IsColumn(string name) =>
        new[]
        {
            RunColumns,
            MeasureColumns,
            YearColumns,
            ChanceColumns,
            PathColumns,
            All,
            ["run", "less", SimulationResults.Replicate, LoopNames.Procedure],
        }.Any(names => names.Contains(name));

    /// <param name="withPaths">Whether to add every run's years.</param>
    public IEnumerable<Table> Tables(bool withPaths) =>
        [
            Runs(),
            ByOutcome("performance", MeasureColumns, (outcome, _) =>
                outcome.ByReplicate.Keys.Select(name => (Cell[])[name, .. CellsOf(outcome[name])])
            ),
            ByOutcome("differences", ["less", .. MeasureColumns], (outcome, all) =>
                from other in all.TakeWhile(other => other != outcome)
                from name in outcome.ByReplicate.Keys
                select (Cell[])[other.Procedure, name, .. CellsOf(outcome.Less(other, name))]
            ),
            ByOutcome("years", YearColumns, (outcome, _) =>
                from quantity in LoopYears.Quantities.Index()
                from year in outcome.Years
                select (Cell[])[year.Year, quantity.Item.Name, .. year.Spreads[quantity.Index].Select(value => (Cell)value)]
            ),
            ByOutcome("kobe", ["year", .. ChanceColumns], (outcome, _) =>
                outcome.Years.Select(year =>
                    (Cell[])[year.Year, .. year.Kobe.Append(year.Breach).Append(year.Closed).SelectMany(chance => CellsOf(chance)[..2])]
                )
            ),
            .. results.Tuners.Count == 0 ? [] : new[] { Tuning() },
            .. withPaths ? [Paths()] : Array.Empty<Table>(),
        ];

    /// <summary>A case's level of each factor of the scenarios.</summary>
    public Cell[] LevelsOf(LoopCase one) =>
        [
            .. Plan.Scenarios.Factors.Select(factor =>
                one.Set?.Shared.Any(shared => shared.Factor == factor) == false
                    ? Weighted
                    : factor.CellOf(Plan.Scenarios.LevelOf(one.Members[0].Scenario, factor))
            ),
        ];

    private static Cell[] CellsOf(Measured measured) => [measured.Value, measured.Mcse, measured.Count];

    private Table Runs()
    {
        string[] measures = [.. All.Union(results.Outcomes.SelectMany(outcome => outcome.ByReplicate.Keys)).Where(name => name != WorstBreach)];
        return new(
            "runs",
            [.. Plan.Runs.Columns, .. RunColumns, .. measures],
            from run in Plan.Runs.Runs
            let values = results.Outcomes[(Plan.Sets.Length * Plan.Procedures.Count) + (run / Plan.Replicates)].ByReplicate
            let tally = results.Tallies[run]
            select (Cell[])
                [
                    .. Plan.Runs.Cells(run),
                    results.Status(run),
                    tally.Decisions,
                    tally.Failures,
                    tally.Decisions > 0 ? tally.LeastEss : double.NaN,
                    .. measures.Select(name => (Cell)(values.GetValueOrDefault(name)?[run % Plan.Replicates] ?? double.NaN)),
                ]
        )
        {
            Text = Levels.Concat(results.Failed.Select(run => results.Status(run).English)),
        };
    }

    private Table ByOutcome(string name, string[] columns, Func<ProcedureOutcome, ProcedureOutcome[], IEnumerable<Cell[]>> rows) =>
        new(
            name,
            [.. Heading, .. columns],
            from place in Enumerable.Range(0, results.Cases.Length)
            let levels = LevelsOf(results.Cases[place])
            let all = results.In(place)
            from outcome in all
            from row in rows(outcome, all)
            select (Cell[])[.. levels, outcome.Procedure, .. row]
        )
        {
            Text = Levels.Concat(results.Outcomes.SelectMany(outcome => outcome.ByReplicate.Keys)),
        };

    private Table Tuning() =>
        new(
            "tuning",
            [LoopNames.Procedure, "tuned_on", "trial", "key", "setting", "goal", .. MeasureColumns, "chosen"],
            from tuner in results.Tuners
            from trial in tuner.Trials.Index()
            select (Cell[])
                [
                    tuner.Procedure,
                    tuner.Scenario,
                    trial.Index + 1,
                    tuner.Goal.Key,
                    trial.Item.Value,
                    tuner.Goal.Goal,
                    tuner.Goal.Measure,
                    .. CellsOf(trial.Item.Result),
                    trial.Item.Value == tuner.Value,
                ]
        );

    private Table Paths() =>
        new(
            "paths",
            [.. Plan.Runs.Columns, .. PathColumns],
            from run in Plan.Runs.Runs
            let record = results.Record(run)
            where record is not null
            let cells = Plan.Runs.Cells(run)
            from t in Enumerable.Range(0, record.Catch.Length)
            let decision = Array.Find(record.Decisions, one => one.Year == record.FirstYear + t)
            select (Cell[])
                [
                    .. cells,
                    record.FirstYear + t,
                    record.Biomass[t],
                    record.BOverBmsy[t],
                    record.FOverFmsy[t],
                    record.Catch[t],
                    record.CatchSet[t],
                    decision?.Advised ?? double.NaN,
                    decision?.Status ?? double.NaN,
                    decision?.Ess ?? double.NaN,
                    decision?.Failure ?? "",
                ]
        )
        {
            Text = Levels.Concat(results.Warnings),
        };
}

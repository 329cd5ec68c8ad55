using Shoal.Experiments;
using static Shoal.Loops.LoopMeasures;

namespace Shoal.Loops;

/// <summary>The tables of a closed loop.</summary>
internal sealed class LoopTables(ClosedLoopResults results)
{
    /// <summary>In a weighted set, the level of a factor that it averages over.</summary>
    public const string Weighted = "weighted";

    private static readonly string[] TallyColumns = ["decisions", "failures", "least_ess"];
    private static readonly string[] MeasureColumns = ["measure", "value", "mcse", "replicates"];
    private static readonly string[] YearColumns = ["year", "quantity", "q5", "q25", "median", "q75", "q95"];
    private static readonly string[] ChanceColumns =
    [
        .. Quadrants
            .Select(name => $"p_{name}")
            .Append(Breach)
            .Append(Closed)
            .SelectMany(name => new[] { name, $"mcse_{name}" }),
    ];
    private static readonly string[] PathColumns =
    [
        "year",
        "B",
        "B_Bmsy",
        "F_Fmsy",
        "catch",
        "catch_set",
        "advised",
        "assessed_B_Bmsy",
        "ess",
        "failure",
    ];

    private LoopPlan Plan => results.Plan;

    private string[] Heading => [.. Plan.Scenarios.Columns[1..], LoopNames.Procedure];

    private string[] Levels => [.. Plan.Runs.Factors.SkipLast(1).SelectMany(factor => factor.Levels)];

    /// <summary>Whether a factor of this name would share it with another column.</summary>
    public static bool IsColumn(string name) =>
        name is "run" or "status" or "less" or SimulationResults.Replicate or LoopNames.Procedure
        || new[] { TallyColumns, MeasureColumns, YearColumns, ChanceColumns, PathColumns, All, OfTargets }.Any(names =>
            names.Contains(name)
        );

    /// <param name="withPaths">Whether to add every run's years.</param>
    public IEnumerable<Table> Tables(bool withPaths) =>
        [
            Runs(),
            ByOutcome("performance", MeasureColumns, (outcome, _) =>
                outcome.ByReplicate.Keys.Select(name => (Cell[])[name, .. outcome[name].Cells()])
            ),
            ByOutcome("differences", ["less", .. MeasureColumns], (outcome, all) =>
                from other in all.TakeWhile(other => other != outcome)
                from name in outcome.ByReplicate.Keys
                select (Cell[])[other.Procedure, name, .. outcome.Less(other, name).Cells()]
            ),
            ByOutcome("years", YearColumns, (outcome, _) =>
                from quantity in LoopYears.Quantities(Plan.Measures.Points).Index()
                from year in outcome.Years
                select (Cell[])[year.Year, quantity.Item.Name, .. year.Spreads[quantity.Index]]
            ),
            ByOutcome("kobe", ["year", .. ChanceColumns], (outcome, _) =>
                outcome.Years.Select(year =>
                    (Cell[])
                        [
                            year.Year,
                            .. year
                                .Kobe.Append(year.Breach)
                                .Append(year.Closed)
                                .SelectMany(chance => chance.Cells()[..2]),
                        ]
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

    private Table Runs()
    {
        string[] measures =
        [
            .. All.Union(results.Outcomes.SelectMany(outcome => outcome.ByReplicate.Keys))
                .Where(name => name != WorstBreach),
        ];
        return Plan
            .Runs.RunTable(results.Status)
            .Columns(TallyColumns, run => CellsOf(results.Tallies[run]))
            .Columns(measures, run => measures.Select(name => MeasureOf(run, name)))
            .ToTable("runs", text: Levels.Concat(results.Failed.Select(run => results.Status(run).English)));

        static Cell[] CellsOf(Tally tally) =>
            [tally.Decisions, tally.Failures, tally.Decisions > 0 ? tally.LeastEss : double.NaN];

        Cell MeasureOf(int run, string name)
        {
            ProcedureOutcome outcome = results.Outcomes[
                (Plan.Sets.Length * Plan.Procedures.Count) + (run / Plan.Replicates)
            ];
            return outcome.ByReplicate.GetValueOrDefault(name)?[run % Plan.Replicates] ?? double.NaN;
        }
    }

    private Table ByOutcome(
        string name,
        string[] columns,
        Func<ProcedureOutcome, ProcedureOutcome[], IEnumerable<Cell[]>> rows
    ) =>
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
        results
            .Tuners.SelectMany(tuner =>
                tuner.Trials.Select((trial, i) => (Tuner: tuner, Number: i + 1, trial.Value, trial.Result))
            )
            .AsRows()
            .Columns([LoopNames.Procedure, "tuned_on", "trial"], row =>
                [row.Tuner.Procedure, row.Tuner.Scenario, row.Number]
            )
            .Columns(["key", "setting", "goal"], row => [row.Tuner.Goal.Key, row.Value, row.Tuner.Goal.Goal])
            .Columns(MeasureColumns, row => [row.Tuner.Goal.Measure, .. row.Result.Cells()])
            .Column("chosen", row => row.Value == row.Tuner.Value)
            .ToTable("tuning");

    private Table Paths()
    {
        bool hasTargets = !Plan.Measures.Points.IsMsy;
        IEnumerable<Cell[]> rows =
            from run in Plan.Runs.Runs
            let record = results.Record(run)
            where record is not null
            let cells = Plan.Runs.Cells(run)
            from t in Enumerable.Range(0, record.Catch.Length)
            let decision = Array.Find(record.Decisions, one => one.Year == record.FirstYear + t)
            select (Cell[])
                [
                    .. cells,
                    .. TruthOf(record, t),
                    .. AdviceOf(decision),
                    .. hasTargets ? [record.BStatus[t], record.FStatus[t]] : Array.Empty<Cell>(),
                ];
        return new(
            "paths",
            [.. Plan.Runs.Columns, .. PathColumns, .. hasTargets ? TargetNames.OfOthers.Ratios : []],
            rows
        )
        {
            Text = Levels.Concat(results.Warnings),
        };

        static Cell[] TruthOf(LoopRecord record, int t) =>
            [
                record.FirstYear + t,
                record.Biomass[t],
                record.BOverBmsy[t],
                record.FOverFmsy[t],
                record.Catch[t],
                record.CatchSet[t],
            ];

        static Cell[] AdviceOf(DecisionRecord? decision) =>
            decision is null
                ? [double.NaN, double.NaN, double.NaN, ""]
                : [decision.Advised, decision.Status, decision.Ess, decision.Failure ?? ""];
    }
}

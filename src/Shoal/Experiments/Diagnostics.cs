using Shoal.Checks;

namespace Shoal.Experiments;

/// <summary>The runs of an experiment by their checks.</summary>
internal sealed class Diagnostics(ExperimentResults results)
{
    /// <summary>The name of the check whose value weighs the runs by their hindcast skill.</summary>
    public const string Mase = "mase";

    /// <summary>Every check of so many runs fits across a page.</summary>
    private const int RunsAcross = 6,
        MostRuns = 60;

    private readonly int[] _runs = [.. results.Finished.Where(run => results[run]!.Checks is not null)];

    public Table File =>
        new(
            "diagnostics",
            ["run", "check", "value", "verdict"],
            from run in _runs
            from check in Of(run).All
            select new Cell[] { run + 1, check.Name, check.Value, check.Verdict.Word() }
        );

    /// <summary>The statistics that a working group asks for first, and the checks that each run failed.</summary>
    public Table Overview
    {
        get
        {
            (string Name, Message Heading, int Decimals)[] statistics =
            [
                ("rmse", Say("RMSE, %"), 1),
                .. results
                    .Settings.Family.Tracked.Take(2)
                    .Select(name => ($"mohn_rho_{name}", Say($"Mohn's rho: {QuantityNames.Label(name)}"), 3)),
                (Mase, "MASE", 2),
            ];
            TableBuilder<int> table = _runs
                .Take(MostRuns)
                .AsRows()
                .Column(Say("Run"), run => results.Design.Label(run))
                .Column(Say("Converged"), run =>
                    results.IsUsable(run) ? Say("yes") : (Cell)Say("no") with { Style = CellStyle.Fail }
                )
                .Column(Say("Runs tests within limit"), RunsTests);
            Array.ForEach(statistics, one =>
                table.Column(one.Heading, run => CellOf(Of(run).Find(one.Name), one.Decimals))
            );
            table.Column(Say("Checks failed"), run => Of(run).Failed.Count());
            if (results.Ensembles.Count > 0)
            {
                table.Column(Say("Weight"), run =>
                    Cell.Decimals(
                        results
                            .Ensembles.SelectMany(ensemble => ensemble.Members)
                            .Where(member => member.Run == run)
                            .Sum(member => member.Weight),
                        3
                    )
                );
            }

            return table.ToTable("diagnostics", layout: TableLayout.Measures) with
            {
                Id = "diagnostics-table",
            };
        }
    }

    public IEnumerable<Message> Failures =>
        from run in _runs.Take(MostRuns)
        where Of(run).Failed.Any()
        select Say($"{results.Design.Label(run)} failed: {Semicolons(Of(run).Failed.Select(check => check.Label))}.");

    public Section Section =>
        new(
            "diagnostics",
            Say("Runs by diagnostics"),
            Overview,
            new Note(
                Say(
                    "A shaded value gave a warning or failed. By convention a runs test has p of at least 0.05, RMSE is below 30%, Mohn's rho of biomass is from −0.15 to 0.2 for a long-lived stock, and MASE is below 1. One that is past these and not shaded is no sign of a fault. The file diagnostics.csv has every check of every run."
                )
            ),
            new Bullets(Failures),
            new Folded(Say("Every check of each run"), [.. _runs.Take(MostRuns).Chunk(RunsAcross).Select(InFull)])
        );

    /// <summary>What the advice from an ensemble says of the checks that its members failed.</summary>
    public Message FailedIn(Ensemble ensemble)
    {
        int[] members = [.. ensemble.Members.Where(member => member.Weight > 0).Select(member => member.Run)];
        Message[] failed =
        [
            .. members
                .SelectMany(run => Of(run).Failed)
                .CountBy(check => check.Label)
                .GroupBy(check => check.Value, check => check.Key)
                .OrderByDescending(checks => checks.Key)
                .Select(checks =>
                    Say($"in {checks.Key} of {Count(members.Length, "run")}, {List(checks, most: int.MaxValue)}")
                ),
        ];
        return failed is []
            ? Say("No check failed in any run of the ensemble.")
            : Say($"Weigh this advice against the checks that failed: {Semicolons(failed)}.");
    }

    private static Cell CellOf(RunCheck? check, int? decimals = null) =>
        check is null
            ? ""
            : (
                decimals is int given ? Cell.Decimals(check.Value, given) : Check.CellOf(check.Value, check.IsPValue)
            ) with
            {
                Style =
                    check.Verdict is Verdict.Warn or Verdict.Fail && !double.IsNaN(check.Value)
                        ? check.Verdict.Appearance().Style
                        : CellStyle.Plain,
            };

    private RunChecks Of(int run) => results[run]!.Checks!;

    private Cell RunsTests(int run)
    {
        RunCheck[] tests =
        [
            .. Of(run)
                .All.Where(check =>
                    check.Name.StartsWith("runs_test[", StringComparison.Ordinal) && !double.IsNaN(check.Value)
                ),
        ];
        return (Cell)$"{Plain(tests.Count(test => test.Conventional == Verdict.Pass))}/{Plain(tests.Length)}" with
        {
            Style =
                tests.Any(test => test.Verdict == Verdict.Fail) ? CellStyle.Fail
                : tests.Any(test => test.Verdict == Verdict.Warn) ? CellStyle.Warn
                : CellStyle.Plain,
        };
    }

    private Table InFull(int[] runs) =>
        new(
            "all_checks",
            [Say("Check"), .. runs.Select(results.Design.Label)],
            from check in runs.SelectMany(run => Of(run).Rows).DistinctBy(check => check.Name)
            select (Cell[])[check.Label, .. runs.Select(run => Of(run).Find(check.Name)).Select(own => CellOf(own))]
        )
        {
            Layout = TableLayout.Measures,
        };
}

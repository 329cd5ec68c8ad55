using System.Text.Json.Nodes;

namespace Shoal.Checks;

/// <summary>The verdicts of a fit's checks, for the report, the terminal and the results folder.</summary>
internal static class CheckTables
{
    public static Block[] Opening(CheckResults results) =>
        [
            new Headline(results.Sentence, results.Verdict.Appearance().Tone) { Id = "verdict" },
            new WarningList(results.Checked.Warnings) { Id = "fit-warnings" },
            new Table(
                "checks",
                [Say("Check"), Say("Value"), Say("Limit"), Say("Verdict"), Say("What it means, and what to try")],
                WorstFirst(results)
                    .GroupBy(check =>
                        (check.Verdict, Group: check.Verdict == Verdict.Pass ? check.Kind.Group : default)
                    )
                    .SelectMany(group =>
                        group.Select(Row).Prepend([(Cell)Heading(group.First()) with { Style = CellStyle.Heading }])
                    )
            )
            {
                Id = "checks",
                Layout = TableLayout.Verdicts,
            },
            new Note(
                Sentences(
                    Say(
                        "Each test gives a false alarm about one time in twenty, so a sound model will often have a warning or two. A failure allows for the number of tests."
                    ),
                    Say("Information is past its conventional limit, but is a property of the data and no fault."),
                    Say(
                        "A check of several series or parameters shows the worst, and a test's p-value allows for their number."
                    )
                )
            ),
        ];

    public static IEnumerable<Block> Printout(CheckResults results) =>
        [
            ForTerminal(results),
            .. results
                .Rows.Where(check => check.Verdict == Verdict.Fail)
                .Select(check => new Paragraph(Say($"Failed: {check.Kind.Label}. {check.Meaning}"))),
            new Paragraph(results.Sentence),
        ];

    public static IEnumerable<Table> Files(CheckResults results) =>
        [
            new(
                "checks",
                ["check", "value", "limit", "verdict", "message", "conventional_verdict", "p_value", "simulated_limit"],
                results.Checks.Values.Select(check =>
                    new Cell[]
                    {
                        check.Name,
                        check.Value,
                        check.Kind.Limit.InWords("from "),
                        check.Verdict.Word(),
                        check.Meaning,
                        check.Conventional.Word(),
                        check.PValue,
                        check.Simulated?.InWords("from ") ?? "",
                    }
                )
            ),
            .. results
                .Outcomes.SelectMany(outcome => outcome.Tables)
                .Select(table => table with { Name = "checks/" + table.Name }),
        ];

    public static JsonObject Summary(CheckResults results) =>
        new()
        {
            ["verdict"] = results.Verdict.Word().English,
            ["checks"] = Json.Object(results.Checks.Values, check => check.Name, Summary),
        };

    private static JsonObject Summary(Check check) =>
        new()
        {
            ["value"] = check.Value,
            ["limit"] = Bounds(check.Kind.Limit),
            ["passes"] = check.Limit,
            ["verdict"] = check.Verdict.Word().English,
            ["message"] = check.Message,
            ["is_part"] = check.Kind.IsPart,
            ["conventional_verdict"] = check.Conventional.Word().English,
            ["p_value"] = check.PValue,
            ["simulated_limit"] = check.Simulated is { } simulated ? Bounds(simulated) : null,
        };

    private static JsonNode Bounds(Limit limit)
    {
        double[] bounds = [.. new[] { limit.Lower, limit.Upper }.Where(double.IsFinite)];
        return bounds is [var only] ? only : Json.Array(bounds, bound => bound);
    }

    private static Table ForTerminal(CheckResults results)
    {
        TableBuilder<Check> table = WorstFirst(results)
            .AsRows()
            .Column("", check => check.Verdict == Verdict.Fail ? Say("FAIL") : check.Verdict.Word())
            .Column(Say("Check"), check => check.Kind.Title)
            .Column(Say("Value"), check => check.Cell)
            .Column(Say("Limit"), check => check.Kind.Limit.InWords());
        if (results.Rows.Any(check => check.Simulated is not null))
        {
            table.Column(Say("By simulation"), check => check.Simulated?.InWords() ?? "");
        }

        return table.ToTable("checks", layout: TableLayout.Verdicts);
    }

    /// <summary>Failures, warnings, information and then passes.</summary>
    private static IEnumerable<Check> WorstFirst(CheckResults results) =>
        results.Rows.OrderBy(check => check.Verdict == Verdict.Pass).ThenByDescending(check => check.Verdict);

    private static Message Heading(Check check) =>
        check.Verdict switch
        {
            Verdict.Fail => Say("Failed checks"),
            Verdict.Warn => Say("Checks that warn"),
            Verdict.Info => Say("For information"),
            _ => Say($"Passed: {Heading(check.Kind.Group)}"),
        };

    private static Message Heading(CheckGroup group) =>
        group switch
        {
            CheckGroup.Convergence => Say("Convergence"),
            CheckGroup.Fit => Say("Fit"),
            CheckGroup.Plausibility => Say("Plausibility"),
            CheckGroup.Consistency => Say("Consistency"),
            CheckGroup.Priors => Say("Priors"),
            _ => Say("Self-test"),
        };

    private static Cell[] Row(Check check)
    {
        return
        [
            Styled(check.Kind.Title),
            check.Cell,
            check.Kind.Limit.InWords(),
            Styled(check.Verdict.Word()),
            check.Meaning,
        ];

        Cell Styled(Cell cell) => cell with { Style = check.Verdict.Appearance().Style };
    }
}

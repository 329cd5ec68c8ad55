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
                results
                    .Rows.GroupBy(check => check.Kind.Group)
                    .SelectMany(group =>
                        group.Select(Row).Prepend([(Cell)Heading(group.Key) with { Style = CellStyle.Heading }])
                    )
            )
            {
                Id = "checks",
                Layout = TableLayout.Verdicts,
            },
            new Note(
                Sentences(
                    Say(
                        "Each test gives a false alarm about one time in twenty, so among this many a sound model will often have one or two."
                    ),
                    Say(
                        "A check of several series or parameters shows the worst, and a test's p-value allows for their number."
                    )
                )
            ),
        ];

    public static IEnumerable<Block> Printout(CheckResults results) =>
        [
            results
                .Rows.AsRows()
                .Column("", check => check.Verdict == Verdict.Fail ? "FAIL" : check.Verdict.Word())
                .Column("check", check => check.Kind.Title)
                .Column("value", check => check.Cell)
                .Column("limit", check => check.Limit)
                .ToTable("checks", layout: TableLayout.Verdicts),
            .. results
                .Rows.Where(check => check.Verdict == Verdict.Fail)
                .Select(check => new Paragraph(Say($"Failed: {check.Kind.Label}. {check.Meaning}"))),
            new Paragraph(results.Sentence),
        ];

    public static IEnumerable<Table> Files(CheckResults results) =>
        [
            new(
                "checks",
                ["check", "value", "limit", "verdict", "message"],
                results.Checks.Values.Select(check =>
                    new Cell[]
                    {
                        check.Name,
                        check.Value,
                        check.Kind.Limit.InWords("from "),
                        check.Verdict.Word(),
                        check.Meaning,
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

    private static JsonObject Summary(Check check)
    {
        double[] bounds = [.. new[] { check.Kind.Limit.Lower, check.Kind.Limit.Upper }.Where(double.IsFinite)];
        return new()
        {
            ["value"] = check.Value,
            ["limit"] = bounds is [var only] ? only : Json.Array(bounds, bound => bound),
            ["passes"] = check.Limit,
            ["verdict"] = check.Verdict.Word().English,
            ["message"] = check.Message,
            ["is_part"] = check.Kind.IsPart,
        };
    }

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

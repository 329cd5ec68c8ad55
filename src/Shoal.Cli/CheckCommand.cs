using Shoal.Checks;
using Shoal.Files;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>shoal check.</summary>
internal static class CheckCommand
{
    public static ExitCode Run(Request request) =>
        FitCommand.Run(
            request,
            (source, fit, options) =>
            {
                CheckResults results = fit.Check(options);
                return new Outputs(
                    ResultsFolder.Files(fit, request.WithReport ? Report.CreateChecked(results, source.Figures) : [], source.Figures, results),
                    writer => Print(writer, results)
                );
            },
            AgeCommand.Check
        );

    public static void Print(TextWriter writer, CheckList results)
    {
        writer.WriteLine();
        Terminal.WriteTable(
            writer,
            [
                ["", "check", "value", "limit"],
                .. results.Rows.Select(check =>
                    new[] { check.Verdict == Verdict.Fail ? "FAIL" : check.Verdict.Word(), check.Kind.Title, check.Shown, check.Limit }
                ),
            ],
            leftAligned: 2
        );
        writer.WriteLine();
        foreach (Check check in results.Rows.Where(check => check.Verdict == Verdict.Fail))
        {
            writer.WriteLine(Terminal.Printable($"Failed: {check.Kind.Label}. {check.Message}"));
        }

        writer.WriteLine(results.Sentence);
    }
}

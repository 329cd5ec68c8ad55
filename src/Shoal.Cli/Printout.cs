using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.Checks;
using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Models;
using Shoal.Production;
using Shoal.Production.Results;

namespace Shoal.Cli;

/// <summary>What the terminal shows of a model and its results.</summary>
internal static class Printout
{
    public static void Inputs(TextWriter writer, ModelSource source)
    {
        string[][] settings = source switch
        {
            AgeSource ages => AgeSummary.Settings(ages.Problem.Model),
            CpueSource cpue => CpueSummary.Settings(cpue.Problem),
            _ =>
            [
                .. SettingsSummary
                    .Of(((ProductionSource)source).Problem)
                    .Select(line => new[] { (line.IsDefault ? "* " : "  ") + line.Name, line.Value }),
            ],
        };
        Terminal.WriteLines(
            writer,
            [.. source.Notes.Where(note => !source.Idle.Contains(note)), source is ProductionSource ? "Settings (* is a default):" : null]
        );
        Terminal.WriteTable(writer, settings, leftAligned: 2);
        writer.WriteLine();
    }

    public static void Of(TextWriter writer, Result result)
    {
        switch (result)
        {
            case ProductionFit fit:
                Production(writer, fit);
                break;
            case AgeStructuredFit fit:
                AgeStructured(writer, fit);
                break;
            case CpueFit fit:
                Cpue(writer, fit);
                break;
            case CheckResults checks:
                Checks(writer, checks);
                break;
            case Projection projection:
                Advice(writer, projection);
                break;
        }
    }

    private static void Advice(TextWriter writer, Projection projection)
    {
        writer.WriteLine();
        writer.WriteLine($"Means and probabilities in {Wording.Plain(projection.FinalYear)}:");
        Terminal.WriteTable(writer, [.. AdviceTables.Shown(projection).Select(row => row[..^2])]);
        writer.WriteLine();
        Terminal.WriteLines(writer, [projection.Sentence]);
    }

    private static void Checks(TextWriter writer, CheckResults results)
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

    private static void Production(TextWriter writer, ProductionFit fit)
    {
        Terminal.WriteLines(writer, [fit.Model.Title]);

        writer.WriteLine(StatusSummary.Sentence(fit).Replace(": the", $":{writer.NewLine}the", StringComparison.Ordinal));
        writer.WriteLine();
        Terminal.WriteTable(
            writer,
            [
                ["", "median", StatusSummary.IntervalName(fit)],
                .. StatusSummary.KeyNumbers(fit).Select(row => new[] { row.Label, row.Median, row.Interval }),
            ]
        );
        writer.WriteLine();
        if (fit.Draws.Problem.IsConnected)
        {
            Terminal.WriteTable(writer, ConnectionSummary.Table(fit.Draws));
            writer.WriteLine();
        }

        Terminal.WriteLines(writer, [ConnectionSummary.Assumptions(fit.Draws.Problem)]);
        Terminal.WriteLines(writer, [KobeLine(StatusSummary.InformedKobe(fit))]);
        writer.WriteLine(StatusSummary.Sampling(fit));
    }

    private static void AgeStructured(TextWriter writer, AgeStructuredFit fit)
    {
        Terminal.WriteLines(
            writer,
            [fit.Model.Title, .. AgeSummary.Sentence(fit).Replace(": the", ":\nthe", StringComparison.Ordinal).Split('\n'), ""]
        );
        Terminal.WriteTable(writer, AgeSummary.KeyNumbers(fit));
        Terminal.WriteLines(writer, ["", AgeSummary.Shape(fit), KobeLine(AgeSummary.InformedKobe(fit)), AgeSummary.Fitting(fit)]);
    }

    private static string? KobeLine(KobeProbabilities? kobe) => kobe is null ? null : $"Kobe: {StatusSummary.Kobe(kobe)}.";

    private static void Cpue(TextWriter writer, CpueFit fit)
    {
        Terminal.WriteLines(writer, [fit.Model.Title, CpueSummary.Sentence(fit), ""]);
        Terminal.WriteTable(writer, CpueSummary.Years(fit));
        writer.WriteLine();
        Terminal.WriteTable(writer, CpueSummary.Spreads(fit));
        Terminal.WriteLines(writer, ["", CpueSummary.Criterion(fit), CpueSummary.Approximation(fit)]);
    }
}

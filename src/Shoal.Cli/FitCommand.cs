using System.CommandLine;
using System.Globalization;
using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>shoal fit.</summary>
internal sealed class FitCommand : Command
{
    private readonly Argument<string[]> _files = new("FILES")
    {
        Description = "A .toml model file; one table, workbook or ASPIC file with everything; or tables of catch, index and standard errors.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The results folder.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "results",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Sets any key of the model file, such as parameters.m=1.5. May be repeated.",
        HelpName = "KEY=VALUE",
    };
    private readonly Option<long?> _seed = new("--seed") { Description = "The same seed gives the same results. The default is 1.", HelpName = "N" };
    private readonly Option<int?> _threads = new("--threads")
    {
        Description = "The most threads to use. It does not change the results.",
        HelpName = "N",
    };
    private readonly Option<bool> _noReport = new("--no-report") { Description = "Writes the tables, but no report or figures." };
    private readonly Option<bool> _quiet = new("--quiet") { Description = "Prints only warnings and errors." };

    public FitCommand(string[] args, Terminal terminal, CancellationToken cancellation)
        : base("fit", "Fit a model and write its results and report.")
    {
        Add(_files);
        foreach (Option option in new Option[] { _out, _set, _seed, _threads, _noReport, _quiet })
        {
            Add(option);
        }

        SetAction(parsed => (int)Run(parsed, args, terminal, cancellation));
    }

    private static void PrintInputs(TextWriter writer, ModelSource source)
    {
        foreach (string note in source.Notes)
        {
            writer.WriteLine(Terminal.Printable(note));
        }

        writer.WriteLine("Settings (* is a default):");
        Terminal.WriteTable(
            writer,
            [.. SettingsSummary.Of(source.Problem).Select(line => new[] { (line.IsDefault ? "* " : "  ") + line.Name, line.Value })],
            leftAligned: 2
        );
        writer.WriteLine();
    }

    private static void PrintStatus(TextWriter writer, ProductionFit fit)
    {
        if (fit.Model.Title is { } title)
        {
            writer.WriteLine(Terminal.Printable(title));
        }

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
        writer.WriteLine($"Kobe: {StatusSummary.Kobe(fit.Kobe)}.");
        writer.WriteLine(StatusSummary.Sampling(fit));
    }

    private ExitCode Run(ParseResult parsed, string[] args, Terminal loud, CancellationToken cancellation)
    {
        Terminal terminal = parsed.GetValue(_quiet) ? new Terminal(TextWriter.Null, TextWriter.Null) : loud;
        int threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount;
        if (threads < 1)
        {
            throw new InputException($"--threads must be 1 or more, not {threads}.");
        }

        string path = parsed.GetRequiredValue(_out);
        bool withReport = !parsed.GetValue(_noReport);
        ModelSource source = ModelSource.Load(parsed.GetRequiredValue(_files), Overrides(parsed));
        var folder = new FolderSwap(path);
        PrintInputs(terminal.Error, source);

        ProductionFit fit;
        using (var progress = new ProgressLine(terminal))
        {
            fit = source.Fit(
                new RunOptions
                {
                    Threads = threads,
                    Progress = progress,
                    Cancellation = cancellation,
                }
            );
            progress.Report(new RunProgress("Writing the results", 0));
            var run = new RunRecord(["shoal", .. args], fit.Model.Sampler.Seed, source.Inputs, [.. source.Notes, .. source.Data.Choice.Doubts]);
            folder.Replace(ResultsFolder.Files(fit, withReport ? Report.Create(fit, source.Figures) : [], source.Figures), run, cancellation);
        }

        PrintStatus(terminal.Out, fit);
        foreach (
            string warning in fit
                .Warnings.Concat(source.Data.Choice.Doubts)
                .Concat(folder.Renamed.Select(name => $"A file of yours in {path} is now {name}."))
        )
        {
            loud.Error.WriteLine($"Warning: {Terminal.Printable(warning)}");
        }

        terminal.Out.WriteLine(withReport ? $"Report: {Path.Combine(path, "report.html")}" : $"Results: {path}");
        return fit.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }

    private List<(string, string)> Overrides(ParseResult parsed) =>
        [
            .. (parsed.GetValue(_set) ?? []).Select(assignment => (assignment, $"--set {assignment}")),
            .. parsed.GetValue(_seed) is long seed
                ? [(string.Create(CultureInfo.InvariantCulture, $"sampler.seed={seed}"), "--seed")]
                : Array.Empty<(string, string)>(),
        ];
}

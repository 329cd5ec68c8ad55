using Shoal.Files;
using Shoal.Files.Results;
using Shoal.Files.Toml;
using Shoal.Numerics;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>What a command was asked to do.</summary>
/// <param name="Files">Its arguments.</param>
/// <param name="Out">The results folder.</param>
/// <param name="Overrides">From --set and --seed.</param>
/// <param name="Language">Of the report and its figures; null if there are to be none.</param>
/// <param name="Options">The threads, and the signal to stop.</param>
/// <param name="Command">The whole command line, for run.json.</param>
/// <param name="Terminal">Where to print. It is silent under --quiet.</param>
/// <param name="Warnings">Where to print warnings.</param>
internal sealed record Request(
    string[] Files,
    string Out,
    IReadOnlyList<Override> Overrides,
    Language? Language,
    RunOptions Options,
    string[] Command,
    Terminal Terminal,
    Terminal Warnings
)
{
    /// <summary>Where an experiment's runs are done.</summary>
    public Cluster.Venue Venue { get; init; } = new Cluster.Venue.Here();

    public FamilyList Families { get; init; } = FamilyList.Standard;

    /// <summary>Null if the command was typed.</summary>
    public IHost? Host { get; init; }

    public Reporter Reporter =>
        new(Language, (findings, settings) => Report.Render(findings, Language ?? default, settings));

    /// <param name="options">For fitting a model that another names as its index.</param>
    public InputFiles Inputs(RunOptions options) =>
        new()
        {
            Options = options,
            Families = Families,
            Refusal = path => Host?.Refusal(path),
        };

    /// <summary>Prints what was found, and any line to follow it.</summary>
    public void Show(IFindings findings, Message? last = null)
    {
        Host?.Show(findings);
        Terminal.Write(Terminal.Out, [.. findings.Printout(), new Paragraph(last)]);
    }

    /// <summary>Does some work that shows its progress if it turns out to be long.</summary>
    public T WithProgress<T>(Func<RunOptions, T> work)
    {
        using var progress = new ProgressLine(Terminal);
        return work(Options with { Progress = Host ?? (IProgress<RunProgress>)progress });
    }

    public void WithProgress(Action<RunOptions> work)
    {
        using var progress = new ProgressLine(Terminal);
        work(Options with { Progress = Host ?? (IProgress<RunProgress>)progress });
    }

    /// <summary>Prints the warnings, and where the results are.</summary>
    public void Finish(
        IEnumerable<Message?> warnings,
        IEnumerable<string> renamed,
        ReportFormats formats = ReportFormats.Html
    )
    {
        Warnings.Warn(warnings.OfType<Message>());
        Warnings.Warn(renamed.Select(name => Say($"A file of yours in {Out} is now {name}.")));

        (ReportFormats Format, string Name)[] reports =
        [
            (ReportFormats.Html, "report.html"),
            (ReportFormats.Docx, "report.docx"),
            (ReportFormats.Xlsx, "tables.xlsx"),
        ];
        Message[] written =
        [
            .. reports
                .Where(report => formats.HasFlag(report.Format))
                .Select(report => Say($"Report: {Path.Combine(Out, report.Name)}")),
        ];
        Terminal.Print(Language is not null && written is not [] ? written : [Say($"Results: {Out}")]);
    }
}

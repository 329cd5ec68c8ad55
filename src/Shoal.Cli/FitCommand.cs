using Shoal.Files;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>What a command makes of a fit: the files of the results folder, and what to print after the stock's status.</summary>
internal sealed record Outputs(IReadOnlyList<OutputFile> Files, Action<TextWriter>? Print = null)
{
    /// <summary>Those that it adds to the fit's.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>shoal fit, and the steps that it shares with the commands that go on from a fit.</summary>
internal static class FitCommand
{
    public static ExitCode Run(Request request)
    {
        ModelSource loaded = Load(request);
        return loaded is CpueSource cpue
            ? CpueCommand.Fit(request, cpue)
            : Run(request, loaded, (source, fit, _) => new Outputs(Files(request, source, fit)), AgeCommand.Fit);
    }

    /// <param name="request">The command.</param>
    /// <param name="then">What it makes of a production model's fit.</param>
    /// <param name="ofAges">What it does with an age-structured model.</param>
    /// <param name="first">What it checks before either is fitted.</param>
    public static ExitCode Run(
        Request request,
        Func<ProductionSource, ProductionFit, RunOptions, Outputs> then,
        Func<Request, AgeSource, ExitCode> ofAges,
        Action<ModelSource>? first = null
    ) => Run(request, Load(request), then, ofAges, first);

    private static ModelSource Load(Request request) => request.WithProgress(options => ModelSource.Load(request.Files, request.Overrides, options));

    private static ExitCode Run(
        Request request,
        ModelSource loaded,
        Func<ProductionSource, ProductionFit, RunOptions, Outputs> then,
        Func<Request, AgeSource, ExitCode> ofAges,
        Action<ModelSource>? first = null
    )
    {
        if (loaded is AgeSource ages)
        {
            first?.Invoke(ages);
            return ofAges(request, ages);
        }

        ProductionSource source = loaded.As<ProductionSource>(
            "this command is for an assessment. 'shoal fit' gives a CPUE model's index with all its diagnostics, and an assessment can name this file as its data.index."
        );
        first?.Invoke(source);
        var folder = new FolderSwap(request.Out);
        PrintInputs(request.Terminal.Error, source);
        (ProductionFit fit, Outputs outputs) = request.WithProgress(options =>
        {
            ProductionFit fit = source.Fit(options);
            Outputs outputs = source.Located(() => then(source, fit, options));
            options.Progress?.Report(new RunProgress("Writing the results", 0));
            folder.Replace(
                outputs.Files,
                new RunRecord(request.Command, fit.Model.Sampler.Seed, source.Inputs, [.. source.Notes, .. source.Data.Choice.Doubts]),
                options.Cancellation
            );
            return (fit, outputs);
        });

        PrintStatus(request.Terminal.Out, fit);
        outputs.Print?.Invoke(request.Terminal.Out);
        request.Finish([.. fit.Warnings, .. source.Data.Choice.Doubts, .. outputs.Warnings], folder.Renamed);
        return fit.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }

    public static List<OutputFile> Files(Request request, ProductionSource source, ProductionFit fit) =>
        ResultsFolder.Files(fit, request.WithReport ? Report.Create(fit, source.Figures) : [], source.Figures);

    private static void PrintInputs(TextWriter writer, ProductionSource source)
    {
        Terminal.WriteLines(writer, source.Notes);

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
        writer.WriteLine($"Kobe: {StatusSummary.Kobe(fit.Kobe)}.");
        writer.WriteLine(StatusSummary.Sampling(fit));
    }
}

using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Results;
using Shoal.Files.AgeStructured;
using Shoal.Files.Results;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>shoal fit, check, project and simulate, for an age-structured model.</summary>
internal static class AgeCommand
{
    public static ExitCode Fit(Request request, AgeSource source) => Run(request, source, (fit, _) => new(Files(request, source, fit)));

    public static ExitCode Check(Request request, AgeSource source) => Run(request, source, (fit, options) =>
        {
            AgeCheckResults checks = fit.Check(options);
            return new(Files(request, source, fit, checks), writer => CheckCommand.Print(writer, checks));
        });

    public static ExitCode Project(Request request, AgeSource source) => Run(request, source, (fit, options) =>
        {
            // Without standard errors there are no futures to draw.
            Projection? projection = fit.Maximum.Converged ? fit.Project(options: options) : null;
            return new(
                Files(request, source, fit, projection: projection),
                projection is null ? null : writer => ProjectCommand.Print(writer, projection)
            )
            {
                Warnings = projection?.Warnings ?? ["The fit did not converge, so there is no projection."],
            };
        });

    public static ExitCode Simulate(Request request, AgeSource source)
    {
        if (!source.Model.Truth.IsStated)
        {
            return Run(request, source, (fit, options) => Simulated(Files(request, source, fit), fit.Simulate, options));
        }

        var folder = new FolderSwap(request.Out);
        Terminal.WriteLines(request.Terminal.Error, [.. source.Notes, "The truth is stated, so nothing is fitted."]);
        Outputs outputs = request.WithProgress(options =>
            Write(request, source, folder, source.Located(() => Simulated([], source.Truth(options), options)), options)
        );
        outputs.Print!(request.Terminal.Out);
        (request with { WithReport = false }).Finish([], folder.Renamed);
        return ExitCode.Done;

        Outputs Simulated(List<OutputFile> files, Func<int, SimulatedData> simulate, RunOptions options) =>
            SimulateCommand.With(
                files,
                request,
                source.Model.Simulation,
                replicate => AgeFiles.Simulated(simulate(replicate), replicate, source.Model.Truth.IsStated),
                options
            );
    }

    private static List<OutputFile> Files(
        Request request,
        AgeSource source,
        AgeStructuredFit fit,
        AgeCheckResults? checks = null,
        Projection? projection = null
    ) =>
        AgeFiles.Of(
            fit,
            request.WithReport ? Report.CreateAgeStructured(fit, source.Figures, checks, projection) : [],
            source.Figures,
            checks,
            projection
        );

    private static Outputs Write(Request request, AgeSource source, FolderSwap folder, Outputs outputs, RunOptions options)
    {
        options.Progress?.Report(new RunProgress("Writing the results", 0));
        folder.Replace(outputs.Files, new RunRecord(request.Command, source.Model.Sampler.Seed, source.Inputs, source.Notes), options.Cancellation);
        return outputs;
    }

    private static ExitCode Run(Request request, AgeSource source, Func<AgeStructuredFit, RunOptions, Outputs> then)
    {
        (string[][] settings, var folder) = (AgeSummary.Settings(source.Problem.Model), new FolderSwap(request.Out));
        (TextWriter notes, TextWriter writer) = (request.Terminal.Error, request.Terminal.Out);
        Terminal.WriteLines(notes, source.Notes);
        Terminal.WriteTable(notes, settings, leftAligned: 2);
        notes.WriteLine();
        (AgeStructuredFit fit, Outputs outputs) = request.WithProgress(options =>
        {
            AgeStructuredFit fit = source.Fit(options);
            return (fit, Write(request, source, folder, source.Located(() => then(fit, options)), options));
        });

        Terminal.WriteLines(
            writer,
            [fit.Model.Title, .. AgeSummary.Sentence(fit).Replace(": the", ":\nthe", StringComparison.Ordinal).Split('\n'), ""]
        );
        Terminal.WriteTable(writer, AgeSummary.KeyNumbers(fit));
        Terminal.WriteLines(
            writer,
            ["", AgeSummary.Shape(fit), fit.Kobe is { } kobe ? $"Kobe: {StatusSummary.Kobe(kobe)}." : null, AgeSummary.Fitting(fit)]
        );
        outputs.Print?.Invoke(writer);
        request.Finish([.. fit.Warnings, .. outputs.Warnings], folder.Renamed);
        return fit.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }
}

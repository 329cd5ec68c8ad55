using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Settings;
using Shoal.Numerics;

namespace Shoal.Cli;

/// <summary>shoal fit, and the commands that go on from one fit: check, project and simulate.</summary>
internal static class FitCommands
{
    public static ExitCode Fit(Request request) => Run(request, ModelUse.Fit, Load(request), (fit, _) => new(fit));

    public static ExitCode Check(Request request) =>
        Run(request, ModelUse.Check, Assessment(request), (fit, options) => new(((IFittedModel)fit).Check(options)));

    public static ExitCode Project(Request request)
    {
        if (ModelSettings.IsExperiment(request.Files))
        {
            return ExperimentCommand.Run(request, projects: true);
        }

        ModelSource source = Assessment(request);
        ProjectionSettings settings = source.CheckProjection();
        return Run(request, ModelUse.Project, source, (fit, options) =>
        {
            // Without standard errors there are no futures to draw.
            Projection? projection = fit is AgeStructuredFit { Maximum.Converged: false }
                ? null
                : new((IFittedModel)fit, settings, source.Seed, options);
            return new(projection ?? fit) { Warnings = projection?.Warnings ?? ["The fit did not converge, so there is no projection."] };
        });
    }

    public static ExitCode Simulate(Request request)
    {
        ModelSource source = Assessment(request);
        int count = source.Located(() => SimulatedFiles.Count(source));
        string done =
            $"{Wording.Count(count, "simulated data set")}, each with its model file and its truth: {Path.Combine(request.Out, SimulatedFiles.Folder)}";
        if (source is not AgeSource { Model.Truth.IsStated: true })
        {
            return Run(request, ModelUse.Simulate, source, (fit, options) =>
                new(fit) { Files = SimulatedFiles.Of(fit, ((IFittedModel)fit).Simulate, count, options), Last = done }
            );
        }

        if (request.Language == Language.Chinese)
        {
            throw new InputException("--language is that of the report, and a stated truth has none, since nothing is fitted.");
        }

        var folder = new FolderSwap(request.Out);
        var keys = new CommandKeys(ModelUse.SimulateStated, HasReport: false);
        string[] idle = IdleOverrides(request, keys);
        Terminal.WriteLines(request.Terminal.Error, [.. source.Notes, keys.Note(source.Settings), "The truth is stated, so nothing is fitted."]);
        request.WithProgress(options =>
            Write(request, source, idle, folder, source.Located(() => SimulatedFiles.Of(null, source.Truth(options), count, options)), options)
        );
        Terminal.WriteLines(request.Terminal.Out, [done]);
        (request with { Language = null }).Finish([.. source.Idle, .. idle], folder.Renamed);
        return ExitCode.Done;
    }

    private static ModelSource Load(Request request) => request.WithProgress(options => ModelSource.Load(request.Files, request.Overrides, options));

    private static ModelSource Assessment(Request request) =>
        Load(request) is var source && source is CpueSource
            ? throw (source.Settings["model"] ?? source.Settings).Fault(
                "this command is for an assessment. 'shoal fit' gives a CPUE model's index with all its diagnostics, and an assessment can name this file as its data.index."
            )
            : source;

    private static ExitCode Run(Request request, ModelUse use, ModelSource source, Func<Result, RunOptions, Outcome> then)
    {
        var folder = new FolderSwap(request.Out);
        var keys = new CommandKeys(use, HasReport: request.Language is not null);
        string[] idle = IdleOverrides(request, keys);
        Printout.Inputs(request.Terminal.Error, source);
        Terminal.WriteLines(request.Terminal.Error, [keys.Note(source.Settings)]);
        (Result fit, Outcome outcome) = request.WithProgress(options =>
        {
            Result fit = source.Fit(options);
            Outcome outcome = source.Located(() => then(fit, options));
            Write(request, source, idle, folder, [.. source.Files(outcome.Result, request.Reporter), .. outcome.Files], options);
            return (fit, outcome);
        });

        foreach (Result result in new[] { fit, outcome.Result }.Distinct())
        {
            Printout.Of(request.Terminal.Out, result);
        }

        (bool converged, IReadOnlyList<string> warnings) = fit is CpueFit cpue
            ? (cpue.Converged, cpue.Warnings)
            : (((IFittedModel)fit).Converged, ((IFittedModel)fit).Warnings);
        Terminal.WriteLines(request.Terminal.Out, [outcome.Last]);
        request.Finish([.. warnings, .. source.Doubts, .. source.Idle, .. idle, .. outcome.Warnings], folder.Renamed);
        return converged ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static string[] IdleOverrides(Request request, CommandKeys keys) =>
        [.. keys.Warnings(request.Overrides.Select(given => (given.Path, given.Place)))];

    private static void Write(Request request, ModelSource source, string[] idle, FolderSwap folder, List<OutputFile> files, RunOptions options)
    {
        options.Progress?.Report(new RunProgress("Writing the results", 0));
        var record = new RunRecord(request.Command, source.Seed, source.Inputs, [.. source.Notes, .. idle, .. source.Doubts]);
        folder.Replace(files, record, options.Cancellation);
    }

    /// <summary>What a command makes of a fit.</summary>
    /// <param name="Result">The fit itself, its checks or its projection.</param>
    private sealed record Outcome(Result Result)
    {
        public List<OutputFile> Files { get; init; } = [];

        /// <summary>Those that it adds to the fit's.</summary>
        public IReadOnlyList<string> Warnings { get; init; } = [];

        /// <summary>A line to print after the results.</summary>
        public string? Last { get; init; }
    }
}

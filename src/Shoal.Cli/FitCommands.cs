using Shoal.Advice;
using Shoal.Checks;
using Shoal.Files.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Fits;
using Shoal.Numerics;

namespace Shoal.Cli;

/// <summary>shoal fit, and the commands that go on from one fit: check, project, assess and simulate.</summary>
internal static class FitCommands
{
    public static ExitCode Fit(Request request) => Run(request, ModelUse.Fit, Load(request), (fit, _) => new(new(fit)));

    public static ExitCode Check(Request request) =>
        ModelSettings.IsExperiment(request.Files, request.Inputs(new()))
            ? ExperimentCommand.Run(request, new(Checks: true))
            : Run(request, ModelUse.Check, Assessment(request), (fit, options) =>
                new(new(fit, CheckResults.Run(fit, options)))
            );

    public static ExitCode Project(Request request)
    {
        if (ModelSettings.IsExperiment(request.Files, request.Inputs(new())))
        {
            return ExperimentCommand.Run(request, new(Projects: true));
        }

        ModelSource source = Assessment(request);
        ProjectionSettings settings = source.CheckProjection();
        return Run(request, ModelUse.Project, source, (fit, options) =>
            Projected(source.Ability<IProjectable>(fit, Say("be projected")), options)
        );

        Outcome Projected(IProjectable fit, RunOptions options) =>
            fit.HasFuture
                ? new(new(fit, Projection: new(fit, settings, options)))
                : new(new(fit)) { Warning = Say("The fit did not converge, so there is no projection.") };
    }

    public static ExitCode Assess(Request request)
    {
        if (ModelSettings.IsExperiment(request.Files, request.Inputs(new())))
        {
            return ExperimentCommand.Run(request, ExperimentJob.Assessment);
        }

        ModelSource source = Assessment(request);
        ProjectionSettings settings = source.CheckProjection();
        return Run(
            request,
            ModelUse.Project,
            source,
            (fit, options) =>
            {
                var findings = FitFindings.Assessed(fit, settings, options);
                return new(findings)
                {
                    Warning =
                        findings.Projection is null && fit is IProjectable
                            ? Say("The fit did not converge, so there is no projection.")
                            : null,
                };
            },
            isChecked: true
        );
    }

    public static ExitCode Simulate(Request request)
    {
        ModelSource source = Assessment(request);
        int count = source.Model.Common.Simulation.Replicates;
        source.Located(() =>
            Refusals.Require(
                count > 0,
                ["simulation", "replicates"],
                $"there is nothing to simulate. Ask for 1 or more."
            )
        );
        Message done = Say(
            $"{Count(count, "simulated data set")}, each with its model file and its truth: {Path.Combine(request.Out, ResultFiles.SimulatedFolder)}"
        );
        if (source.Located(() => source.Assessment.StatedTruth) is not { } stated)
        {
            return Run(request, ModelUse.Simulate, source, (fit, options) =>
                new(new(fit))
                {
                    Files = ResultFiles.Simulated(
                        source.Ability<ISimulable>(fit, Say("simulate data")),
                        count,
                        options
                    ),
                    Last = done,
                }
            );
        }

        var folder = new FolderSwap(request.Out);
        var keys = new Usage(ModelUse.SimulateStated, HasReport: false);
        Message[] idle = Idle(request, source, keys);
        request.Terminal.Note([
            .. source.Notes,
            keys.Note(source.Model.Family.Keys, source.Settings),
            Say("The truth is stated, so nothing is fitted."),
        ]);
        request.WithProgress(options =>
            Write(
                request,
                source,
                idle,
                folder,
                source.Located(() => ResultFiles.Simulated(stated, count, options)),
                options
            )
        );
        request.Terminal.Print(done);
        (request with { Language = null }).Finish([.. idle], folder.Renamed);
        return ExitCode.Done;
    }

    private static ModelSource Load(Request request) =>
        request.WithProgress(options => ModelSource.Load(request.Files, request.Overrides, request.Inputs(options)));

    private static ModelSource Assessment(Request request)
    {
        ModelSource source = Load(request);
        source.As<IAssessment>(
            Say(
                $"this command is for an assessment. 'shoal fit' gives a CPUE model's index with all its diagnostics, "
                    + $"and an assessment can name this file as its data.index."
            )
        );
        return source;
    }

    private static ExitCode Run(
        Request request,
        ModelUse use,
        ModelSource source,
        Func<IFit, RunOptions, Outcome> then,
        bool isChecked = false
    )
    {
        var folder = new FolderSwap(request.Out);
        var keys = new Usage(use, HasReport: request.Language is not null)
        {
            IsChecked = isChecked || (use == ModelUse.Project && source.Model.Common.Projection.AdjustsForRho),
        };
        Message[] idle = Idle(request, source, keys);
        Table settings = source.Located(() => SettingsSection.Printout(source.Model));
        request.Terminal.Note(source.Notes);
        request.Terminal.Write(
            request.Terminal.Error,
            [settings, new Paragraph(keys.Note(source.Model.Family.Keys, source.Settings))]
        );
        Outcome outcome = request.WithProgress(options =>
        {
            IFit fit = source.Fit(options);
            Outcome outcome = source.Located(() => then(fit, options));
            Write(
                request,
                source,
                idle,
                folder,
                [.. source.Files(outcome.Findings, request.Reporter), .. outcome.Files],
                options
            );
            return outcome;
        });
        request.Show(outcome.Findings, outcome.Last);
        request.Finish(
            [.. outcome.Findings.Warnings, .. source.Model.Doubts, .. idle, outcome.Warning],
            folder.Renamed,
            source.Model.Common.Report.Formats
        );
        return outcome.Findings.IsComplete ? ExitCode.Done : ExitCode.NotConverged;
    }

    /// <summary>Warnings of the keys that have no effect, in the model or in this command.</summary>
    private static Message[] Idle(Request request, ModelSource source, Usage keys) =>
        [
            .. source.Idle,
            .. request
                .Overrides.Select(given => keys.Warning(source.Model.Family.Keys, given.Path, given.Place))
                .OfType<Message>()
                .Distinct(),
        ];

    private static void Write(
        Request request,
        ModelSource source,
        Message[] idle,
        FolderSwap folder,
        List<OutputFile> files,
        RunOptions options
    )
    {
        options.Progress?.Report(new RunProgress("Writing the results", 0));
        var record = new RunRecord(
            request.Command,
            source.Model.Common.Seed,
            source.Inputs,
            source.Notes.Concat(idle).Concat(source.Model.Doubts).In(Language.English)
        );
        folder.Replace(files, record, options.Cancellation);
    }

    /// <summary>What a command makes of a fit.</summary>
    private sealed record Outcome(FitFindings Findings)
    {
        /// <summary>Those that it adds to the results folder.</summary>
        public List<OutputFile> Files { get; init; } = [];

        public Message? Warning { get; init; }

        /// <summary>A line to print after the results.</summary>
        public Message? Last { get; init; }
    }
}

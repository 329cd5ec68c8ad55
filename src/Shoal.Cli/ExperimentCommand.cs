using Shoal.Cli.Cluster;
using Shoal.Experiments;
using Shoal.Files.Experiments;

namespace Shoal.Cli;

/// <summary>shoal experiment.</summary>
internal static class ExperimentCommand
{
    public static ExitCode Run(Request request) => Run(request, projects: false);

    public static ExitCode Run(Request request, bool projects)
    {
        if (request.Venue is Venue.Cancel)
        {
            request.Terminal.Print(SlurmRun.Cancel(request.Out, request.Options.Cancellation));
            return ExitCode.Done;
        }

        var source = new ExperimentSource(
            request.Files is [var file]
                ? file
                : throw new InputException(
                    "Give one experiment file. It names the model or the data files as its base."
                ),
            request.Overrides,
            new() { Options = request.Options, Families = request.Families }
        );
        if (projects)
        {
            EnsembleProjection.Check(source, request.Files[0]);
        }

        request.Terminal.Note(Plan(source));

        // These come before the runs, which may take hours.
        (string[] idle, string? unread) = source.UnreadKeys(projects, hasReport: request.Language is not null);
        request.Terminal.Note(unread);
        request.Warnings.Warn(idle);
        source.Notes.AddRange(idle);
        try
        {
            (ExperimentFolder folder, ExitCode? end) = Dispatch.Run(request, source);
            if (end is { } early)
            {
                return early;
            }

            IFindings findings = request.WithProgress(options => folder.Run(projects, options));
            TextRenderer.Write(request.Terminal.Out, findings.Printout());
            request.Finish(findings.Warnings, folder.Swap.Renamed);
            return findings.IsComplete ? ExitCode.Done : ExitCode.NotConverged;
        }
        catch (OperationCanceledException)
        {
            request.Warnings.Error.WriteLine(
                "Interrupted. The runs that finished are kept, and the same command goes on from them."
            );
            return ExitCode.Interrupted;
        }
    }

    private static string[] Plan(ExperimentSource source)
    {
        Design design = source.Settings.Design;
        return
        [
            .. source.Notes,
            $"{Count(design.Count, "run")}: {string.Join(" × ", design.Factors.Select(factor => factor.Name is SimulationResults.Replicate or "procedure" ? Count(factor.Levels.Count, factor.Name) : $"{Count(factor.Levels.Count, "level")} of {factor.Name}"))}.",
            $"The {(source.Loop is null ? "data" : "truth")} of run {Plain(source.First.Run + 1)}:",
            .. source.First.Model.Notes.Concat(source.First.Model.Idle).Select(note => "  " + note),
        ];
    }
}

using Shoal.Cli.Cluster;
using Shoal.Experiments;
using Shoal.Files.Experiments;

namespace Shoal.Cli;

/// <summary>shoal experiment.</summary>
internal static class ExperimentCommand
{
    public static ExitCode Run(Request request) => Run(request, new());

    public static ExitCode Run(Request request, ExperimentJob job)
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
                    Say("Give one experiment file. It names the model or the data files as its base.")
                ),
            request.Overrides,
            request.Inputs(request.Options),
            job: job
        );
        job.Check(source, request.Files[0]);

        request.Terminal.Note(Plan(source));

        // These come before the runs, which may take hours.
        (Message[] idle, Message? unread) = source.UnreadKeys(hasReport: request.Language is not null);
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

            IFindings findings = request.WithProgress(folder.Run);
            request.Show(findings);
            request.Finish(findings.Warnings, folder.Swap.Renamed, source.Report.Formats);
            return findings.IsComplete ? ExitCode.Done : ExitCode.NotConverged;
        }
        catch (OperationCanceledException)
        {
            request.Warnings.Note(
                Say("Interrupted. The runs that finished are kept, and the same command goes on from them.")
            );
            return ExitCode.Interrupted;
        }
    }

    private static Message[] Plan(ExperimentSource source)
    {
        Design design = source.Settings.Design;
        return
        [
            .. source.Notes,
            Say($"{Count(design.Count, "run")}: {Message.Join(" × ", design.Factors.Select(Levels))}."),
            source.Loop is null
                ? Say($"The data of run {source.First.Run + 1}:")
                : Say($"The truth of run {source.First.Run + 1}:"),
            .. source.First.Model.Notes.Concat(source.First.Model.Idle).Select(note => "  " + note),
        ];

        static Message Levels(Factor factor) =>
            factor.Name switch
            {
                SimulationResults.Replicate => Count(factor.Levels.Count, "replicate"),
                "procedure" => Count(factor.Levels.Count, "procedure"),
                _ => Say($"{Count(factor.Levels.Count, "level")} of {factor.Name}"),
            };
    }
}

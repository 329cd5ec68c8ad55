using Shoal.Advice;
using Shoal.Cli.Cluster;
using Shoal.Experiments;
using Shoal.Files.Experiments;
using Shoal.Loops;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Reports;
using static Shoal.Wording;

namespace Shoal.Cli;

/// <summary>shoal experiment.</summary>
internal static class ExperimentCommand
{
    /// <summary>More rows than this are left to the report.</summary>
    private const int MostRows = 20;

    public static ExitCode Run(Request request) => Run(request, projects: false);

    public static ExitCode Run(Request request, bool projects)
    {
        if (request.Venue is Venue.Cancel)
        {
            Terminal.WriteLines(request.Terminal.Out, [SlurmRun.Cancel(request.Out, request.Options.Cancellation)]);
            return ExitCode.Done;
        }

        var source = new ExperimentSource(
            request.Files is [var file]
                ? file
                : throw new InputException("Give one experiment file. It names the model or the data files as its base."),
            request.Overrides,
            request.Options
        );
        if (projects)
        {
            EnsembleProjection.Check(source, request.Files[0]);
        }

        PrintPlan(request.Terminal.Error, source);

        // These come before the runs, which may take hours.
        (string[] idle, string? unread) = source.UnreadKeys(projects, hasReport: request.Language is not null);
        Terminal.WriteLines(request.Terminal.Error, [unread]);
        Terminal.WriteLines(request.Loud.Error, idle.Select(warning => $"Warning: {warning}"));
        source.Notes.AddRange(idle);
        try
        {
            (ExperimentFolder folder, ExitCode? end) = Dispatch.Run(request, source);
            return end
                ?? (
                    source.Loop is not null ? Loop(request, source, folder)
                    : source.Test is not null ? Test(request, source, folder)
                    : Compare(request, source, folder, projects)
                );
        }
        catch (OperationCanceledException)
        {
            request.Loud.Error.WriteLine("Interrupted. The runs that finished are kept, and the same command goes on from them.");
            return ExitCode.Interrupted;
        }
    }

    private static ExitCode Loop(Request request, ExperimentSource source, ExperimentFolder folder)
    {
        ClosedLoopResults results = request.WithProgress(options => folder.RunLoop(options, made => request.Reporter.Make(made, source.Figures)));
        TextWriter writer = request.Terminal.Out;
        Terminal.WriteLines(
            writer,
            [results.Account.Title, results.Sentence, .. results.Tuners.Where(tuner => tuner.IsMet).Take(MostRows).Select(tuner => tuner.Sentence)]
        );
        int shown = Math.Min(results.Cases.Length, Math.Max(1, MostRows / results.Plan.Procedures.Count));
        foreach ((int place, LoopCase one) in results.Cases.Take(shown).Index())
        {
            Terminal.WriteLines(writer, ["", one.Label.Length == 0 ? null : one.Label]);
            Terminal.WriteTable(writer, LoopTables.Overview(results.In(place)));
        }

        Terminal.WriteLines(writer, [shown < results.Cases.Length ? "The other scenarios are in performance.csv." : null, ""]);
        request.Finish(results.Warnings, folder.Swap.Renamed);
        return results.IsComplete ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static ExitCode Test(Request request, ExperimentSource source, ExperimentFolder folder)
    {
        SimulationResults results = request.WithProgress(options =>
        {
            SimulationResults results = folder.RunTest(options);
            options.Progress?.Report(new RunProgress("Writing the results", 0));
            folder.Write(
                results,
                () => request.Reported(source.Figures, how => Report.Test(results, source.Test!.Data(source.First.Run / results.Replicates, 1), how)),
                options
            );
            return results;
        });
        Terminal.WriteLines(request.Terminal.Out, [results.Settings.Title, results.Sentence, ""]);
        Terminal.WriteTable(request.Terminal.Out, [.. results.Overview().Take(1 + MostRows)]);
        Terminal.WriteLines(request.Terminal.Out, [results.Design.Count > MostRows ? "The rest are in performance.csv." : null, ""]);
        request.Finish(results.Problems.Take(5).Select(run => $"{run.Label}: {run.Status}").Concat(results.Warnings), folder.Swap.Renamed);
        return results.Problems.Any() ? ExitCode.NotConverged : ExitCode.Done;
    }

    private static ExitCode Compare(Request request, ExperimentSource source, ExperimentFolder folder, bool projects)
    {
        Projection? projection = null;
        ExperimentResults results = request.WithProgress(options =>
        {
            ExperimentResults results = folder.Run(options);
            projection = projects ? EnsembleProjection.Of(source, results, options) : null;
            options.Progress?.Report(new RunProgress("Writing the results", 0));
            folder.Write(
                results,
                projection,
                () =>
                    request.Reported(source.Figures, how =>
                        Report.Compare(results, how, source.FullResults ? folder.Runs.FolderOf : null, projection)
                    ),
                options
            );
            return results;
        });

        PrintResults(request.Terminal.Out, results);
        if (projection is not null)
        {
            Printout.Of(request.Terminal.Out, projection);
        }

        request.Finish(
            results
                .Design.Runs.Except(results.Usable)
                .Take(5)
                .Select(run => $"Run {Plain(run + 1)} ({results.Design.Label(run)}): {results.Status(run)}")
                .Concat(results.Warnings)
                .Concat(projection?.Warnings ?? (projects ? ["There is no ensemble, and so no projection."] : [])),
            folder.Swap.Renamed
        );
        return results.Counts.Ok == results.Design.Count && (projection is not null || !projects) ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static void PrintPlan(TextWriter writer, ExperimentSource source)
    {
        Design design = source.Settings.Design;
        IEnumerable<string> lines =
        [
            .. source.Notes,
            $"{Count(design.Count, "run")}: {string.Join(" × ", design.Factors.Select(factor => factor.Name is SimulationResults.Replicate or "procedure" ? Count(factor.Levels.Count, factor.Name) : $"{Count(factor.Levels.Count, "level")} of {factor.Name}"))}.",
            $"The {(source.Loop is null ? "data" : "truth")} of run {Plain(source.First.Run + 1)}:",
            .. source.First.Model.Notes.Select(note => "  " + note),
        ];
        Terminal.WriteLines(writer, lines);
    }

    private static void PrintResults(TextWriter writer, ExperimentResults results)
    {
        Terminal.WriteLines(writer, [results.Settings.Title, results.Sentence]);
        if (results.Design.Count <= MostRows)
        {
            ResultTable overview = ExperimentOverview.Of(results, withIntervals: false);
            writer.WriteLine();
            Terminal.WriteTable(writer, [overview.Columns, .. overview.Rows.Select(row => Array.ConvertAll(row, cell => cell.ToString()))]);
            writer.WriteLine();
        }

        Terminal.WriteLines(
            writer,
            [
                results.RankingRefusal,
                .. results
                    .Profiles.Where(profile => profile.Refusal is null)
                    .Take(MostRows)
                    .Select(profile => profile.Sentence(results.Settings.Criterion)),
                .. results.Ensembles.Take(MostRows).Select(ensemble => $"{ensemble.Name}: {StatusSummary.Sentence(ensemble)}"),
            ]
        );
    }
}

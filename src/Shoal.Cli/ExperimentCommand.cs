using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Experiments;
using Shoal.Files.Models;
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

        var folder = new ExperimentFolder(request.Out, source, request.Command);
        PrintPlan(request.Terminal.Error, source, folder.Notes);
        try
        {
            return source.Test is null ? Compare(request, source, folder, projects) : Test(request, source, folder);
        }
        catch (OperationCanceledException)
        {
            request.Loud.Error.WriteLine("Interrupted. The runs that finished are kept, and the same command goes on from them.");
            return ExitCode.Interrupted;
        }
    }

    private static ExitCode Test(Request request, ExperimentSource source, ExperimentFolder folder)
    {
        SimulationResults results = request.WithProgress(options =>
        {
            SimulationResults results = folder.RunTest(options);
            options.Progress?.Report(new RunProgress("Writing the results", 0));
            folder.Write(
                results,
                () =>
                    request.WithReport
                        ? Report.Test(results, source.Test!.Data(source.First.Run / results.Replicates, 1), source.First.Model.Figures)
                        : [],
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
            ExperimentResults results = folder.Run(
                options,
                request.WithReport
                    ? new(Report.Create, Report.CreateCpue, (fit, figures) => Report.CreateAgeStructured(fit, figures))
                    : Reporters.None
            );
            projection = projects ? EnsembleProjection.Of(source, results, options) : null;
            options.Progress?.Report(new RunProgress("Writing the results", 0));
            folder.Write(
                results,
                projection,
                () =>
                    request.WithReport
                        ? Report.Compare(results, source.First.Model.Figures, source.FullResults ? folder.FolderOf : null, projection)
                        : [],
                options
            );
            return results;
        });

        PrintResults(request.Terminal.Out, results);
        if (projection is not null)
        {
            ProjectCommand.Print(request.Terminal.Out, projection);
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

    private static void PrintPlan(TextWriter writer, ExperimentSource source, IEnumerable<string> resumed)
    {
        Design design = source.Settings.Design;
        IEnumerable<string> lines =
        [
            .. source.Notes,
            $"{Count(design.Count, "run")}: {string.Join(" × ", design.Factors.Select(factor => $"{Count(factor.Levels.Count, "level")} of {factor.Name}"))}.",
            $"The data of run {Plain(source.First.Run + 1)}:",
            .. source.First.Model.Notes.Select(note => "  " + note),
            .. resumed,
        ];
        Terminal.WriteLines(writer, lines);
    }

    private static void PrintResults(TextWriter writer, ExperimentResults results)
    {
        Terminal.WriteLines(writer, [results.Settings.Title, results.Sentence]);
        if (results.Design.Count <= MostRows)
        {
            ResultTable overview = ExperimentTables.Overview(results, withIntervals: false);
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
                .. results
                    .Ensembles.Take(MostRows)
                    .Select(ensemble => $"{ensemble.Name}: {StatusSummary.Sentence(ensemble.LastYear, ensemble.Kobe)}"),
            ]
        );
    }
}

using Shoal.Advice;
using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>shoal project.</summary>
internal static class ProjectCommand
{
    public static ExitCode Run(Request request) =>
        ModelSettings.IsExperiment(request.Files)
            ? ExperimentCommand.Run(request, projects: true)
            : FitCommand.Run(
                request,
                (source, fit, options) =>
                {
                    Projection projection = fit.Project(options: options);
                    return new Outputs(
                        ResultsFolder.Files(
                            fit,
                            request.WithReport ? Report.CreateProjected(fit, projection, source.Figures) : [],
                            source.Figures,
                            projection: projection
                        ),
                        writer => Print(writer, projection)
                    )
                    {
                        Warnings = projection.Warnings,
                    };
                },
                AgeCommand.Project,
                first: source => source.CheckProjection()
            );

    public static void Print(TextWriter writer, Projection projection)
    {
        writer.WriteLine();
        writer.WriteLine($"Means and probabilities in {Wording.Plain(projection.FinalYear)}:");
        Terminal.WriteTable(writer, [.. AdviceTables.Shown(projection).Select(row => row[..^2])]);
        writer.WriteLine();
        Terminal.WriteLines(writer, [projection.Sentence]);
    }
}

using Shoal.Comparisons;
using Shoal.Files;
using Shoal.Files.Comparisons;
using Shoal.Files.Results;

namespace Shoal.Cli;

/// <summary>shoal compare.</summary>
internal static class CompareCommand
{
    public static ExitCode Run(Request request)
    {
        string target = Folder(request.Out);
        Refusals.Require(
            !request.Files.Any(path =>
                Folder(path)
                    .StartsWith(
                        target,
                        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
                    )
            ),
            Say(
                $"The comparison would replace '{request.Out}', which holds what it compares. Choose another folder with --out."
            )
        );
        var folder = new FolderSwap(request.Out);
        (Comparison comparison, ReportSettings report) = request.WithProgress(options =>
        {
            InputFiles inputs = request.Inputs(options);
            var source = new ComparisonSource(request.Overrides, inputs);
            Comparison compared = source.Read(request.Files);
            request.Terminal.Note(source.Notes);
            folder.Replace(
                [
                    .. ResultFiles.Of(compared, hasReport: request.Language is not null),
                    .. request.Reporter.Files(compared, source.Report),
                ],
                new RunRecord(request.Command, 1, inputs, source.Notes.In(Language.English)),
                options.Cancellation
            );
            return (compared, source.Report);
        });
        request.Show(comparison);
        request.Finish(comparison.Warnings, folder.Renamed, report.Formats);
        return comparison.IsComplete ? ExitCode.Done : ExitCode.NotConverged;

        static string Folder(string path) =>
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)) + Path.DirectorySeparatorChar;
    }
}

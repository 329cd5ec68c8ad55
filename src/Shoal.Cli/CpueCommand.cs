using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Files.Cpue;
using Shoal.Files.Results;
using Shoal.Numerics;
using Shoal.Reports;

namespace Shoal.Cli;

/// <summary>shoal fit, for a CPUE model.</summary>
internal static class CpueCommand
{
    public static ExitCode Fit(Request request, CpueSource source)
    {
        var folder = new FolderSwap(request.Out);
        (TextWriter notes, TextWriter writer) = (request.Terminal.Error, request.Terminal.Out);
        Terminal.WriteLines(notes, source.Notes);
        Terminal.WriteTable(notes, CpueSummary.Settings(source.Problem), leftAligned: 2);
        notes.WriteLine();
        CpueFit fit = request.WithProgress(options =>
        {
            CpueFit fit = source.Fit(options);
            List<OutputFile> files = source.Located(() =>
                CpueFiles.Of(fit, request.WithReport ? Report.CreateCpue(fit, source.Figures) : [], source.Figures)
            );
            options.Progress?.Report(new RunProgress("Writing the results", 0));
            folder.Replace(files, new RunRecord(request.Command, fit.Model.Seed, source.Inputs, source.Notes), options.Cancellation);
            return fit;
        });

        Terminal.WriteLines(writer, [fit.Model.Title, CpueSummary.Sentence(fit), ""]);
        Terminal.WriteTable(writer, CpueSummary.Years(fit));
        writer.WriteLine();
        Terminal.WriteTable(writer, CpueSummary.Spreads(fit));
        Terminal.WriteLines(writer, ["", CpueSummary.Criterion(fit), CpueSummary.Approximation(fit)]);
        request.Finish(fit.Warnings, folder.Renamed);
        return fit.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }
}

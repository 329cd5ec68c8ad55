using Shoal.Files.Results;

namespace Shoal.Cli;

/// <summary>shoal simulate.</summary>
internal static class SimulateCommand
{
    public static ExitCode Run(Request request) =>
        FitCommand.Run(
            request,
            (source, fit, options) =>
            {
                int count = fit.Model.Simulation.Replicates;
                if (count == 0)
                {
                    throw new InputException(["simulation", "replicates"], $"there is nothing to simulate. Ask for 1 or more.");
                }

                List<OutputFile> files = FitCommand.Files(request, source, fit);
                for (int replicate = 1; replicate <= count; replicate++)
                {
                    options.Cancellation.ThrowIfCancellationRequested();
                    files.AddRange(SimulatedFiles.Of(fit, replicate));
                }

                return new Outputs(
                    files,
                    writer =>
                        writer.WriteLine(
                            $"{Wording.Count(count, "simulated data set")}, each with its model file and its truth: {Path.Combine(request.Out, SimulatedFiles.Folder)}"
                        )
                );
            }
        );
}

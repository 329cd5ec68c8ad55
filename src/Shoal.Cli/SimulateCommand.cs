using Shoal.Files.Results;
using Shoal.Numerics;

namespace Shoal.Cli;

/// <summary>shoal simulate.</summary>
internal static class SimulateCommand
{
    public static ExitCode Run(Request request) =>
        FitCommand.Run(
            request,
            (source, fit, options) =>
                With(FitCommand.Files(request, source, fit), request, fit.Model.Simulation, replicate => SimulatedFiles.Of(fit, replicate), options),
            AgeCommand.Simulate
        );

    /// <summary>Some files, and then each simulated data set's.</summary>
    public static Outputs With(
        List<OutputFile> files,
        Request request,
        SimulationSettings settings,
        Func<int, IEnumerable<OutputFile>> simulate,
        RunOptions options
    )
    {
        if (settings.Replicates == 0)
        {
            throw new InputException(["simulation", "replicates"], $"there is nothing to simulate. Ask for 1 or more.");
        }

        for (int replicate = 1; replicate <= settings.Replicates; replicate++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            files.AddRange(simulate(replicate));
        }

        return new(files, writer =>
            writer.WriteLine(
                $"{Wording.Count(settings.Replicates, "simulated data set")}, each with its model file and its truth: {Path.Combine(request.Out, SimulatedFiles.Folder)}"
            )
        );
    }
}

using System.Globalization;
using Shoal.Data;
using Shoal.Files.AgeStructured;
using Shoal.Files.Models;
using Shoal.Numerics;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>The folder of one simulated data set: its data, a model file that fits them, and its truth.</summary>
internal static class SimulatedFiles
{
    public const string Folder = "simulated";

    /// <summary>How many data sets an assessment asks for.</summary>
    public static int Count(ModelSource source) =>
        (source is AgeSource ages ? ages.Model.Simulation : ((ProductionSource)source).Problem.Model.Simulation).Replicates is > 0 and int count
            ? count
            : throw new InputException(["simulation", "replicates"], $"there is nothing to simulate. Ask for 1 or more.");

    /// <param name="fit">Null if the truth is stated.</param>
    /// <param name="simulate">Makes a data set from its number.</param>
    /// <param name="count">How many.</param>
    /// <param name="options">For the signal to stop.</param>
    public static List<OutputFile> Of(Result? fit, Func<int, SimulatedData> simulate, int count, RunOptions options)
    {
        List<OutputFile> files = [];
        for (int replicate = 1; replicate <= count; replicate++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            (SimulatedData simulated, string folder) = (simulate(replicate), $"{Folder}/{replicate.ToString("000", CultureInfo.InvariantCulture)}/");
            files.AddRange(
                (
                    fit is ProductionFit production
                        ? Of(production, simulated.Data, replicate)
                        : AgeFiles.Simulated(simulated, replicate, isStated: fit is null)
                )
                    .Append(ResultTables.File(ResultTables.Truth(simulated)))
                    .Select(file => new OutputFile(folder + file.Path, file.WriteTo))
            );
        }

        return files;
    }

    private static IEnumerable<OutputFile> Of(ProductionFit fit, StockData data, int replicate)
    {
        ProductionModel model = fit.Model with
        {
            Title = $"{fit.Model.Title ?? "Stock assessment"}: simulated data set {Wording.Plain(replicate)}",
            Data = new StockData(data.Catches, data.Indices, data.Auxiliary) { Unit = data.Unit, Caveats = [Caveat.Simulated] },
        };
        return DataFiles
            .Of(model)
            .Append(
                new OutputFile("model.toml", stream =>
                    stream.Write(System.Text.Encoding.UTF8.GetBytes(ProductionWriter.Write(model, FigureFormats.None)))
                )
            );
    }
}

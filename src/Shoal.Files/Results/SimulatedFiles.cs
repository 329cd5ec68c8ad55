using System.Globalization;
using Shoal.Data;
using Shoal.Files.Models;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>The folder of one simulated data set: its data, a model file that fits them, and its truth.</summary>
internal static class SimulatedFiles
{
    public const string Folder = "simulated";

    public static IEnumerable<OutputFile> Of(ProductionFit fit, int replicate)
    {
        SimulatedData simulated = fit.Simulate(replicate);
        StockData data = simulated.Data;
        string folder = $"{Folder}/{replicate.ToString("000", CultureInfo.InvariantCulture)}/";
        ProductionModel model = fit.Model with
        {
            Title = $"{fit.Model.Title ?? "Stock assessment"}: simulated data set {Wording.Plain(replicate)}",
            Data = new StockData(data.Catches, data.Indices, data.Auxiliary)
            {
                Unit = data.Unit,
                Caveats = ["The observations were simulated by Shoal."],
            },
        };
        return DataFiles
            .Of(model)
            .Append(
                new OutputFile(
                    "model.toml",
                    stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(ProductionWriter.Write(model, FigureFormats.None)))
                )
            )
            .Append(ResultTables.File(ResultTables.Truth(simulated)))
            .Select(file => new OutputFile(folder + file.Path, file.WriteTo));
    }
}

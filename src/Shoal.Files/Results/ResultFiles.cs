using System.Globalization;
using Shoal.Documents;
using Shoal.Fits;
using Shoal.Numerics;

namespace Shoal.Files.Results;

/// <summary>The files of a results folder, but for its record.</summary>
internal static class ResultFiles
{
    public const string SimulatedFolder = "simulated";

    /// <summary>Within an experiment's results, those of its base case.</summary>
    public const string BaseFolder = "base";

    public const string ModelName = "model.toml";

    /// <summary>summary.json and the tables.</summary>
    public static IEnumerable<OutputFile> Of(IFindings findings, bool hasReport) =>
        [JsonOutput.File("summary.json", findings.Summary), .. findings.Tables(hasReport).Select(CsvOutput.File)];

    /// <summary>The files of a fit, with the model that repeats it.</summary>
    public static List<OutputFile> Of(FitFindings findings, IReadOnlyList<OutputFile> report) =>
        [.. Of(findings, hasReport: report.Count > 0), .. OfModel(findings.Fit.Model, findings.Common), .. report];

    /// <summary>A folder for each simulated data set, with its data, a model file that fits them, and its truth.</summary>
    public static List<OutputFile> Simulated(ISimulable truth, int count, RunOptions options)
    {
        List<OutputFile> files = [];
        for (int replicate = 1; replicate <= count; replicate++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            SimulatedData simulated = truth.Simulate(replicate);
            IAssessment model = simulated.Model.ForRefitting;
            CommonSettings common = model.Common with
            {
                Title = $"{model.Common.Title ?? "Stock assessment"}: simulated data set {Plain(replicate)}",
                Report = new(),
            };
            string folder = $"{SimulatedFolder}/{replicate.ToString("000", CultureInfo.InvariantCulture)}/";
            files.AddRange(
                OfModel(model, common)
                    .Append(CsvOutput.File(simulated.Table))
                    .Select(file => new OutputFile(folder + file.Path, file.WriteTo))
            );
        }

        return files;
    }

    /// <summary>A model as its file and its data.</summary>
    private static OutputFile[] OfModel(IModel model, CommonSettings common)
    {
        const string Comment =
            "# Every setting of this run, with the defaults filled in. Fitting this file repeats the run.";
        var scope = new Scope();
        string text = Toml.TomlWriter.Write(Comment, model.Write(common, scope), model.Family.Keys);
        return [new(ModelName, text), .. scope.Tables.Select(CsvOutput.File), .. Foreign.AsapFile.Of(model, common)];
    }
}

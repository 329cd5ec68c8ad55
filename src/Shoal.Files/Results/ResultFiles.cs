using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.Checks;
using Shoal.Cpue;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Models;
using Shoal.Production;
using Shoal.Production.Checks;

namespace Shoal.Files.Results;

/// <summary>The files of a results folder, but for its record.</summary>
internal static class ResultFiles
{
    /// <param name="result">A fit, its checks or its projection.</param>
    /// <param name="figures">For the model.toml that repeats the run.</param>
    /// <param name="report">The files of its report, if any.</param>
    public static List<OutputFile> Of(Result result, FigureFormats figures, IReadOnlyList<OutputFile> report)
    {
        (var checks, var projection) = (result as CheckResults, result as Projection);
        return
        [
            .. FitOf(result) switch
            {
                ProductionFit fit => OfProduction(fit, figures, checks as ProductionCheckResults, projection),
                AgeStructuredFit fit => AgeFiles.Of(fit, figures, checks, projection),
                var fit => CpueFiles.Of((CpueFit)fit, figures, withSteps: report.Count > 0),
            },
            .. projection is null ? [] : AdviceTables.Of(projection).Select(table => ResultTables.File(table)),
            .. checks?.Tables.Select(table => ResultTables.File(table, "checks/")).Prepend(ResultTables.File(ResultTables.Verdicts(checks))) ?? [],
            .. report,
        ];
    }

    public static long SeedOf(Result result) =>
        FitOf(result) switch
        {
            ProductionFit fit => fit.Model.Sampler.Seed,
            AgeStructuredFit fit => fit.Model.Sampler.Seed,
            var fit => ((CpueFit)fit).Model.Seed,
        };

    private static Result FitOf(Result result) =>
        result switch
        {
            ProductionFit or AgeStructuredFit or CpueFit => result,
            ProductionCheckResults checks => checks.Fit,
            AgeCheckResults checks => checks.Fit,
            Projection { Fit: Result fit } => fit,
            _ => throw new ArgumentException("Only a fit, its checks or its projection can be written.", nameof(result)),
        };

    private static List<OutputFile> OfProduction(ProductionFit fit, FigureFormats figures, ProductionCheckResults? checks, Projection? projection)
    {
        ProductionModel model = fit.Model with { Projection = projection?.Settings ?? fit.Model.Projection };
        return
        [
            new("summary.json", stream => SummaryJson.Write(stream, fit, checks, projection)),
            ResultTables.File(ResultTables.Years(fit)),
            new("draws.csv", stream => ResultTables.WriteDraws(stream, fit)),
            new("model.toml", ProductionWriter.Write(model, figures)),
            .. DataFiles.Of(model),
        ];
    }
}

using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.Checks;
using Shoal.Cpue;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Production;

namespace Shoal.Files;

/// <summary>Writes a fit's results folder.</summary>
public static class ResultsFolder
{
    /// <summary>
    /// Writes summary.json, years.csv, draws.csv, model.toml, data/ and run.json. An earlier results folder is replaced only once
    /// the new one is whole, and files that were added to it or edited in it are kept.
    /// </summary>
    /// <param name="path">The folder.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="report">Further files, such as a report and its figures.</param>
    /// <exception cref="InputException">The folder is not one that Shoal wrote, or cannot be written.</exception>
    public static void Write(string path, ProductionFit fit, IEnumerable<OutputFile>? report = null) => Write(path, fit, report, checks: null);

    /// <summary>Writes the same as <see cref="Write(string, ProductionFit, IEnumerable{OutputFile})"/>, with the checks and their tables.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="results">The checks of a fit.</param>
    /// <param name="report">Further files, such as a report and its figures.</param>
    /// <exception cref="InputException">The folder is not one that Shoal wrote, or cannot be written.</exception>
    public static void WriteChecked(string path, CheckResults results, IEnumerable<OutputFile>? report = null) =>
        Write(path, results.Fit, report, results);

    /// <summary>Writes the same as <see cref="Write(string, ProductionFit, IEnumerable{OutputFile})"/>, with a projection and its tables.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="projection">A projection of that fit.</param>
    /// <param name="report">Further files, such as a report and its figures.</param>
    /// <exception cref="InputException">The folder is not one that Shoal wrote, or cannot be written.</exception>
    public static void WriteProjected(string path, ProductionFit fit, Projection projection, IEnumerable<OutputFile>? report = null) =>
        Write(path, fit, report, checks: null, projection);

    /// <summary>Writes a CPUE model's index.csv, se.csv, covariance.csv, summary.json and other tables, with model.toml, data/ and run.json.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="report">Further files, such as a report and its figures.</param>
    /// <exception cref="InputException">The folder is not one that Shoal wrote, or cannot be written.</exception>
    public static void WriteCpue(string path, CpueFit fit, IEnumerable<OutputFile>? report = null) =>
        new FolderSwap(path).Replace(
            CpueFiles.Of(fit, report ?? [], FigureFormats.None),
            new RunRecord([], fit.Model.Seed, null, []),
            CancellationToken.None
        );

    /// <summary>Writes an age-structured fit's summary.json, years.csv and other tables, with model.toml, data/, asap.dat and run.json.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="report">Further files, such as a report and its figures.</param>
    /// <param name="checks">The checks of that fit, if any.</param>
    /// <param name="projection">A projection of it, if any.</param>
    /// <exception cref="InputException">The folder is not one that Shoal wrote, or cannot be written.</exception>
    public static void WriteAgeStructured(
        string path,
        AgeStructuredFit fit,
        IEnumerable<OutputFile>? report = null,
        AgeCheckResults? checks = null,
        Projection? projection = null
    ) =>
        new FolderSwap(path).Replace(
            AgeFiles.Of(fit, report ?? [], FigureFormats.None, checks, projection),
            new RunRecord([], fit.Model.Sampler.Seed, null, []),
            CancellationToken.None
        );

    internal static List<OutputFile> Files(
        ProductionFit fit,
        IEnumerable<OutputFile> report,
        FigureFormats figures,
        CheckResults? checks = null,
        Projection? projection = null
    ) =>
        [
            new("summary.json", stream => SummaryJson.Write(stream, fit, checks, projection)),
            ResultTables.File(ResultTables.Years(fit)),
            new("draws.csv", stream => ResultTables.WriteDraws(stream, fit)),
            new("model.toml", ProductionWriter.Write(ModelOf(fit, projection), figures)),
            .. DataFiles.Of(ModelOf(fit, projection)),
            .. Additions(checks, projection),
            .. report,
        ];

    /// <summary>The tables that checks and a projection add to a fit of any kind.</summary>
    internal static IEnumerable<OutputFile> Additions(CheckList? checks, Projection? projection) =>
        [
            .. projection is null ? [] : AdviceTables.Of(projection).Select(table => ResultTables.File(table)),
            .. checks?.Tables.Select(table => ResultTables.File(table, "checks/")).Prepend(ResultTables.File(ResultTables.Verdicts(checks))) ?? [],
        ];

    private static ProductionModel ModelOf(ProductionFit fit, Projection? projection) =>
        fit.Model with
        {
            Projection = projection?.Settings ?? fit.Model.Projection,
        };

    private static void Write(string path, ProductionFit fit, IEnumerable<OutputFile>? report, CheckResults? checks, Projection? projection = null) =>
        new FolderSwap(path).Replace(
            Files(fit, report ?? [], FigureFormats.None, checks, projection),
            new RunRecord([], fit.Model.Sampler.Seed, null, []),
            CancellationToken.None
        );
}

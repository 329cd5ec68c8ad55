using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.Cpue;
using Shoal.Experiments;
using Shoal.Loops;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Reports.AgeStructured;
using Shoal.Reports.Cpue;
using Shoal.Reports.Experiments;
using Shoal.Reports.Loops;
using Shoal.Reports.Pages;
using Shoal.Reports.Production;

namespace Shoal.Reports;

/// <summary>Makes reports.</summary>
public static class Report
{
    /// <summary>report.html, which is one offline page, and each of its figures under figures/.</summary>
    /// <param name="result">A fit, its checks, its projection, or a closed loop. Checks and a projection come before their fit on the page.</param>
    /// <param name="options">The default is English, with SVG figures.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> Create(Result result, ReportOptions? options = null) => Of(options ?? new(), gallery => result switch
            {
                ProductionFit fit => ProductionPage.Of(fit, gallery),
                ProductionCheckResults checks => ProductionChecks.Of(checks, gallery),
                Projection { Fit: ProductionFit fit } projection => ProductionPage.Of(fit, projection, gallery),
                AgeStructuredFit fit => new AgePage(fit, gallery).ToHtml(null),
                AgeCheckResults checks => AgeChecks.Of(checks, gallery),
                Projection { Fit: AgeStructuredFit fit } projection => new AgePage(fit, gallery).ToHtml(projection),
                CpueFit fit => CpuePage.Of(fit, gallery),
                ClosedLoopResults loop => new LoopPage(loop, gallery).ToHtml(),
                _ => throw new ArgumentException("This has no report.", nameof(result)),
            });

    /// <param name="results">The simulation test.</param>
    /// <param name="first">The first data set of its first truth.</param>
    /// <param name="options">How.</param>
    internal static IReadOnlyList<OutputFile> Test(SimulationResults results, SimulatedData first, ReportOptions options) =>
        Of(options, gallery => new SimulationPage(results, gallery).ToHtml(first));

    /// <param name="results">The experiment.</param>
    /// <param name="options">How.</param>
    /// <param name="folderOf">Where each run's own report is, if the runs have any.</param>
    /// <param name="projection">Of its ensemble, if there is one.</param>
    internal static IReadOnlyList<OutputFile> Compare(
        ExperimentResults results,
        ReportOptions options,
        Func<int, string>? folderOf,
        Projection? projection
    ) => Of(options, gallery => new ExperimentPage(results, gallery, folderOf).ToHtml(projection));

    private static IReadOnlyList<OutputFile> Of(ReportOptions options, Func<Gallery, Html> page)
    {
        var gallery = new Gallery();
        return gallery.Files(In(options.Language, () => page(gallery)), options.Figures);
    }
}

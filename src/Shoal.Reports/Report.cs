using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.Checks;
using Shoal.Cpue;
using Shoal.Experiments;
using Shoal.Loops;
using Shoal.Production;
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
    /// <param name="fit">The fit.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> Create(ProductionFit fit, FigureFormats formats = FigureFormats.None) =>
        Of(gallery => ProductionPage.Of(fit, gallery), formats);

    /// <summary>The report of a fit, opening with the table of its checks.</summary>
    /// <param name="results">The checks.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> CreateChecked(CheckResults results, FigureFormats formats = FigureFormats.None) =>
        Of(gallery => ProductionChecks.Of(results, gallery), formats);

    /// <summary>The report of a fit, opening with its catch advice.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="projection">A projection of that fit.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> CreateProjected(ProductionFit fit, Projection projection, FigureFormats formats = FigureFormats.None) =>
        Of(gallery => ProductionPage.Of(fit, projection, gallery), formats);

    /// <summary>The report of a CPUE model. Its step plots refit the model with each term in turn.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> CreateCpue(CpueFit fit, FigureFormats formats = FigureFormats.None) =>
        Of(gallery => CpuePage.Of(fit, gallery), formats);

    /// <summary>The report of an age-structured fit, opening with its checks or else its catch advice if either is given.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <param name="checks">The checks of that fit.</param>
    /// <param name="projection">A projection of it.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> CreateAgeStructured(
        AgeStructuredFit fit,
        FigureFormats formats = FigureFormats.None,
        AgeCheckResults? checks = null,
        Projection? projection = null
    ) => Of(gallery => checks is null ? new AgePage(fit, gallery).ToHtml(projection) : AgeChecks.Of(checks, projection, gallery), formats);

    /// <summary>The report of a closed loop, with its trade-off, worm and Kobe-by-year plots.</summary>
    /// <param name="results">The closed loop.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <exception cref="InputException">PNG or PDF was asked for, and no installed font has the characters of the figures.</exception>
    public static IReadOnlyList<OutputFile> CreateClosedLoop(ClosedLoopResults results, FigureFormats formats = FigureFormats.None) =>
        Of(gallery => new LoopPage(results, gallery).ToHtml(), formats);

    /// <param name="results">The simulation test.</param>
    /// <param name="first">The first data set of its first truth.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    internal static IReadOnlyList<OutputFile> Test(SimulationResults results, SimulatedData first, FigureFormats formats) =>
        Of(gallery => new SimulationPage(results, gallery).ToHtml(first), formats);

    /// <param name="results">The experiment.</param>
    /// <param name="formats">Formats for the figures, besides SVG.</param>
    /// <param name="folderOf">Where each run's own report is, if the runs have any.</param>
    /// <param name="projection">Of its ensemble, if there is one.</param>
    internal static IReadOnlyList<OutputFile> Compare(
        ExperimentResults results,
        FigureFormats formats,
        Func<int, string>? folderOf,
        Projection? projection = null
    ) => Of(gallery => new ExperimentPage(results, gallery, folderOf).ToHtml(projection), formats);

    private static IReadOnlyList<OutputFile> Of(Func<Gallery, Html> page, FigureFormats formats)
    {
        var gallery = new Gallery();
        return gallery.Files(page(gallery), formats);
    }
}

using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Checks;

namespace Shoal.Fits;

/// <summary>A fit of any family, with its checks or its projection if it has them. Those come first in its report.</summary>
internal sealed record FitFindings(IFit Fit, CheckResults? Checks = null, Projection? Projection = null) : IFindings
{
    /// <summary>The sections that come first, in this order.</summary>
    private static readonly string[] Leading = ["data", "stock", "stocks", "fit"];

    public bool IsComplete => Fit.Converged;

    public IEnumerable<Message> Warnings => [.. Fit.Warnings, .. Projection?.Cautions ?? []];

    /// <summary>Those that repeat this run.</summary>
    public CommonSettings Common =>
        Fit.Model.Common with
        {
            Projection = Projection?.Settings ?? Fit.Model.Common.Projection,
        };

    public JsonObject Summary() =>
        Json.Heading(Fit.Model.Family.Name, Common.Title, Fit.Converged, Fit.Warnings)
            .With(
                Fit is IHasStatus stock ? StatusSummary.Summary(stock) : null,
                Json.Numbers(("level", Fit.Level)),
                EstimateTables.Summary(Fit),
                Fit.Summary(),
                Checks is null ? null : CheckTables.Summary(Checks),
                Projection is null ? null : AdviceTables.Summary(Projection)
            );

    public IEnumerable<Table> Tables(bool hasReport) =>
        [
            .. EstimateTables.Files(Fit),
            .. Fit.Tables(hasReport),
            .. Projection is null ? [] : AdviceTables.Of(Projection),
            .. Checks is null ? [] : CheckTables.Files(Checks),
        ];

    public Document Report()
    {
        Message title = Common.Title ?? Fit.Model.Family.Title;
        Block?[] status = Fit is IHasStatus stock
            ? StatusSummary.Blocks(stock)
            : [Fit.Headline, new WarningList(Fit.Warnings) { Id = "warnings" }];
        if (Checks is not null)
        {
            Section?[] checks = [new("stock-status", Say("Stock status"), status), .. Checks.Sections()];
            return new(
                title,
                Say($"Checks: {Fit.Description}"),
                CheckTables.Opening(Checks),
                [.. checks, .. Sections()]
            );
        }

        if (Projection is not null)
        {
            Section[] advice = [.. AdvicePage.Sections(Projection, Fit.Years), new("now", Say("Status"), status)];
            return new(
                title,
                Say($"Catch advice: {Fit.Description}"),
                AdvicePage.Opening(Projection, Fit.Warnings),
                [.. advice, .. Sections()]
            );
        }

        return new(title, Fit.Description, status, [.. Sections()]);
    }

    public IEnumerable<Block?> Printout() =>
        [
            new Paragraph(Common.Title),
            Fit.Headline,
            Fit is IHasStatus stock ? StatusSummary.KeyNumbers(stock) : null,
            .. Fit.Printout(),
            new Paragraph(Fit is IHasStatus withKobe ? StatusSummary.KobeLine(withKobe) : null),
            new Paragraph(Fit.Fitting),
            .. Checks is null ? [] : CheckTables.Printout(Checks),
            .. Projection is null ? [] : AdvicePage.Printout(Projection),
        ];

    private IEnumerable<Section> Sections() =>
        Section
            .Merged([
                Fit is IHasStatus stock ? StockSection.Of(stock) : null,
                Fit is IHasResiduals fitted ? FitSection.Of(fitted) : null,
                SettingsSection.Of(Fit.Model),
                .. Fit.Sections(),
            ])
            .OrderBy(section => section.Id == "settings")
            .ThenBy(section => Leading.TakeWhile(id => id != section.Id).Count());
}

using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Checks;
using Shoal.Numerics;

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

    private Table? ManagementQuantities => Fit is IHasStatus stock ? SummaryTable.Of(stock) : null;

    private Message Title => Common.Title ?? Fit.Model.Family.Title;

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
            .. Common.Report.HasYearlyDraws && Fit is IHasStatus stock ? [DrawsByYear(stock)] : Array.Empty<Table>(),
        ];

    /// <summary>A fit with its checks and its projection, whose advice then names the checks that failed.</summary>
    public static FitFindings Assessed(IFit fit, ProjectionSettings? settings, RunOptions options)
    {
        CheckResults checks = CheckResults.Run(fit, options);
        Projection? projection =
            settings is not null && fit is IProjectable { HasFuture: true } future
                ? new(future, settings, options) { FailedChecks = checks.ForAdvice }
                : null;
        return new(fit, checks, projection);
    }

    public Document Report()
    {
        Section?[] advice = Projection is null ? [] : AdvicePage.Sections(Projection, [.. Fit.StockYears]);
        return (Checks, Projection) switch
        {
            (null, null) => new(Title, Fit.Description, Status(), [.. Sections()]),
            (_, null) => new(
                Title,
                Say($"Checks: {Fit.Description}"),
                CheckTables.Opening(Checks),
                [new("stock-status", Say("Stock status"), Status()), .. Checks.Sections(), .. Sections()]
            ),
            (null, _) => new(
                Title,
                Say($"Catch advice: {Fit.Description}"),
                AdvicePage.Opening(Projection, Fit.Warnings),
                [.. advice, new("now", Say("Status"), Status()), .. Sections()]
            ),
            _ => new(
                Title,
                Say($"Assessment: {Fit.Description}"),
                [.. AdvicePage.Opening(Projection, Fit.Warnings), ManagementQuantities],
                [new("now", Say("Status"), Status()), .. advice, .. CheckSections(), .. Sections()]
            ),
        };
    }

    public Paper Paper()
    {
        ILookup<string, Section> sections = Sections()
            .ToLookup(section => section.Id is "data" or "settings" or "chains" ? section.Id : "results");
        var stock = Fit as IHasStatus;
        return new(Title, Fit.Description)
        {
            Summary =
            [
                Fit.Headline,
                Projection is null ? null : AdvicePage.Headline(Projection),
                new Paragraph(Checks?.Sentence),
                ManagementQuantities,
                stock is null ? null : StatusSummary.Plot(stock),
                new WarningList(Warnings),
            ],
            Data = DataChapter.Of(Fit, sections["data"].FirstOrDefault()),
            Methods =
            [
                .. MethodsChapter.OfFit(Fit),
                Checks is null ? null : MethodsChapter.OfChecks(Checks),
                Projection is null ? null : MethodsChapter.OfProjection(Projection),
            ],
            Results =
            [
                stock is null
                    ? null
                    : new Subsection(
                        Say("Stock status"),
                        new Paragraph(Fit.Headline.Text),
                        StatusSummary.KeyNumbers(stock)
                    ),
                .. Documents.Paper.Within(sections["results"]),
            ],
            Diagnostics =
            [
                Checks is null && stock is not null
                    ? new Paragraph(
                        Sentences(
                            Fit.Fitting,
                            Say("No other diagnostics were run. The command 'shoal assess' adds them to this paper.")
                        )
                    )
                    : null,
                .. Documents.Paper.Within(CheckSections()),
            ],
            Appendix = Documents.Paper.Within(sections["chains"]),
            Advice =
                Projection is not null ? AdvicePage.Chapter(Projection, [.. Fit.StockYears])
                : stock is null ? []
                :
                [
                    new Paragraph(
                        Say("No projection was made. The command 'shoal assess' adds catch advice to this paper.")
                    ),
                ],
        };
    }

    /// <summary>What opens the report of the fit alone.</summary>
    public Block?[] Status() =>
        Fit is IHasStatus stock
            ? StatusSummary.Blocks(stock)
            : [Fit.Headline, new WarningList(Fit.Warnings) { Id = "warnings" }];

    /// <summary>The table of checks and what lies behind it, without the fit's warnings.</summary>
    public Section[] CheckSections() =>
        Checks is null
            ? []
            :
            [
                new(
                    "all-checks",
                    Say("The checks"),
                    [.. CheckTables.Opening(Checks).Where(block => block is not WarningList)]
                ),
                .. Checks.Sections(),
            ];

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

    /// <summary>Its trajectories and its fits to the data, as far as it has them, without what its family adds.</summary>
    public Section[] SharedSections() =>
        [
            .. new[]
            {
                Fit is IHasStatus stock ? StockSection.Of(stock) : null,
                Fit is IHasResiduals fitted ? FitSection.Of(fitted) : null,
            }.OfType<Section>(),
        ];

    public IEnumerable<Section> Sections() =>
        Section
            .Merged([.. SharedSections(), SettingsSection.Of(Fit.Model), .. Fit.Sections()])
            .OrderBy(section => section.Id == "settings")
            .ThenBy(section => Leading.TakeWhile(id => id != section.Id).Count());

    private Table DrawsByYear(IHasStatus stock) =>
        YearDraws.TableOf(
            stock.DrawsByYear().Concat(Projection?.DrawsByYear() ?? []),
            stock.Model.Stocks.Concat(Projection?.Wholes.Select(whole => whole.Policy.Name) ?? [])
        );
}

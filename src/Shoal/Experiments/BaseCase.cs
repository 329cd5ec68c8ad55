using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Fits;

namespace Shoal.Experiments;

/// <summary>Joins the report of an experiment's runs to that of its base case.</summary>
/// <param name="results">The runs.</param>
/// <param name="page">Their own report.</param>
/// <param name="findings">The fit of the base, with any checks.</param>
/// <param name="projection">Of the ensemble, or if there is none, of the base.</param>
internal sealed class BaseCase(
    ExperimentResults results,
    ExperimentPage page,
    FitFindings findings,
    Projection? projection
)
{
    private Message Title => results.Settings.Title ?? findings.Fit.Model.Family.Title;

    private Ensemble? Ensemble => results.Ensembles is [var only] ? only : null;

    private Message Subtitle =>
        Say($"Assessment with {Count(results.Design.Count, "scenario")}: {findings.Fit.Description}");

    private IReadOnlyList<YearEstimate> History =>
        Ensemble is { } ensemble && projection?.Fit is null ? ensemble.Years : findings.Fit.Years;

    private Headline Status =>
        Ensemble is { } ensemble
            ? new(Say($"{ensemble.Name}: {ensemble.Sentence}"), ensemble.Basis.Tone)
            : findings.Fit.Headline with
            {
                Text = Say($"Base case: {findings.Fit.Headline.Text}"),
                Id = null,
            };

    private Table? Quantities =>
        Ensemble is not { } ensemble ? (findings.Fit is IHasStatus stock ? SummaryTable.Of(stock) : null)
        : !ensemble.Basis.IsInformed ? null
        : SummaryTable.Of(
            [.. findings.Fit.Years.Over(QuantityNames.Catch).Where(row => row.Year <= ensemble.LastYear)],
            ensemble.LastYear,
            ensemble.Unit,
            ensemble.Level,
            ensemble.Kobe,
            name => ensemble.Quantities.TryGetValue(name, out RunQuantity? quantity) ? (quantity.ToInterval(), 0) : null
        );

    public JsonObject Summary() => new() { ["base_case"] = (findings with { Projection = null }).Summary() };

    /// <param name="warnings">Those of the whole.</param>
    public Document Report(IEnumerable<Message> warnings) =>
        new(
            Title,
            Subtitle,
            [
                projection is null ? null : AdvicePage.Headline(projection),
                Status,
                new WarningList(warnings) { Id = "warnings" },
                Quantities,
            ],
            [
                .. projection is null ? [] : AdvicePage.Sections(projection, History),
                .. page.Sections(),
                .. findings
                    .CheckSections()
                    .Prepend(new("status", Say("Status"), findings.Status()))
                    .Concat(findings.Sections())
                    .Select(OfBase),
            ]
        );

    /// <inheritdoc cref="Report"/>
    public Paper Paper(IEnumerable<Message> warnings)
    {
        Paper own = (findings with { Projection = null }).Paper();
        ILookup<string, Section> runs = page.Sections()
            .OfType<Section>()
            .ToLookup(section =>
                section.Id is "diagnostics" or "design" or "parameters" or "criteria" ? section.Id : "results"
            );
        return own with
        {
            Title = Title,
            Subtitle = Subtitle,
            Summary =
            [
                Status,
                projection is null ? null : AdvicePage.Headline(projection),
                new Paragraph(results.Sentence),
                Quantities,
                Ensemble is null ? own.Summary.OfType<Chart>().FirstOrDefault() : null,
                new WarningList(warnings),
            ],
            Methods =
            [
                .. own.Methods,
                new Subsection(Say("Scenarios"), page.Methods()),
                projection is null ? null : MethodsChapter.OfProjection(projection),
            ],
            Results = [.. Documents.Paper.Within(runs["results"]), .. own.Results.Select(OfBase)],
            Diagnostics =
            [
                .. Documents.Paper.Within(runs["diagnostics"]),
                .. own.Diagnostics.Where(block => block is not Paragraph || !results.Settings.IsChecked).Select(OfBase),
            ],
            Advice = projection is null ? own.Advice : AdvicePage.Chapter(projection, History),
            Appendix =
            [
                .. Documents.Paper.Within([.. runs["parameters"], .. runs["criteria"]]),
                .. own.Appendix.Select(OfBase),
            ],
        };
    }

    /// <summary>Its names and ids must not be those of the runs' sections and figures.</summary>
    private static Section OfBase(Section section) =>
        new($"base-{section.Id}", Say($"Base case: {section.Heading}"), [.. section.Blocks.Select(OfBase)]);

    private static Block? OfBase(Block? block) =>
        block switch
        {
            null => null,
            Subsection part => part with { Heading = Say($"Base case: {part.Heading}") },
            Chart chart => chart with { Name = $"base-{chart.Name}" },
            SideBySide pair => new SideBySide([.. pair.Left.Select(OfBase)], OfBase(pair.Right)),
            Folded folded => folded with { Blocks = [.. folded.Blocks.Select(OfBase)] },
            _ => block with { Id = block.Id is null ? null : $"base-{block.Id}-part" },
        };
}

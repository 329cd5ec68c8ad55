using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Fits;

namespace Shoal.Experiments;

/// <summary>What an experiment that compares fits has found.</summary>
/// <param name="results">Its runs.</param>
/// <param name="folderOf">Where each run's own report is, if the runs have any.</param>
/// <param name="projects">Whether its ensemble was to be projected.</param>
/// <param name="projection">Null if it was not, or if no ensemble could be formed.</param>
internal sealed class ExperimentFindings(
    ExperimentResults results,
    Func<int, string>? folderOf = null,
    bool projects = false,
    Projection? projection = null
) : IFindings
{
    /// <summary>The terminal leaves any more rows than this to the report.</summary>
    public const int MostPrinted = 20;

    /// <summary>The base's own fit and checks, if the command asked for them.</summary>
    public FitFindings? Base { get; init; }

    /// <summary>Otherwise gives the fit of the base, from which a paper takes its data and methods. It gives null if there can be none.</summary>
    public Func<IFit?> FitBase { get; init; } = () => null;

    /// <summary>Those of the ensemble; null if they were not asked for, or if there is no one ensemble.</summary>
    public IEnumerable<YearDraws>? EnsembleDraws { get; init; }

    public bool IsComplete => results.IsComplete && (projection is not null || !projects) && Base?.IsComplete != false;

    private ExperimentPage Page => new(results, folderOf);

    public IEnumerable<Message> Warnings =>
        [
            .. Base?.Fit.Warnings.Except(results.Warnings).Select(warning => Say($"Base case: {warning}")) ?? [],
            .. results
                .Unusable.Take(5)
                .Select(run => Say($"Run {run + 1} ({results.Design.Label(run)}): {results.Status(run)}")),
            .. results.Warnings,
            .. projection?.Cautions ?? (projects ? [Say("There is no ensemble, and so no projection.")] : []),
        ];

    public JsonObject Summary() =>
        results
            .Heading("experiment", results.Warnings.Append(results.RankingRefusal).OfType<Message>(), results.Design)
            .With("criterion", results.Settings.Criterion)
            .With(
                "rankings",
                Json.Array(results.Rankings, one =>
                    Json.Numbers(("data_set", one.Number), ("runs", one.Runs.Count), ("best_run", one.Runs[0] + 1))
                )
            )
            .With("profiles", Json.Array(results.Profiles, Summary))
            .With(
                "ensembles",
                Json.Array(results.Ensembles, one =>
                    new JsonObject { ["levels"] = one.Group.Levels, ["runs"] = one.Members.Count }.With(Summary(one))
                )
            )
            .With(
                results.Ensembles is [var only] && only.Group.Runs.Length == results.Design.Count ? Summary(only) : null
            )
            .With(
                projection is null ? null : AdviceTables.Summary(projection),
                Base is null ? null : new BaseCase(results, Page, Base, projection).Summary()
            );

    public IEnumerable<Table> Tables(bool hasReport) =>
        [
            .. ExperimentTables.Of(results),
            .. results.Settings.IsChecked ? [new Diagnostics(results).File] : Array.Empty<Table>(),
            .. projection is null ? [] : AdviceTables.Of(projection),
            .. EnsembleDraws is null
                ? []
                : new[]
                {
                    YearDraws.TableOf(
                        EnsembleDraws.Concat(projection?.DrawsByYear() ?? []),
                        projection?.Decisions.SelectMany(row => new[] { row.Policy.Name, row.Stock ?? "" }) ?? []
                    ),
                },
        ];

    public Document Report() =>
        Base is null ? Page.Document(projection) : new BaseCase(results, Page, Base, projection).Report(Warnings);

    public Paper Paper() =>
        (Base ?? (FitBase() is { } fit ? new(fit) : null)) is { } findings
            ? new BaseCase(results, Page, findings, projection).Paper(Warnings)
            : Documents.Paper.Of(Report());

    public IEnumerable<Block?> Printout() =>
        [
            new Paragraph(results.Settings.Title),
            new Paragraph(results.Sentence),
            results.Design.Count <= MostPrinted ? new ExperimentOverview(results, withIntervals: false).Table : null,
            results.Settings.IsChecked && results.Design.Count <= MostPrinted
                ? new Diagnostics(results).Overview
                : null,
            new Bullets(results.Settings.IsChecked ? new Diagnostics(results).Failures.Take(MostPrinted) : []),
            new Paragraph(results.RankingRefusal),
            new Paragraph(Base is null ? null : Say($"Base case: {Base.Fit.Headline.Text}")),
            new Bullets(
                results
                    .Profiles.Where(profile => profile.Refusal is null)
                    .Take(MostPrinted)
                    .Select(profile => profile.Sentence(results.Settings.Criterion))
            ),
            new Bullets(
                results.Ensembles.Take(MostPrinted).Select(ensemble => Say($"{ensemble.Name}: {ensemble.Sentence}"))
            ),
            .. projection is null ? [] : AdvicePage.Printout(projection),
        ];

    private static JsonObject Summary(Profile profile) =>
        new()
        {
            ["factor"] = profile.Factor.Name,
            ["levels"] = profile.Group.Levels,
            ["refused"] = profile.Refusal?.English,
            ["smoothed"] = profile.IsSmoothed,
            ["best"] = profile.Best,
            ["within_4"] = Json.Array(profile.Ranges, range => Json.Numbers(("from", range.From), ("to", range.To))),
            ["reaches_an_end"] = profile.ReachesAnEnd,
        };

    private static JsonObject Summary(Ensemble ensemble) =>
        new()
        {
            ["last_year"] = ensemble.LastYear,
            ["level"] = ensemble.Level,
            ["quantities"] = EstimateTables.WithTargets(
                Json.Object(ensemble.Quantities, entry => entry.Key, entry => Summary(entry.Value))
            ),
            ["status"] = ensemble.Sentence.English,
            ["kobe"] = StatusSummary.Summary(ensemble.Basis.IsInformed ? ensemble.Kobe : null),
            ["targets"] = StatusSummary.Summary(ensemble.Kobe.Points, ensemble.Basis.IsInformed ? ensemble.Kobe : null),
        };

    private static JsonObject Summary(RunQuantity quantity) =>
        Json.Numbers(
            ("mean", quantity.Mean),
            ("sd", quantity.Sd),
            ("q50", quantity.Estimate),
            ("lower", quantity.Lower),
            ("upper", quantity.Upper)
        );
}

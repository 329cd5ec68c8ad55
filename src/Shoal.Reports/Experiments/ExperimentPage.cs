using OxyPlot;
using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Production.Results;
using Shoal.Reports.Advice;
using Shoal.Reports.Cpue;
using Shoal.Reports.Drawing;
using Shoal.Reports.Pages;
using Shoal.Reports.Production;
using static Shoal.Wording;

namespace Shoal.Reports.Experiments;

/// <summary>The report of an experiment: what it says, and in what order.</summary>
internal sealed class ExperimentPage(ExperimentResults results, Gallery gallery, Func<int, string>? folderOf)
{
    /// <summary>A longer table is folded away, and one longer than <see cref="MostRows"/> is left to the CSV files.</summary>
    private const int MostOpenRows = 12,
        MostRows = 500;

    private Design Design => results.Design;

    public Html ToHtml(Projection? projection)
    {
        Html opening = Html.Of(
            $"""
            {(projection is null ? Html.Empty : AdvicePage.Opening(projection, results.Warnings))}
            <p class="status{(
                results.Counts.Ok == Design.Count ? ""
                : results.Counts.Ok == 0 ? " failed"
                : " warn"
            )}" id="status">{results.Sentence}</p>
            {(projection is null ? Page.Warnings(results.Warnings) : Html.Empty)}
            """
        );
        return Page.Of(
            results.Settings.Title ?? Say("Experiment"),
            Say($"An experiment over {List(Design.Factors.Select(factor => factor.Name))}"),
            opening,
            [.. results.Settings.Kind != ModelKind.Cpue ? OfAssessments(projection) : OfIndices(), new("design", Say("Design"), Factors())]
        );
    }

    private IEnumerable<Section> OfAssessments(Projection? projection)
    {
        var figures = new RunFigures(results);
        bool any = results.Counts.Ok > 0;
        return
        [
            .. projection is null ? [] : AdvicePage.Sections(projection, results.Ensembles[0].Years, gallery),
            // One status leads the report. Several follow the profiles.
            .. results.Ensembles.Count == 1 ? [Ensembles()] : Array.Empty<Section>(),
            .. results
                .Profiles.GroupBy(profile => profile.Factor)
                .Select((profiles, i) => ProfilesOf([.. profiles], i == 0 ? "" : $"-{Plain(i + 1)}")),
            .. results.Ensembles.Count > 1 ? [Ensembles()] : Array.Empty<Section>(),
            new(
                "runs",
                Say("The runs"),
                Html.Of($"{Overview()}{Problems()}{(any ? gallery.Show(figures.Kobe(), figures.Trajectories()) : Html.Empty)}")
            ),
            .. !any
                ? []
                : new Section[]
                {
                    new("parameters", Say("Parameters"), Html.Of($"{gallery.Show(figures.Densities())}{Parameters()}")),
                    new("criteria", Say("Information criteria"), Rankings()),
                },
        ];
    }

    private IEnumerable<Section> OfIndices()
    {
        IEnumerable<Html> findings = results
            .Profiles.Select(profile => profile.Sentence(results.Settings.Criterion))
            .Prepend(results.RankingRefusal)
            .OfType<string>()
            .Take(MostOpenRows)
            .Select(finding => Html.Of($"<p>{finding}</p>"));
        yield return new("runs", Say("The runs"), Html.Of($"{Overview()}{findings}{Problems()}"));
        if (results.Counts.Ok > 0)
        {
            yield return new("indices", Say("The indices"), CpueComparison.Indices(results, gallery));
        }
    }

    /// <summary>Older checkpoints have only the count above 0.7.</summary>
    private static double HighParetoCount(RunSummary fit) =>
        fit.Diagnostics.GetValueOrDefault(RunSummary.UnreliableLoo, fit.Diagnostics[RunSummary.HighParetoK]);

    private static Html Rest(int count, string file, int shown = MostOpenRows) =>
        count > shown ? Page.Note(Say($"The rest are in {file}.")) : Html.Empty;

    private static Html Long(string summary, string[] header, IEnumerable<string[]> rows, string file, bool numeric = true)
    {
        string[][] first = [.. rows.Take(MostRows + 1)];
        Html table = Html.Of($"{Page.Table(header, first.Take(MostRows), numeric)}{Rest(first.Length, file, MostRows)}");
        return first.Length <= MostOpenRows ? table : Html.Of($"<details><summary>{summary}</summary>{table}</details>");
    }

    private Section Ensembles() =>
        new(
            "ensemble",
            results.Ensembles.Count == 1 ? Say("Ensemble") : Say("Ensembles"),
            Html.Of($"{results.Ensembles.Take(MostOpenRows).Select(EnsembleOf)}{Rest(results.Ensembles.Count, "summary.json")}")
        );

    private Html EnsembleOf(Ensemble ensemble, int i)
    {
        string interval = StatusSummary.IntervalName(ensemble.Level);
        EnsembleSettings settings = results.Settings.Ensemble!;
        Html numbers = Page.Table(
            ["", Say("Median"), interval],
            ensemble
                .Quantities.Where(entry => entry.Value.Sd > 0)
                .Select(entry =>
                    new[]
                    {
                        Labels.Quantity(entry.Key, ensemble.Unit),
                        Number(entry.Value.Estimate),
                        Say($"{Number(entry.Value.Lower)} to {Number(entry.Value.Upper)}"),
                    }
                )
        );
        string runs = Count(ensemble.Members.Count, "run"),
            mixture = settings.Weighting switch
            {
                Weighting.Equal => Say($"A mixture of {runs}, with equal weights."),
                Weighting.Given => Say($"A mixture of {runs}, with given weights."),
                Weighting.Stacking => Say($"A mixture of {runs}, with stacking weights."),
                _ => Say($"A mixture of {runs}, with {Criteria.Label(results.Settings.Criterion)} weights."),
            };
        Figure kobe = KobeFigure.Of(
            i == 0 ? "kobe" : $"kobe-{Plain(i + 1)}",
            ensemble.Years,
            [.. ensemble.Cloud.Select(draw => new DataPoint(draw.Biomass, draw.Fishing))],
            ensemble.Kobe,
            interval
        );
        return Html.Of(
            $"""
            {(ensemble.Group.Label.Length == 0 ? Html.Empty : Html.Of($"<h3>{ensemble.Group.Label}</h3>"))}
            <p class="{Page.StatusClass(converged: true, ensemble.Basis)}">{StatusSummary.Sentence(ensemble)}</p>
            <div class="opening"><div>{numbers}{Page.Note(mixture)}</div>{(ensemble.Basis.IsInformed ? gallery.Show(kobe) : Html.Empty)}</div>
            {Long(
                Say("The weights"),
                [Say("Run"), Say("Weight")],
                ensemble.Members.Select(member => new[] { Design.Label(member.Run, settings.Over), Decimals(member.Weight, 3) }),
                "ensemble_weights.csv"
            )}
            """
        );
    }

    private Section ProfilesOf(Profile[] profiles, string suffix) =>
        new(
            $"profiles{suffix}",
            Say($"Profile of {profiles[0].Factor.ShortName}"),
            Html.Of(
                $"""
                <ul>{profiles.Take(MostOpenRows).Select(profile => Html.Of($"<li>{profile.Sentence(results.Settings.Criterion)}</li>"))}
                </ul>{Rest(profiles.Length, "summary.json")}
                {gallery.Show(ProfileFigures.Of(results, profiles, suffix))}
                """
            )
        );

    private Html Overview()
    {
        ResultTable overview = ExperimentOverview.Of(results, withIntervals: true);
        IEnumerable<Html> links = results
            .Finished.Take(MostRows)
            .Where(_ => folderOf is not null)
            .Select(run =>
                Html.Of(
                    $"""<a href="{string.Join('/', folderOf!(run).Split('/').Select(Uri.EscapeDataString))}/report.html">{Design.Label(run)}</a>"""
                )
            );
        return Html.Of(
            $"""
            {Long(
                Say("Each run's main results"),
                overview.Columns,
                overview.Rows.Select(row => Array.ConvertAll(row, cell => cell.ToString())),
                "runs.csv"
            )}
            {(results.Settings.Kind != ModelKind.Cpue ? Page.Note(Say("Estimates, with intervals for status. Green is the probability of the Kobe plot's green quadrant, and is left out where nothing informs the status.")) : CpueComparison.Note)}
            {(folderOf is null ? Html.Empty : Html.Of($"""<p class="links">{Say("Each run's own report:")} {links}</p>"""))}
            """
        );
    }

    private Html Problems()
    {
        int[] runs = [.. Design.Runs.Where(run => results[run] is not { Converged: true, Warnings: [] }).OrderBy(results.IsUsable)];
        return runs.Length == 0
            ? Html.Empty
            : Html.Of(
                $"""
                <h3>{Say("Failures and warnings")}</h3>
                {Long(
                    Say($"Those of {Count(runs.Length, "run")}"),
                    [Say("Run"), Say("Message")],
                    runs.Select(run => new[] { Design.Label(run), results[run] is { } fit ? Sentences(fit.SaidWarnings()) : results.Status(run) }),
                    "runs.csv",
                    numeric: false
                )}
                """
            );
    }

    /// <summary>A few runs stand side by side, and then each has a table of its own.</summary>
    private Html Parameters()
    {
        int[] runs = [.. results.Usable];
        if (runs.Length > MostOpenRows)
        {
            return Html.Of($"<p>{Say("Each run's posterior means, sds, medians and intervals are in quantities.csv.")}</p>");
        }

        string[] names = [.. runs.SelectMany(run => results[run]!.Quantities.Keys).Distinct()];
        Html medians = Page.Table(
            [Say("Median"), .. runs.Select(Design.Label)],
            names
                .Select(name =>
                    (string[])[name, .. runs.Select(run => Number(results[run]!.Quantities.GetValueOrDefault(name)?.Estimate ?? double.NaN))]
                )
                .Prepend([Say("Last year"), .. runs.Select(run => Plain(results[run]!.LastYear))])
        );
        return Html.Of(
            $"{medians}{runs.Select(run => Html.Of($"<details><summary>{Say($"In full: {Design.Label(run)}")}</summary>{InFull(results[run]!)}</details>"))}"
        );

        static Html InFull(RunSummary fit) =>
            Page.Table(
                [
                    Say("Quantity"),
                    Say("Mean"),
                    Say("SD"),
                    $"{Plain(100 * Interval.Tail(fit.Level))}%",
                    Say("Median"),
                    $"{Plain(100 - (100 * Interval.Tail(fit.Level)))}%",
                ],
                fit.Quantities.Select(entry =>
                    (string[])
                        [
                            entry.Key,
                            .. new[] { entry.Value.Mean, entry.Value.Sd, entry.Value.Lower, entry.Value.Estimate, entry.Value.Upper }.Select(Number),
                        ]
                )
            );
    }

    private Html Rankings()
    {
        string? refusal = results.RankingRefusal
            ?? (results.Rankings.Count == 0 ? Say("A ranking needs two converged fits to the same indices.") : null);
        return Html.Of(
            $"""
            {(refusal is null ? Html.Empty : Html.Of($"""<p id="not-ranked">{refusal}</p>"""))}
            {results.Rankings.Take(MostOpenRows).Select(RankingOf)}{Rest(results.Rankings.Count, "runs.csv")}
            {(
                results.Rankings.Count == 0 ? Html.Empty
                : !results.Settings.IsSampled
                    ? Page.Note(
                        Say(
                            "Lower is better, and Δ is the excess over the least. These come from a penalised and weighted objective, so they are only a guide."
                        )
                    )
                : Html.Of($"""<p class="note">{Say("Lower is better, and ± is the Monte Carlo standard error. Δ is the excess over the least, with for LOOIC its standard error over observations in brackets. A Δ below about 4, or below twice either error, is no evidence. High k counts the observations whose Pareto k is above 0.7, or less with few draws. They make LOOIC and WAIC approximate.")}</p>""")
            )}
            """
        );
    }

    private Html RankingOf(Ranking ranking)
    {
        if (!results.Settings.IsSampled)
        {
            return Long(
                Say($"{Count(ranking.Runs.Count, "run")}, best first"),
                [Say("Run"), .. Criteria.OfMaxima.SelectMany(name => new[] { name, $"Δ {name}" })],
                ranking.Runs.Select(run =>
                    (string[])
                        [
                            Design.Label(run),
                            .. Criteria.OfMaxima.SelectMany(name =>
                                new[] { Decimals(results[run]!.Criteria[name].Value, 1), Decimals(ranking.Excess(run, name), 1) }
                            ),
                        ]
                ),
                "runs.csv"
            );
        }

        string criterion = results.Settings.Criterion == Criteria.Loo ? Criteria.Dic : results.Settings.Criterion;
        Factor[] shared =
        [
            .. Design.Factors.Where(factor => factor.Levels.Count > 1 && ranking.Runs.DistinctBy(run => Design.LevelOf(run, factor)).Count() == 1),
        ];
        Html table = Long(
            Say($"{Count(ranking.Runs.Count, "run")}, best first"),
            [Say("Run"), .. Criteria.OfPosteriors.Select(Criteria.Label), $"Δ {criterion.Split('_')[0]}", "Δ LOOIC", Say("High k")],
            ranking.Runs.Select(run =>
                (string[])
                    [
                        Design.Label(run, Design.Factors.Except(shared).Where(factor => factor.Levels.Count > 1)),
                        .. Criteria
                            .OfPosteriors.Select(name => results[run]!.Criteria[name])
                            .Select(score => $"{Decimals(score.Value, 1)} ± {Decimals(score.Mcse, 1)}"),
                        Decimals(ranking.Excess(run, criterion), 1),
                        $"{Decimals(ranking.Excess(run, Criteria.Loo), 1)} ({Decimals(ranking.LooError(run), 1)})",
                        Decimals(HighParetoCount(results[run]!), 0),
                    ]
            ),
            "runs.csv"
        );
        string heading =
            shared.Length == 0
                ? Say($"Data set {Plain(ranking.Number)}")
                : Say($"Data set {Plain(ranking.Number)}: {Design.Label(ranking.Runs[0], shared)}");
        return results.DataSets < 2 ? table : Html.Of($"<h3>{heading}</h3>{table}");
    }

    private Html Factors() =>
        Html.Of(
            $"""
            {Page.Table(
                [Say("Factor"), Say("Levels"), ""],
                Design.Factors.Select(factor => new[] { factor.Name, Plain(factor.Levels.Count), List(factor.Levels, most: 8) }),
                numeric: false
            )}
            <p class="note">{Say($"Made by Shoal {Product.Version}. The file runs.csv has each run's seed, with which shoal fit repeats it.")}</p>
            """
        );
}

using Shoal.Advice;
using Shoal.Fits;

namespace Shoal.Experiments;

/// <summary>The report of an experiment: what it says, and in what order.</summary>
internal sealed class ExperimentPage(ExperimentResults results, Func<int, string>? folderOf)
{
    /// <summary>A longer table is folded away, and one longer than <see cref="MostRows"/> is left to the CSV files.</summary>
    private const int MostOpenRows = 12,
        MostRows = 500;

    private Design Design => results.Design;

    private string Criterion => results.Settings.Criterion;

    public Document Document(Projection? projection)
    {
        var headline = new Headline(results.Sentence, results.Tone) { Id = "status" };
        return new(
            results.Settings.Title ?? Say("Experiment"),
            Say($"An experiment over {List(Design.Factors.Select(factor => factor.Name))}"),
            projection is null
                ? [headline, new WarningList(results.Warnings) { Id = "warnings" }]
                : [.. AdvicePage.Opening(projection, results.Warnings), headline],
            [.. projection is null ? [] : AdvicePage.Sections(projection, results.Ensembles[0].Years), .. Sections()]
        );
    }

    public IEnumerable<Section?> Sections() =>
        [.. results.Settings.Family.OwnComparison is { } own ? OwnSections(own) : StatusSections(), Factors()];

    /// <summary>What a paper says of the runs and of how they were weighted.</summary>
    public Block?[] Methods() =>
        [
            new Paragraph(
                Sentences(
                    Say(
                        $"The model was fitted in {Count(Design.Count, "run")}, which vary {List(Design.Factors.Select(factor => factor.Name))}."
                    ),
                    results.Settings.IsChecked ? Say("Each run had the same checks as the base case.") : null,
                    results.Ensembles is [var first, ..]
                        ? Sentences(Say("The ensemble pools the runs' draws."), Mixture(first))
                        : null
                )
            ),
            .. Levels(),
        ];

    private static Note NoteOfRest(int count, string file, int shown = MostOpenRows) =>
        new(count > shown ? Say($"The rest are in {file}.") : null);

    private static Block FoldedIfLong(Message summary, Table table, string file)
    {
        Cell[][] first = [.. table.Rows.Take(MostRows + 1)];
        Table shown = table with { Rows = first.Take(MostRows) };
        return first.Length <= MostOpenRows
            ? shown
            : new Folded(summary, shown, NoteOfRest(first.Length, file, MostRows));
    }

    private IEnumerable<Section?> StatusSections()
    {
        var figures = new RunFigures(results);
        bool any = results.Counts.Ok > 0;
        Message note = Say(
            "Estimates, with intervals for status. Green is the probability of the Kobe plot's green quadrant, and is left out where nothing informs the status."
        );
        return
        [
            // One status leads the report. Several follow the profiles.
            results.Ensembles.Count == 1
                ? Ensembles(Say("Ensemble"))
                : null,
            results.Settings.IsChecked ? new Diagnostics(results).Section : null,
            .. results
                .Profiles.GroupBy(profile => profile.Factor)
                .Select((profiles, i) => ProfilesOf([.. profiles], i == 0 ? "" : $"-{Plain(i + 1)}")),
            results.Ensembles.Count > 1 ? Ensembles(Say("Ensembles")) : null,
            new(
                "runs",
                Say("The runs"),
                [.. Overview(note), .. Problems(), any ? figures.Kobe() : null, any ? figures.Trajectories() : null]
            ),
            any ? new("parameters", Say("Parameters"), [figures.Densities(), .. Parameters()]) : null,
            any ? Rankings() : null,
        ];
    }

    private IEnumerable<Section?> OwnSections(IRunComparison own)
    {
        IEnumerable<Block> findings = results
            .Profiles.Select(profile => profile.Sentence(Criterion))
            .Prepend(results.RankingRefusal)
            .Take(MostOpenRows)
            .Select(finding => new Paragraph(finding));
        return
        [
            new("runs", Say("The runs"), [.. Overview(own.Note), .. findings, .. Problems()]),
            results.Counts.Ok > 0 ? own.Section(results) : null,
        ];
    }

    private Section Ensembles(Message heading) =>
        new(
            "ensemble",
            heading,
            [
                .. results.Ensembles.Take(MostOpenRows).SelectMany(EnsembleOf),
                NoteOfRest(results.Ensembles.Count, "summary.json"),
            ]
        );

    private Block[] EnsembleOf(Ensemble ensemble, int i)
    {
        EnsembleSettings settings = results.Settings.Ensemble!;
        Table numbers = EstimateTables.Intervals(
            "ensemble",
            ensemble.Level,
            isSampled: true,
            ensemble
                .Quantities.Where(entry => entry.Value.Sd > 0)
                .Select(entry =>
                    (
                        Labels.Quantity(entry.Key, ensemble.Unit, ensemble.LastYear, ensemble.Kobe.Points),
                        entry.Value.ToInterval(),
                        0.0
                    )
                )
        );
        Table weights = new(
            "weights",
            [Say("Run"), Say("Weight")],
            ensemble.Members.Select(member =>
                new[] { Design.Label(member.Run, settings.Over), Cell.Decimals(member.Weight, 3) }
            )
        );
        Chart kobe = KobePlot.Of(
            i == 0 ? "kobe" : $"kobe-{Plain(i + 1)}",
            ensemble.Years,
            ensemble.Cloud,
            ensemble.Kobe,
            ensemble.Level
        );
        return
        [
            new Subheading(ensemble.Group.Label),
            new Headline(ensemble.Sentence, ensemble.Basis.Tone),
            new SideBySide(
                [
                    numbers with
                    {
                        Title = Say($"{ensemble.Name}: status and reference points"),
                    },
                    new Note(Sentences(Mixture(ensemble), ensemble.Kobe.Points.Definition)),
                ],
                ensemble.Basis.IsInformed ? kobe : null
            ),
            Trajectories(ensemble, i),
            FoldedIfLong(Say("The weights"), weights with { Title = Say("The weights") }, "ensemble_weights.csv"),
        ];
    }

    private Message Mixture(Ensemble ensemble)
    {
        EnsembleSettings settings = results.Settings.Ensemble!;
        Message runs = Count(ensemble.Members.Count, "run");
        return Sentences(
            settings.Weighting switch
            {
                Weighting.Equal => Say($"A mixture of {runs}, with equal weights."),
                Weighting.Given => Say($"A mixture of {runs}, with given weights."),
                Weighting.Stacking => Say($"A mixture of {runs}, with stacking weights."),
                Weighting.Hindcast => Say($"A mixture of {runs}, weighted by their hindcast skill, 1/MASE."),
                _ => Say($"A mixture of {runs}, with {Criteria.Label(Criterion)} weights."),
            },
            settings.MustPass.Count == 0 ? null : Say($"A run is left out if it fails {List(settings.MustPass, "or")}.")
        );
    }

    private static Chart Trajectories(Ensemble ensemble, int i)
    {
        ReferencePoints points = ensemble.Kobe.Points;
        return new(
            i == 0 ? "ensemble" : $"ensemble-{Plain(i + 1)}",
            Say($"{ensemble.Name}: trajectories"),
            Sentences(Say($"Medians within their {IntervalName(ensemble.Level)}s."), points.LimitsNote),
            [
                .. points.Names.Ratios.Select(ratio =>
                    points.Marked(
                        Panel
                            .ByYear(ensemble.Years[0].Year, ensemble.LastYear, points.Axis(ratio))
                            .FromZero()
                            .Estimates(ensemble.Years.Over(ratio), Palette.Blue),
                        ratio
                    )
                ),
            ],
            Columns: 2,
            PanelHeight: 280
        );
    }

    private Section ProfilesOf(Profile[] profiles, string suffix) =>
        new(
            $"profiles{suffix}",
            Say($"Profile of {profiles[0].Factor.ShortName}"),
            [
                new Bullets(profiles.Take(MostOpenRows).Select(profile => profile.Sentence(Criterion))),
                NoteOfRest(profiles.Length, "summary.json"),
                .. ProfileFigures.Of(results, profiles, suffix),
            ]
        );

    private Block?[] Overview(Message note) =>
        [
            FoldedIfLong(
                Say("Each run's main results"),
                new ExperimentOverview(results, withIntervals: true).Table,
                "runs.csv"
            ),
            new Note(note),
            folderOf is null
                ? null
                : new Links(
                    Say("Each run's own report:"),
                    results.Finished.Take(MostRows).Select(run => (Design.Label(run), $"{folderOf(run)}/report.html"))
                ),
        ];

    private Block[] Problems()
    {
        int[] runs =
        [
            .. Design
                .Runs.Where(run =>
                    results[run] is not { Converged: true } fit || fit.Messages.Except(results.SharedWarnings).Any()
                )
                .OrderBy(results.IsUsable),
        ];
        Table table = runs.AsRows()
            .Column(Say("Run"), run => Design.Label(run))
            .Column(Say("Message"), run =>
                results[run] is { } fit ? Sentences(fit.Messages.Except(results.SharedWarnings)) : results.Status(run)
            )
            .ToTable("problems", layout: TableLayout.Words);
        return runs.Length == 0
            ? []
            :
            [
                new Subheading(Say("Failures and warnings")),
                FoldedIfLong(Say($"Those of {Count(runs.Length, "run")}"), table, "runs.csv"),
            ];
    }

    /// <summary>A few runs stand side by side, and then each has a table of its own.</summary>
    private Block[] Parameters()
    {
        int[] runs = [.. results.Usable];
        if (runs.Length > MostOpenRows)
        {
            return
            [
                new Paragraph(Say("Each run's posterior means, sds, medians and intervals are in quantities.csv.")),
            ];
        }

        Cell[] lastYears = [Say("Last year"), .. runs.Select(run => results[run]!.LastYear)];
        IEnumerable<Cell[]> medians = results
            .QuantitiesOf(runs)
            .Select(name =>
                (Cell[])[Labels.Described(name), .. runs.Select(run => Cell.Estimated(results[run]!.EstimateOf(name)))]
            );
        return
        [
            new Table("medians", [Say("Median"), .. runs.Select(Design.Label)], medians.Prepend(lastYears)),
            .. runs.Select(run => new Folded(Say($"In full: {Design.Label(run)}"), InFull(results[run]!))),
        ];

        static Table InFull(RunSummary fit) =>
            fit
                .Quantities.AsRows()
                .Column(Say("Quantity"), entry => Labels.Described(entry.Key))
                .Column(Say("Mean"), entry => Cell.Estimated(entry.Value.Mean))
                .Column(Say("SD"), entry => Cell.Estimated(entry.Value.Sd))
                .Column($"{Plain(100 * Interval.Tail(fit.Level))}%", entry => Cell.Estimated(entry.Value.Lower))
                .Column(Say("Median"), entry => Cell.Estimated(entry.Value.Estimate))
                .Column($"{Plain(100 - (100 * Interval.Tail(fit.Level)))}%", entry => Cell.Estimated(entry.Value.Upper))
                .ToTable("quantities");
    }

    private Section Rankings()
    {
        bool any = results.Rankings.Count > 0;
        Message note = results.Settings.IsSampled
            ? Say(
                "Lower is better, and ± is the Monte Carlo standard error. Δ is the excess over the least, with for LOOIC its standard error over observations in brackets. A Δ below about 4, or below twice either error, is no evidence. High k counts the observations whose Pareto k is above 0.7, or less with few draws. They make LOOIC and WAIC approximate."
            )
            : Say(
                "Lower is better, and Δ is the excess over the least. These come from a penalised and weighted objective, so they are only a guide."
            );
        return new(
            "criteria",
            Say("Information criteria"),
            [
                new Paragraph(
                    results.RankingRefusal
                        ?? (any ? null : Say("A ranking needs two converged fits to the same indices."))
                )
                {
                    Id = "not-ranked",
                },
                .. results.Rankings.Take(MostOpenRows).SelectMany(RankingOf),
                NoteOfRest(results.Rankings.Count, "runs.csv"),
                new Note(any ? note : null),
            ]
        );
    }

    private Block[] RankingOf(Ranking ranking)
    {
        Factor[] varied = [.. Design.Factors.Where(factor => factor.Levels.Count > 1)];
        Factor[] shared = Array.FindAll(varied, factor =>
            ranking.Runs.DistinctBy(run => Design.LevelOf(run, factor)).Count() == 1
        );
        Message heading =
            shared.Length == 0
                ? Say($"Data set {ranking.Number}")
                : Say($"Data set {ranking.Number}: {Design.Label(ranking.Runs[0], shared)}");
        TableBuilder<int> table = ranking
            .Runs.AsRows()
            .Column(Say("Run"), run => Design.Label(run, varied.Except(shared)));
        Table ranked = results.Settings.IsSampled ? OfPosteriors(table, ranking) : OfMaxima(table, ranking);
        return
        [
            new Subheading(results.DataSets < 2 ? null : heading),
            FoldedIfLong(Say($"{Count(ranking.Runs.Count, "run")}, best first"), ranked, "runs.csv"),
        ];
    }

    private Table OfMaxima(TableBuilder<int> table, Ranking ranking)
    {
        foreach (string name in results.Settings.Family.Criteria)
        {
            table.Column(name, run => Cell.Decimals(results[run]!.Criteria[name].Value, 1));
            table.Column($"Δ {name}", run => Cell.Decimals(ranking.Excess(run, name), 1));
        }

        return table.ToTable("ranking");
    }

    private Table OfPosteriors(TableBuilder<int> table, Ranking ranking)
    {
        foreach (string name in Criteria.OfPosteriors)
        {
            table.Column(Criteria.Label(name), run => WithError(results[run]!.Criteria[name]));
        }

        string criterion = Criterion == Criteria.Loo ? Criteria.Dic : Criterion;
        return table
            .Column($"Δ {criterion.Split('_')[0]}", run => Cell.Decimals(ranking.Excess(run, criterion), 1))
            .Column("Δ LOOIC", run =>
                Cell.Decimals(ranking.Excess(run, Criteria.Loo), 1) with
                {
                    Aside = $"({Decimals(ranking.LooError(run), 1)})",
                }
            )
            .Column(Say("High k"), run => Cell.Decimals(HighK(results[run]!), 0))
            .ToTable("ranking");

        static Cell WithError(Score score) =>
            Cell.Decimals(score.Value, 1) with
            {
                Aside = $"± {Decimals(score.Mcse, 1)}",
            };

        // Older checkpoints have only the count above 0.7.
        static double HighK(RunSummary fit) =>
            fit.Diagnostics.GetValueOrDefault(RunSummary.UnreliableLoo, fit.Diagnostics[RunSummary.HighParetoK]);
    }

    private Section Factors() =>
        new(
            "design",
            Say("Design"),
            [
                .. Levels(),
                new Note(
                    Say(
                        $"Made by Shoal {Product.Version}. The file runs.csv has each run's seed, with which shoal fit repeats it."
                    )
                ),
            ]
        );

    /// <summary>The factors, and then what each scenario of a list changes.</summary>
    private IEnumerable<Block> Levels() =>
        Design
            .Factors.Where(factor => factor.Changes is not null)
            .Select(factor =>
                factor
                    .Levels.Zip(factor.Changes!)
                    .Take(MostRows)
                    .AsRows()
                    .Column(Say("Scenario"), level => level.First)
                    .Column(Say("Changes to the base case"), level => level.Second is "" ? Say("none") : level.Second)
                    .ToTable("scenarios", Say("Scenarios"), TableLayout.Words)
            )
            .Prepend(
                Design
                    .Factors.AsRows()
                    .Column(Say("Factor"), factor => factor.Name)
                    .Column(Say("Levels"), factor => factor.Levels.Count)
                    .Column("", factor => List(factor.Levels, most: 8))
                    .ToTable("design", layout: TableLayout.Words) with
                {
                    Title = Say("Design"),
                }
            );
}

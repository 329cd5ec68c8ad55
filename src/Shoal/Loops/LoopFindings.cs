using System.Text.Json.Nodes;
using Shoal.Experiments;
using static Shoal.Loops.LoopMeasures;

namespace Shoal.Loops;

/// <summary>What a closed loop has found.</summary>
internal sealed class LoopFindings(ClosedLoopResults results) : IFindings
{
    /// <summary>Of cases that have a table in the report.</summary>
    private const int MostTables = 60;

    private static readonly (string Measure, Message Heading)[] Main =
    [
        (Green, Say("Green, %")),
        (Breach, Say("Below limit, %")),
        (MeanCatch, Say("Mean catch")),
        (Variability, Say("Variability, %")),
        (Closed, Say("Closed, %")),
        (Failures, Say("Failed, %")),
    ];
    private static readonly (string Measure, Message Heading)[] Further =
    [
        (LastGreen, Say("Green in the last year, %")),
        (AnyBreach, Say("Ever below limit, %")),
        (WorstBreach, Say("Below it in the worst year, %")),
        (CatchOverMsy, Say("Catch/MSY")),
        (FinalBiomass, Say("Final B/Bmsy")),
        (StatusError, Say("Error in B/Bmsy, %")),
    ];

    public bool IsComplete => results.IsComplete;

    public IEnumerable<Message> Warnings => results.Cautions;

    private LoopPlan Plan => results.Plan;

    public JsonObject Summary() =>
        Json.Heading("closed-loop", results.Account.Title, IsComplete, Warnings)
            .With("factors", Json.Strings(Plan.Scenarios.Factors.Select(factor => factor.Name)))
            .With("procedures", Json.Strings(Plan.Procedures))
            .With(Json.Numbers(("replicates", Plan.Replicates), ("limit", Plan.Measures.Limit)))
            .With(
                "runs",
                Json.Numbers(
                    ("total", Plan.Runs.Count),
                    ("ok", Plan.Runs.Count - results.Failed.Length),
                    ("failed", results.Failed.Length)
                )
            )
            .With(
                "decisions",
                Json.Numbers(
                    ("total", results.Tallies.Sum(tally => tally.Decisions)),
                    ("failed", results.Tallies.Sum(tally => tally.Failures))
                )
            )
            .With("assumptions", Json.Strings(results.Account.Assumptions))
            .With("tuning", Json.Array(results.Tuners, Summary))
            .With(
                "outcomes",
                Json.Array(results.Outcomes.Index(), one =>
                    Summary(results.Cases[one.Index / Plan.Procedures.Count], one.Item)
                )
            );

    public IEnumerable<Table> Tables(bool hasReport) => new LoopTables(results).Tables(results.Account.HasPaths);

    public IEnumerable<Block?> Printout()
    {
        int shown = Math.Max(1, ExperimentFindings.MostPrinted / Plan.Procedures.Count);
        return
        [
            new Paragraph(results.Account.Title),
            new Paragraph(results.Sentence),
            new Bullets(
                results
                    .Tuners.Where(tuner => tuner.IsMet)
                    .Take(ExperimentFindings.MostPrinted)
                    .Select(tuner => tuner.Sentence)
            ),
            .. ByCase(shown, outcomes => Measures(outcomes, Main)),
            new Paragraph(shown < results.Cases.Length ? Say("The other scenarios are in performance.csv.") : null),
        ];
    }

    public Document Report()
    {
        Tone tone =
            results.Failed.Length == Plan.Runs.Count ? Tone.Unusable
            : IsComplete ? Tone.Neutral
            : Tone.Warn;
        return new(
            results.Account.Title ?? Say("Closed-loop trial"),
            Plan.Scenarios.Factors.Count == 0
                ? Say("A closed-loop trial of management procedures")
                : Say(
                    $"A closed-loop trial of management procedures, over {List(Plan.Scenarios.Factors.Select(factor => factor.Name))}"
                ),
            [new Headline(results.Sentence, tone) { Id = "outcome" }, new WarningList(Warnings) { Id = "warnings" }],
            [Performance(), .. Figures(), results.Tuners.Count == 0 ? null : Tuning(), Settings()]
        );
    }

    private static JsonObject Summary(Tuner tuner) =>
        new()
        {
            ["procedure"] = tuner.Procedure,
            ["tuned_on"] = tuner.Scenario.English,
            ["key"] = tuner.Goal.Key,
            ["measure"] = tuner.Goal.Measure,
            ["setting"] = tuner.Value,
            ["goal"] = tuner.Goal.Goal,
            ["value"] = tuner.Result.Value,
            ["mcse"] = tuner.Result.Mcse,
            ["met"] = tuner.IsMet,
        };

    /// <param name="outcomes">Those of one case.</param>
    /// <param name="columns">The measures.</param>
    /// <param name="less">An outcome to give their differences from.</param>
    private static Table Measures(
        ProcedureOutcome[] outcomes,
        (string Measure, Message Heading)[] columns,
        ProcedureOutcome? less = null
    ) =>
        new(
            "performance",
            [Say("Procedure"), .. columns.Select(column => column.Heading)],
            from outcome in outcomes
            let cells = columns.Select(column =>
                CellOf(column.Measure, less is null ? outcome[column.Measure] : outcome.Less(less, column.Measure))
            )
            select (Cell[])[outcome.Procedure, .. cells]
        );

    /// <summary>A measure with its error. Shares are in percent.</summary>
    private static Cell CellOf(string measure, Measured measured)
    {
        bool isShare =
            measure.StartsWith("p_", StringComparison.Ordinal) || measure is Variability or Failures or StatusError;
        (double value, double error) = isShare
            ? (100 * measured.Value, 100 * measured.Mcse)
            : (measured.Value, measured.Mcse);
        double size = Math.Max(Math.Abs(value), error > 0 ? error : 0);
        int decimals =
            isShare ? 1
            : size > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(size)), 0, 6)
            : 0;
        return Cell.ShownAs(value, Decimals(Math.Round(value, decimals) + 0.0, decimals)) with
        {
            Aside = error > 1e-9 * size ? $"±{Decimals(error, decimals)}" : null,
        };
    }

    private Table FurtherMeasures(ProcedureOutcome[] outcomes)
    {
        ReferencePoints points = Plan.Measures.Points;
        IEnumerable<string> stocks = outcomes.SelectMany(outcome => outcome.Stocks).Distinct();
        return Measures(
            outcomes,
            [
                .. Further,
                .. points.IsMsy
                    ? []
                    : new[] { (FinalOverTarget, Say($"Final {points.Label(QuantityNames.BOverTarget)}")) },
                .. points.FLimit is null ? [] : new[] { (AboveFLimit, Say("F above its limit, %")) },
                .. stocks.Select(stock => (OfStock(Breach, stock), Say($"{stock} below limit, %"))),
            ]
        );
    }

    private JsonObject Summary(LoopCase one, ProcedureOutcome outcome) =>
        new JsonObject
        {
            ["levels"] = Factor.Summary(Plan.Scenarios.Factors.Zip(new LoopTables(results).LevelsOf(one))),
            ["procedure"] = outcome.Procedure,
        }.With(Json.Object(outcome.ByReplicate.Keys, name => name, name => outcome[name].Summary()));

    private IEnumerable<Table> ByCase(int most, Func<ProcedureOutcome[], Table> tableOf) =>
        results
            .Cases.Take(most)
            .Select(
                (one, place) =>
                    tableOf(results.In(place)) with
                    {
                        Caption = one.Label.IsEmpty ? null : one.Label,
                        Layout = TableLayout.Measures,
                    }
            );

    private Section Performance()
    {
        Message explanation = Sentences(
            Say(
                $"Means over replicates, each ± its Monte Carlo standard error. Green, below the limit of {Plan.Measures.LimitLabel} and closed are shares of the years {results.Span}; a breach in the loop's first year is not counted."
            ),
            results.Account.Unit is { Length: > 0 } unit
                ? Say($"Catch is the true one, in {unit}, and variability its mean yearly change.")
                : Say("Catch is the true one, and variability its mean yearly change."),
            Say(
                $"Failed is the share of decisions that followed the fallback. What no replicate shows may still have a chance of up to {Percent(1 - Math.Pow(0.05, 1.0 / Plan.Replicates))}."
            ),
            results.Cases.Length > MostTables ? Say("The other scenarios are in performance.csv.") : null
        );
        Note error = new(
            Say("The error is that of the assessed B/Bmsy in the year of each decision, relative to the truth's.")
        );
        Note paired = new(
            Say(
                "Every procedure meets the same random numbers, so a difference is surer than either mean. The file differences.csv has every pair."
            )
        );
        return new(
            "performance",
            Say("Performance"),
            [
                .. ByCase(MostTables, outcomes => Measures(outcomes, Main)),
                new Note(explanation),
                new Folded(Say("Further measures"), [.. ByCase(MostTables, FurtherMeasures), error]),
                Plan.Procedures.Count < 2
                    ? null
                    : new Folded(
                        Say($"Differences from {Plan.Procedures[0]}"),
                        [.. ByCase(MostTables, outcomes => Measures(outcomes[1..], Main, less: outcomes[0])), paired]
                    ),
            ]
        );
    }

    private Section[] Figures()
    {
        var figures = new LoopFigures(results);
        Message? cut =
            results.Cases.Length > LoopFigures.MostCases || Plan.Procedures.Count > LoopFigures.MostProcedures
                ? Say(
                    $"The figures show the first {LoopFigures.MostCases} scenarios and {LoopFigures.MostProcedures} procedures. The tables in the results folder have all."
                )
                : null;
        return figures.Cases.Length == 0
            ? []
            :
            [
                new("trade-offs", Say("Trade-offs"), figures.TradeOffs(), new Note(cut)),
                new("worms", Say("Year by year"), [.. figures.Cases.Select(figures.Worms)]),
                new("kobe", Say("Kobe quadrants"), [.. figures.Cases.Select(figures.KobeByYear)]),
            ];
    }

    private Section Tuning()
    {
        Message note = Say(
            "Tuning uses the same replicates as the measures. On new ones, the goal is met only within its Monte Carlo error."
        );
        return new("tuning", Say("Tuning"), [.. results.Tuners.Take(MostTables).SelectMany(Trials), new Note(note)]);

        static Block[] Trials(Tuner tuner) =>
            [
                new Paragraph(tuner.Sentence),
                new Table(
                    "tuning",
                    [tuner.Goal.Key, tuner.Goal.Measure, Say("Monte Carlo error")],
                    tuner
                        .Trials.OrderBy(trial => trial.Value)
                        .Select(trial =>
                            new[]
                            {
                                Cell.ShownAs(trial.Value, Plain(trial.Value)),
                                trial.Result.Value,
                                trial.Result.Mcse,
                            }
                        )
                ),
            ];
    }

    private Section Settings()
    {
        LoopAccount account = results.Account;
        return new(
            "settings",
            Say("Procedures and assumptions"),
            new Paragraph(
                Plan.Scenarios.Count == 1 ? null : Say($"In the scenario \"{Plan.Scenarios.Label(account.Scenario)}\":")
            ),
            Plan.Procedures.Zip(account.Procedures)
                .AsRows()
                .Column(Say("Procedure"), row => row.First)
                .Column(Say("Settings"), row => row.Second)
                .ToTable("procedures", layout: TableLayout.Words),
            new Bullets([
                .. new[] { Plan.Measures.Points.Definition }.Where(definition => !definition.IsEmpty),
                .. account.Assumptions,
                .. Plan.Sets.Take(1).Select(Weights),
            ]),
            new Note(
                Say(
                    $"Made by Shoal {Product.Version}. The file performance.csv has every measure, and runs.csv every replicate."
                )
            )
        );

        Message Weights(LoopCase set)
        {
            Factor[] varied = [.. Plan.Scenarios.Factors.Except(set.Set!.Shared.Select(shared => shared.Factor))];
            IEnumerable<Message> shares = set.Members.Select(member =>
                Say($"{Percent(member.Weight)} of \"{Plan.Scenarios.Label(member.Scenario, varied)}\"")
            );
            return Say($"A weighted set has {List(shares, most: 12)}.");
        }
    }
}

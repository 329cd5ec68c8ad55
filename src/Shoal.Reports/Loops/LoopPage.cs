using Shoal.Loops;
using Shoal.Reports.Pages;
using static Shoal.Loops.LoopMeasures;
using static Shoal.Wording;

namespace Shoal.Reports.Loops;

/// <summary>The report of a closed loop: what it says, and in what order.</summary>
internal sealed class LoopPage(ClosedLoopResults results, Gallery gallery)
{
    /// <summary>Of cases that have a table.</summary>
    private const int MostTables = 60;

    private static readonly (string Measure, string Heading)[] Further =
    [
        (LastGreen, Later("Green in the last year, %")),
        (AnyBreach, Later("Ever below limit, %")),
        (WorstBreach, Later("Below it in the worst year, %")),
        (CatchOverMsy, Later("Catch/MSY")),
        (FinalBiomass, Later("Final B/Bmsy")),
        (StatusError, Later("Error in B/Bmsy, %")),
    ];

    private IEnumerable<int> Places => Enumerable.Range(0, Math.Min(MostTables, results.Cases.Length));

    public Html ToHtml()
    {
        (LoopPlan plan, var figures) = (results.Plan, new LoopFigures(results));
        bool isCut = results.Cases.Length > LoopFigures.MostCases || plan.Procedures.Count > LoopFigures.MostProcedures;
        List<Section> sections =
        [
            new(
                "performance",
                Say("Performance"),
                Html.Of(
                    $"""
                    {Tables(LoopTables.Overview)}
                    {Page.Note(Explanation())}
                    <details><summary>{Say("Further measures")}</summary>{Tables(More)}{Page.Note(
                        Say("The error is that of the assessed B/Bmsy in the year of each decision, relative to the truth's.")
                    )}</details>
                    {Differences()}
                    """
                )
            ),
        ];
        if (figures.Cases.Length > 0)
        {
            sections.AddRange([
                new(
                    "trade-offs",
                    Say("Trade-offs"),
                    Html.Of(
                        $"{gallery.Show(figures.TradeOffs())}{(isCut ? Page.Note(Say($"The figures show the first {Plain(LoopFigures.MostCases)} scenarios and {Plain(LoopFigures.MostProcedures)} procedures. The tables in the results folder have all.")) : Html.Empty)}"
                    )
                ),
                new("worms", Say("Year by year"), gallery.Show(figures.Cases.SelectMany(figures.Worms))),
                new("kobe", Say("Kobe quadrants"), gallery.Show(figures.Cases.SelectMany(figures.KobeByYear))),
            ]);
        }

        sections.AddRange(results.Tuners.Count == 0 ? [] : [new("tuning", Say("Tuning"), Tuning())]);
        sections.Add(new("settings", Say("Procedures and assumptions"), Settings()));
        string state =
            results.Failed.Length == plan.Runs.Count ? " failed"
            : results.IsComplete ? ""
            : " warn";
        return Page.Of(
            results.Account.Title ?? Say("Closed-loop trial"),
            plan.Scenarios.Factors.Count == 0
                ? Say("A closed-loop trial of management procedures")
                : Say($"A closed-loop trial of management procedures, over {List(plan.Scenarios.Factors.Select(factor => factor.Name))}"),
            Html.Of($"""<p class="status{state}" id="outcome">{results.Sentence}</p>{Page.Warnings(results.Warnings)}"""),
            sections
        );
    }

    private static string[][] More(ProcedureOutcome[] outcomes)
    {
        (string Measure, string Heading)[] columns =
        [
            .. Further.Select(column => (column.Measure, Say(column.Heading))),
            .. from name in outcomes.SelectMany(outcome => outcome.ByReplicate.Keys).Distinct()
            where name.StartsWith(Breach + "[", StringComparison.Ordinal)
            select (name, Say($"{name[(Breach.Length + 1)..^1]} below limit, %")),
        ];
        return
        [
            [Say("Procedure"), .. columns.Select(column => column.Heading)],
            .. outcomes.Select(outcome =>
                (string[])[outcome.Procedure, .. columns.Select(column => LoopTables.Shown(column.Measure, outcome[column.Measure]))]
            ),
        ];
    }

    private string Explanation() =>
        Sentences(
            Say(
                $"Means over replicates, each ± its Monte Carlo standard error. Green, below the limit of {Plain(results.Plan.Measures.Limit)} Bmsy and closed are shares of the years {results.Span}; a breach in the loop's first year is not counted."
            ),
            results.Account.Unit is { Length: > 0 } unit
                ? Say($"Catch is the true one, in {unit}, and variability its mean yearly change.")
                : Say("Catch is the true one, and variability its mean yearly change."),
            Say(
                $"Failed is the share of decisions that followed the fallback. What no replicate shows may still have a chance of up to {Percent(1 - Math.Pow(0.05, 1.0 / results.Plan.Replicates))}."
            ),
            results.Cases.Length > MostTables ? Say("The other scenarios are in performance.csv.") : null
        );

    private Html Tables(Func<ProcedureOutcome[], string[][]> rowsOf) =>
        Html.Of(
            $"""
            {Places.Select(place =>
                rowsOf(results.In(place)) is var rows && results.Cases[place].Label is var label
                    ? Html.Of($"""{(label.Length == 0 ? Html.Empty : Html.Of($"<h3>{label}</h3>"))}<div class="loop">{Page.Table(rows[0], rows.Skip(1))}</div>""")
                    : Html.Empty
            )}
            """
        );

    private Html Differences() =>
        results.Plan.Procedures.Count < 2
            ? Html.Empty
            : Html.Of(
                $"""
                <details><summary>{Say($"Differences from {results.Plan.Procedures[0]}")}</summary>{Tables(outcomes =>
                    LoopTables.Overview(outcomes.Skip(1), (outcome, measure) => outcome.Less(outcomes[0], measure))
                )}{Page.Note(Say("Every procedure meets the same random numbers, so a difference is surer than either mean. The file differences.csv has every pair."))}</details>
                """
            );

    private Html Tuning() =>
        Html.Of(
            $"""
            {results.Tuners.Take(MostTables).Select(tuner =>
                Html.Of(
                    $"<p>{tuner.Sentence}</p>{Page.Table([tuner.Goal.Key, tuner.Goal.Measure, Say("Monte Carlo error")], tuner.Trials.OrderBy(trial => trial.Value).Select(trial => new[] { Plain(trial.Value), Number(trial.Result.Value), Number(trial.Result.Mcse) }))}"
                )
            )}
            {Page.Note(Say("Tuning uses the same replicates as the measures. On new ones, the goal is met only within its Monte Carlo error."))}
            """
        );

    private Html Settings()
    {
        (LoopPlan plan, LoopAccount account) = (results.Plan, results.Account);
        string scenario = plan.Scenarios.Label(account.Scenario);
        IEnumerable<string> weights = plan
            .Sets.Take(1)
            .Select(set =>
                Say(
                    $"A weighted set has {List(set.Members.Select(member => Say($"{Percent(member.Weight)} of \"{plan.Scenarios.Label(member.Scenario, plan.Scenarios.Factors.Except(set.Set!.Shared.Select(shared => shared.Factor)))}\"")), most: 12)}."
                )
            );
        return Html.Of(
            $"""
            {(plan.Scenarios.Count == 1 ? Html.Empty : Html.Of($"""<p>{Say($"In the scenario \"{scenario}\":")}</p>"""))}
            {Page.Table(
                [Say("Procedure"), Say("Settings")],
                plan.Procedures.Zip(account.Procedures, (name, settings) => new[] { name, settings }),
                numeric: false
            )}
            <ul>{account.Assumptions().Concat(weights).Select(sentence => Html.Of($"<li>{sentence}</li>"))}</ul>
            {Page.Note(Say($"Made by Shoal {Product.Version}. The file performance.csv has every measure, and runs.csv every replicate."))}
            """
        );
    }
}

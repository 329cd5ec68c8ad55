namespace Shoal.Loops;

/// <summary>What a reader needs to know of a closed loop's settings.</summary>
/// <param name="Title">The heading of its report.</param>
/// <param name="Unit">Of catch.</param>
/// <param name="Scenario">The one that the rest describes.</param>
/// <param name="Assumptions">Those about its truth.</param>
/// <param name="Procedures">Each one's settings.</param>
internal sealed record LoopAccount(
    string? Title,
    string? Unit,
    int Scenario,
    Message[] Assumptions,
    IReadOnlyList<string> Procedures
)
{
    /// <summary>Whether its tables have every run's years.</summary>
    public bool HasPaths { get; init; }
}

/// <summary>One run's decisions, in brief.</summary>
internal readonly record struct Tally(int Decisions, int Failures, double LeastEss);

/// <summary>How each procedure of a closed loop did in each scenario.</summary>
public sealed class ClosedLoopResults : Result
{
    private const int MostOfTruths = 6;

    private readonly Func<int, Message?> _failureOf;
    private readonly Func<int, LoopRecord?> _recordOf;

    /// <param name="plan">The runs.</param>
    /// <param name="account">Their settings.</param>
    /// <param name="tuners">Each is done.</param>
    /// <param name="failureOf">Why a run has no record, if it has none.</param>
    /// <param name="recordOf">Reads a run's record, which is not kept in memory.</param>
    /// <param name="threads">The most to use.</param>
    internal ClosedLoopResults(
        LoopPlan plan,
        LoopAccount account,
        IReadOnlyList<Tuner> tuners,
        Func<int, Message?> failureOf,
        Func<int, LoopRecord?> recordOf,
        int threads
    )
    {
        Plan = plan;
        Account = account;
        Tuners = tuners;
        _failureOf = failureOf;
        _recordOf = recordOf;
        Tallies = new Tally[plan.Runs.Count];
        Cases = [.. plan.Sets, .. plan.Singles];
        int count = plan.Procedures.Count;
        var reasons = new DecisionRecord?[plan.Runs.Count / plan.Replicates];
        var isOutdated = new bool[plan.Runs.Count];
        Outcomes = Numerics.Workers.Map(Cases.Length * count, threads, i =>
            plan.Outcome(Cases[i / count], i % count, Cases[i / count].Set is null ? Tallied : recordOf)
        );
        Failed = [.. plan.Runs.Runs.Where(run => failureOf(run) is not null)];
        Cautions =
        [
            .. OfRuns(outdated: isOutdated.Count(true)),
            .. tuners.Where(tuner => !tuner.IsMet).Select(tuner => tuner.Sentence),
            .. Enumerable.Range(0, count).Select(Fallbacks).OfType<Message>(),
            .. Enumerable.Range(0, count).Select(Collapses).OfType<Message>(),
            .. OfTruths(),
        ];

        LoopRecord? Tallied(int run)
        {
            if (recordOf(run) is not { } record)
            {
                return null;
            }

            isOutdated[run] = record.Revision < LoopRecord.CurrentRevision;
            DecisionRecord[] failures = Array.FindAll(record.Decisions, decision => decision.Failure is not null);
            Tallies[run] = new(
                record.Decisions.Length,
                failures.Length,
                record
                    .Decisions.Select(decision => decision.Ess)
                    .Where(double.IsFinite)
                    .DefaultIfEmpty(double.NaN)
                    .Min()
            );
            reasons[run / plan.Replicates] ??= failures.FirstOrDefault();
            return record;
        }

        Message? Fallbacks(int procedure)
        {
            Tally[] own =
            [
                .. plan
                    .Scenarios.Runs.SelectMany(scenario => plan.RunsOf(scenario, procedure))
                    .Select(run => Tallies[run]),
            ];
            return
                reasons.Where((_, i) => i % count == procedure).OfType<DecisionRecord>().FirstOrDefault()?.Reason
                    is { } reason
                ? Say(
                    $"{plan.Procedures[procedure]} failed in {Decimals(own.Sum(tally => tally.Failures), 0)} of its {Count(own.Sum(tally => tally.Decisions), "decision")}, and its fallback set the catch. The first reason: {reason}"
                )
                : null;
        }

        // The total can look safe while one of its stocks is lost.
        Message? Collapses(int procedure) =>
            (
                from pair in Cases.Zip(Outcomes.Where((_, i) => i % count == procedure))
                let outcome = pair.Second
                from stock in outcome.Stocks
                let name = LoopMeasures.OfStock(LoopMeasures.Breach, stock)
                where outcome[name].Value > outcome[LoopMeasures.Breach].Value + 0.05
                orderby outcome[name].Value descending
                select Say(
                    $"Under {outcome.Procedure}{(pair.First.Label.IsEmpty ? "" : Say($" in \"{pair.First.Label}\""))}, the stock {stock} is below the limit in {Percent(outcome[name].Value)} of years, and the total in {Percent(outcome[LoopMeasures.Breach].Value)}."
                )
            ).FirstOrDefault();
    }

    /// <summary>For any weighted sets and then for each scenario, every procedure in order.</summary>
    public IReadOnlyList<ProcedureOutcome> Outcomes { get; }

    /// <summary>What to know before trusting them: runs that failed, fallbacks, and goals that tuning missed.</summary>
    public IReadOnlyList<string> Warnings => Cautions.In(Language.English);

    /// <summary>Whether every run finished and every tuning met its goal. A fallback is part of a procedure, and does not count.</summary>
    public bool IsComplete => Failed.Length == 0 && Tuners.All(tuner => tuner.IsMet);

    internal Message[] Cautions { get; }

    internal override IFindings Findings => new LoopFindings(this);

    internal LoopPlan Plan { get; }

    internal LoopAccount Account { get; }

    internal IReadOnlyList<Tuner> Tuners { get; }

    internal LoopCase[] Cases { get; }

    /// <summary>By run.</summary>
    internal Tally[] Tallies { get; }

    internal int[] Failed { get; }

    /// <summary>The years that the measures cover, in words.</summary>
    internal Message Span =>
        Outcomes
            .SelectMany(outcome => outcome.Worms)
            .Take(1)
            .Select(run => Spans(Plan.Measures.Counted(run).Select(t => run.FirstYear + t)))
            .FirstOrDefault(Say("no years"));

    internal Message Sentence =>
        Sentences(
            Say(
                $"{Count(Plan.Procedures.Count, "procedure")} on {Count(Plan.Scenarios.Count, "scenario")}, with {Count(Plan.Replicates, "replicate")} each, judged over {Span}."
            ),
            Say(
                $"Of {Count(Tallies.Sum(tally => tally.Decisions), "decision")}, {Decimals(Tallies.Sum(tally => tally.Failures), 0)} failed and followed a fallback."
            )
        );

    /// <summary>Each procedure's, for the case at a place in <see cref="Cases"/>.</summary>
    internal ProcedureOutcome[] In(int place) =>
        [.. Enumerable.Range(place * Plan.Procedures.Count, Plan.Procedures.Count).Select(i => Outcomes[i])];

    internal Message Status(int run) => _failureOf(run) is { } failure ? Say($"Failed: {failure}") : "ok";

    internal LoopRecord? Record(int run) => _recordOf(run);

    private IEnumerable<Message> OfRuns(int outdated)
    {
        // A checkpoint is matched by its settings alone, so a resumed loop can hold runs whose truth stepped differently.
        if (outdated > 0)
        {
            yield return Say(
                $"Of the {Count(Plan.Runs.Count, "run")}, {Decimals(outdated, 0)} came from the checkpoints of an earlier Shoal, "
                    + $"in which a fleet could take the whole stock "
                    + $"and an age-structured truth had too many recruits. They can understate risk, and cannot be compared with new runs. "
                    + $"To do them again, delete the folder 'checkpoint' within the results."
            );
        }

        if (Failed is [int run, ..])
        {
            yield return Say(
                $"{Count(Failed.Length, "run")} failed, and the measures leave them out. The status column of runs.csv says why. The first is {Plan.Runs.Label(run)}: {_failureOf(run)}"
            );
        }
    }

    /// <summary>The first few warnings of the truths' own fits, each once.</summary>
    private IEnumerable<Message> OfTruths() =>
        (
            from place in Enumerable.Range(Plan.Sets.Length, Plan.Singles.Length)
            from outcome in In(place)
            from warning in outcome.Worms.Take(1).SelectMany(run => run.Messages)
            group Cases[place].Label by warning into scenarios
            let labels = scenarios.Distinct().ToArray()
            select labels.Length == Plan.Scenarios.Count
                ? Say($"The truth: {scenarios.Key}")
                : Say($"The truth of {List(labels.Select(label => Say($"\"{label}\"")), most: 3)}: {scenarios.Key}")
        ).Take(MostOfTruths);
}

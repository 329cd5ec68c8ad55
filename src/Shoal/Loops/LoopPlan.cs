using Shoal.Experiments;

namespace Shoal.Loops;

/// <summary>A scenario, or a weighted set of them, on which the procedures are compared.</summary>
/// <param name="Label">It is empty for the only scenario.</param>
/// <param name="Members">Each scenario with its weight. The weights are above zero, and sum to 1.</param>
/// <param name="Set">For a set, the levels that its scenarios share.</param>
internal sealed record LoopCase(
    Message Label,
    IReadOnlyList<(int Scenario, double Weight)> Members,
    RunGroup? Set = null
);

/// <summary>The runs of a closed loop. Its design's last two factors are the procedure and the replicate.</summary>
internal sealed class LoopPlan
{
    public LoopPlan(Design design, EnsembleSettings? ensemble, LoopMeasures measures)
    {
        Runs = design;
        Scenarios = new([.. design.Factors.SkipLast(2)]);
        Measures = measures;
        Procedures = design.Factors[^2].Levels;
        Replicates = design.Factors[^1].Levels.Count;
        Singles = [.. Scenarios.Runs.Select(scenario => new LoopCase(Scenarios.Label(scenario), [(scenario, 1)]))];
        Sets = ensemble is null ? [] : [.. Scenarios.GroupsOver(ensemble.Over).Select(group => SetOf(group, ensemble))];
    }

    public Design Runs { get; }

    public Design Scenarios { get; }

    public IReadOnlyList<string> Procedures { get; }

    public int Replicates { get; }

    public LoopMeasures Measures { get; }

    /// <summary>One for each scenario.</summary>
    public LoopCase[] Singles { get; }

    public LoopCase[] Sets { get; }

    /// <summary>The sets, or if there are none the scenarios. Procedures are tuned on these.</summary>
    public LoopCase[] Main => Sets.Length > 0 ? Sets : Singles;

    public (int Scenario, int Procedure, int Replicate) PlaceOf(int run) =>
        (run / Replicates / Procedures.Count, run / Replicates % Procedures.Count, (run % Replicates) + 1);

    public IEnumerable<int> RunsOf(int scenario, int procedure) =>
        Enumerable.Range(((scenario * Procedures.Count) + procedure) * Replicates, Replicates);

    /// <summary>The place in <see cref="Main"/> of the case that a scenario belongs to.</summary>
    public int MainOf(int scenario) =>
        Sets.Length > 0 ? Array.FindIndex(Sets, set => set.Set!.Runs.Contains(scenario)) : scenario;

    /// <param name="one">The case.</param>
    /// <param name="procedure">From 0.</param>
    /// <param name="recordOf">Null for a run that failed.</param>
    public ProcedureOutcome Outcome(LoopCase one, int procedure, Func<int, LoopRecord?> recordOf)
    {
        Member[] members =
        [
            .. one.Members.Select(member => new Member(member.Weight, r =>
                recordOf(RunsOf(member.Scenario, procedure).ElementAt(r))
            )),
        ];
        return new(one.Label.English, Procedures[procedure], members, Replicates, Measures);
    }

    private static LoopCase SetOf(RunGroup group, EnsembleSettings ensemble)
    {
        double[] weights =
            ensemble.Weighting == Weighting.Given ? [.. ensemble.Given] : Array.ConvertAll(group.Runs, _ => 1.0);
        return new(
            group.Label.IsEmpty ? Say("Weighted set") : Say($"Weighted set, {group.Label}"),
            [
                .. group
                    .Runs.Zip(weights, (scenario, weight) => (scenario, weight / weights.Sum()))
                    .Where(member => member.Item2 > 0),
            ],
            group
        );
    }
}

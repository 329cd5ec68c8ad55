using Shoal.Experiments;

namespace Shoal.Loops;

/// <summary>What a procedure is tuned to.</summary>
/// <param name="Key">The one of its keys that is changed.</param>
/// <param name="Range">Within which.</param>
/// <param name="Measure">One of <see cref="LoopMeasures"/>.</param>
/// <param name="Goal">What that should come to.</param>
/// <param name="Tolerance">How near.</param>
/// <param name="InEach">Whether each scenario or weighted set tunes it for itself, and not the first for all.</param>
internal sealed record TuningGoal(
    string Key,
    (double Low, double High) Range,
    string Measure,
    double Goal,
    double Tolerance,
    bool InEach = false
);

/// <summary>
/// Looks for the value at which a measure meets its goal, one trial at a time, so that a trial's runs can be done anywhere. Every
/// trial meets the same random numbers, and the value at which it ends is one that was tried.
/// </summary>
internal sealed class Tuner(string procedure, Message scenario, TuningGoal goal)
{
    private const int MostTrials = 12;

    public string Procedure => procedure;

    /// <summary>The one on which it is tuned.</summary>
    public Message Scenario => scenario;

    public TuningGoal Goal => goal;

    /// <summary>In the order in which they were made.</summary>
    public List<(double Value, Measured Result)> Trials { get; } = [];

    /// <summary>The next to try, or once it is done the best.</summary>
    public double Value { get; private set; } = Rounded(0.5 * (goal.Range.Low + goal.Range.High));

    public bool IsDone { get; private set; }

    public Measured Result => Trials.Find(trial => trial.Value == Value).Result;

    public bool IsMet => Math.Abs(Result.Value - goal.Goal) <= goal.Tolerance * (1 + 1e-9);

    public Message Sentence
    {
        get
        {
            Message where = Scenario.IsEmpty ? "" : Say($" on \"{Scenario}\"");
            Message reached = Say(
                $"{goal.Key} = {Plain(Value)} gives {goal.Measure} = {Number(Result.Value)} ± {Number(Result.Mcse)}"
            );
            return IsMet ? Say($"{procedure} is tuned{where}: {reached}.")
                : double.IsNaN(Result.Value)
                    ? Say($"{procedure} could not be tuned{where}: its runs give no {goal.Measure}.")
                : Sentences(
                    Say(
                        $"{procedure} could not be tuned to {goal.Measure} = {Plain(goal.Goal)}{where}. The nearest is used: {reached}."
                    ),
                    Bracket() is null
                        ? Say("Widen tune.range, or change the goal.")
                        : Say("The measure jumps past the goal. Use more replicates, or raise tune.tolerance.")
                );
        }
    }

    /// <summary>Takes in the result at <see cref="Value"/>. The middle is tried first, then the ends until the goal is bracketed, then false position.</summary>
    public void Tell(Measured result)
    {
        Trials.Add((Value, result));
        double next =
            Bracket() is var ((low, atLow), (high, atHigh))
                ? Rounded(low + ((high - low) * Math.Clamp(atLow / (atLow - atHigh), 0.15, 0.85)))
            : Trials.Count == 1 ? goal.Range.Low
            : goal.Range.High;
        IsDone = IsMet || Trials.Count == MostTrials || Trials.Exists(trial => trial.Value == next);
        Value = IsDone
            ? Trials
                .MinBy(trial =>
                    double.IsNaN(trial.Result.Value) ? double.MaxValue : Math.Abs(trial.Result.Value - goal.Goal)
                )
                .Value
            : next;
    }

    /// <summary>Four figures, so that the value can be copied into a file.</summary>
    private static double Rounded(double value) => ToFigures(value, 4);

    private ((double Value, double Miss), (double Value, double Miss))? Bracket()
    {
        (double Value, double Miss)[] sorted =
        [
            .. Trials.Select(trial => (trial.Value, trial.Result.Value - goal.Goal)).Order(),
        ];
        int i = Enumerable.Range(1, sorted.Length - 1).FirstOrDefault(i => sorted[i - 1].Miss * sorted[i].Miss < 0);
        return i == 0 ? null : (sorted[i - 1], sorted[i]);
    }
}

using Shoal.Numerics.Statistics;

namespace Shoal.Experiments;

/// <summary>A criterion against one numeric factor, with the other factors held.</summary>
internal sealed class Profile
{
    /// <summary>Levels whose smoothed criterion is within this of the least are about as well supported.</summary>
    public const double Support = 4;

    public Profile(Factor factor, RunGroup group, ExperimentResults results)
    {
        Factor = factor;
        Group = group;
        Runs = [.. group.Runs.Where(results.IsUsable).OrderBy(ValueOf)];
        X = [.. Runs.Select(ValueOf)];
        Refusal =
            Runs.Length == 0 ? Say("no run converged")
            : Runs.Any(run => results[run]!.Criteria.Count == 0) ? Say("there is no index")
            : Runs.DistinctBy(results.DataSetOf).Count() > 1 ? Say("its runs fit different data")
            : null;
        Scores = Refusal is null ? [.. Runs.Select(run => results[run]!.Criteria[results.Settings.Criterion])] : [];
        Fitted = IsSmoothed ? [.. X.Select(Smooth)] : [.. Scores.Select(score => score.Value)];
        double least = Fitted.DefaultIfEmpty().Min();
        Best = Refusal is null ? X[Array.IndexOf(Fitted, least)] : double.NaN;
        IEnumerable<int> supported = Enumerable.Range(0, Fitted.Length).Where(i => Fitted[i] <= least + Support);
        Ranges = [.. supported.Stretches(i => i).Select(stretch => (X[stretch[0]], X[stretch[^1]]))];

        double ValueOf(int run) => factor.Numbers![results.Design.LevelOf(run, factor)];
    }

    public Factor Factor { get; }

    public RunGroup Group { get; }

    /// <summary>Those that converged, in order of the factor.</summary>
    public int[] Runs { get; }

    /// <summary>The factor at each.</summary>
    public double[] X { get; }

    /// <summary>Why the criterion is not profiled, if it is not. The members below are then empty.</summary>
    public Message? Refusal { get; }

    public Score[] Scores { get; }

    public bool IsSmoothed => Scores.Length >= Loess.LeastPoints;

    /// <summary>The loess smooth at each level; with too few levels for that, the criterion itself.</summary>
    public double[] Fitted { get; }

    /// <summary>The level at which that is least.</summary>
    public double Best { get; }

    /// <summary>The unbroken stretches of levels within <see cref="Support"/> of the least.</summary>
    public IReadOnlyList<(double From, double To)> Ranges { get; }

    /// <summary>Whether the supported levels reach an end of those tried, and so may go on past it.</summary>
    public bool ReachesAnEnd => Ranges.Count > 0 && (Ranges[0].From == X[0] || Ranges[^1].To == X[^1]);

    /// <summary>The finding, in a sentence.</summary>
    public Message Sentence(string criterion)
    {
        Message finding =
            Refusal is not null
                ? Say($"{Criteria.Label(criterion)} is not compared over {Factor.ShortName}, since {Refusal}.")
            : ReachesAnEnd
                ? Say(
                    $"{Criteria.Label(criterion)} is least at {Factor.ShortName} = {Wording.Number(Best)}, and within {Wording.Plain(Support)} of that {RangesInWords}, which reaches the end of the levels tried."
                )
            : Say(
                $"{Criteria.Label(criterion)} is least at {Factor.ShortName} = {Wording.Number(Best)}, and within {Wording.Plain(Support)} of that {RangesInWords}."
            );
        return Group.Label is { IsEmpty: false } ? Say($"{Group.Label}: {finding}") : finding;
    }

    private Message RangesInWords =>
        Phrases.List(
            Ranges.Select(range =>
                range.From == range.To
                    ? Say($"at {Wording.Number(range.From)}")
                    : Say($"from {Wording.Number(range.From)} to {Wording.Number(range.To)}")
            )
        );

    /// <summary>Whether a level lies in one of the <see cref="Ranges"/>.</summary>
    public bool Supports(double level) => Ranges.Any(range => range.From <= level && level <= range.To);

    public double Smooth(double at) => Loess.At(X, [.. Scores.Select(score => score.Value)], at);
}

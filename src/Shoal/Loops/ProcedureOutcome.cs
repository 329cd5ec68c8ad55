using Shoal.Experiments;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;

namespace Shoal.Loops;

/// <summary>One truth of a weighted set, with what a procedure did to each replicate; null where a run failed.</summary>
internal sealed record Member(double Weight, LoopRecord?[] Runs);

/// <summary>One year over the replicates.</summary>
/// <param name="Year">The year.</param>
/// <param name="Spreads">For each of <see cref="ProcedureOutcome.Yearly"/>, its <see cref="ProcedureOutcome.Percentiles"/>.</param>
/// <param name="Kobe">The probability of each of <see cref="LoopMeasures.Quadrants"/>.</param>
/// <param name="Breach">That of being below the limit.</param>
/// <param name="Closed">That of a closure.</param>
internal sealed record LoopYear(int Year, double[][] Spreads, Measured[] Kobe, Measured Breach, Measured Closed);

/// <summary>How one procedure did on one truth, or on a weighted set of truths.</summary>
public sealed class ProcedureOutcome
{
    internal static readonly double[] Percentiles = [0.05, 0.25, 0.5, 0.75, 0.95];

    internal static readonly (string Name, Func<LoopRecord, double[]> Of)[] Yearly =
    [
        (QuantityNames.BOverBmsy, run => run.BOverBmsy),
        (QuantityNames.FOverFmsy, run => run.FOverFmsy),
        (QuantityNames.Catch, run => run.Catch),
    ];

    private const int WormCount = 3;

    /// <summary>
    /// The members share their random numbers, so a replicate's values are weighted first, and the errors come from their spread. A
    /// replicate that any member lacks is left out.
    /// </summary>
    internal ProcedureOutcome(string scenario, string procedure, IReadOnlyList<Member> members, LoopMeasures measures)
    {
        (Scenario, Procedure, int replicates) = (scenario, procedure, members[0].Runs.Length);
        int[] whole = [.. Enumerable.Range(0, replicates).Where(r => members.All(member => member.Runs[r] is not null))];
        if (whole.Length == 0)
        {
            return;
        }

        LoopRecord first = members[0].Runs[whole[0]]!;
        double[] weights = [.. members.SelectMany(member => whole.Select(_ => member.Weight / whole.Length))];
        Years = [.. Enumerable.Range(0, first.Catch.Length).Select(YearOf)];
        Worms = [.. Ordering.Systematic([.. members.Select(member => member.Weight)], WormCount, 0.5).Zip(whole, (m, r) => members[m].Runs[r]!)];
        int worst = measures.AtRisk(first).MaxBy(t => Years[t].Breach.Value);
        foreach (int r in whole)
        {
            OrderedDictionary<string, double>[] each = [.. members.Select(member => measures.Of(member.Runs[r]!, worst))];
            foreach (string name in each[0].Keys.Where(name => each.All(values => values.ContainsKey(name))))
            {
                double[] column = ByReplicate[name] = ByReplicate.GetValueOrDefault(name) ?? [.. Enumerable.Repeat(double.NaN, replicates)];
                column[r] = members.Zip(each, (member, values) => member.Weight * values[name]).Sum();
            }
        }

        LoopYear YearOf(int t) =>
            new(
                first.FirstYear + t,
                [
                    .. Yearly.Select(quantity =>
                        Spread([.. members.SelectMany(member => whole.Select(r => quantity.Of(member.Runs[r]!)[t]))], weights)
                    ),
                ],
                [.. LoopMeasures.Quadrants.Select((_, q) => Chance(run => LoopMeasures.Quadrant(run, t) == q))],
                Chance(run => run.BOverBmsy[t] < measures.Limit),
                Chance(run => run.CatchSet[t] == 0)
            );

        Measured Chance(Func<LoopRecord, bool> holds) =>
            Measured.Mean(Array.ConvertAll(whole, r => members.Sum(member => holds(member.Runs[r]!) ? member.Weight : 0)));
    }

    /// <summary>The levels of the experiment's factors in words; empty if it has none.</summary>
    public string Scenario { get; }

    /// <summary>The procedure's name.</summary>
    public string Procedure { get; }

    /// <summary>"p_green", "p_below_limit", "mean_catch" and the rest, each with its Monte Carlo standard error. None if every run failed.</summary>
    public IReadOnlyDictionary<string, Estimate> Measures =>
        new OrderedDictionary<string, Estimate>(
            ByReplicate.Keys.Select(name => KeyValuePair.Create(name, new Estimate(this[name].Value, this[name].Mcse)))
        );

    /// <summary>NaN where a replicate has none.</summary>
    internal OrderedDictionary<string, double[]> ByReplicate { get; } = [];

    internal LoopYear[] Years { get; } = [];

    /// <summary>The first few replicates.</summary>
    internal LoopRecord[] Worms { get; } = [];

    internal Measured this[string measure] => Mean(ByReplicate.GetValueOrDefault(measure) ?? []);

    /// <summary>The mean difference within a replicate, whose error is far below that of either mean.</summary>
    internal Measured Less(ProcedureOutcome other, string measure) =>
        Mean((ByReplicate.GetValueOrDefault(measure) ?? []).Zip(other.ByReplicate.GetValueOrDefault(measure) ?? [], (own, theirs) => own - theirs));

    private static Measured Mean(IEnumerable<double> values) => Measured.Mean([.. values.Where(double.IsFinite)]);

    /// <summary>Each value stands at the middle of its weight, with straight lines between.</summary>
    private static double[] Spread(double[] values, double[] weights)
    {
        double[] places = [.. weights];
        Array.Sort(values, places);
        double sum = 0;
        for (int i = 0; i < places.Length; i++)
        {
            (places[i], sum) = (sum + (0.5 * places[i]), sum + places[i]);
        }

        return Array.ConvertAll(Percentiles, p => Array.FindIndex(places, place => place >= p) switch
            {
                < 0 => values[^1],
                0 => values[0],
                int i => values[i - 1] + ((values[i] - values[i - 1]) * (p - places[i - 1]) / (places[i] - places[i - 1])),
            });
    }
}

using System.Collections;
using Shoal.Experiments;
using Shoal.Numerics.Statistics;

namespace Shoal.Loops;

/// <summary>One truth of a weighted set.</summary>
/// <param name="Weight">Its weight.</param>
/// <param name="Run">Reads what a procedure did to a replicate, from 0; null if that run failed.</param>
internal sealed record Member(double Weight, Func<int, LoopRecord?> Run);

/// <summary>How one procedure did on one truth, or on a weighted set of truths.</summary>
public sealed class ProcedureOutcome
{
    private const int WormCount = 3;

    /// <summary>
    /// The members share their random numbers, so a replicate's values are weighted first, and the errors come from their spread. A
    /// replicate that any member lacks is left out. Each record is read once, and only a few are kept.
    /// </summary>
    internal ProcedureOutcome(
        string scenario,
        string procedure,
        IReadOnlyList<Member> members,
        int replicates,
        LoopMeasures measures
    )
    {
        Scenario = scenario;
        Procedure = procedure;
        double[] weights = [.. members.Select(member => member.Weight)];
        int[] wormsFrom = Ordering.Systematic(weights, WormCount, 0.5);
        var years = new LoopYears(weights, measures);
        var breaches = new BitArray[]?[replicates];
        for (int r = 0; r < replicates; r++)
        {
            LoopRecord[] runs = [.. members.Select(member => member.Run(r)).OfType<LoopRecord>()];
            if (runs.Length < members.Count)
            {
                continue;
            }

            years.Add(runs);
            if (Worms.Length < WormCount)
            {
                Worms = [.. Worms, runs[wormsFrom[Worms.Length]]];
            }

            breaches[r] = Array.ConvertAll(runs, run => new BitArray(
                Array.ConvertAll(run.BStatus, status => status < measures.Limit)
            ));
            OrderedDictionary<string, double>[] each = Array.ConvertAll(runs, measures.Of);
            foreach (string name in each[0].Keys.Where(name => each.All(values => values.ContainsKey(name))))
            {
                double[] column = ByReplicate.GetOrMake(name, _ => double.NaN.Repeated(replicates));
                column[r] = weights.Zip(each, (weight, values) => weight * values[name]).Sum();
            }
        }

        if (Worms is [var first, ..])
        {
            Years = years.Summarise(first.FirstYear);
            int worst = measures.AtRisk(first).MaxBy(t => Years[t].Breach.Value);
            ByReplicate.Insert(
                ByReplicate.IndexOf(LoopMeasures.AnyBreach) + 1,
                LoopMeasures.WorstBreach,
                Array.ConvertAll(breaches, each =>
                    each?.Zip(weights, (below, weight) => below[worst] ? weight : 0).Sum() ?? double.NaN
                )
            );
        }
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

    /// <summary>The names of the connected stocks that have measures of their own.</summary>
    internal IEnumerable<string> Stocks =>
        Worms
            .Take(1)
            .SelectMany(run => run.Stocks)
            .Select(stock => stock.Name)
            .Where(name => ByReplicate.ContainsKey(LoopMeasures.OfStock(LoopMeasures.Breach, name)));

    internal Measured this[string measure] => Mean(ByReplicate.GetValueOrDefault(measure) ?? []);

    /// <summary>The mean difference within a replicate, whose error is far below that of either mean.</summary>
    internal Measured Less(ProcedureOutcome other, string measure) =>
        Mean(
            (ByReplicate.GetValueOrDefault(measure) ?? []).Zip(
                other.ByReplicate.GetValueOrDefault(measure) ?? [],
                (own, theirs) => own - theirs
            )
        );

    private static Measured Mean(IEnumerable<double> values) => Measured.Mean([.. values.Where(double.IsFinite)]);
}

using Shoal.Experiments;

namespace Shoal.Loops;

/// <summary>One year over the replicates.</summary>
/// <param name="Year">The year.</param>
/// <param name="Spreads">For each of <see cref="LoopYears.Quantities"/>, its <see cref="LoopYears.Percentiles"/>.</param>
/// <param name="Kobe">The probability of each of <see cref="LoopMeasures.Quadrants"/>.</param>
/// <param name="Breach">That of being below the limit.</param>
/// <param name="Closed">That of a closure.</param>
internal sealed record LoopYear(int Year, double[][] Spreads, Measured[] Kobe, Measured Breach, Measured Closed);

/// <summary>Sums up each year of a procedure's replicates as they are read, in bounded memory.</summary>
/// <param name="weights">Of the truths.</param>
/// <param name="measures">With the targets and the limit.</param>
internal sealed class LoopYears(double[] weights, LoopMeasures measures)
{
    public static readonly double[] Percentiles = [0.05, 0.25, 0.5, 0.75, 0.95];

    /// <summary>The percentiles come from the first replicates, up to so many runs. The probabilities come from all.</summary>
    private const int MostKept = 10_000;

    /// <summary>The places of the chances that follow the quadrants'.</summary>
    private const int Breach = 4,
        Closed = 5;

    private readonly List<(double Weight, double[][] Quantities)> _kept = [];

    /// <summary>By year and chance, Welford's running mean and sum of squares.</summary>
    private (double Mean, double Squares)[][]? _chances;
    private int _count;
    private readonly (string Name, Func<LoopRecord, double[]> Of)[] _quantities = Quantities(measures.Points);

    /// <summary>The status against the targets, the catch, and then the status against MSY's if that is another.</summary>
    public static (string Name, Func<LoopRecord, double[]> Of)[] Quantities(ReferencePoints points) =>
        [
            (points.Names.BRatio, run => run.BStatus),
            (points.Names.FRatio, run => run.FStatus),
            (QuantityNames.Catch, run => run.Catch),
            .. points.IsMsy
                ? []
                : new (string, Func<LoopRecord, double[]>)[]
                {
                    (QuantityNames.BOverBmsy, run => run.BOverBmsy),
                    (QuantityNames.FOverFmsy, run => run.FOverFmsy),
                },
        ];

    /// <summary>Takes in one replicate, with a run for each truth.</summary>
    public void Add(LoopRecord[] runs)
    {
        if (_kept.Count < MostKept)
        {
            _kept.AddRange(
                runs.Zip(weights, (run, weight) =>
                    (weight, Array.ConvertAll(_quantities, quantity => quantity.Of(run)))
                )
            );
        }

        _chances ??= Array.ConvertAll(runs[0].Catch, _ => new (double, double)[Closed + 1]);
        _count++;
        Span<double> shares = stackalloc double[Closed + 1];
        for (int t = 0; t < _chances.Length; t++)
        {
            shares.Clear();
            for (int m = 0; m < runs.Length; m++)
            {
                shares[LoopMeasures.Quadrant(runs[m], t)] += weights[m];
                shares[Breach] += runs[m].BStatus[t] < measures.Limit ? weights[m] : 0;
                shares[Closed] += runs[m].CatchSet[t] == 0 ? weights[m] : 0;
            }

            for (int c = 0; c < shares.Length; c++)
            {
                (double before, double squares) = _chances[t][c];
                double mean = before + ((shares[c] - before) / _count);
                _chances[t][c] = (mean, squares + ((shares[c] - before) * (shares[c] - mean)));
            }
        }
    }

    public LoopYear[] Summarise(int firstYear)
    {
        double[] each = [.. _kept.Select(run => run.Weight * weights.Length / _kept.Count)];
        return
        [
            .. from t in Enumerable.Range(0, _chances!.Length)
            let chances = Array.ConvertAll(_chances[t], sums => new Measured(
                sums.Mean,
                Math.Sqrt(sums.Squares / (_count - 1) / _count),
                _count
            ))
            select new LoopYear(
                firstYear + t,
                [.. _quantities.Select((_, q) => Spread([.. _kept.Select(run => run.Quantities[q][t])], each))],
                chances[..Breach],
                chances[Breach],
                chances[Closed]
            ),
        ];
    }

    /// <summary>Weighted percentiles. Each value stands at the middle of its cumulative weight, and the rest are interpolated linearly.</summary>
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
                int i => values[i - 1]
                    + ((values[i] - values[i - 1]) * (p - places[i - 1]) / (places[i] - places[i - 1])),
            });
    }
}

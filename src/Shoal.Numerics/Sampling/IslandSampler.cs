using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>
/// Samples a many-peaked posterior of few parameters with many independent <see cref="Island"/>s. Each holds one coordinate at a value
/// within one cell, and is weighted by the mass that it finds. Every cell is searched, so that a region which the prior all but rules
/// out is still found if the data favour it; later rounds go mostly where the mass is. The islands are dealt out among the "chains",
/// which are therefore independent, and an island's draws stand together, so R-hat and the effective sample size mean what they usually do.
/// </summary>
internal sealed class IslandSampler(
    Func<IStagedModel> createModel,
    IslandPlan plan,
    SamplerSettings settings,
    RunOptions options
)
{
    private const int Batch = 16;
    private const int LeastIslands = 256;

    /// <summary>Chains take the streams from 0 up.</summary>
    private const int Streams = -2;

    private readonly List<(int Cell, IslandResult Result)> _islands = [];

    private int Cells => plan.Edges.Length - 1;

    /// <summary>Null if no possible position was found.</summary>
    public SamplerRun? Run()
    {
        int most = Math.Max(LeastIslands, settings.MaxIterations / 4);
        int target = settings.LeastEss;
        Add([.. Enumerable.Range(0, Math.Max(LeastIslands, 4 * Cells)).Select(i => i % Cells)]);
        while (true)
        {
            double[] weights = Weights();
            if (Columns.Sum(weights) is not > 0)
            {
                return null;
            }

            double effective = Math.Pow(Columns.Sum(weights), 2) / Columns.Dot(weights, weights);
            bool isLast =
                _islands.Count >= most
                || effective > 6 * target
                || (_islands.Count > most / 4 && effective * most / _islands.Count < 0.5 * target);
            if ((isLast || effective > target) && Draw(weights) is var run && (isLast || run.HasMixed))
            {
                return run;
            }

            Add(Allot(weights, Math.Min(most - _islands.Count, _islands.Count / 2)));
        }
    }

    private void Add(int[] cells)
    {
        int first = _islands.Count;
        int done = 0;
        _islands.AddRange(
            Workers
                .Map((cells.Length + Batch - 1) / Batch, options.Threads, batch =>
                {
                    var island = new Island(createModel(), plan);
                    return Enumerable
                        .Range(batch * Batch, Math.Min(Batch, cells.Length - (batch * Batch)))
                        .Select(i =>
                        {
                            options.Cancellation.ThrowIfCancellationRequested();
                            options.Progress?.Report(
                                new RunProgress(
                                    (FormattableString)$"Sequential Monte Carlo, to {first + cells.Length} islands",
                                    (double)Interlocked.Increment(ref done) / cells.Length
                                )
                            );
                            var random = new RandomStream(settings.Seed, Streams, first + i);
                            return (
                                cells[i],
                                island.Run(random.Uniform(plan.Edges[cells[i]], plan.Edges[cells[i] + 1]), random)
                            );
                        })
                        .ToArray();
                })
                .SelectMany(batch => batch)
        );
    }

    /// <summary>Each island's mass, times its share of its cell's width.</summary>
    private double[] Weights()
    {
        Dictionary<int, int> counts = _islands.CountBy(island => island.Cell).ToDictionary();
        double most = _islands.Max(island => island.Result.LogMass);
        return
        [
            .. _islands.Select(island =>
                Math.Exp(island.Result.LogMass - most)
                * (plan.Edges[island.Cell + 1] - plan.Edges[island.Cell])
                / counts[island.Cell]
            ),
        ];
    }

    /// <summary>The cells of further islands: mostly by the root mean square of the weights in and near a cell, and the rest evenly.</summary>
    private int[] Allot(double[] weights, int count)
    {
        double[] need = new double[Cells];
        double[] have = new double[Cells];
        foreach ((int i, (int cell, _)) in _islands.Index())
        {
            (need[cell], have[cell]) = (need[cell] + (weights[i] * weights[i]), have[cell] + 1);
        }

        need = [.. need.Zip(have, (squares, islands) => Math.Sqrt(squares * islands))];

        // A cell that is judged by its own islands alone keeps a low estimate, since it then gets no more of them.
        need =
        [
            .. need.Select((_, cell) => need.Select((other, j) => other * Math.Pow(0.8, Math.Abs(j - cell))).Max()),
        ];
        double total = need.Sum();
        return
        [
            .. Ordering.Systematic(
                [
                    .. need.Zip(have, (own, islands) =>
                        Math.Max(0, (((0.8 * own / total) + (0.2 / Cells)) * (_islands.Count + count)) - islands)
                    ),
                ],
                count,
                0.5
            ),
        ];
    }

    private SamplerRun Draw(double[] weights)
    {
        IStagedModel model = createModel();
        int draws = settings.Draws ?? Math.Max(1000, settings.LeastEss);
        int row = 0;
        double[][] columns =
        [
            .. Enumerable.Range(0, model.RecordLength).Select(_ => new double[settings.Chains * draws]),
        ];
        var record = new double[model.RecordLength];
        for (int chain = 0; chain < settings.Chains; chain++)
        {
            var random = new RandomStream(settings.Seed, chain);
            int[] own =
            [
                .. Enumerable
                    .Range(0, _islands.Count)
                    .Where(i => i % settings.Chains == (chain + (i / Cells)) % settings.Chains && weights[i] > 0)
                    .OrderBy(_ => random.Uniform()),
            ];

            // A chain whose islands found nothing takes the best one's draws, and then cannot agree with the others.
            own = own.Length > 0 ? own : [Array.IndexOf(weights, weights.Max())];
            foreach (int i in Ordering.Systematic([.. own.Select(island => weights[island])], draws, random.Uniform()))
            {
                double[][] kept = _islands[own[i]].Result.Draws;
                model.Record(kept[row % kept.Length], random, record);
                for (int j = 0; j < columns.Length; j++)
                {
                    columns[j][row] = record[j];
                }

                row++;
            }
        }

        return new SamplerRun(columns, model.Monitored, settings, options.Threads) { Islands = _islands.Count };
    }
}

namespace Shoal.Numerics.Sampling;

/// <summary>Runs chains side by side until they converge, or until it is clear that they will not.</summary>
internal sealed class Sampler(ISampledModel[] models, SamplerSettings settings, RunOptions options)
{
    private const int FirstDraws = 1000;

    /// <summary>Longer runs are thinned, so that memory stays bounded.</summary>
    private const int MostKeptDraws = 4000;

    /// <summary>A share of divergent transitions above this, one in a default run, makes the chains adapt again.</summary>
    private const double TolerableDivergence = 0.0002;

    /// <summary>The target acceptance of the first adaptation, and of each later one.</summary>
    private static readonly double[] Targets = [0.8, 0.93, 0.98];

    private readonly Chain[] _chains = new Chain[settings.Chains];
    private FormattableString _stage = $"Starting";
    private long _stageDone;
    private long _stageLength = 1;

    /// <summary>
    /// Samples a model. The chains share out <paramref name="peaks"/> as their starts; with none, each finds a peak from a random
    /// start of its own. Null if no possible position was found.
    /// </summary>
    public static SamplerRun? Run(
        Func<ISampledModel> createModel,
        IReadOnlyList<Peak> peaks,
        SamplerSettings settings,
        RunOptions options
    )
    {
        var sampler = new Sampler(
            [.. Enumerable.Range(0, settings.Chains).Select(_ => createModel())],
            settings,
            options
        );
        return sampler.Start(peaks) ? sampler.Converge() : null;
    }

    private bool Start(IReadOnlyList<Peak> peaks)
    {
        RandomStream[] streams = [.. _chains.Select((_, c) => new RandomStream(settings.Seed, c))];
        Peak?[] starts = Workers.Map(_chains.Length, options.Threads, c =>
            peaks.Count > 0 ? peaks[c % peaks.Count] : Chain.FindStart(models[c], streams[c])
        );
        if (Array.Find(starts, start => start is not null) is not { } fallback)
        {
            return false;
        }

        for (int c = 0; c < _chains.Length; c++)
        {
            _chains[c] = new Chain(models[c], starts[c] ?? fallback, streams[c], Advanced);
        }

        return true;
    }

    private SamplerRun Converge()
    {
        int target = 0;
        int warmUp = WarmUp(stretch: 1, Targets[0]);
        SamplerRun? run = null;
        while (true)
        {
            run = Extend(run, warmUp);

            if (settings.IsCostly && !(run.WorstRhat < 1.15 && run.DivergentShare < 0.1))
            {
                return run;
            }

            // Chains that mix this badly have not learnt the posterior's shape, or stick where it is stiff.
            bool mixesSlowly =
                !run.HasMixed && run.LeastEss < run.Iterations * _chains.Length / (target == 0 ? 40.0 : 160.0);
            if (
                (
                    mixesSlowly
                    || run.DivergentShare
                        > (settings.IsRough || settings.IsCostly ? SamplerRun.DivergenceLimit : TolerableDivergence)
                )
                && target + 1 < (settings.IsCostly ? 2 : Targets.Length)
            )
            {
                warmUp += WarmUp(stretch: settings.IsCostly ? 2 : 5, Targets[++target]);
                run = null;
            }
            else if (
                run.HasMixed
                || settings.Draws is not null
                || 2L * run.Iterations > settings.MaxIterations
                || IsHopeless(run)
            )
            {
                return run;
            }
        }
    }

    /// <summary>Chains still this far apart after so long are under different peaks, and running on would not join them.</summary>
    private static bool IsHopeless(SamplerRun run) => run.Iterations >= 4 * FirstDraws && run.WorstRhat > 1.5;

    private int WarmUp(int stretch, double target)
    {
        int[] windows = Chain.Schedule(stretch, isBrief: stretch == 1 && settings.RoughEss < FirstDraws);
        int iterations = windows.Sum();
        Begin(stretch == 1 ? (FormattableString)$"Warming up" : $"Adapting again", iterations);
        Workers.For(_chains.Length, options.Threads, c => _chains[c].WarmUp(windows, target));
        return iterations;
    }

    /// <summary>The first run after an adaptation, or else the previous run continued.</summary>
    private SamplerRun Extend(SamplerRun? previous, int warmUp)
    {
        int old = previous?.DrawsPerChain ?? 0;
        int stride = old >= Math.Max(MostKeptDraws, 4.0 * settings.TargetEss / _chains.Length) ? 2 : 1;
        int kept = old / stride;
        int draws = previous is null
            ? settings.Draws ?? Math.Min(FirstLength(), settings.MaxIterations)
            : (int)(kept * (stride > 1 ? 2 : Growth(previous)));
        int thinning = (previous?.Thinning ?? 1) * stride;

        var columns = new double[models[0].RecordLength][];
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j] = GC.AllocateUninitializedArray<double>(_chains.Length * draws);
            if (previous is null)
            {
                continue;
            }

            for (int c = 0; c < _chains.Length; c++)
            {
                for (int i = 0; i < kept; i++)
                {
                    columns[j][(c * draws) + i] = previous.Columns[j][(c * old) + (i * stride) + stride - 1];
                }
            }
        }

        Begin(
            previous is null ? (FormattableString)$"Sampling" : $"Sampling on, to {draws * thinning} iterations",
            (draws - kept) * thinning
        );
        int[] divergences = Workers.Map(_chains.Length, options.Threads, c =>
            _chains[c].Sample(columns, (c * draws) + kept, draws - kept, thinning)
        );
        return new SamplerRun(columns, models[0].Monitored, settings, options.Threads)
        {
            Thinning = thinning,
            WarmUp = warmUp,
            Divergences = (previous?.Divergences ?? 0) + divergences.Sum(),
            Leapfrogs = _chains.Sum(chain => chain.Leapfrogs),
        };
    }

    private int FirstLength() =>
        settings.RoughEss is int ess ? 3 * ess / _chains.Length : FirstDraws / (settings.IsRough ? 2 : 1);

    /// <summary>A run doubles, unless it has an effective sample size of its own to reach, and is near that.</summary>
    private double Growth(SamplerRun run) =>
        settings.RoughEss is int ess && 1.2 * ess / run.LeastEss is < 2 and double needed ? Math.Max(1.25, needed) : 2;

    private void Begin(FormattableString stage, int iterations)
    {
        _stage = stage;
        _stageDone = 0;
        _stageLength = (long)iterations * _chains.Length;
    }

    private void Advanced(int iterations)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        options.Progress?.Report(
            new RunProgress(_stage, (double)Interlocked.Add(ref _stageDone, iterations) / _stageLength)
        );
    }
}

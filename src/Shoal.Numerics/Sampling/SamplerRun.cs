namespace Shoal.Numerics.Sampling;

/// <summary>The draws of all chains, and whether they can be trusted.</summary>
internal sealed class SamplerRun
{
    public const double RhatLimit = 1.01,
        DivergenceLimit = 0.005;

    /// <summary>For each number in the model's record, its draws: all of the first chain in order, then the second's, and so on.</summary>
    public required double[][] Columns { get; init; }

    /// <summary>One for each monitored column.</summary>
    public required PosteriorSummary[] Summaries { get; init; }

    public required int Chains { get; init; }

    public required int DrawsPerChain { get; init; }

    public required int Thinning { get; init; }

    /// <summary>Iterations of each chain that were spent adapting.</summary>
    public required int WarmUp { get; init; }

    public required int Divergences { get; init; }

    /// <summary>Gradients that all chains took along their trajectories, warm-up included.</summary>
    public required long Leapfrogs { get; init; }

    public required int TargetEss { get; init; }

    public required double TargetRhat { get; init; }

    /// <summary>Iterations of each chain after warm-up.</summary>
    public int Iterations => DrawsPerChain * Thinning;

    public double DivergentShare => (double)Divergences / ((long)Iterations * Chains);

    public double WorstRhat => Varying.Select(summary => summary.Rhat).DefaultIfEmpty(1).Max();

    public double LeastEss => Varying.Select(summary => summary.LeastEss).DefaultIfEmpty(Chains * DrawsPerChain).Min();

    /// <summary>Whether every quantity has met its limits on R-hat and effective sample size.</summary>
    public bool HasMixed => Summaries.All(HasConverged);

    private IEnumerable<PosteriorSummary> Varying => Summaries.Where(summary => !summary.IsFixed);

    public bool HasConverged(PosteriorSummary summary) => summary.IsFixed || (summary.Rhat < TargetRhat && summary.LeastEss >= TargetEss);
}

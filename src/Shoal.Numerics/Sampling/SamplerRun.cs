using Shoal.Numerics.Statistics;

namespace Shoal.Numerics.Sampling;

/// <summary>The draws of all chains, and whether they can be trusted.</summary>
internal sealed class SamplerRun
{
    public const double RhatLimit = 1.01;
    public const double DivergenceLimit = 0.005;

    /// <param name="columns">For each number in the model's record, its draws.</param>
    /// <param name="monitored">The count of leading columns on which convergence is judged.</param>
    /// <param name="settings">The chains and the targets.</param>
    /// <param name="threads">The most to use in summarising.</param>
    public SamplerRun(double[][] columns, int monitored, SamplerSettings settings, int threads)
    {
        Columns = columns;
        Chains = settings.Chains;
        DrawsPerChain = columns[0].Length / settings.Chains;
        TargetEss = settings.LeastEss;
        TargetRhat = settings.IsRough ? 1.05 : RhatLimit;
        var summariser = new Summariser(Chains, DrawsPerChain);
        Summaries = Workers.Map(monitored, threads, j => summariser.Summarise(columns[j]));
    }

    /// <summary>For each number in the model's record, its draws: all of the first chain in order, then the second's, and so on.</summary>
    public double[][] Columns { get; }

    /// <summary>One for each monitored column.</summary>
    public PosteriorSummary[] Summaries { get; }

    public int Chains { get; }

    public int DrawsPerChain { get; }

    public int Thinning { get; init; } = 1;

    /// <summary>Iterations of each chain that were spent adapting.</summary>
    public int WarmUp { get; init; }

    public int Divergences { get; init; }

    /// <summary>Gradients that all chains took along their trajectories, warm-up included.</summary>
    public long Leapfrogs { get; init; }

    /// <summary>The runs of sequential Monte Carlo from which the draws came; zero if they came from Markov chains.</summary>
    public int Islands { get; init; }

    public int TargetEss { get; }

    public double TargetRhat { get; }

    /// <summary>Iterations of each chain after warm-up.</summary>
    public int Iterations => DrawsPerChain * Thinning;

    public double DivergentShare => (double)Divergences / ((long)Iterations * Chains);

    public double WorstRhat => Varying.Select(summary => summary.Rhat).DefaultIfEmpty(1).Max();

    public double LeastEss => Varying.Select(summary => summary.LeastEss).DefaultIfEmpty(Chains * DrawsPerChain).Min();

    /// <summary>Whether every quantity has met its limits on R-hat and effective sample size.</summary>
    public bool HasMixed => Summaries.All(HasConverged);

    private IEnumerable<PosteriorSummary> Varying => Summaries.Where(summary => !summary.IsFixed);

    public bool HasConverged(PosteriorSummary summary) =>
        summary.IsFixed || (summary.Rhat < TargetRhat && summary.LeastEss >= TargetEss);
}

using Shoal.Advice;
using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Loops;

/// <summary>All that has been observed up to some year.</summary>
/// <param name="Data">Reported catches and indices.</param>
internal sealed record Evidence(StockData Data)
{
    /// <summary>The truth's own model with these data, if it observes more than catches and indices.</summary>
    public IAssessment? Model { get; init; }

    /// <summary>The share of the reported catch that a limit binds. The rest is discards and bycatch.</summary>
    public double BoundShare { get; init; } = 1;

    /// <summary>From connected stocks, the reported catch of each.</summary>
    public IReadOnlyList<Series> StockCatches { get; init; } = [];
}

/// <summary>What a procedure knows on the day of a decision.</summary>
public sealed class Situation
{
    private readonly Lazy<Evidence> _evidence;

    internal Situation(Func<Evidence> evidence) => _evidence = new(evidence);

    /// <summary>The first year of the catch that is to be set.</summary>
    public int Year { get; internal init; }

    /// <summary>The reported catches and the observations, as far as the procedure's lag allows.</summary>
    public StockData Data => Evidence.Data;

    /// <summary>The catch that was set for the year before. Before the first decision, it is the last catch of the data or of the interim.</summary>
    public double LastCatch => CatchesSet[Year - 1];

    /// <summary>For any random numbers. It depends only on the experiment's seed, the replicate and the year.</summary>
    public long Seed { get; internal init; }

    internal Evidence Evidence => _evidence.Value;

    internal int LastDataYear { get; init; }

    /// <summary>The year of the first decision.</summary>
    internal int StartYear { get; init; }

    /// <summary>For each year before this one. Those of the data have <see cref="IWorld.PastCatches"/>.</summary>
    internal Series CatchesSet { get; init; } = null!;

    /// <summary>Each connected stock's share of the last of those.</summary>
    internal IReadOnlyDictionary<string, double> Shares { get; init; } = new Dictionary<string, double>();

    internal ITruth Truth { get; init; } = null!;

    /// <summary>The true stock as it stands, which only the yardstick of perfect knowledge may look at.</summary>
    internal IFuture Present { get; init; } = null!;

    internal RunOptions Options { get; init; } = new();

    /// <summary>The catches that were set for the years whose data are not in.</summary>
    internal double[] CatchesSinceData =>
        [.. Enumerable.Range(LastDataYear + 1, Year - 1 - LastDataYear).Select(year => CatchesSet[year])];
}

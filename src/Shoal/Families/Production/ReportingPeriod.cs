using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>Years in which the catch was misreported by a constant factor.</summary>
public sealed record ReportingPeriod
{
    /// <summary>The first year.</summary>
    public required int From { get; init; }

    /// <summary>The last year.</summary>
    public required int To { get; init; }

    /// <summary>Reported catch over true catch: above 1 is over-reporting.</summary>
    public required Prior Factor { get; init; }

    /// <summary>The name of its factor in results.</summary>
    internal string QuantityName => FormattableString.Invariant($"reporting[{From}-{To}]");
}

using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production;

/// <summary>The share of one stock's biomass at the start of a year that moves to another in that year.</summary>
public sealed record Flow
{
    /// <summary>The stock that it leaves.</summary>
    public required string From { get; init; }

    /// <summary>The stock that it joins.</summary>
    public required string To { get; init; }

    /// <summary>A rate that is the same in every year, fixed or estimated.</summary>
    public Prior? Rate { get; init; }

    /// <summary>A known rate for each year, in place of <see cref="Rate"/>.</summary>
    public Series? RateByYear { get; init; }

    /// <summary>With rates by year, the one that reference points and projections assume. The default is their mean.</summary>
    public double? ReferenceRate { get; init; }

    /// <summary>The reference rate of a flow with rates by year, with its default filled in.</summary>
    internal double ReferenceRateOver(StockData data) => ReferenceRate ?? data.Years.Average(year => RateByYear![year]);
}

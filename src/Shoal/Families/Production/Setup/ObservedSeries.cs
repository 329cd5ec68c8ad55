using Shoal.Data;

namespace Shoal.Production.Setup;

/// <summary>An index or an auxiliary series as it enters the likelihood: ln value ~ N(ln(scale·x), se² + fixed sd² + variance).</summary>
/// <param name="Series">The data.</param>
/// <param name="Years">The years that are used, in order. There is at least one.</param>
/// <param name="Scale">Its catchability, or its constant of proportion.</param>
/// <param name="Variance">The estimated part of its variance.</param>
/// <param name="FixedSd">The log-sd added to its standard errors.</param>
/// <param name="Unit">The user's value of 1 in the kernel.</param>
internal sealed record ObservedSeries(
    Series Series,
    int[] Years,
    Parameter Scale,
    Parameter Variance,
    double FixedSd,
    double Unit
)
{
    public string Name => Series.Name;

    public bool IsIndex { get; init; }

    /// <summary>Those whose sum it sees. An auxiliary series sees just one.</summary>
    public required StockProblem[] Stocks { get; init; }

    /// <summary>The covariates and the trend of its catchability.</summary>
    public Effect[] Effects { get; init; } = [];

    /// <summary>The variance of the steps of its catchability's random walk; null if it has none.</summary>
    public Parameter? WalkVariance { get; init; }

    public bool Drifts => Effects.Length > 0 || WalkVariance is not null;

    public double Timing { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>Null if its errors are independent between years.</summary>
    public CorrelatedErrors? Correlated { get; } = Series.HasCovariance ? new(Series, Years, FixedSd) : null;

    /// <summary>The log of a year's value, in the kernel's units.</summary>
    public double LogValue(int year) => Numerics.Special.Snap(Math.Log(Series[year] / Unit));

    public double KnownVariance(int year) =>
        (Series.StandardError(year) * Series.StandardError(year)) + (FixedSd * FixedSd);
}

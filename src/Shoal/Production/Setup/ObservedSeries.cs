using Shoal.Data;

namespace Shoal.Production.Setup;

/// <summary>An index or an auxiliary series as it enters the likelihood: ln value ~ N(ln(scale·x), se² + fixed sd² + variance).</summary>
/// <param name="Series">The data.</param>
/// <param name="Years">The years that are used, in order. There is at least one.</param>
/// <param name="Scale">Its catchability, or its constant of proportion.</param>
/// <param name="Variance">The estimated part of its variance.</param>
/// <param name="FixedSd">The log-sd added to its standard errors.</param>
/// <param name="Unit">The user's value of 1 in the kernel.</param>
internal sealed record ObservedSeries(Series Series, int[] Years, Parameter Scale, Parameter Variance, double FixedSd, double Unit)
{
    public string Name => Series.Name;

    public bool IsIndex { get; init; }

    public double Timing { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>The log of a year's value, in the kernel's units.</summary>
    public double LogValue(int year) => Numerics.Special.Snap(Math.Log(Series[year] / Unit));

    public double KnownVariance(int year) => (Series.StandardError(year) * Series.StandardError(year)) + (FixedSd * FixedSd);
}

namespace Shoal;

/// <summary>A quantity at the maximum of a likelihood, or a mean over replicates.</summary>
public sealed class Estimate
{
    internal Estimate(double value, double se)
    {
        Value = value;
        Se = se;
    }

    /// <summary>The estimate, or NaN if the data cannot give one.</summary>
    public double Value { get; }

    /// <summary>Its standard error, or NaN if it has none.</summary>
    public double Se { get; }
}

namespace Shoal;

/// <summary>How data sets are simulated from a fit, for the self-test too. Each starts from its own posterior draw.</summary>
public sealed record SimulationSettings
{
    /// <summary>The number of data sets. The default is 50.</summary>
    public int Replicates { get; init; } = 50;

    /// <summary>Whether process and catch errors are drawn afresh. By default the draw's own history is observed again.</summary>
    public bool NewProcessError { get; init; }
}

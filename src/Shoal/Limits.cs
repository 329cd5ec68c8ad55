namespace Shoal;

/// <summary>Sizes far above real use, past which input is refused before it can exhaust time or memory.</summary>
internal static class Limits
{
    public const int Years = 2_000;
    public const int Series = 500;
    public const int Chains = 64;

    /// <summary>Over all chains.</summary>
    public const int Draws = 2_000_000;

    /// <summary>Draws times the numbers kept from each: 4 GB.</summary>
    public const long StoredNumbers = 500_000_000;
    public const int Iterations = 10_000_000;

    /// <summary>Of an experiment, or of a simulation.</summary>
    public const int Runs = 100_000;

    /// <summary>Connected in one model.</summary>
    public const int Stocks = 50;
}

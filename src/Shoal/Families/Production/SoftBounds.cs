namespace Shoal.Production;

/// <summary>Each adds -500·(ln x - ln bound)² to the log density past its ends. Null is no bound, and so is an end of zero or infinity.</summary>
public sealed record SoftBounds
{
    internal const double Precision = 1000;

    /// <summary>On B/K in every year.</summary>
    public (double Lower, double Upper)? BOverK { get; init; }

    /// <summary>On the process error's standard deviation.</summary>
    public (double Lower, double Upper)? ProcessSd { get; init; }

    /// <summary>On each index's estimated standard deviation.</summary>
    public (double Lower, double Upper)? Tau { get; init; }

    /// <summary>On K, in the unit of catch.</summary>
    public (double Lower, double Upper)? K { get; init; }

    /// <summary>Those that are set, by their model-file keys.</summary>
    internal IEnumerable<(string Key, double Lower, double Upper)> Given() =>
        from entry in new (string Key, (double Lower, double Upper)? Ends)[]
        {
            ("B_K", BOverK),
            ("sigma_proc", ProcessSd),
            ("tau", Tau),
            ("K", K),
        }
        where entry.Ends is not null
        select (entry.Key, entry.Ends!.Value.Lower, entry.Ends.Value.Upper);
}

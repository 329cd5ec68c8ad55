namespace Shoal.Production;

/// <summary>A ratio that describes a stock's status.</summary>
public enum StatusRatio
{
    /// <summary>B/K.</summary>
    BOverK,

    /// <summary>B/Bmsy.</summary>
    BOverBmsy,

    /// <summary>F/Fmsy.</summary>
    FOverFmsy,
}

/// <summary>A lognormal prior on status in one year. It multiplies what the dynamics imply, and does not replace it.</summary>
public sealed record DepletionPrior
{
    /// <summary>The year.</summary>
    public required int Year { get; init; }

    /// <summary>The ratio. The default is B/K.</summary>
    public StatusRatio Of { get; init; }

    /// <summary>The ratio's median.</summary>
    public required double Median { get; init; }

    /// <summary>The standard deviation of the ratio's logarithm.</summary>
    public required double SdLog { get; init; }

    /// <summary>Which of several connected stocks it is for. Its ratio is then that to the stock's isolated reference point.</summary>
    public string? Stock { get; init; }
}

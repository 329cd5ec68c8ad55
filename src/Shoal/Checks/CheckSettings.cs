namespace Shoal.Checks;

/// <summary>How a fit is checked.</summary>
public sealed record CheckSettings
{
    /// <summary>The number of retrospective peels, which the hindcasts use too. The default is 5.</summary>
    public int Peels { get; init; } = 5;

    /// <summary>Whether Mohn's rho has the wider limits of a short-lived species.</summary>
    public bool ShortLived { get; init; }

    /// <summary>Whether a peel also loses the depletion priors of its removed years. By default it keeps every prior.</summary>
    public bool PeelDepletion { get; init; }
}

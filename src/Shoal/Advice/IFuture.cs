namespace Shoal.Advice;

/// <summary>
/// The draws of a fitted model, each with its own errors for the years after the data. Every path from it meets the same errors.
/// Stocks are numbered from 0, and a column has a value for each draw.
/// </summary>
internal interface IFuture
{
    int Count { get; }

    /// <summary>The year after the last catch.</summary>
    int FirstYear { get; }

    /// <summary>A model of one stock has one, which has no name.</summary>
    IReadOnlyList<FutureStock> Stocks { get; }

    /// <summary>What it assumes, in sentences.</summary>
    IReadOnlyList<Message> Assumptions { get; }

    /// <summary>Those of its assumptions that the past calls into question, in sentences.</summary>
    IReadOnlyList<Message> Warnings => [];

    /// <summary>How reliable the status of its fit is. A known truth is sound.</summary>
    StatusBasis Basis => StatusBasis.Sound;

    /// <summary>The number of independent futures that would give probabilities as sure. Futures that share a posterior's draws are worth fewer.</summary>
    double EffectiveCount => Count;

    /// <summary>Multiplies every draw's starting stock, before any path begins.</summary>
    void ScaleStart(double factor) =>
        throw new InputException(ProjectionChecks.Key("rho_adjust"), $"this kind of model cannot be adjusted.");

    /// <summary>The stocks at the start of <see cref="FirstYear"/>.</summary>
    IPath Begin();
}

/// <summary>The state of every draw in one year. It serves one thread.</summary>
internal interface IPath
{
    /// <summary>The default of projection.max_harvest_rate. It is infinite in a model that limits F itself.</summary>
    double UsualMaxHarvestRate => HarvestCap.UsualRate;

    /// <summary>Fills the column with a stock's biomass as it is known before the year's catch is set.</summary>
    void Biomass(int stock, Span<double> column);

    /// <summary>The same in a path of one draw.</summary>
    double OnlyBiomass(int stock)
    {
        double biomass = 0;
        Biomass(stock, new Span<double>(ref biomass));
        return biomass;
    }

    /// <summary>The biomass of which a harvest rate is a share.</summary>
    void Exploitable(int stock, Span<double> column) => Biomass(stock, column);

    /// <summary>The catches that these values of F take. F is on the scale of the stock's Fmsy.</summary>
    void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
    {
        Biomass(stock, catches);
        Numerics.Vectors.Columns.Multiply(catches, fishing, catches);
    }

    /// <summary>The catches of an escapement rule: C = B·min(max rate, max(0, 1 − escapement / total B)).</summary>
    /// <param name="stock">Its number.</param>
    /// <param name="escapement">The biomass that is to be left of all the stocks together.</param>
    /// <param name="total">Their biomass.</param>
    /// <param name="maxRate">The largest harvest rate.</param>
    /// <param name="catches">Gains the catches.</param>
    void Surplus(
        int stock,
        ReadOnlySpan<double> escapement,
        ReadOnlySpan<double> total,
        double maxRate,
        Span<double> catches
    )
    {
        Biomass(stock, catches);
        for (int i = 0; i < catches.Length; i++)
        {
            catches[i] *= Math.Clamp(1 - (escapement[i] / total[i]), 0, maxRate);
        }
    }

    /// <summary>Replaces the biomass and the F of the year just left, if they are not the earlier biomass and the catch over it.</summary>
    void Revise(Span<double> biomass, Span<double> fishing) { }

    /// <summary>Goes on to the next year. Each stock's catches are cut, in place, to what it can give.</summary>
    void Advance(IReadOnlyList<Memory<double>> catches);
}

/// <summary>A stock's columns that no policy changes.</summary>
/// <param name="Name">Null in a model of one stock.</param>
/// <param name="Columns">Its reference points by <see cref="QuantityNames"/>, and its true catches before the projection.</param>
internal sealed record FutureStock(string? Name, IReadOnlyDictionary<string, double[]> Columns)
{
    public const string RecentCatch = "recent_catch";
    public const string LastCatch = "last_catch";

    /// <summary>The catch of the year that the projection's settings name.</summary>
    public const string StatedCatch = "stated_catch";

    /// <summary>Recent catch is the mean of this many years.</summary>
    public const int RecentYears = 3;

    /// <summary>A stock that has no targets of its own has those of MSY.</summary>
    public double[] this[string name] =>
        Columns.GetValueOrDefault(name)
        ?? Columns[
            name == QuantityNames.Btarget ? QuantityNames.Bmsy
            : name == QuantityNames.Ftarget ? QuantityNames.Fmsy
            : name
        ];
}

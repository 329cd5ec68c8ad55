using Shoal.Numerics;
using Shoal.Production.Results;

namespace Shoal.Production;

/// <summary>The posterior of a <see cref="ProductionModel"/>.</summary>
public sealed class ProductionFit
{
    internal ProductionFit(PosteriorDraws draws)
    {
        Draws = draws;
        Kobe = new KobeProbabilities(draws[QuantityNames.LastBOverBmsy], draws[QuantityNames.LastFOverFmsy]);
    }

    /// <summary>The model with its defaults filled in. Fitting it repeats this fit.</summary>
    public ProductionModel Model => Draws.Problem.Model;

    /// <summary>
    /// Whether every quantity has an R-hat below 1.01 and enough effective draws, at most 0.5% of transitions diverged, and no
    /// peak was left unvisited. If not, do not use the estimates; <see cref="Warnings"/> says what to try.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>What to know before trusting the fit, with any failure to converge first.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Parameters, reference points and the last year's status, by name: "K", "MSY", "B_Bmsy_last", "q[Survey]" and so on.</summary>
    public IReadOnlyDictionary<string, PosteriorSummary> Quantities => Draws.Quantities;

    /// <summary>The quantities by year, for the stock and for each index.</summary>
    public IReadOnlyList<YearEstimate> Years { get; internal init; } = [];

    /// <summary>The probability of each Kobe quadrant in the last year.</summary>
    public KobeProbabilities Kobe { get; }

    /// <summary>DIC, WAIC and LOO over the index observations; null if there are none.</summary>
    public InformationCriteria? Criteria { get; internal init; }

    internal PosteriorDraws Draws { get; }

    internal IReadOnlyList<BoundShare> Bounds { get; init; } = [];

    /// <summary>One quantity's years, for the stock or for the named series.</summary>
    internal YearEstimate[] Over(string quantity, string? series = null) => [.. Years.Where(row => row.Quantity == quantity && row.Series == series)];
}

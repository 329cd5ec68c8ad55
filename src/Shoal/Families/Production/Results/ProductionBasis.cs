using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>Finds whether anything informs a production model's status, and whether its reference points can be trusted.</summary>
internal static class ProductionBasis
{
    /// <summary>The shares of draws from which Shoal distrusts the reference points, and warns of them.</summary>
    public const double OscillatingLimit = 0.05,
        ImpossibleFmsyLimit = 0.01;

    /// <summary>Bounds on q that are closer than this factor say something about the size of the stock.</summary>
    private const double WidestInformativeBounds = 100;

    public static StatusBasis Of(PosteriorDraws draws) => new StatusBasis(IsInformed(draws.Problem), Doubt(draws));

    /// <summary>A stock whose K and first biomass are both fixed has had its depletion stated, which counts as a prior on it.</summary>
    public static bool IsInformed(ProductionProblem problem) =>
        HasInformativeSeries(problem)
        || problem.Model.Depletion.Count > 0
        || problem.Stocks.All(stock => !stock.K.IsFree && !stock.First.IsFree);

    /// <summary>
    /// Values in a single year only set an unknown catchability. It takes a second year, or a known catchability, to see the stock.
    /// </summary>
    public static bool HasInformativeSeries(ProductionProblem problem) =>
        problem
            .Observed.GroupBy(series => series.Scale)
            .Any(sameScale =>
                IsKnown(sameScale.Key.Prior) || sameScale.SelectMany(series => series.Years).Distinct().Count() > 1
            );

    /// <summary>The share of draws whose growth is so fast that the stock cycles by itself.</summary>
    public static double OscillatingShare(PosteriorDraws draws, StockProblem stock)
    {
        var growth = new double[draws.Count];
        Columns.Multiply(draws[stock.Isolated(QuantityNames.Fmsy)], draws[stock.Own(QuantityNames.M)], growth);
        return 1 - Columns.ShareAtMost(growth, IslandPlanner.Oscillation);
    }

    /// <summary>The share of draws in which Fmsy takes more than the whole stock.</summary>
    public static double ImpossibleFmsyShare(PosteriorDraws draws, StockProblem stock) =>
        1 - Columns.ShareAtMost(draws[stock.Isolated(QuantityNames.Fmsy)], 1);

    private static bool IsKnown(Prior scale) =>
        scale.IsFixed || scale.IsInformative || scale.Upper < WidestInformativeBounds * scale.Lower;

    private static Message? Doubt(PosteriorDraws draws) =>
        draws.Problem.Stocks.Any(stock => OscillatingShare(draws, stock) >= OscillatingLimit)
            ? Say("in some draws growth is so fast that the stock has no steady equilibrium")
        : draws.Problem.Stocks.Any(stock => ImpossibleFmsyShare(draws, stock) >= ImpossibleFmsyLimit)
            ? Say("in some draws Fmsy would take more than the whole stock")
        : null;
}

using Shoal.Numerics;
using Shoal.Production.Setup;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Results;

/// <summary>A production model's targets, on any basis but MSY. Each connected stock has those that it would have in isolation.</summary>
internal static class ProductionTargets
{
    /// <summary>The draws of the targets and of the last status against them: for the whole, and then for any connected stocks.</summary>
    public static OrderedDictionary<string, double[]> Of(PosteriorDraws draws, ReferencePoints points)
    {
        ProductionProblem problem = draws.Problem;
        (double[] B, double[] F)[] each = Array.ConvertAll(problem.Stocks, OfStock);
        OrderedDictionary<string, double[]> columns = [];
        Add(null, problem.IsConnected ? StatusRatios.TargetsOfTotal(each) : each[0]);
        foreach (StockProblem stock in problem.IsConnected ? problem.Stocks : [])
        {
            Add(stock, each[stock.Number]);
        }

        return columns;

        (double[] B, double[] F) OfStock(StockProblem stock)
        {
            double[] capacity = draws[stock.Own(K)];
            (double B, double F)[] targets = Arrays.Tabulate(draws.Count, i =>
                points.Of(new Equilibrium(draws.Curve(stock, i), capacity[i]))
            );

            // Connected stocks share a given biomass in proportion to their K.
            bool isShared = problem.IsConnected && points.Basis == TargetBasis.Given;
            return (
                [.. targets.Select((target, i) => isShared ? target.B * capacity[i] / draws[K][i] : target.B)],
                Array.ConvertAll(targets, target => target.F)
            );
        }

        void Add(StockProblem? stock, (double[] B, double[] F) targets)
        {
            int last = problem.YearCount - 1;
            columns[stock?.Own(LastBOverTarget) ?? LastBOverTarget] =
            [
                .. draws.Yearly(B, stock, last).Zip(targets.B, StatusRatios.Ratio),
            ];
            columns[stock?.Own(LastFOverTarget) ?? LastFOverTarget] =
            [
                .. draws.Yearly(F, stock, last).Zip(targets.F, StatusRatios.Ratio),
            ];
            columns[stock?.Own(Btarget) ?? Btarget] = targets.B;
            columns[stock?.Own(Ftarget) ?? Ftarget] = targets.F;
        }
    }

    /// <summary>At equilibrium, F is production over biomass.</summary>
    private sealed record Equilibrium(SurplusCurve Curve, double Unfished) : IEquilibrium
    {
        public double F01 => Curve.Fmsy * SurplusCurve.F01OverFmsy(Curve.M);

        public double FishingAt(double depletion) => Curve.Production(depletion) / depletion;

        /// <summary>For an F below Fmsy.</summary>
        public double BiomassAt(double fishing) =>
            Unfished * Special.RootOfFalling(depletion => FishingAt(depletion) - fishing, Curve.BmsyOverK, 1);
    }
}

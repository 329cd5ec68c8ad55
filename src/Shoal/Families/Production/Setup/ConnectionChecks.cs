using Shoal.Data;
using Shoal.Numerics;
using static Shoal.Production.Setup.SettingChecks;
using static Shoal.Refusals;

namespace Shoal.Production.Setup;

/// <summary>Refuses connected stocks that lose, double or misplace any data, and flows that take more than there is.</summary>
internal static class ConnectionChecks
{
    private const double Slack = 1e-9;

    public static void Check(ProductionModel model)
    {
        string[] names = [.. model.Stocks.Select(stock => stock.Name)];
        Require(
            names.Length > 1 || model.Shared == SharedParameters.None,
            ["parameters", "shared"],
            $"sharing needs two or more [stocks]."
        );
        Require(
            names.Length <= Limits.Stocks,
            ["stocks"],
            $"there are {names.Length} stocks, and the limit is {Limits.Stocks}."
        );
        foreach (StockSettings stock in model.Stocks)
        {
            string[] key = ["stocks", stock.Name];
            Require(
                !string.IsNullOrWhiteSpace(stock.Name)
                    && stock.Name != YearEstimates.Total
                    && names.Count(name => name == stock.Name) == 1,
                key,
                $"each stock needs a name of its own, and not '{YearEstimates.Total}'."
            );
            RequireKnown(
                StockViews.FleetsOf(stock, model.Data),
                model.Data.Catches,
                [.. key, "catch"],
                Say("column of catch")
            );
            RequireKnown(
                StockViews.IndicesOf(stock, model.Data),
                model.Data.Indices,
                [.. key, "indices"],
                Say("index")
            );
            RequireKnown(stock.Auxiliary, model.Data.Auxiliary, [.. key, "auxiliary"], Say("auxiliary series"));
            RequirePositive(stock.Q, [.. key, "parameters", "q"]);
            foreach ((string own, _) in StockViews.OwnKeys(stock).Where(own => model.Shared.HasFlag(own.Which)))
            {
                throw new InputException(
                    [.. key, "parameters", own],
                    $"parameters.shared gives the stocks one between them. Put its prior under [parameters]."
                );
            }
        }

        if (names.Length > 0)
        {
            CheckCatches(model);
            CheckObservations(model);
        }

        foreach ((int i, DepletionPrior prior) in model.Depletion.Index())
        {
            Require(
                names.Length == 0 || prior.Stock is not null,
                ["dynamics", "depletion", Item(i)],
                $"say which stock it is for, with stock = \"{names.FirstOrDefault()}\"."
            );
            RequireStock(model, prior.Stock, ["dynamics", "depletion", Item(i), "stock"]);
        }

        CheckFlows(model, names);
    }

    /// <summary>The most that a stock's known flows take in any year, or at their reference rates.</summary>
    public static double KnownOutflow(ProductionModel model, string stock)
    {
        Flow[] flows = [.. model.Flows.Where(flow => flow.From == stock && flow.Rate is not { IsFixed: false })];
        return Math.Max(
            model.Data.Years.Max(year => flows.Sum(flow => flow.Rate?.A ?? flow.RateByYear![year])),
            flows.Sum(flow => flow.Rate?.A ?? flow.ReferenceRateOver(model.Data))
        );
    }

    private static void RequireKnown(
        IReadOnlyList<string> listed,
        IReadOnlyList<Series> series,
        string[] key,
        Message what
    )
    {
        foreach (string name in listed)
        {
            RequireNamed(what, name, series.Select(one => one.Name), key);
            Require(listed.Count(other => other == name) == 1, key, $"'{name}' is listed twice.");
        }
    }

    private static void CheckCatches(ProductionModel model)
    {
        foreach (Series fleet in model.Data.Catches)
        {
            StockSettings[] takers = StockViews.FishedBy(fleet.Name, model);
            Require(
                takers.Length > 0,
                ["stocks"],
                $"no stock has the catch of '{fleet.Name}'. List it under a stock's catch, or leave it out with data.fleets."
            );
            string[] key = ["stocks", takers[^1].Name, "share"];
            Require(
                takers.Count(stock => stock.Share is null) <= 1,
                key,
                $"{List(takers.Select(stock => stock.Name))} all have the catch of '{fleet.Name}'. Give each a share of it."
            );
            foreach (int year in model.Data.Years)
            {
                double[] shares = [.. takers.Select(stock => StockViews.ShareOf(stock, fleet.Name, year, model))];
                Require(
                    shares.All(share => share >= -Slack) && Math.Abs(shares.Sum() - 1) < 1e-6,
                    key,
                    $"the shares of '{fleet.Name}' must be zero or more and sum to 1, and in {year} they are {List(shares.Select(PlainOrMissing))}."
                );
            }
        }
    }

    private static void CheckObservations(ProductionModel model)
    {
        foreach (Series index in model.Data.Indices)
        {
            StockSettings[] seen = StockViews.SeenBy(index.Name, model);
            Require(
                seen.Length > 0,
                ["stocks"],
                $"no stock has the index '{index.Name}'. List it under the indices of each stock that it sees, or leave it out with data.indices."
            );
            Require(
                seen.Select(stock => stock.Q).OfType<Prior>().Distinct().Count() < 2
                    && seen.Select(stock => stock.IndexVariance).OfType<Prior>().Distinct().Count() < 2,
                ["stocks", seen[^1].Name, "parameters"],
                $"its stocks give the index '{index.Name}' different priors. Give them once, under [indices]."
            );
        }

        foreach (Series series in model.Data.Auxiliary)
        {
            Require(
                model.Stocks.Count(stock => stock.Auxiliary.Contains(series.Name)) == 1,
                ["stocks"],
                $"the auxiliary series '{series.Name}' must be listed under exactly one stock."
            );
        }
    }

    private static void CheckFlows(ProductionModel model, string[] names)
    {
        foreach ((int i, Flow flow) in model.Flows.Index())
        {
            string[] key = ["exchange", "flows", Item(i)];
            RequireStock(model, flow.From, [.. key, "from"]);
            RequireStock(model, flow.To, [.. key, "to"]);
            Require(flow.From != flow.To, key, $"a flow must go to another stock.");
            Require(
                !model.Flows.Take(i).Any(other => (other.From, other.To) == (flow.From, flow.To)),
                key,
                $"there is already a flow from {flow.From} to {flow.To}."
            );
            Require(
                (flow.Rate is null) != (flow.RateByYear is null),
                key,
                $"give it one rate, or a rate for each year."
            );
            Require(
                flow.ReferenceRate is null || (flow.RateByYear is not null && flow.ReferenceRate is >= 0 and <= 1),
                [.. key, "reference_rate"],
                $"is a share from 0 to 1, and only for rates that are given by year."
            );
            foreach (
                int year in model.Data.Years.Where(year =>
                    flow.RateByYear is { } rates && rates[year] is not (>= 0 and <= 1)
                )
            )
            {
                throw new InputException(
                    [.. key, "rate"],
                    $"is a share from 0 to 1, and for {year} it is {PlainOrMissing(flow.RateByYear![year])}."
                );
            }
        }

        foreach (string name in names)
        {
            // Each estimated rate must leave room for the least that the others can plausibly be.
            double known = KnownOutflow(model, name);
            double least = model
                .Flows.Where(flow => flow.From == name && flow.Rate is { IsFixed: false })
                .Sum(flow => flow.Rate!.Quantile(0.01) + (2 * Slack));
            Require(
                known + least <= 1 + Slack,
                ["exchange", "flows"],
                $"the flows out of {name} sum to {(least > 0 ? Say("at least ") : "")}{Number(known + least)}, and cannot pass 1."
            );
        }
    }
}

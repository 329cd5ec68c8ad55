using Shoal.Data;

namespace Shoal.Production.Setup;

/// <summary>
/// A model's stocks, each seen as a model of its own with its own catch and priors and no observations. A model of one stock is its own
/// only view, so the checks and defaults of parameters are written once.
/// </summary>
internal static class StockViews
{
    public static IReadOnlyList<string> FleetsOf(StockSettings stock, StockData data) =>
        stock.Fleets ?? (stock.Share is null ? [stock.Name] : [.. data.Catches.Select(fleet => fleet.Name)]);

    public static IReadOnlyList<string> IndicesOf(StockSettings stock, StockData data) =>
        stock.Indices ?? [.. data.Indices.Select(index => index.Name).Where(name => name == stock.Name)];

    public static StockSettings[] FishedBy(string fleet, ProductionModel model) =>
        [.. model.Stocks.Where(stock => FleetsOf(stock, model.Data).Contains(fleet))];

    public static StockSettings[] SeenBy(string index, ProductionModel model) =>
        [.. model.Stocks.Where(stock => IndicesOf(stock, model.Data).Contains(index))];

    /// <summary>A stock's share of a fleet that it lists.</summary>
    public static double ShareOf(StockSettings stock, string fleet, int year, ProductionModel model) =>
        stock.Share?[year] ?? (1 - FishedBy(fleet, model).Sum(other => other.Share?[year] ?? 0));

    /// <summary>What a fleet that a stock lists takes from it.</summary>
    public static double CatchOf(StockSettings stock, Series fleet, int year, ProductionModel model) =>
        fleet[year] * Math.Max(0, ShareOf(stock, fleet.Name, year, model));

    public static ProductionModel Of(ProductionModel model, StockSettings stock)
    {
        StockData data = model.Data;
        Series[] fleets = [.. data.Catches.Where(fleet => FleetsOf(stock, data).Contains(fleet.Name))];
        var own = new Series(stock.Name, data.FirstYear, data.Years.Select(year => fleets.Sum(fleet => CatchOf(stock, fleet, year, model))));
        bool hasShape = (stock.M ?? stock.Z ?? stock.BmsyOverK) is not null,
            hasFirst = (stock.Psi ?? stock.FirstBiomass) is not null;
        LifeHistory? life = model.LifeHistory is { } given
            ? given with
            {
                GivesR = given.GivesR && stock.R is null,
                GivesM = given.GivesM && !hasShape,
            }
            : null;
        return model with
        {
            Data = new StockData([own]),
            Curve = ModelDefaults.CurveOf(model),
            K = stock.K ?? model.K,
            R = stock.R ?? model.R,
            M = hasShape ? stock.M : model.M,
            Z = hasShape ? stock.Z : model.Z,
            BmsyOverK = hasShape ? stock.BmsyOverK : model.BmsyOverK,
            Psi = hasFirst ? stock.Psi : model.Psi,
            FirstBiomass = hasFirst ? stock.FirstBiomass : model.FirstBiomass,
            ProcessVariance = stock.ProcessVariance ?? model.ProcessVariance,
            ProcessAutocorrelation = stock.ProcessAutocorrelation ?? model.ProcessAutocorrelation,
            LifeHistory = life is { GivesR: false, GivesM: false } ? null : life,
            Depletion = [.. model.Depletion.Where(prior => prior.Stock == stock.Name)],
            Stocks = [],
        };
    }

    /// <summary>Moves each prior to where it applies: a stock's own to that stock or its indices, and a shared one to the model.</summary>
    public static ProductionModel Fill(ProductionModel model)
    {
        ProductionModel[] views = [.. model.Stocks.Select(stock => ModelDefaults.FillParameters(Of(model, stock)))];
        ProductionModel widest = views.MaxBy(view => view.K!.Quantile(0.5))!;
        var indices = new Dictionary<string, IndexSettings>(model.Indices);
        foreach (StockSettings stock in model.Stocks.Where(stock => (stock.Q ?? stock.IndexVariance) is not null))
        {
            foreach (string name in IndicesOf(stock, model.Data))
            {
                IndexSettings own = indices.GetValueOrDefault(name) ?? new();
                indices[name] = own with { Q = own.Q ?? stock.Q, Variance = own.Variance ?? stock.IndexVariance };
            }
        }

        return model with
        {
            Curve = widest.Curve,
            K = Shared(SharedParameters.K, widest.K),
            R = Shared(SharedParameters.R, widest.R),
            M = Shared(SharedParameters.Shape, widest.M),
            Z = Shared(SharedParameters.Shape, widest.Z),
            BmsyOverK = Shared(SharedParameters.Shape, widest.BmsyOverK),
            Psi = Shared(SharedParameters.First, widest.Psi),
            FirstBiomass = Shared(SharedParameters.First, widest.FirstBiomass),
            ProcessVariance = Shared(SharedParameters.ProcessVariance, widest.ProcessVariance),
            ProcessAutocorrelation = Shared(SharedParameters.ProcessAutocorrelation, widest.ProcessAutocorrelation),
            Indices = indices,
            Stocks =
            [
                .. model.Stocks.Zip(views, (stock, view) =>
                    stock with
                    {
                        Fleets = FleetsOf(stock, model.Data),
                        Indices = IndicesOf(stock, model.Data),
                        K = Own(SharedParameters.K, view.K),
                        R = Own(SharedParameters.R, view.R),
                        M = Own(SharedParameters.Shape, view.M),
                        Z = Own(SharedParameters.Shape, view.Z),
                        BmsyOverK = Own(SharedParameters.Shape, view.BmsyOverK),
                        Psi = Own(SharedParameters.First, view.Psi),
                        FirstBiomass = Own(SharedParameters.First, view.FirstBiomass),
                        ProcessVariance = Own(SharedParameters.ProcessVariance, view.ProcessVariance),
                        ProcessAutocorrelation = Own(SharedParameters.ProcessAutocorrelation, view.ProcessAutocorrelation),
                        Q = null,
                        IndexVariance = null,
                    }
                ),
            ],
        };

        T? Shared<T>(SharedParameters which, T? prior)
            where T : class => model.Shared.HasFlag(which) ? prior : null;

        T? Own<T>(SharedParameters which, T? prior)
            where T : class => model.Shared.HasFlag(which) ? null : prior;
    }

    /// <summary>The priors that a stock gives itself, by their keys.</summary>
    public static IEnumerable<(string Key, SharedParameters Which)> OwnKeys(StockSettings stock) =>
        ModelWords.StockPriors.Where(prior => prior.Of(stock) is not null).Select(prior => (prior.Key, prior.Which));
}

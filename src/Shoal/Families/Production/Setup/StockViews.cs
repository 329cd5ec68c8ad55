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
        var own = new Series(
            stock.Name,
            data.FirstYear,
            data.Years.Select(year => fleets.Sum(fleet => CatchOf(stock, fleet, year, model)))
        );
        bool hasShape = (stock.M ?? stock.Z ?? stock.BmsyOverK) is not null;

        LifeHistory? life = model.LifeHistory is { } given
            ? given with
            {
                GivesR = given.GivesR && stock.R is null,
                GivesM = given.GivesM && !hasShape,
            }
            : null;
        StockSettings common = PriorsOf(model);
        StockSettings priors = Taking(common, which => OwnKeys(stock).Any(key => key.Which == which) ? stock : common);
        return WithPriors(model, priors) with
        {
            Data = new StockData([own]),
            Curve = ModelDefaults.CurveOf(model),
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

        StockSettings shared = Taking(PriorsOf(model), which => model.Shared.HasFlag(which) ? PriorsOf(widest) : null);
        return WithPriors(model, shared) with
        {
            Curve = widest.Curve,
            Indices = indices,
            Stocks = [.. model.Stocks.Zip(views, Filled)],
        };

        StockSettings Filled(StockSettings stock, ProductionModel view) =>
            Taking(stock, which => model.Shared.HasFlag(which) ? null : PriorsOf(view)) with
            {
                Fleets = FleetsOf(stock, model.Data),
                Indices = IndicesOf(stock, model.Data),
                Q = null,
                IndexVariance = null,
            };
    }

    /// <summary>The model's own priors, in the form that a stock has them.</summary>
    public static StockSettings PriorsOf(ProductionModel model) =>
        new()
        {
            Name = "",
            K = model.K,
            R = model.R,
            M = model.M,
            Z = model.Z,
            BmsyOverK = model.BmsyOverK,
            Psi = model.Psi,
            FirstBiomass = model.FirstBiomass,
            Q = model.Q,
            ProcessVariance = model.ProcessVariance,
            IndexVariance = model.IndexVariance,
            ProcessAutocorrelation = model.ProcessAutocorrelation,
        };

    public static ProductionModel WithPriors(ProductionModel model, StockSettings priors) =>
        model with
        {
            K = priors.K,
            R = priors.R,
            M = priors.M,
            Z = priors.Z,
            BmsyOverK = priors.BmsyOverK,
            Psi = priors.Psi,
            FirstBiomass = priors.FirstBiomass,
            Q = priors.Q,
            ProcessVariance = priors.ProcessVariance,
            IndexVariance = priors.IndexVariance,
            ProcessAutocorrelation = priors.ProcessAutocorrelation,
        };

    /// <summary>The priors that a stock gives itself, by their keys.</summary>
    public static IEnumerable<(string Key, SharedParameters Which)> OwnKeys(StockSettings stock) =>
        ModelWords.StockPriors.Where(prior => prior.Of(stock) is not null).Select(prior => (prior.Key, prior.Which));

    /// <summary>Some settings in which each prior that can be shared is that of its <paramref name="source"/>, or none if it has no source.</summary>
    private static StockSettings Taking(StockSettings settings, Func<SharedParameters, StockSettings?> source) =>
        settings with
        {
            K = source(SharedParameters.K)?.K,
            R = source(SharedParameters.R)?.R,
            M = source(SharedParameters.Shape)?.M,
            Z = source(SharedParameters.Shape)?.Z,
            BmsyOverK = source(SharedParameters.Shape)?.BmsyOverK,
            Psi = source(SharedParameters.First)?.Psi,
            FirstBiomass = source(SharedParameters.First)?.FirstBiomass,
            ProcessVariance = source(SharedParameters.ProcessVariance)?.ProcessVariance,
            ProcessAutocorrelation = source(SharedParameters.ProcessAutocorrelation)?.ProcessAutocorrelation,
        };
}

using Shoal.Advice;
using Shoal.Data;
using Shoal.Loops;
using Shoal.Numerics;
using Shoal.Production.Setup;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Simulation;

/// <summary>One draw of a production model in a closed loop. It steps as a projection does, and is observed as its data were.</summary>
internal sealed class ProductionWorld : IWorld
{
    private readonly ProductionTruth _truth;
    private readonly ProductionProblem _problem;
    private readonly Realisation _history;
    private readonly StockData _past;
    private readonly ProductionFuture.Path _path;
    private readonly Distortion _distortion;
    private readonly long _seed;

    /// <summary>By stock and by year from the first of the data. Biomass has one more year than the others.</summary>
    private readonly List<double>[] _biomass,
        _harvest,
        _reported;

    /// <summary>By stock and fleet, the fleet's share of the stock's recent catch.</summary>
    private readonly double[][] _fleetShares;
    private readonly Dictionary<string, Observer> _observers;

    public ProductionWorld(ProductionTruth truth, int draw, Realisation history, StockData past, long seed)
    {
        _truth = truth;
        _problem = history.Problem;
        _history = history;
        _past = past;
        _seed = seed;
        var future = new ProductionFuture(truth.Draws, truth.Settings.Conditions, [draw], history, seed);
        _path = new(future);
        Stocks = future.Stocks;
        _distortion = new(truth.Settings.Robustness, past.LastYear + 1);
        _biomass = ByStock(history.Biomass);
        _harvest = ByStock(history.Harvest);
        _reported = ByStock((stock, t) => stock.Catches[t]);
        Array.ForEach(_problem.Stocks, stock => _biomass[stock.Number].Add(Path.OnlyBiomass(stock.Number)));
        _fleetShares = [.. _problem.Stocks.Select(FleetShares)];
        _observers = _problem
            .Observed.Where(series =>
                series.IsIndex
                    ? truth.Indices.Contains(series.Name)
                    : LoopSettings.IsRecent(series.Series, past.LastYear)
            )
            .ToDictionary(
                series => series.Name,
                series => new Observer(series, history.Walks.GetValueOrDefault(series.Name)?[^1] ?? 0)
            );

        List<double>[] ByStock(Func<StockProblem, int, double> value) =>
            [
                .. _problem.Stocks.Select(stock =>
                    Enumerable.Range(0, _problem.YearCount).Select(t => value(stock, t)).ToList()
                ),
            ];
    }

    public Series PastCatches => _truth.PastCatches;

    public IReadOnlyList<FutureStock> Stocks { get; private set; }

    public IPath Path => _path;

    public double[] LastFishing => Array.ConvertAll(_harvest, rates => rates[_problem.YearCount - 1]);

    public void Shift(double factor)
    {
        _path.Productivity = factor;
        JointOptimum optimum = _history.Optimum;
        foreach (StockProblem stock in _problem.Stocks)
        {
            optimum.Curves[stock.Number] = _history.Curve(stock) with { Fmsy = factor * _history.Curve(stock).Fmsy };
        }

        optimum.Solve();
        Stocks = [.. Stocks.Select(Shifted)];

        FutureStock Shifted(FutureStock stock, int s)
        {
            Dictionary<string, double[]> columns = stock.Columns.ToDictionary(
                entry => entry.Key,
                entry =>
                    entry.Key is Msy or Fmsy or F01
                    || (entry.Key == Ftarget && _problem.Model.Common.Points.Basis != TargetBasis.Given)
                    || entry.Key == Isolated(Fmsy)
                        ? [factor * entry.Value[0]]
                        : entry.Value
            );
            if (_problem.IsConnected)
            {
                columns[Msy] = [optimum.Catch[s]];
                columns[Bmsy] = [optimum.Biomass[s]];
                columns[Fmsy] = [optimum.HarvestRate(s)];
            }

            return stock with
            {
                Columns = columns,
            };
        }
    }

    public void Advance(int year, double[][] catches)
    {
        _path.Advance([.. catches.Select(column => column.AsMemory())]);
        for (int s = 0; s < catches.Length; s++)
        {
            double error = _problem.DrawCatchError(
                _problem.YearCount - 1,
                new(RandomStream.SeedOf(_seed, "catch"), year, s)
            );
            _harvest[s].Add(catches[s][0] / _biomass[s][^1]);
            _reported[s].Add(catches[s][0] * _distortion.Reported(year) * Math.Exp(-error));
            _biomass[s].Add(Path.OnlyBiomass(s));
        }

        foreach (Observer observer in _observers.Values)
        {
            Observe(observer, year);
        }
    }

    public Evidence Until(int lastYear)
    {
        int known = _past.LastYear;
        var data = new StockData(_past.Catches.Select(Caught), _past.Indices.Select(Seen), _past.Auxiliary.Select(Seen))
        {
            Unit = _past.Unit,
        };
        IEnumerable<Series> byStock = _problem.Model.Stocks.Select(
            (stock, s) => new Series(stock.Name, _past.FirstYear, _reported[s].Take(lastYear - _past.FirstYear + 1))
        );
        return new(data) { StockCatches = [.. byStock] };

        Series Caught(Series fleet, int f) =>
            fleet.Continued(known, lastYear, year =>
                _reported.Select((stock, s) => stock[year - _past.FirstYear] * _fleetShares[s][f]).Sum()
            );

        Series Seen(Series series) =>
            _observers.TryGetValue(series.Name, out Observer? observer)
                ? series.Continued(
                    LastGiven(series),
                    lastYear,
                    year => observer.Values[year - known - 1],
                    _ => observer.Se
                )
                : series.Continued(LastGiven(series), lastYear, _ => double.NaN);

        int LastGiven(Series series) => _past.RunsPastCatches(series) ? known + 1 : known;
    }

    /// <summary>Over the last years in which the stock was fished; evenly if it never was.</summary>
    private double[] FleetShares(StockProblem stock)
    {
        StockSettings? own = _problem.IsConnected ? _problem.Model.Stocks[stock.Number] : null;
        int[] years =
        [
            .. _past.Years.Where(year => stock.Catches[year - _past.FirstYear] > 0).TakeLast(FutureStock.RecentYears),
        ];
        double[] amounts =
        [
            .. _past.Catches.Select(fleet =>
                own?.Fleets?.Contains(fleet.Name) == false ? 0
                : years.Length == 0 ? 1
                : years.Sum(year => own is null ? fleet[year] : StockViews.CatchOf(own, fleet, year, _problem.Model))
            ),
        ];
        return Array.ConvertAll(amounts, amount => amount / amounts.Sum());
    }

    private void Observe(Observer observer, int year)
    {
        ObservedSeries series = observer.Series;
        int t = year - _past.FirstYear;
        var random = new RandomStream(RandomStream.SeedOf(_seed, $"observation {series.Name}"), year);
        double error =
            random.Normal()
            * Math.Sqrt((observer.Se * observer.Se) + (series.FixedSd * series.FixedSd) + _history[series.Variance]);
        double median;
        if (series.IsIndex)
        {
            double seen = Observation.OfIndex(series, t, (stock, i) => _biomass[stock.Number][i]);
            observer.Walk +=
                series.WalkVariance is { } variance && year > series.Years[^1]
                    ? Math.Sqrt(_history[variance]) * random.Normal()
                    : 0;
            median =
                seen
                * Math.Exp(observer.Walk + series.Effects.Sum(Term))
                * _distortion.OnIndex(series.Name, year, seen);
        }
        else
        {
            StockProblem stock = series.Stocks[0];
            SurplusCurve curve = _history.Curve(series.Stocks[0]);
            median = Observation.OfAuxiliary(_problem, t, curve with { Fmsy = _path.Productivity * curve.Fmsy }, i =>
                (_biomass[stock.Number][i] / _history[stock.K], _harvest[stock.Number][i])
            );
        }

        // A series of effort has no value in a closure.
        observer.Values.Add(
            _history[series.Scale] * median * Math.Exp(error) is > 0 and double value ? value : double.NaN
        );

        double Term(Effect effect) =>
            Math.Log(_history[effect.Factor])
            * (
                effect.Source is null
                    ? year - series.Years[0]
                    : _truth.Conditions.Values(effect)[t - _problem.YearCount]
            );
    }

    /// <summary>A series that goes on, with the root mean square of its last standard errors.</summary>
    private sealed class Observer(ObservedSeries series, double walk)
    {
        public ObservedSeries Series => series;

        public double Se { get; } =
            Math.Sqrt(
                series
                    .Years.TakeLast(FutureStock.RecentYears)
                    .Average(year => Math.Pow(series.Series.StandardError(year), 2))
            );

        public double Walk { get; set; } = walk;

        public List<double> Values { get; } = [];
    }
}

using Shoal.Advice;
using Shoal.AgeStructured.Dynamics;
using Shoal.Data;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.AgeStructured.Simulation;

/// <summary>One draw of an age-structured model in a closed loop. It steps as a projection does, and each series observes it as before.</summary>
internal sealed class AgeWorld : IWorld
{
    private readonly AgeTruth _truth;
    private readonly AgePath _path;
    private readonly Distortion _distortion;
    private readonly long _seed;

    /// <summary>The model through the last year of the loop. Its totals and ages after the data are this world's own, and are filled in.</summary>
    private readonly AgeStructuredModel _model;
    private readonly ObservedSeries[] _series;

    /// <summary>Holds the years after the data, so that the series can observe them.</summary>
    private readonly History _history;

    /// <summary>Each fleet's F: for a directed one, at a directed F of 1.</summary>
    private readonly double[] _efforts;
    private FinalState _state;

    /// <param name="truth">Its truth.</param>
    /// <param name="past">The model, with the data so far.</param>
    /// <param name="state">The stock after those years.</param>
    /// <param name="fishing">Has the selectivities, and each fleet's last F and each index's last q.</param>
    /// <param name="noise">Of future recruits.</param>
    /// <param name="seed">The replicate's.</param>
    public AgeWorld(
        AgeTruth truth,
        AgeStructuredModel past,
        FinalState state,
        History fishing,
        RecruitNoise noise,
        long seed
    )
    {
        ProjectionSettings conditions = truth.Settings.Conditions;
        int last = past.YearCount - 1;
        int open = Fishery.LastOpenYear(fishing);
        _truth = truth;
        _state = state;
        _seed = seed;
        _distortion = new(truth.Settings.Robustness, past.LastYear + 1);
        _path = new([state], noise.Multiples([state.Multiple], conditions.Length + 1, seed));
        _model = past.Lasting(past.LastYear + conditions.Length);
        _series = ObservedSeries.AllOf(_model);
        _history = new(_model);
        fishing.Curves.CopyTo(_history.Curves, 0);
        _efforts =
        [
            .. past.Fleets.Select(
                (fleet, f) =>
                    fleet.IsDirected
                        ? fishing.Multipliers[f][open] / Fishery.ApicalF(fishing, open)
                        : fishing.Multipliers[f][last]
            ),
        ];
        foreach (Fleet fleet in _model.Fleets.Where(fleet => fleet.IsDirected))
        {
            fleet.Curves.AsSpan(last + 1).Fill(fleet.Curves[open]);
            fleet.Released.AsSpan(last + 1).Fill(fleet.Released[open]);
        }

        foreach ((double[] from, double[] to) in fishing.Catchabilities.Zip(_history.Catchabilities))
        {
            to[last] = from[last];
        }

        PastCatches = new(QuantityNames.Catch, past.FirstYear, Arrays.Tabulate(past.YearCount, past.DirectedLandings));
        Stocks = Points();
    }

    public Series PastCatches { get; }

    public IReadOnlyList<FutureStock> Stocks { get; private set; }

    public IPath Path => _path;

    public double[] LastFishing => [_state.F];

    public void Shift(double factor)
    {
        _state = _state with
        {
            Fishery = _state.Fishery.WithRecruitsTimes(factor),
            MeanRecruits = factor * _state.MeanRecruits,
        };
        _path.Continue([_state]);
        Stocks = Points();
    }

    public void Advance(int year, double[][] catches)
    {
        int y = year - _model.FirstYear;
        double[] numbers = [.. _path.Numbers(0)];
        double[] f = [0];
        double[] z = new double[numbers.Length];
        _path.Advance([catches[0]]);
        _path.Revise(new double[1], f);
        _state.Fishery.Mortality(f[0], 1, z);
        _history.SetYear(_history.Numbers, y, numbers);
        _history.SetYear(_history.Total, y, z);

        foreach ((int i, Fleet fleet) in _model.Fleets.Index())
        {
            _history.Multipliers[i][y] = _efforts[i] * (fleet.IsDirected ? f[0] : 1);
        }

        Array.ForEach(_series, series => Observe(series, y, year));
    }

    public Evidence Until(int lastYear)
    {
        AgeStructuredModel seen = _model.Lasting(lastYear);
        StockData totals = AgeSimulator.Totals(seen);
        int[] open = [.. seen.YearIndices.Where(y => seen.DirectedLandings(y) > 0).TakeLast(FutureStock.RecentYears)];
        double boundShare =
            open.Length == 0
                ? 1
                : open.Sum(seen.DirectedLandings) / open.Sum(y => totals.TotalCatch(seen.FirstYear + y));
        return new(totals) { Model = new AgeAssessment(seen), BoundShare = boundShare };
    }

    private FutureStock[] Points() =>
        [
            AgeFuture.StockOf(
                [(_state, _state.Fishery.Msy())],
                _truth.Points,
                [.. PastCatches.ObservedValues],
                withF01: true
            ),
        ];

    private void Observe(ObservedSeries series, int y, int year)
    {
        bool isIndex = series.Kind == SeriesKind.Index;
        if (
            !series.IsReal
            || (isIndex && !_truth.Indices.Contains(series.Name))
            || (series.Kind == SeriesKind.Discard && !(series.Data.Cvs[y] > 0))
        )
        {
            series.Data.Totals[y] = isIndex ? double.NaN : series.Data.Totals[y - 1];
            return;
        }

        var random = new RandomStream(RandomStream.SeedOf(_seed, series.StreamName), year);
        double error = random.Normal();
        if (isIndex)
        {
            Penalty walk = _model.Indices[series.Place].Walk;
            double[] q = _history.Catchabilities[series.Place];
            q[y] = q[y - 1] * Math.Exp(walk.Applies ? random.Normal() / Math.Sqrt(walk.Precision) : 0);
        }

        (double total, double[] amounts) = _history.Observe(series, y);
        total *=
            isIndex ? _distortion.OnIndex(series.Name, year, total / _history.Catchabilities[series.Place][y])
            : series.Kind == SeriesKind.Catch && _model.Fleets[series.Place].IsDirected ? _distortion.Reported(year)
            : 1;
        (total, series.Data.AtAge[y]) = AgeSimulator.Noisy(
            series,
            y,
            (total, amounts),
            _model.Truth.HasNoise,
            error,
            random
        );
        series.Data.Totals[y] = isIndex && !(total > 0) ? double.NaN : total;
    }
}

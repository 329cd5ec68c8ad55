using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.AgeStructured.Kernel;

/// <summary>The lognormal likelihood of one series' totals, and the multinomial one of its ages.</summary>
internal sealed class SeriesTerm
{
    /// <summary>The floor under a predicted share.</summary>
    public const double LeastShare = 1e-15;

    private readonly ObservedSeries _series;
    private readonly Population _population;
    private readonly SelectedTable _selected;
    private readonly double[] _scales,
        _scalePulls,
        _logObserved,
        _precisions,
        _inTotal = [],
        _inAges = [],
        _counts = [],
        _seen;
    private readonly double _offset;
    private readonly int _firstYear,
        _endYear;

    /// <param name="series">The series.</param>
    /// <param name="population">What it sees.</param>
    /// <param name="selected">Its selectivity.</param>
    /// <param name="scales">Its F or its q, by year.</param>
    /// <param name="scalePulls">Gains the pull on each.</param>
    public SeriesTerm(ObservedSeries series, Population population, SelectedTable selected, double[] scales, double[] scalePulls)
    {
        (_series, _population, _selected, _scales, _scalePulls) = (series, population, selected, scales, scalePulls);
        (History history, AgeStructuredModel model, Observations data) = (population.History, population.History.Model, series.Data);
        (_logObserved, _precisions, _seen) = (new double[history.Stride], new double[history.Stride], new double[model.AgeCount * Width]);
        _offset = OffsetOf(model, series);
        int[] years = [.. FittedYears(model, series)];
        int lastCaught = Array.FindLastIndex(data.Totals, total => total > 1e-15);
        foreach (int y in data.Weight > 0 ? years : [])
        {
            double variance = Penalty.Variance(double.IsNaN(data.Cvs[y]) ? 100 : data.Cvs[y]);
            (_logObserved[y], _precisions[y]) = (Math.Log(data.Totals[y] + _offset), data.Weight / variance);
            bool hasConstant = model.HasConstants && (series.Kind == SeriesKind.Discard && model.FollowsAsap ? y == lastCaught : series.Kind == SeriesKind.Index || data.Totals[y] > 1e-15);
            TotalConstant += data.Weight * ((0.5 * Math.Log(variance)) + (hasConstant ? (0.5 * Special.LogTwoPi) + Math.Log(data.Totals[y]) : 0));
            TotalConstant += series.IsReal ? 0 : 0.5 * _precisions[y] * Math.Pow(_logObserved[y] - Math.Log(_offset), 2);
        }

        foreach (int y in years.Where(y => data.SampleSizes[y] > 0))
        {
            (double size, double[]? shares) = (data.SampleSizes[y], series.Shares(y));
            for (int a = series.Ages.First; shares is not null && a <= series.Ages.Last; a++)
            {
                double count = size * shares[a - series.Ages.First];
                _counts = _counts.Length > 0 ? _counts : history.Table();
                _counts[history.At(y, a)] = series.Counts(y, a) ? count : 0;
                AgeConstant += model.HasConstants ? Special.LogFactorial(Math.Max(0, model.FollowsAsap ? Math.Floor(count + 0.5) : count)) : 0;
                AgeConstant -= series.IsReal ? 0 : _counts[history.At(y, a)] * Math.Log(LeastShare);
            }

            AgeConstant -= model.HasConstants && (shares is not null || model.FollowsAsap) ? Special.LogFactorial(model.FollowsAsap ? Math.Floor(size) : size) : 0;
        }

        if (series.IsReal && years.Length > 0)
        {
            (_firstYear, _endYear, _inTotal) = (years[0] & -Width, years[^1] + 1, history.Table(series.InTotal));
            _inAges = _counts.Length > 0 ? history.Table(series.InAges) : [];
        }
    }

    // What no parameter changes, and the rest as it was last evaluated.
    public double TotalConstant { get; }

    public double AgeConstant { get; }

    public double TotalValue { get; private set; }

    public double AgeValue { get; private set; }

    /// <summary>What is added to a total before its logarithm is taken. ASAP's lets it fit a catch of zero.</summary>
    public static double OffsetOf(AgeStructuredModel model, ObservedSeries series) => model.FollowsAsap && series.Kind != SeriesKind.Index ? 1e-5 : 1e-300;

    /// <summary>The years whose totals are in the likelihood.</summary>
    public static IEnumerable<int> FittedYears(AgeStructuredModel model, ObservedSeries series) =>
        series.Data.Years.Where(y => model.FollowsAsap || (series.IsReal && series.Data.Totals[y] > 0 && series.Ages.Ages.Any(a => series.Counts(y, a))));

    /// <summary>Adds its pulls. The logarithms of the shares are most of its cost, and only its value needs them.</summary>
    [MethodImpl(Hot)]
    public void Evaluate(bool withValue)
    {
        History history = _population.History;
        (bool isMean, double time, bool hasAges) = (_series.Timing is null, _series.Timing ?? 0, _inAges.Length > 0);
        (double[] selected, double[] onSelected, double[] seen, double[] inTotal, double[] inAges, double[] counts) = (_selected.Values, _selected.Pull, _seen, _inTotal, _inAges, _counts);
        (double[] numbers, double[] onNumbers) = isMean ? (_population.Mean, _population.MeanPull) : (history.Numbers, _population.NumbersPull);
        (double[] z, double[] onZ, int stride, int end) = (history.Total, _population.MortalityPull, history.Stride, _series.Ages.Count * Width);
        (Doubles misfit, Doubles ages) = (default, default);
        for (int y = _firstYear; y < _endYear; y += Width)
        {
            int first = history.At(y, _series.Ages.First);
            (Doubles total, Doubles sum, Doubles live) = (default, All(1e-300), default);
            for (int k = 0, i = first; k < end; k += Width, i += stride)
            {
                Doubles amount = selected.At(i) * numbers.At(i);
                amount = time == 0 ? amount : amount * VectorMath.Exp(-time * z.At(i));
                seen.Put(k, amount);
                total = MulAdd(amount, inTotal.At(i), total);
                sum = hasAges ? MulAdd(amount, inAges.At(i), sum) : sum;
            }

            Doubles predicted = MulAdd(_scales.At(y), total, All(_offset)),
                residual = VectorMath.Log(predicted) - _logObserved.At(y),
                onTotal = _precisions.At(y) * residual * (_scales.At(y) / predicted),
                inverse = Doubles.One / sum;
            misfit = MulAdd(_precisions.At(y) * residual, residual, misfit);
            _scalePulls.Put(y, MulAdd(onTotal, total, _scalePulls.At(y)));
            for (int k = 0, i = first; hasAges && k < end; k += Width, i += stride)
            {
                Doubles share = seen.At(k) * inAges.At(i) * inverse;
                live += counts.At(i) & Vector.GreaterThan<double>(share, All(LeastShare));
                ages = withValue ? MulAdd(counts.At(i), VectorMath.Log(Vector.MaxNative(share, All(LeastShare))), ages) : ages;
            }

            for (int k = 0, i = first; k < end; k += Width, i += stride)
            {
                Doubles pull = onTotal * seen.At(k) * inTotal.At(i);
                if (hasAges)
                {
                    Doubles share = seen.At(k) * inAges.At(i) * inverse;
                    pull = MulAdd(share, live, pull) - (counts.At(i) & Vector.GreaterThan<double>(share, All(LeastShare)));
                }

                onSelected.Put(i, onSelected.At(i) + pull);
                onNumbers.Put(i, onNumbers.At(i) + pull);
                if (time != 0)
                {
                    onZ.Put(i, MulAdd(All(-time), pull, onZ.At(i)));
                }
            }
        }

        (TotalValue, AgeValue) = (0.5 * Vector.Sum(misfit), 0 - Vector.Sum(ages));
    }
}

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

    /// <summary>Keeps a year with nothing in it from dividing by zero.</summary>
    private const double Tiny = 1e-280;

    private readonly ObservedSeries _series;
    private readonly Population _population;
    private readonly SelectedTable _selected;
    private readonly double[] _scales;
    private readonly double[] _scaleAdjoints;
    private readonly double[] _logObserved;
    private readonly double[] _precisions;
    private readonly double[] _inTotal = [];
    private readonly double[] _inAges = [];
    private readonly double[] _counts = [];
    private readonly double[] _totals;
    private readonly double[] _sums;
    private readonly double[] _countsPerAmount;
    private readonly double _offset;
    private readonly int _firstYear;
    private readonly int _endYear;
    private readonly int _firstRow;
    private readonly int _endRow;
    private readonly int _stride;

    /// <param name="series">The series.</param>
    /// <param name="population">What it sees.</param>
    /// <param name="selected">Its selectivity.</param>
    /// <param name="scaleAdjoints">Gains the adjoint of its F or its q, by year.</param>
    public SeriesTerm(ObservedSeries series, Population population, SelectedTable selected, double[] scaleAdjoints)
    {
        _series = series;
        _population = population;
        _selected = selected;
        _scales = population.History.ScalesOf(series);
        _scaleAdjoints = scaleAdjoints;
        History history = population.History;
        AgeStructuredModel model = population.History.Model;
        Observations data = series.Data;
        _stride = history.Stride;
        _firstRow = history.At(0, series.Ages.First);
        _endRow = history.At(0, series.Ages.Last + 1);
        _logObserved = new double[_stride];
        _precisions = new double[_stride];
        _totals = new double[_stride];
        _sums = new double[_stride];
        _countsPerAmount = new double[_stride];
        Residuals = new double[_stride];

        // This is added to a total before its logarithm is taken. ASAP's lets it fit a catch of zero.
        _offset = model.FollowsAsap && series.Kind != SeriesKind.Index ? 1e-5 : Tiny;
        int[] years = [.. series.FittedYears];
        int lastCaught = Array.FindLastIndex(data.Totals, total => total > 1e-15);
        if (data.Weight > 0)
        {
            foreach (int y in years)
            {
                double variance = Penalty.Variance(double.IsNaN(data.Cvs[y]) ? 100 : data.Cvs[y]);
                _logObserved[y] = Math.Log(data.Totals[y] + _offset);
                _precisions[y] = data.Weight / variance;
                bool hasConstant =
                    model.HasConstants
                    && (
                        series.Kind == SeriesKind.Discard && model.FollowsAsap
                            ? y == lastCaught
                            : series.Kind == SeriesKind.Index || data.Totals[y] > 1e-15
                    );
                TotalConstant +=
                    data.Weight
                    * (
                        (0.5 * Math.Log(variance))
                        + (hasConstant ? (0.5 * Special.LogTwoPi) + Math.Log(data.Totals[y]) : 0)
                    );
                TotalConstant += series.IsReal
                    ? 0
                    : 0.5 * _precisions[y] * Math.Pow(_logObserved[y] - Math.Log(_offset), 2);
            }
        }

        foreach (int y in years.Where(y => data.SampleSizes[y] > 0))
        {
            double size = data.SampleSizes[y];
            double[]? shares = series.Shares(y);
            if (shares is not null)
            {
                _counts = _counts.Length > 0 ? _counts : history.Table();
                for (int a = series.Ages.First; a <= series.Ages.Last; a++)
                {
                    double count = size * shares[a - series.Ages.First];
                    _counts[history.At(y, a)] = series.Counts(y, a) ? count : 0;
                    AgeConstant += model.HasConstants
                        ? Special.LogFactorial(Math.Max(0, model.FollowsAsap ? Math.Floor(count + 0.5) : count))
                        : 0;
                    AgeConstant -= series.IsReal ? 0 : _counts[history.At(y, a)] * Math.Log(LeastShare);
                }
            }

            AgeConstant -=
                model.HasConstants && (shares is not null || model.FollowsAsap)
                    ? Special.LogFactorial(model.FollowsAsap ? Math.Floor(size) : size)
                    : 0;
        }

        if (series.IsReal && years.Length > 0)
        {
            _firstYear = years[0] & -Width;
            _endYear = years[^1] + 1;
            _inTotal = population.Shared(series.InTotal);
            _inAges = _counts.Length > 0 ? population.Shared(series.InAges) : [];
        }
    }

    // What no parameter changes, and the rest as it was last evaluated.
    public double TotalConstant { get; }

    public double AgeConstant { get; }

    public double TotalValue { get; private set; }

    public double AgeValue { get; private set; }

    /// <summary>By year, the log of the fitted over the observed total; zero where none is fitted.</summary>
    public double[] Residuals { get; }

    /// <summary>
    /// Evaluates the series and adds its adjoints. The logarithms of the shares are costly, and are skipped unless the value is
    /// needed.
    /// </summary>
    [MethodImpl(Hot)]
    public void Evaluate(bool withValue)
    {
        // Each pass covers all the years, so that no vector waits on a logarithm or a division.
        History history = _population.History;
        Doubles misfit = default;
        (double[] numbers, double[] numbersAdjoint) = _series.Timing is null
            ? (_population.Mean, _population.MeanAdjoint)
            : (history.Numbers, _population.NumbersAdjoint);
        if (_series.Timing is double time && time != 0)
        {
            numbers = Surviving(time);
            numbersAdjoint = _population.Scratch.Adjoint;
        }

        // The predicted total is (F or q)·Σ selectivity·N·weight over the ages. Its term is precision·ln(predicted/observed)²/2.
        Sum(numbers, _inTotal, _totals);
        for (int y = _firstYear; y < _endYear; y += Width)
        {
            Doubles total = _totals.At(y);
            Doubles predicted = MulAdd(_scales.At(y), total, All(_offset));
            Doubles residual =
                (VectorMath.Log(predicted) - _logObserved.At(y))
                & Vector.GreaterThan<double>(_precisions.At(y), default);
            Doubles totalAdjoint = _precisions.At(y) * residual * (_scales.At(y) / predicted);
            misfit = MulAdd(_precisions.At(y) * residual, residual, misfit);
            Residuals.Put(y, residual);
            _scaleAdjoints.Put(y, MulAdd(totalAdjoint, total, _scaleAdjoints.At(y)));
            _totals.Put(y, totalAdjoint);
        }

        TotalValue = 0.5 * Vector.Sum(misfit);
        if (_inAges.Length == 0)
        {
            AddTotalAdjoints(numbers, numbersAdjoint);
        }
        else
        {
            Sum(numbers, _inAges, _sums);
            AgeValue = withValue ? AgeObjective(numbers) : 0;
            AddTotalAndAgeAdjoints(numbers, numbersAdjoint);
        }

        if (numbersAdjoint == _population.Scratch.Adjoint)
        {
            Columns.Combine(1, _population.NumbersAdjoint, 1, numbersAdjoint, 0, _population.NumbersAdjoint);
            Columns.Combine(
                1,
                _population.MortalityAdjoint,
                -_series.Timing!.Value,
                numbersAdjoint,
                0,
                _population.MortalityAdjoint
            );
        }
    }

    /// <summary>The numbers alive part of the way through the year. Their adjoints are cleared.</summary>
    [MethodImpl(Hot)]
    private double[] Surviving(double time)
    {
        (double[] alive, double[] adjoint) = _population.Scratch;
        double[] numbers = _population.History.Numbers;
        double[] z = _population.History.Total;
        int stride = _stride;
        for (int row = _firstRow; row < _endRow; row += stride)
        {
            for (int i = row + _firstYear, end = row + _endYear; i < end; i += Width)
            {
                alive.Put(i, numbers.At(i) * VectorMath.Exp(-time * z.At(i)));
            }
        }

        Array.Clear(adjoint);
        return alive;
    }

    /// <summary>Each year's sum over the ages of the selected numbers times some weights.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void Sum(double[] numbers, double[] weights, double[] sums)
    {
        double[] selected = _selected.Values;
        int stride = _stride;
        int end = _endRow;
        for (int y = _firstYear; y < _endYear; y += Width)
        {
            Doubles sum = default;
            for (int i = _firstRow + y; i < end; i += stride)
            {
                sum += selected.At(i) * numbers.At(i) * weights.At(i);
            }

            sums.Put(y, sum);
        }
    }

    /// <summary>The multinomial term, −Σ count·ln(predicted share), over the years and ages.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private double AgeObjective(double[] numbers)
    {
        double[] selected = _selected.Values;
        double[] inAges = _inAges;
        double[] counts = _counts;
        int stride = _stride;
        int end = _endRow;
        Doubles sum = default;
        for (int y = _firstYear; y < _endYear; y += Width)
        {
            Doubles inverse = Doubles.One / (_sums.At(y) + All(Tiny));
            for (int i = _firstRow + y; i < end; i += stride)
            {
                sum -=
                    counts.At(i)
                    * VectorMath.Log(
                        Vector.MaxNative(selected.At(i) * numbers.At(i) * inAges.At(i) * inverse, All(LeastShare))
                    );
            }
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void AddTotalAdjoints(double[] numbers, double[] numbersAdjoint)
    {
        double[] selected = _selected.Values;
        double[] selectedAdjoint = _selected.Adjoint;
        double[] inTotal = _inTotal;
        int stride = _stride;
        int end = _endRow;
        for (int y = _firstYear; y < _endYear; y += Width)
        {
            Doubles totalAdjoint = _totals.At(y);
            for (int i = _firstRow + y; i < end; i += stride)
            {
                Doubles adjoint = totalAdjoint * selected.At(i) * numbers.At(i) * inTotal.At(i);
                selectedAdjoint.Put(i, selectedAdjoint.At(i) + adjoint);
                numbersAdjoint.Put(i, numbersAdjoint.At(i) + adjoint);
            }
        }
    }

    /// <summary>A share on its floor has no adjoint, and its count is left out of the others'.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void AddTotalAndAgeAdjoints(double[] numbers, double[] numbersAdjoint)
    {
        double[] selected = _selected.Values;
        double[] selectedAdjoint = _selected.Adjoint;
        double[] inTotal = _inTotal;
        double[] inAges = _inAges;
        double[] counts = _counts;
        int stride = _stride;
        int end = _endRow;
        for (int y = _firstYear; y < _endYear; y += Width)
        {
            Doubles least = LeastShare * _sums.At(y);
            Doubles live = default;
            for (int i = _firstRow + y; i < end; i += stride)
            {
                live += counts.At(i) & Vector.GreaterThan<double>(selected.At(i) * numbers.At(i) * inAges.At(i), least);
            }

            _countsPerAmount.Put(y, live / (_sums.At(y) + All(Tiny)));
        }

        for (int y = _firstYear; y < _endYear; y += Width)
        {
            Doubles least = LeastShare * _sums.At(y);
            Doubles live = _countsPerAmount.At(y);
            Doubles totalAdjoint = _totals.At(y);
            for (int i = _firstRow + y; i < end; i += stride)
            {
                Doubles seen = selected.At(i) * numbers.At(i);
                Doubles amount = seen * inAges.At(i);
                Doubles adjoint = MulAdd(
                    totalAdjoint * seen,
                    inTotal.At(i),
                    (amount * live) - (counts.At(i) & Vector.GreaterThan<double>(amount, least))
                );
                selectedAdjoint.Put(i, selectedAdjoint.At(i) + adjoint);
                numbersAdjoint.Put(i, numbersAdjoint.At(i) + adjoint);
            }
        }
    }
}

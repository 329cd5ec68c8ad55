using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>The log-likelihood of one index, over the span from its first year to its last, with the gaps masked.</summary>
internal sealed class IndexTerms
{
    /// <summary>Variances are multiplied up, and a log is taken only after this many, well before the product could underflow.</summary>
    private const int VectorsPerLog = 16;

    private readonly KernelState _state;
    private readonly int _start;
    private readonly int _length;
    private readonly int _q;
    private readonly int _variance;
    private readonly double _timing;
    private readonly double _weight;
    private readonly bool _varianceIsFree;

    /// <summary>By year of the span. A gap has a mask of 0 and a variance of 1.</summary>
    private readonly double[] _logValues,
        _knownVariances,
        _mask;

    /// <summary>The log of the biomass that it sees, over its first stock's K, and the derivative by that log.</summary>
    private readonly double[] _seen,
        _bySeen;
    private readonly SummedStocks? _summed;
    private readonly CorrelatedMisfit? _correlated;

    /// <summary>The years that are used, counted from the first of the data.</summary>
    private readonly int[] _years;

    public IndexTerms(ProductionProblem problem, ObservedSeries index, KernelState[] stocks)
    {
        int firstYear = problem.Data.FirstYear;
        KernelState state = stocks[index.Stocks[0].Number];
        _summed =
            index.Stocks.Length > 1
                ? new SummedStocks([.. index.Stocks.Select(stock => stocks[stock.Number])], problem.StateCount)
                : null;
        _seen = _summed?.Logs ?? state.LogP;
        _bySeen = _summed?.ByLogs ?? state.ByLogP;
        Drift = index.Drifts ? new CatchabilityTerms(index, firstYear, state) : null;
        _correlated = index.Correlated is { } errors ? new(errors) : null;
        _years = Array.ConvertAll(index.Years, year => year - firstYear);

        _state = state;
        _start = index.Years[0] - firstYear;
        _length = index.Years[^1] - index.Years[0] + 1;
        _q = index.Scale.Slot;
        _variance = index.Variance.Slot;
        _varianceIsFree = index.Variance.IsFree;
        _timing = index.Timing;
        _weight = index.Weight;
        _logValues = Buffer(_length);
        _knownVariances = Buffer(_length);
        _mask = Buffer(_length);
        Array.Fill(_knownVariances, 1);
        foreach (int year in index.Years)
        {
            int i = year - index.Years[0];
            _logValues[i] = index.LogValue(year);
            _knownVariances[i] = index.KnownVariance(year);
            _mask[i] = 1;
        }
    }

    /// <summary>Null if its catchability is constant.</summary>
    public CatchabilityTerms? Drift { get; }

    /// <summary>Adds the log-likelihood of each observation to the year of the last state that it sees, up to a constant.</summary>
    [MethodImpl(Hot)]
    public void AddByYear(Span<double> years)
    {
        _summed?.Forward();
        Drift?.Forward();
        double estimated = _state.Values[_variance];
        if (_correlated is not null)
        {
            FillResiduals(_correlated);
            _correlated.ByYear(estimated);
        }

        for (int k = 0; k < _years.Length; k++)
        {
            int t = _years[k];
            double variance = _knownVariances[t - _start] + estimated;
            double residual = Residual(t);
            years[t + (_timing > 0 ? 1 : 0)] -=
                0.5
                * _weight
                * (
                    _correlated?.Scores[k]
                    ?? (residual * residual / variance) + (_varianceIsFree ? Math.Log(variance) : 0)
                );
        }
    }

    [MethodImpl(Inline)]
    public double Evaluate() =>
        _correlated is not null ? Evaluate(_correlated)
        : _summed is null && Drift is null ? Evaluate<Plain>()
        : Evaluate<General>();

    [MethodImpl(Inline)]
    private double Residual(int t) =>
        _logValues[t - _start]
        - (_state.Logs[_q] + _state.LogK)
        - (Drift?.Shift[t] ?? 0)
        - (_timing == 0 ? _seen[t] : double.Lerp(_seen[t], _seen[t + 1], _timing));

    [MethodImpl(Hot)]
    private void FillResiduals(CorrelatedMisfit correlated)
    {
        for (int k = 0; k < _years.Length; k++)
        {
            correlated.Residuals[k] = Residual(_years[k]);
        }
    }

    [MethodImpl(Hot)]
    private double Evaluate(CorrelatedMisfit correlated)
    {
        _summed?.Forward();
        Drift?.Forward();
        FillResiduals(correlated);
        double estimated = _state.Values[_variance];
        double misfit = correlated.Evaluate(estimated, out double byVariance);
        double byOffset = 0;
        for (int k = 0; k < _years.Length; k++)
        {
            int t = _years[k];
            double score = _weight * correlated.Scores[k];
            byOffset += score;
            Drift?.ByShift[t] = score;
            _bySeen[t] += (1 - _timing) * score;
            _bySeen[t + 1] += _timing * score;
        }

        _state.ByLog[_q] += byOffset;
        _state.ByLogK += byOffset;
        _state.ByLog[_variance] += 0.5 * _weight * estimated * byVariance;
        _summed?.Backward();
        return (Drift?.Backward() ?? 0) - (0.5 * _weight * misfit);
    }

    /// <typeparam name="TCase">Each has code of its own, so that a plain index does not pay for the options.</typeparam>
    [MethodImpl(Hot)]
    private double Evaluate<TCase>()
        where TCase : struct
    {
        KernelState state = _state;
        SummedStocks? summed = typeof(TCase) == typeof(Plain) ? null : _summed;
        CatchabilityTerms? drift = typeof(TCase) == typeof(Plain) ? null : Drift;
        summed?.Forward();
        drift?.Forward();
        double[]? shifts = drift?.Shift;
        double[]? byShift = drift?.ByShift;
        double[] logDepletion = _seen;
        double[] byLogP = _bySeen;
        double[] logValues = _logValues;
        double[] knownVariances = _knownVariances;
        double[] masks = _mask;
        double timing = _timing;
        double estimated = state.Values[_variance];
        Doubles offset = All(state.Logs[_q] + state.LogK);
        Doubles added = All(estimated);
        Doubles weightNow = All(_weight * (1 - timing));
        Doubles misfit = Doubles.Zero;
        Doubles scores = Doubles.Zero;
        Doubles byVariance = Doubles.Zero;

        // ln I[t] ~ N(ln(q·K) + drift[t] + (1 - timing)·ln P[t] + timing·ln P[t + 1], known variance[t] + tau²).
        for (int block = 0; block < _length; block += VectorsPerLog * Width)
        {
            Doubles product = Doubles.One;
            for (
                int i = block, t = _start + block, end = Math.Min(_length, block + (VectorsPerLog * Width));
                i < end;
                i += Width, t += Width
            )
            {
                Doubles x = logDepletion.At(t);
                Doubles mask = masks.At(i);
                Doubles variance = MulAdd(mask, added, knownVariances.At(i));
                x = timing == 0 ? x : MulAdd(All(timing), logDepletion.At(t + 1) - x, x);
                Doubles residual = logValues.At(i) - offset - (shifts is null ? x : x + shifts.At(t));
                Doubles precision = mask / variance;
                Doubles score = residual * precision;
                misfit = MulAdd(residual, score, misfit);
                scores += score;
                byVariance += MulAdd(score, score, -precision);
                product *= variance;
                byShift?.Put(t, _weight * score);
                byLogP.Put(t, MulAdd(weightNow, score, byLogP.At(t)));
                if (timing != 0)
                {
                    byLogP.Put(t + 1, MulAdd(All(_weight * timing), score, byLogP.At(t + 1)));
                }
            }

            if (_varianceIsFree)
            {
                misfit += VectorMath.Log(product);
            }
        }

        double byOffset = _weight * Vector.Sum(scores);
        state.ByLog[_q] += byOffset;
        state.ByLogK += byOffset;
        state.ByLog[_variance] += 0.5 * _weight * estimated * Vector.Sum(byVariance);
        summed?.Backward();
        return (drift?.Backward() ?? 0) - (0.5 * _weight * Vector.Sum(misfit));
    }

    private struct Plain;

    private struct General;
}

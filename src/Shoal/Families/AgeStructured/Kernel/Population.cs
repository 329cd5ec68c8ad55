using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.AgeStructured.Kernel;

/// <summary>
/// The dynamics in vector form, forward and then backward. Vectors run across years, so only the cohorts' own recursion is scalar.
/// A "pull" is the derivative of the objective by the logarithm of something, except that for Z it is by Z itself.
/// </summary>
internal sealed class Population
{
    private readonly int _years,
        _ages,
        _stride;
    private readonly double _spawningTime;
    private readonly double[] _natural,
        _fecundity,
        _survival,
        _spawning,
        _meanAlive,
        _multiples;

    /// <summary>By fleet, the share of its catch that dies.</summary>
    private readonly double[][] _deadly;
    private readonly List<double[]> _shared = [];

    public Population(History history)
    {
        AgeStructuredModel model = history.Model;
        (History, _years, _ages, _stride, _spawningTime) = (history, model.YearCount, model.AgeCount, history.Stride, model.Biology.SpawningTime);
        (_natural, _fecundity) = (history.Table((y, a) => model.Biology.Mortality[y][a]), history.Table(model.Biology.Fecundity));
        (_survival, _spawning, _meanAlive, _multiples) = (history.Table(), history.Table(), history.Table(), new double[_stride]);
        (Mean, MeanPull, NumbersPull, MortalityPull) = (history.Table(), history.Table(), history.Table(), history.Table());
        _deadly = [.. model.Fleets.Select(fleet => Shared((y, a) => fleet.Landed(y, a) + fleet.Discarded(y, a)))];
        (ExpectedPull, Scratch) = (new double[_stride], (history.Table(), history.Table()));
    }

    public History History { get; }

    /// <summary>The mean numbers over the year.</summary>
    public double[] Mean { get; }

    public double[] MeanPull { get; }

    public double[] NumbersPull { get; }

    public double[] MortalityPull { get; }

    /// <summary>Two tables for a series to work in.</summary>
    public (double[] Values, double[] Pull) Scratch { get; }

    /// <summary>On the recruits that the curve gives, by year.</summary>
    public double[] ExpectedPull { get; }

    /// <summary>A table that is never changed. Many series have the same ones, and one copy keeps them in the processor's cache.</summary>
    public double[] Shared(Func<int, int, double> value)
    {
        double[] table = History.Table(value);
        _shared.AddRange(_shared.Exists(other => other.AsSpan().SequenceEqual(table)) ? [] : [table]);
        return _shared.First(other => other.AsSpan().SequenceEqual(table));
    }

    /// <summary>Runs the stock from the history's multipliers, curve, deviations and first-year numbers, and clears the pulls.</summary>
    [MethodImpl(Hot)]
    public void Forward(SelectedTable[] fleets)
    {
        (double[] numbers, double[] survival, double[] spawning, double[] fishing) = (History.Numbers, _survival, _spawning, History.Fishing);
        for (int f = 0; f < fleets.Length; f++)
        {
            (double[] multipliers, double[] selected, double[] deadly) = (History.Multipliers[f], fleets[f].Values, _deadly[f]);
            for (int y = 0, stride = _stride; y < stride; y += Width)
            {
                Doubles multiplier = multipliers.At(y);
                for (int i = y; i < fishing.Length; i += stride)
                {
                    fishing.Put(i, MulAdd(multiplier * selected.At(i), deadly.At(i), f == 0 ? default : fishing.At(i)));
                }
            }
        }

        (double[] natural, double[] total, double[] meanAlive, double[] fecundity, double time) = (
            _natural,
            History.Total,
            _meanAlive,
            _fecundity,
            _spawningTime
        );
        for (int i = 0; i < fishing.Length; i += Width)
        {
            Doubles z = Vector.MaxNative(fishing.At(i) + natural.At(i), All(1e-9)),
                loss = VectorMath.ExpM1(-z);
            total.Put(i, z);
            survival.Put(i, Vector.MaxNative(loss + Doubles.One, All(1e-16)));
            meanAlive.Put(i, -loss / z);
            spawning.Put(i, time == 0 ? fecundity.At(i) : fecundity.At(i) * VectorMath.Exp(-time * z));
        }

        Columns.Exp(History.Deviations, 1, 0, _multiples);
        RunCohorts();
        Columns.Multiply(numbers, _meanAlive, Mean);
        Array.Clear(MeanPull);
        Array.Clear(NumbersPull);
        Array.Clear(MortalityPull);
        Array.Clear(ExpectedPull);
    }

    /// <summary>
    /// Carries the pulls back. It leaves the whole pull on each year's recruits and on the first year's numbers in
    /// <see cref="NumbersPull"/>, and adds to those on selectivity and on each fleet's multipliers.
    /// </summary>
    /// <returns>The derivatives by ln alpha and by beta.</returns>
    [MethodImpl(Hot)]
    public (double Alpha, double Beta) Backward(SelectedTable[] fleets, double[][] multiplierPulls)
    {
        (double[] pull, double[] onZ, double[] survival) = (NumbersPull, MortalityPull, _survival);
        for (int i = 0; i < pull.Length; i += Width)
        {
            Doubles mean = _meanAlive.At(i),
                onMean = MeanPull.At(i);
            pull.Put(i, pull.At(i) + onMean);
            onZ.Put(i, MulAdd(onMean, (survival.At(i) - mean) / (mean * History.Total.At(i)), onZ.At(i)));
        }

        ((double onAlpha, double onBeta), int stride) = (PullCohorts(), _stride);
        for (int f = 0; f < fleets.Length; f++)
        {
            (double[] selected, double[] onSelected, double[] deadly) = (fleets[f].Values, fleets[f].Pull, _deadly[f]);
            for (int y = 0; y < stride; y += Width)
            {
                (Doubles multiplier, Doubles sum) = (History.Multipliers[f].At(y), multiplierPulls[f].At(y));
                for (int i = y; i < selected.Length; i += stride)
                {
                    Doubles part = onZ.At(i) * multiplier * selected.At(i) * deadly.At(i);
                    onSelected.Put(i, onSelected.At(i) + part);
                    sum += part;
                }

                multiplierPulls[f].Put(y, sum);
            }
        }

        return (onAlpha, onBeta);
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void RunCohorts()
    {
        (double[] numbers, double[] survival, double[] spawning) = (History.Numbers, _survival, _spawning);
        (StockRecruit curve, int stride, int plus, double older) = (History.Curve, _stride, (_ages - 1) * _stride, 0);
        for (int i = stride; i < numbers.Length; i += stride)
        {
            older += numbers.Cell(i) * spawning.Cell(i);
        }

        // The first year's recruits come from its own spawners.
        double parents = older;
        for (int y = 0; y < _years; y++)
        {
            if (y > 0)
            {
                double old = numbers.Cell(plus + y - 1) * survival.Cell(plus + y - 1);
                older = old * spawning.Cell(plus + y);
                for (int from = y - 1, i = stride + y; i < numbers.Length; from += stride, i += stride)
                {
                    older += (numbers.Cell(i) = numbers.Cell(from) * survival.Cell(from)) * spawning.Cell(i);
                }

                numbers.Cell(plus + y) += old;
            }

            numbers[y] = (History.Expected[y] = curve.Recruits(parents)) * _multiples[y];
            History.Spawners[y] = parents = older + (numbers[y] * spawning[y]);
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private (double Alpha, double Beta) PullCohorts()
    {
        (double[] numbers, double[] pull, double[] onZ, double[] survival, double[] spawning) = (
            History.Numbers,
            NumbersPull,
            MortalityPull,
            _survival,
            _spawning
        );
        (double beta, double time, int stride, int plus) = (History.Curve.Beta, _spawningTime, _stride, (_ages - 1) * _stride);
        (double onAlpha, double onBeta, double onSpawners) = (0, 0, 0);
        for (int y = _years - 1; y >= 0; y--)
        {
            // The two oldest ages share the pull on next year's plus group.
            double onPlus = y == _years - 1 ? 0 : pull[plus + y + 1] / Math.Max(1e-300, numbers[plus + y + 1]);
            for (int i = y, younger = y == _years - 1 ? 0 : plus - stride; i < numbers.Length; i += stride)
            {
                double spawned = onSpawners * numbers.Cell(i) * spawning.Cell(i),
                    carried = i < younger ? pull.Cell(i + stride + 1) : onPlus * numbers.Cell(i) * survival.Cell(i);
                pull.Cell(i) += spawned + carried;
                onZ.Cell(i) -= carried + (time * spawned);
            }

            double onExpected = pull[y] + ExpectedPull[y],
                parents = Math.Max(1e-150, y > 0 ? History.Spawners[y - 1] : History.Spawners[0] - (numbers[0] * spawning[0])),
                inverse = 1 / (beta + parents);
            (onAlpha, onBeta, onSpawners) = (onAlpha + onExpected, onBeta - (onExpected * inverse), onExpected * (beta * inverse / parents));
        }

        for (int i = stride; i < numbers.Length; i += stride)
        {
            double spawned = onSpawners * numbers[i] * spawning[i];
            (pull[i], onZ[i]) = (pull[i] + spawned, onZ[i] - (time * spawned));
        }

        return (onAlpha, onBeta);
    }
}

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

    public Population(History history)
    {
        AgeStructuredModel model = history.Model;
        (History, _years, _ages, _stride, _spawningTime) = (history, model.YearCount, model.AgeCount, history.Stride, model.Biology.SpawningTime);
        (_natural, _fecundity) = (history.Table((y, a) => model.Biology.Mortality[y][a]), history.Table(model.Biology.Fecundity));
        (_survival, _spawning, _meanAlive, _multiples) = (history.Table(), history.Table(), history.Table(), new double[_stride]);
        (Mean, MeanPull, NumbersPull, MortalityPull) = (history.Table(), history.Table(), history.Table(), history.Table());
        _deadly = [.. model.Fleets.Select(fleet => history.Table((y, a) => fleet.Landed(y, a) + fleet.Discarded(y, a)))];
        ExpectedPull = new double[_stride];
    }

    public History History { get; }

    /// <summary>The mean numbers over the year.</summary>
    public double[] Mean { get; }

    public double[] MeanPull { get; }

    public double[] NumbersPull { get; }

    public double[] MortalityPull { get; }

    /// <summary>On the recruits that the curve gives, by year.</summary>
    public double[] ExpectedPull { get; }

    /// <summary>Runs the stock from the history's multipliers, curve, deviations and first-year numbers, and clears the pulls.</summary>
    [MethodImpl(Hot)]
    public void Forward(SelectedTable[] fleets)
    {
        (double[] numbers, double[] survival, double[] spawning, double[] fishing) = (History.Numbers, _survival, _spawning, History.Fishing);
        Array.Clear(fishing);
        for (int f = 0; f < fleets.Length; f++)
        {
            (double[] multipliers, double[] selected, double[] deadly) = (History.Multipliers[f], fleets[f].Values, _deadly[f]);
            for (int row = 0; row < fishing.Length; row += _stride)
            {
                for (int y = 0, i = row; y < _stride; y += Width, i += Width)
                {
                    fishing.Put(i, MulAdd(multipliers.At(y) * selected.At(i), deadly.At(i), fishing.At(i)));
                }
            }
        }

        for (int i = 0; i < fishing.Length; i += Width)
        {
            Doubles z = Vector.MaxNative(fishing.At(i) + _natural.At(i), All(1e-9)),
                loss = VectorMath.ExpM1(-z);
            History.Total.Put(i, z);
            survival.Put(i, Vector.MaxNative(loss + Doubles.One, All(1e-16)));
            _meanAlive.Put(i, -loss / z);
            spawning.Put(i, _spawningTime == 0 ? _fecundity.At(i) : _fecundity.At(i) * VectorMath.Exp(-_spawningTime * z));
        }

        Columns.Exp(History.Deviations, 1, 0, _multiples);
        (StockRecruit curve, int stride, int plus) = (History.Curve, _stride, (_ages - 1) * _stride);
        for (int y = 0; y < _years; y++)
        {
            double older = 0;
            for (int i = stride + y; i < numbers.Length; i += stride)
            {
                double alive = y == 0 ? numbers[i] : (numbers[i - stride - 1] * survival[i - stride - 1]) + (i > plus ? numbers[i - 1] * survival[i - 1] : 0);
                (numbers[i], older) = (alive, older + (alive * spawning[i]));
            }

            // The first year's recruits come from its own spawners.
            History.Expected[y] = curve.Recruits(y == 0 ? older : History.Spawners[y - 1]);
            numbers[y] = History.Expected[y] * _multiples[y];
            History.Spawners[y] = older + (numbers[y] * spawning[y]);
        }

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
        (double[] numbers, double[] pull, double[] onZ, double[] survival, double[] spawning) = (History.Numbers, NumbersPull, MortalityPull, _survival, _spawning);
        for (int i = 0; i < pull.Length; i += Width)
        {
            Doubles mean = _meanAlive.At(i),
                onMean = MeanPull.At(i);
            pull.Put(i, pull.At(i) + onMean);
            onZ.Put(i, MulAdd(onMean, (survival.At(i) - mean) / (mean * History.Total.At(i)), onZ.At(i)));
        }

        (double beta, double time, int stride, int plus) = (History.Curve.Beta, _spawningTime, _stride, (_ages - 1) * _stride);
        (double onAlpha, double onBeta, double onSpawners) = (0, 0, 0);
        for (int y = _years - 1; y >= 0; y--)
        {
            double onPlus = y == _years - 1 ? 0 : pull[plus + y + 1] / Math.Max(1e-300, numbers[plus + y + 1]);
            for (int i = y; i < numbers.Length; i += stride)
            {
                double spawned = onSpawners * numbers[i] * spawning[i],
                    carried = i + stride >= plus || y == _years - 1 ? onPlus * numbers[i] * survival[i] : pull[i + stride + 1];
                (pull[i], onZ[i]) = (pull[i] + spawned + carried, onZ[i] - carried - (time * spawned));
            }

            double onExpected = pull[y] + ExpectedPull[y],
                parents = Math.Max(1e-150, y > 0 ? History.Spawners[y - 1] : History.Spawners[0] - (numbers[0] * spawning[0]));
            (onAlpha, onBeta) = (onAlpha + onExpected, onBeta - (onExpected / (beta + parents)));
            onSpawners = onExpected * beta / (parents * (beta + parents));
        }

        for (int i = stride; i < numbers.Length; i += stride)
        {
            double spawned = onSpawners * numbers[i] * spawning[i];
            (pull[i], onZ[i]) = (pull[i] + spawned, onZ[i] - (time * spawned));
        }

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
}

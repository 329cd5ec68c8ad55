using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.AgeStructured.Kernel;

/// <summary>
/// The population dynamics of a fit, forward for the objective and backward for its gradient. <see cref="RunCohorts"/> has the
/// equations of survival and recruitment, and <see cref="HistoryRun"/> has the same model in scalar form. Vectors run across years.
/// An adjoint is the derivative of the objective by the logarithm of a quantity, except that the adjoint of Z is by Z itself.
/// </summary>
internal sealed class Population
{
    private readonly int _years;
    private readonly int _ages;
    private readonly int _stride;
    private readonly double _spawningTime;
    private readonly double[] _natural;
    private readonly double[] _fecundity;
    private readonly double[] _survival;
    private readonly double[] _spawning;
    private readonly double[] _meanAlive;
    private readonly double[] _expDeviations;

    /// <summary>By fleet, the share of its catch that dies.</summary>
    private readonly double[][] _dyingShare;
    private readonly List<double[]> _shared = [];

    public Population(History history)
    {
        AgeStructuredModel model = history.Model;
        History = history;
        _years = model.YearCount;
        _ages = model.AgeCount;
        _stride = history.Stride;
        _spawningTime = model.Biology.SpawningTime;
        _natural = history.Table((y, a) => model.Biology.Mortality[y][a]);
        _fecundity = history.Table(model.Biology.Fecundity);
        _survival = history.Table();
        _spawning = history.Table();
        _meanAlive = history.Table();
        _expDeviations = new double[_stride];
        Mean = history.Table();
        MeanAdjoint = history.Table();
        NumbersAdjoint = history.Table();
        MortalityAdjoint = history.Table();
        _dyingShare = [.. model.Fleets.Select(fleet => Shared((y, a) => fleet.Landed(y, a) + fleet.Discarded(y, a)))];
        ExpectedAdjoint = new double[_stride];
        Scratch = (history.Table(), history.Table());
    }

    public History History { get; }

    /// <summary>The mean numbers over the year.</summary>
    public double[] Mean { get; }

    public double[] MeanAdjoint { get; }

    public double[] NumbersAdjoint { get; }

    public double[] MortalityAdjoint { get; }

    /// <summary>Two tables for a series to work in.</summary>
    public (double[] Values, double[] Adjoint) Scratch { get; }

    /// <summary>By year, the adjoint of the recruits that the stock-recruit curve predicts.</summary>
    public double[] ExpectedAdjoint { get; }

    /// <summary>Makes a read-only table, or returns an equal one made earlier. Sharing one copy keeps it in the processor's cache.</summary>
    public double[] Shared(Func<int, int, double> value)
    {
        double[] table = History.Table(value);
        if (_shared.Find(other => other.AsSpan().SequenceEqual(table)) is { } same)
        {
            return same;
        }

        _shared.Add(table);
        return table;
    }

    /// <summary>Runs the stock from the history's multipliers, curve, deviations and first-year numbers, and clears the adjoints.</summary>
    [MethodImpl(Hot)]
    public void Forward(SelectedTable[] fleets)
    {
        double[] numbers = History.Numbers;
        double[] survival = _survival;
        double[] spawning = _spawning;
        double[] fishing = History.Fishing;

        // F[y, a] = Σ multiplier[y]·selectivity[y, a]·(the share of the catch that dies), over the fleets.
        for (int f = 0; f < fleets.Length; f++)
        {
            double[] multipliers = History.Multipliers[f];
            double[] selected = fleets[f].Values;
            double[] dyingShare = _dyingShare[f];
            for (int y = 0, stride = _stride; y < stride; y += Width)
            {
                Doubles multiplier = multipliers.At(y);
                for (int i = y; i < fishing.Length; i += stride)
                {
                    fishing.Put(
                        i,
                        MulAdd(multiplier * selected.At(i), dyingShare.At(i), f == 0 ? default : fishing.At(i))
                    );
                }
            }
        }

        double[] natural = _natural;
        double[] total = History.Total;
        double[] meanAlive = _meanAlive;
        double[] fecundity = _fecundity;
        double time = _spawningTime;

        // Z = F + M. Survival is exp(−Z), and the mean share alive over the year is (1 − exp(−Z))/Z.
        for (int i = 0; i < fishing.Length; i += Width)
        {
            Doubles z = Vector.MaxNative(fishing.At(i) + natural.At(i), All(1e-9));
            Doubles loss = VectorMath.ExpM1(-z);
            total.Put(i, z);
            survival.Put(i, Vector.MaxNative(loss + Doubles.One, All(1e-16)));
            meanAlive.Put(i, -loss / z);
            spawning.Put(i, time == 0 ? fecundity.At(i) : fecundity.At(i) * VectorMath.Exp(-time * z));
        }

        Columns.Exp(History.Deviations, 1, 0, _expDeviations);
        RunCohorts();
        Columns.Multiply(numbers, _meanAlive, Mean);
        Array.Clear(MeanAdjoint);
        Array.Clear(NumbersAdjoint);
        Array.Clear(MortalityAdjoint);
        Array.Clear(ExpectedAdjoint);
    }

    /// <summary>
    /// Propagates the adjoints back through the years. It leaves the full adjoints of each year's recruits and of the first year's
    /// numbers in <see cref="NumbersAdjoint"/>, and adds to those of selectivity and of each fleet's F multipliers.
    /// </summary>
    /// <returns>The derivatives by ln alpha and by beta.</returns>
    [MethodImpl(Hot)]
    public (double Alpha, double Beta) Backward(SelectedTable[] fleets, double[][] multiplierAdjoints)
    {
        double[] adjoint = NumbersAdjoint;
        double[] zAdjoint = MortalityAdjoint;
        double[] survival = _survival;

        // The mean numbers are N·m, with m = (1 − exp(−Z))/Z, and d ln m/dZ = (exp(−Z) − m)/(m·Z).
        for (int i = 0; i < adjoint.Length; i += Width)
        {
            Doubles mean = _meanAlive.At(i);
            Doubles meanAdjoint = MeanAdjoint.At(i);
            adjoint.Put(i, adjoint.At(i) + meanAdjoint);
            zAdjoint.Put(
                i,
                MulAdd(meanAdjoint, (survival.At(i) - mean) / (mean * History.Total.At(i)), zAdjoint.At(i))
            );
        }

        (double alphaAdjoint, double betaAdjoint) = ReverseCohorts();
        int stride = _stride;
        for (int f = 0; f < fleets.Length; f++)
        {
            double[] selected = fleets[f].Values;
            double[] selectedAdjoint = fleets[f].Adjoint;
            double[] dyingShare = _dyingShare[f];
            for (int y = 0; y < stride; y += Width)
            {
                Doubles multiplier = History.Multipliers[f].At(y);
                Doubles sum = multiplierAdjoints[f].At(y);
                for (int i = y; i < selected.Length; i += stride)
                {
                    Doubles part = zAdjoint.At(i) * multiplier * selected.At(i) * dyingShare.At(i);
                    selectedAdjoint.Put(i, selectedAdjoint.At(i) + part);
                    sum += part;
                }

                multiplierAdjoints[f].Put(y, sum);
            }
        }

        return (alphaAdjoint, betaAdjoint);
    }

    /// <summary>Computes numbers at age, recruits and spawning biomass (SSB), year by year.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void RunCohorts()
    {
        double[] numbers = History.Numbers;
        double[] survival = _survival;
        double[] spawning = _spawning;
        StockRecruit curve = History.Curve;
        int stride = _stride;
        int plus = (_ages - 1) * _stride;
        double olderSsb = 0;
        for (int i = stride; i < numbers.Length; i += stride)
        {
            olderSsb += numbers.Cell(i) * spawning.Cell(i);
        }

        // The first year has no year before it, so its recruits come from its own older spawners.
        double parentSsb = olderSsb;
        for (int y = 0; y < _years; y++)
        {
            if (y > 0)
            {
                // Survival: N[y, a] = N[y − 1, a − 1]·exp(−Z[y − 1, a − 1]). The plus group also keeps its own survivors.
                double plusSurvivors = numbers.Cell(plus + y - 1) * survival.Cell(plus + y - 1);
                olderSsb = plusSurvivors * spawning.Cell(plus + y);
                for (int from = y - 1, i = stride + y; i < numbers.Length; from += stride, i += stride)
                {
                    double survivors = numbers.Cell(from) * survival.Cell(from);
                    numbers.Cell(i) = survivors;
                    olderSsb += survivors * spawning.Cell(i);
                }

                numbers.Cell(plus + y) += plusSurvivors;
            }

            // Recruitment: N[y, 0] = R(SSB[y − 1])·exp(deviation[y]), where R(S) = α·S/(β + S).
            double expected = curve.Recruits(parentSsb);
            History.Expected[y] = expected;
            numbers[y] = expected * _expDeviations[y];

            // SSB[y] = Σ N[y, a]·fecundity[y, a]·exp(−spawning time·Z[y, a]), over all ages.
            double ssb = olderSsb + (numbers[y] * spawning[y]);
            History.Spawners[y] = ssb;
            parentSsb = ssb;
        }
    }

    /// <summary>The reverse pass of <see cref="RunCohorts"/>, from the last year to the first.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private (double Alpha, double Beta) ReverseCohorts()
    {
        double[] numbers = History.Numbers;
        double[] adjoint = NumbersAdjoint;
        double[] zAdjoint = MortalityAdjoint;
        double[] survival = _survival;
        double[] spawning = _spawning;
        double beta = History.Curve.Beta;
        double time = _spawningTime;
        int stride = _stride;
        int plus = (_ages - 1) * _stride;
        double alphaAdjoint = 0;
        double betaAdjoint = 0;
        double spawnersAdjoint = 0;
        for (int y = _years - 1; y >= 0; y--)
        {
            // The two oldest ages share the adjoint of next year's plus group, in proportion to their survivors.
            double plusAdjoint = y == _years - 1 ? 0 : adjoint[plus + y + 1] / Math.Max(1e-300, numbers[plus + y + 1]);
            for (int i = y, younger = y == _years - 1 ? 0 : plus - stride; i < numbers.Length; i += stride)
            {
                double spawned = spawnersAdjoint * numbers.Cell(i) * spawning.Cell(i);
                double carried =
                    i < younger ? adjoint.Cell(i + stride + 1) : plusAdjoint * numbers.Cell(i) * survival.Cell(i);
                adjoint.Cell(i) += spawned + carried;
                zAdjoint.Cell(i) -= carried + (time * spawned);
            }

            // ln R = ln α + ln S − ln(β + S), so d ln R/dβ = −1/(β + S) and d ln R/dS = β/(S·(β + S)).
            double expectedAdjoint = adjoint[y] + ExpectedAdjoint[y];
            double parentSsb = Math.Max(
                1e-150,
                y > 0 ? History.Spawners[y - 1] : History.Spawners[0] - (numbers[0] * spawning[0])
            );
            double inverse = 1 / (beta + parentSsb);
            alphaAdjoint = alphaAdjoint + expectedAdjoint;
            betaAdjoint = betaAdjoint - (expectedAdjoint * inverse);
            spawnersAdjoint = expectedAdjoint * (beta * inverse / parentSsb);
        }

        for (int i = stride; i < numbers.Length; i += stride)
        {
            double spawned = spawnersAdjoint * numbers[i] * spawning[i];
            (adjoint[i], zAdjoint[i]) = (adjoint[i] + spawned, zAdjoint[i] - (time * spawned));
        }

        return (alphaAdjoint, betaAdjoint);
    }
}

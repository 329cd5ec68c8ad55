using System.Runtime.CompilerServices;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Dynamics;

/// <summary>What one recruit gives over its life, with the derivatives by directed F.</summary>
internal readonly record struct PerRecruit(double Spawners, double SpawnersSlope, double Yield, double YieldSlope);

/// <summary>The largest sustainable yield, with its F and its spawning biomass. NaN if the stock cannot replace itself.</summary>
internal sealed record MsyPoint(double F, double Ssb, double Yield);

/// <summary>
/// The last year's biology and pattern of fishing, which reference points and projections keep. F here is the directed fleets'
/// landed F at the age where that is largest.
/// </summary>
internal sealed class Fishery
{
    /// <summary>ASAP's upper limits in the searches for Fmsy, for the other reference points, and for Fmax.</summary>
    public const double MostFmsy = 3,
        MostF = 5,
        MostFmax = 10;

    private readonly AgeStructuredModel _model;
    private readonly double[] _natural;
    private readonly double[] _fecundity;
    private readonly double[] _weights;

    /// <param name="model">The model.</param>
    /// <param name="landed">The directed fleets' landed F at age, on any scale.</param>
    /// <param name="discarded">Their F by dead discards, on the same scale.</param>
    /// <param name="bycatch">The other fleets' F.</param>
    /// <param name="curve">The stock-recruit curve.</param>
    public Fishery(AgeStructuredModel model, double[] landed, double[] discarded, double[] bycatch, StockRecruit curve)
    {
        double apical = landed.Max();
        _model = model;
        Bycatch = bycatch;
        Curve = curve;
        Landed = Array.ConvertAll(landed, f => f / apical);
        Discarded = Array.ConvertAll(discarded, f => f / apical);
        _natural = model.Biology.Mortality[^1];
        _weights = model.Biology.CatchWeights[^1];
        _fecundity = model.Biology.FecundityIn(model.YearCount - 1);
    }

    public double[] Landed { get; }

    public double[] Discarded { get; }

    public double[] Bycatch { get; }

    public StockRecruit Curve { get; }

    /// <summary>Whether the fish spawn before any of the year's fishing.</summary>
    public bool SpawnsAtOnce => _model.Biology.SpawningTime == 0;

    /// <summary>
    /// The fishery of a history's last year. After a closure, the directed pattern is that of the last year in which a directed
    /// fleet fished.
    /// </summary>
    public static Fishery Of(History history)
    {
        AgeStructuredModel model = history.Model;
        int last = model.YearCount - 1;
        int open = LastOpenYear(history);
        double[] landed = new double[model.AgeCount];
        double[] discarded = new double[model.AgeCount];
        double[] bycatch = new double[model.AgeCount];
        foreach ((int f, Fleet fleet) in model.Fleets.Index())
        {
            for (int a = 0, y = fleet.IsDirected ? open : last; a < landed.Length; a++)
            {
                double caught = history.Caught(f, y, a);
                (fleet.IsDirected ? landed : bycatch)[a] += caught * fleet.Landed(y, a);

                // ASAP leaves out the discards of bycatch fleets here, though it counts them in the current F.
                (fleet.IsDirected ? discarded : bycatch)[a] +=
                    fleet.IsDirected || !model.FollowsAsap ? caught * fleet.Discarded(y, a) : 0;
            }
        }

        return new(model, landed, discarded, bycatch, history.Curve);
    }

    public static int LastOpenYear(History history)
    {
        int open = history.Model.YearCount - 1;
        while (open > 0 && history.DirectedF(open) == 0)
        {
            open--;
        }

        return open;
    }

    /// <summary>A year's F on this scale, which unlike <see cref="History.DirectedF"/> never has the discards of bycatch.</summary>
    public static double ApicalF(History history, int year) =>
        history.Model.AgeIndices.Max(a =>
            history
                .Model.Fleets.Select(
                    (fleet, f) => fleet.IsDirected ? history.Caught(f, year, a) * fleet.Landed(year, a) : 0
                )
                .Sum()
        );

    /// <summary>The same fishery on a stock with a multiple of its unfished recruits.</summary>
    public Fishery WithRecruitsTimes(double factor) =>
        new(
            _model,
            Landed,
            Discarded,
            Bycatch,
            new StockRecruit(factor * Curve.R0, Curve.Steepness, Curve.UnfishedSpr, Curve.Form, Curve.Shape)
        );

    public bool IsSameAs(Fishery other) =>
        Curve == other.Curve
        && Landed.AsSpan().SequenceEqual(other.Landed)
        && Discarded.AsSpan().SequenceEqual(other.Discarded)
        && Bycatch.AsSpan().SequenceEqual(other.Bycatch);

    /// <summary>Z at age, with bycatch at a multiple of its last level.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Mortality(double f, double bycatch, Span<double> z)
    {
        for (int a = 0; a < z.Length; a++)
        {
            z[a] = _natural[a] + (bycatch * Bycatch[a]) + (f * (Landed[a] + Discarded[a]));
        }
    }

    public double Spawners(ReadOnlySpan<double> numbers, ReadOnlySpan<double> z) =>
        Cohorts.Spawners(numbers, z, _fecundity, _model.Biology.SpawningTime);

    /// <summary>The landed weight of the fish that the directed fleets select, at the start of the year.</summary>
    public double Exploitable(ReadOnlySpan<double> numbers)
    {
        double sum = 0;
        for (int a = 0; a < numbers.Length; a++)
        {
            sum += numbers[a] * Landed[a] * _weights[a];
        }

        return sum;
    }

    /// <summary>
    /// The directed landings at an F, and their derivative by F. This is Baranov's equation,
    /// C = Σ F·(landed selectivity)·N·weight·(1 − exp(−Z))/Z.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public (double Landings, double Slope) Landings(ReadOnlySpan<double> numbers, double f, double bycatch = 1)
    {
        double sum = 0;
        double slope = 0;
        for (int a = 0; a < numbers.Length; a++)
        {
            double selected = Landed[a] + Discarded[a];
            double z = _natural[a] + (bycatch * Bycatch[a]) + (f * selected);
            double mean = Cohorts.MeanAlive(z);
            double exposed = numbers[a] * Landed[a] * _weights[a];
            sum += exposed * mean;
            slope += exposed * selected * (1 - (z * mean) - mean) / z;
        }

        return (f * sum, sum + (f * slope));
    }

    /// <summary>
    /// Solves Baranov's equation for the F that lands a catch, up to a limit. Landings are concave in F, so Newton's method
    /// converges from below.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Taking(ReadOnlySpan<double> numbers, double landings, double most, double bycatch = 1)
    {
        if (!(landings > 0))
        {
            return 0;
        }

        double f = 0;
        for (int i = 0; i < 60; i++)
        {
            (double taken, double slope) = Landings(numbers, f, bycatch);
            double step = (landings - taken) / slope;
            f += step;
            if (!(slope > 0 && f < most))
            {
                return most;
            }

            if (step < 1e-7 * f)
            {
                break;
            }
        }

        return f;
    }

    /// <summary>
    /// Spawning biomass and yield per recruit at an F. With l the share of recruits alive at each age,
    /// SPR = Σ l·fecundity·exp(−spawning time·Z) and YPR = Σ l·F·(landed selectivity)·weight·(1 − exp(−Z))/Z.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public PerRecruit At(double f)
    {
        // The share alive at each age, and the derivative of its logarithm.
        double alive = 1;
        double logAliveSlope = 0;
        double time = _model.Biology.SpawningTime;
        double spawners = 0;
        double spawnersSlope = 0;
        double yield = 0;
        double yieldSlope = 0;
        for (int a = 0; a < Landed.Length; a++)
        {
            double selected = Landed[a] + Discarded[a];
            double z = _natural[a] + Bycatch[a] + (f * selected);
            double survival = Math.Exp(-z);
            double odds = survival / (1 - survival);
            if (a == Landed.Length - 1)
            {
                // The plus group sums all older ages: l/(1 − exp(−Z)).
                alive /= 1 - survival;
                logAliveSlope -= selected * odds;
            }

            double spawning = alive * _fecundity[a] * (time == 0 ? 1 : Math.Exp(-time * z));
            double exposed = alive * Landed[a] * _weights[a] * (1 - survival) / z;
            spawners = spawners + spawning;
            spawnersSlope = spawnersSlope + (spawning * (logAliveSlope - (time * selected)));
            yield = yield + (f * exposed);
            yieldSlope = yieldSlope + (exposed * (1 + (f * (logAliveSlope + (selected * (odds - (1 / z)))))));
            alive = alive * survival;
            logAliveSlope = logAliveSlope - selected;
        }

        return new(spawners, spawnersSlope, yield, yieldSlope);
    }

    /// <summary>Spawning biomass and yield at equilibrium, which are negative if the stock dies out, and the derivative of yield.</summary>
    public (double Ssb, double Yield, double Slope) Equilibrium(double f)
    {
        // Recruits are SSB/SPR, and yield is recruits·YPR.
        PerRecruit each = At(f);
        (double ssb, double ssbSlope) = Curve.Equilibrium(each.Spawners);
        double recruits = ssb / each.Spawners;
        return (
            ssb,
            each.Yield * recruits,
            (each.YieldSlope * recruits) + (each.Yield * (ssbSlope - recruits) * each.SpawnersSlope / each.Spawners)
        );
    }

    /// <summary>Spawning biomass and yield at equilibrium, which are zero if the stock dies out.</summary>
    public (double Ssb, double Yield) Sustained(double f) =>
        (Math.Max(0, Equilibrium(f).Ssb), Math.Max(0, Equilibrium(f).Yield));

    /// <summary>Fmsy solves dY/dF = 0 for equilibrium yield Y, with F up to <see cref="MostFmsy"/>.</summary>
    public MsyPoint Msy()
    {
        double f = Special.RootOfFalling(
            x => Equilibrium(x) is var at && at.Ssb > 0 ? at.Slope : -Math.Abs(at.Slope),
            0,
            MostFmsy
        );
        (double ssb, double yield, _) = Equilibrium(f);
        return ssb > 0 && f > 0 ? new(f, ssb, yield) : new(double.NaN, double.NaN, double.NaN);
    }

    /// <summary>Spawning biomass per recruit at an F, as a share of the unfished.</summary>
    public double SprRatio(double f) => At(f).Spawners / Curve.UnfishedSpr;

    /// <summary>The F that leaves a share of the unfished spawning per recruit.</summary>
    public double AtSpr(double share) => Special.RootOfFalling(f => SprRatio(f) - share, 0, MostF);

    /// <summary>F0.1, at which the slope of yield per recruit is a tenth of its slope at F = 0.</summary>
    public double F01()
    {
        double first = At(0).YieldSlope;
        return Special.RootOfFalling(f => (At(f).YieldSlope / first) - 0.1, 0, MostF);
    }

    /// <summary>The F at which yield per recruit is largest.</summary>
    public double Fmax() => Special.RootOfFalling(f => At(f).YieldSlope, 0, MostFmax);

    /// <summary>A reference point on the scale of the reported F, weighted if need be by the numbers at equilibrium.</summary>
    public double Reported(double f)
    {
        var z = new double[Landed.Length];
        Mortality(f, 1, z);
        double[] numbers = Cohorts.PerRecruit(z);
        if (_model.FollowsAsap)
        {
            // ASAP takes one year's survival in place of the survival since recruitment.
            for (int a = 2; a < z.Length; a++)
            {
                numbers[a] = Math.Exp(-z[a - 1]) / (a < z.Length - 1 ? 1 : 1 - Math.Exp(-z[a]));
            }
        }

        double sum = 0;
        double weights = 0;
        foreach (int a in _model.ReportedF.Ages.Ages)
        {
            double weight = _model.ReportedF.WeightOf(numbers[a], _model.Biology.JanuaryWeights[^1][a]);
            sum = sum + (weight * (z[a] - _natural[a]));
            weights = weights + weight;
        }

        return sum / weights;
    }
}

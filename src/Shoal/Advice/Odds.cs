using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Advice;

/// <summary>The probability of each outcome in one year. All but that of being above Bmsy are against the chosen targets.</summary>
internal readonly record struct Odds(
    double AboveStart,
    double AboveBmsy,
    double Collapse,
    double NoOverfishing,
    double Green,
    double Shortfall
)
{
    /// <summary>Where there are no such probabilities.</summary>
    public static readonly Odds None = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>The B/Bmsy below which a stock has collapsed.</summary>
    public const double CollapseShare = 0.25;

    /// <summary>A stock at exactly Bmsy is not overfished, and fishing at exactly Fmsy is not overfishing, whichever way they round.</summary>
    private const double Rounding = KobeProbabilities.Rounding;

    public double AboveTarget { get; init; } = AboveBmsy;

    /// <summary>NaN if there is no limit on biomass.</summary>
    public double BelowLimit { get; init; } = double.NaN;

    /// <summary>NaN if there is no limit on F.</summary>
    public double AboveLimit { get; init; } = double.NaN;

    public double this[Risk risk] =>
        risk switch
        {
            Risk.Collapse => Collapse,
            Risk.Overfished => 1 - AboveTarget,
            Risk.BelowBLimit => BelowLimit,
            Risk.AboveFLimit => AboveLimit,
            Risk.Overfishing => 1 - NoOverfishing,
            Risk.NotGreen => 1 - Green,
            _ => 1 - AboveStart,
        };

    public static Odds Of(Subject subject, ReferencePoints points)
    {
        double[] biomass = subject.Stock[QuantityNames.Btarget];
        double[] fishing = subject.Stock[QuantityNames.Ftarget];
        Odds odds = Of(subject, biomass, fishing);
        return odds with
        {
            AboveBmsy = points.IsMsy
                ? odds.AboveBmsy
                : 1 - ShareBelow(subject.Biomass, 1, subject.Stock[QuantityNames.Bmsy]),
            BelowLimit = points.BLimit is double least ? ShareBelow(subject.Biomass, least, biomass) : double.NaN,
            AboveLimit = points.FLimit is double most ? ShareBelow(fishing, 1 / most, subject.Fishing) : double.NaN,
        };
    }

    /// <summary>Against any two targets, with no limits.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Odds Of(Subject subject, double[] bmsy, double[] fmsy)
    {
        Vector<long> aboveStart = default;
        Vector<long> aboveBmsy = default;
        Vector<long> collapsed = default;
        Vector<long> notOverfishing = default;
        Vector<long> green = default;
        Vector<long> shortfall = default;
        int n = bmsy.Length;
        for (int first = 0; first < n; first += Lanes.Width)
        {
            // The last vector may overlap the one before, and counts only its new lanes. A true lane is -1.
            int i = Math.Min(first, n - Lanes.Width);
            Vector<long> isNewLane = Vector.GreaterThanOrEqual(Vector<long>.Indices, Vector.Create<long>(first - i));
            Doubles b = subject.Biomass.At(i);
            Doubles taken = subject.Taken.At(i);
            Doubles target = bmsy.At(i);
            Vector<long> isAbove = isNewLane & Vector.GreaterThanOrEqual(Rounding * b, target);
            Vector<long> isNotOverfishing =
                isNewLane & Vector.LessThanOrEqual(subject.Fishing.At(i), Rounding * fmsy.At(i));
            aboveStart -= isNewLane & Vector.GreaterThan(b, Rounding * subject.Start.At(i));
            aboveBmsy -= isAbove;
            collapsed -= isNewLane & Vector.LessThan(Rounding * b, CollapseShare * target);
            notOverfishing -= isNotOverfishing;
            green -= isAbove & isNotOverfishing;
            shortfall -= isNewLane & Vector.LessThan(Rounding * taken, subject.Wanted.At(i));
        }

        return new(
            Share(aboveStart),
            Share(aboveBmsy),
            Share(collapsed),
            Share(notOverfishing),
            Share(green),
            Share(shortfall)
        );

        double Share(Vector<long> counts) => Vector.Sum(counts) / (double)n;
    }

    public bool Meets(RiskLimit limit) => this[limit.Of] <= limit.Limit + 1e-12;

    /// <summary>The share of draws in which a value is below a multiple of another.</summary>
    private static double ShareBelow(double[] values, double multiple, double[] others)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            count += Rounding * values[i] < multiple * others[i] ? 1 : 0;
        }

        return count / (double)values.Length;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Advice;

/// <summary>The probability of each outcome in one year.</summary>
internal readonly record struct Odds(
    double AboveStart,
    double AboveBmsy,
    double Collapse,
    double NoOverfishing,
    double Green,
    double Shortfall
)
{
    /// <summary>The B/Bmsy below which a stock has collapsed.</summary>
    public const double CollapseShare = 0.25;

    /// <summary>A stock at exactly Bmsy is not overfished, and fishing at exactly Fmsy is not overfishing, whichever way they round.</summary>
    private const double Rounding = KobeProbabilities.Rounding;

    public double this[Risk risk] =>
        risk switch
        {
            Risk.Collapse => Collapse,
            Risk.Overfished => 1 - AboveBmsy,
            Risk.Overfishing => 1 - NoOverfishing,
            Risk.NotGreen => 1 - Green,
            _ => 1 - AboveStart,
        };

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
}

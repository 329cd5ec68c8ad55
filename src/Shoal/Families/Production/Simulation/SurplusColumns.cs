using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Simulation;

/// <summary>A <see cref="SurplusCurve"/> for each of many draws, in padded columns.</summary>
internal sealed record SurplusColumns(
    double[] Fmsy,
    double[] M,
    double[] BmsyOverK,
    bool SchaeferBelowBmsy,
    double Plim
)
{
    /// <summary>Surplus production at B/K, for the draws from one on, with growth per head held to a ceiling.</summary>
    [MethodImpl(Inline)]
    public Doubles Production(Doubles depletion, Doubles mostPerHead, int i) =>
        depletion
        * Vector.MinNative(PerHead(depletion, i), mostPerHead)
        * (Plim > 0 ? Vector.MinNative(Doubles.One, depletion / Plim) : Doubles.One);

    /// <summary>Surplus production over biomass, before any <see cref="Plim"/>.</summary>
    [MethodImpl(Inline)]
    public Doubles PerHead(Doubles depletion, int i)
    {
        // The tiny term makes Fox the limit of the others, and changes none of those.
        Doubles fmsy = Fmsy.At(i);
        Doubles m = M.At(i);
        Doubles a = m - Doubles.One + All(1e-100);
        Doubles perHead = -fmsy * m * VectorMath.ExpM1(a * VectorMath.Log(depletion)) / a;
        if (SchaeferBelowBmsy)
        {
            perHead = Vector.ConditionalSelect(
                Vector.LessThan(depletion, BmsyOverK.At(i)),
                fmsy * (All(2) - (depletion / BmsyOverK.At(i))),
                perHead
            );
        }

        return perHead;
    }
}

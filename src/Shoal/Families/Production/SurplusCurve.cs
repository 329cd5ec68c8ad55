using System.Runtime.CompilerServices;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.Production;

/// <summary>
/// The dynamics in plain form, in units of K. Every <see cref="ProductionCurve"/> is one of these, told apart only by what its r means.
/// </summary>
/// <param name="Fmsy">The harvest fraction that gives the largest sustainable yield.</param>
/// <param name="M">The Pella-Tomlinson shape, above zero.</param>
/// <param name="SchaeferBelowBmsy">True for the Fletcher-Schaefer curve.</param>
/// <param name="Plim">The B/K below which production falls in proportion to biomass.</param>
internal readonly record struct SurplusCurve(double Fmsy, double M, bool SchaeferBelowBmsy = false, double Plim = 0)
{
    /// <summary>The least median B/K of a model with process error, however large the catch.</summary>
    public const double Floor = 0.001;

    public double BmsyOverK { get; } = Math.Exp(CurveShape.LogBmsyOverK(M));

    /// <summary>Fmsy/r.</summary>
    public static double FmsyPerR(ProductionCurve curve, double m) =>
        curve switch
        {
            ProductionCurve.HilbornWalters => (m - 1) / m,
            ProductionCurve.FletcherSchaefer => 0.5,
            _ => 1 / m,
        };

    /// <summary>F0.1/Fmsy. F0.1 is where the slope of equilibrium yield against F is a tenth of its slope at zero.</summary>
    public static double F01OverFmsy(double m)
    {
        // At equilibrium F = -m·Fmsy·h with h = (P^(m-1) - 1)/(m - 1), and the slope is P·(1 + h·P^(1-m)). It is 0 at Bmsy.
        double low = CurveShape.LogBmsyOverK(m);
        double high = 0;
        double x = low;
        for (int i = 0; i < 100; i++)
        {
            double p = Math.Exp(x);
            double reverse = x * Special.ExpRel((1 - m) * x);
            double excess = (p * (1 + reverse)) - 0.1;
            (low, high) = excess < 0 ? (x, high) : (low, x);
            double step = excess / (p * (2 + ((2 - m) * reverse)));
            x = x - step >= low && x - step <= high ? x - step : 0.5 * (low + high);
            if (Math.Abs(step) < 1e-10)
            {
                break;
            }
        }

        return -m * x * Special.ExpRel((m - 1) * x);
    }

    /// <summary>Surplus production at P = B/K, which is above zero.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Production(double depletion)
    {
        // Growth per head is Fmsy·m/(m - 1)·(1 - P^(m - 1)), or Fmsy·(2 - B/Bmsy) on the Schaefer limb of the Fletcher-Schaefer curve.
        double perHead =
            M == 2 ? 2 * Fmsy * (1 - depletion)
            : SchaeferBelowBmsy && depletion < BmsyOverK ? Fmsy * (2 - (depletion / BmsyOverK))
            : -Fmsy * M * BoxCox(Math.Log(depletion), M - 1);
        return depletion * perHead * (depletion < Plim ? depletion / Plim : 1);
    }

    /// <summary>Next year's B/K before any process error or floor, given the catch and any net outflow as a share of K.</summary>
    public double Remaining(double depletion, double removedOverK) => depletion + Production(depletion) - removedOverK;

    /// <summary>The same in a year whose r and K differ from the usual ones.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Remaining(double depletion, double removedOverK, Conditions year) =>
        depletion + (year.Rate * year.Capacity * Production(depletion / year.Capacity)) - removedOverK;

    /// <summary>The B/K at which production has this slope, leaving out Plim: zero if it is never so steep, and at most a million.</summary>
    public double DepletionAtSlope(double slope)
    {
        if (SchaeferBelowBmsy && slope > 0)
        {
            return BmsyOverK * Math.Max(0, 1 - (slope / (2 * Fmsy)));
        }

        // P^(m - 1) = (1 + u)/m.
        double steepness = slope / (Fmsy * M);
        double u = -steepness * (M - 1);
        return u <= -1
            ? M > 1
                ? 0
                : 1e6
            : Math.Min(1e6, BmsyOverK * Math.Exp(-steepness * (u == 0 ? 1 : Special.LogP1(u) / u)));
    }

    /// <summary>(P^a - 1)/a from ln P, which is ln P itself at a = 0, so that Fox needs no case of its own.</summary>
    private static double BoxCox(double logP, double a) =>
        Math.Abs(a) > 0.1 ? (Math.Exp(a * logP) - 1) / a : logP * Special.ExpRel(a * logP);
}

/// <summary>The factors by which covariates multiply r and K in one year.</summary>
internal readonly record struct Conditions(double Rate, double Capacity);

using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Priors;

/// <summary>
/// A <see cref="Prior"/> as a kernel needs it: the density of v = ln(x/unit) up to a constant, and a map from a free coordinate
/// into its bounds. That map is the identity except close to a bound, so a bound that the posterior never reaches does not bend it.
/// </summary>
internal readonly struct LogScalePrior
{
    /// <summary>How far from a bound, on the log scale, the map starts to bend.</summary>
    private const double Margin = 0.3;

    private readonly PriorFamily _family;
    private readonly double _a;
    private readonly double _b;
    private readonly double _margin;

    /// <summary>For the beta family, the value of v at which x is 1.</summary>
    private readonly double _end;

    public LogScalePrior(Prior prior, double unit)
    {
        _family = prior.Family;
        (Lower, Upper) = (Log(prior.Lower / unit), Log(prior.Upper / unit));
        _margin = Math.Min(Margin, 0.5 * (Upper - Lower));
        _end = Log(1 / unit);
        (_a, _b) = _family switch
        {
            PriorFamily.LogNormal => (Log(prior.A / unit), 1 / Rounded(prior.B * prior.B)),
            PriorFamily.Normal => (Rounded(prior.A / unit), 1 / Rounded(Math.Pow(prior.B / unit, 2))),
            PriorFamily.Gamma => (prior.A, Rounded(prior.B * unit)),
            PriorFamily.InverseGamma => (prior.A, Rounded(prior.B / unit)),
            _ => (prior.A, prior.B),
        };

        static double Log(double value) => Special.Snap(Math.Log(value));
        static double Rounded(double value) => Math.CopySign(Math.Exp(Log(Math.Abs(value))), value);
    }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>The v of a free coordinate, with dv/dfree, the log of that, and the derivative of that log.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Confine(double free, out double slope, out double logSlope, out double logSlopeDerivative)
    {
        if (free >= Lower + _margin && free <= Upper - _margin)
        {
            slope = 1;
            logSlope = 0;
            logSlopeDerivative = 0;
            return free;
        }

        return Bend(free, out slope, out logSlope, out logSlopeDerivative);
    }

    /// <summary>The free coordinate of a v. One at or past a bound is moved just inside it.</summary>
    public double Release(double v)
    {
        double above = (v - Upper + _margin) / _margin;
        double below = (Lower + _margin - v) / _margin;
        return above > 0 ? Upper - _margin + (_margin * Math.Atanh(Math.Min(above, 1 - 1e-9)))
            : below > 0 ? Lower + _margin - (_margin * Math.Atanh(Math.Min(below, 1 - 1e-9)))
            : v;
    }

    /// <summary>The log density of v, given also x = e^v, and its derivative.</summary>
    [MethodImpl(Lanes.Inline)]
    public double LogDensity(double v, double x, out double derivative)
    {
        switch (_family)
        {
            case PriorFamily.LogNormal:
                derivative = (_a - v) * _b;
                return 0.5 * (v - _a) * derivative;
            case PriorFamily.Normal:
                derivative = 1 - ((x - _a) * _b * x);
                return v - (0.5 * (x - _a) * (x - _a) * _b);
            case PriorFamily.Uniform:
                derivative = 1;
                return v;
            case PriorFamily.Gamma:
                derivative = _a - (_b * x);
                return (_a * v) - (_b * x);
            case PriorFamily.InverseGamma:
                double ratio = _b / x;
                derivative = ratio - _a;
                return (-_a * v) - ratio;
            case PriorFamily.Beta:
                double rest = -Special.ExpM1(v - _end);
                derivative = _a - ((_b - 1) * (1 - rest) / rest);
                return (_a * v) + ((_b - 1) * Math.Log(rest));
            default:
                derivative = 0;
                return 0;
        }
    }

    /// <summary>Within the margin, v approaches the bound along a hyperbolic tangent.</summary>
    private double Bend(double free, out double slope, out double logSlope, out double logSlopeDerivative)
    {
        bool high = free > Upper - _margin;
        double depth = (high ? free - (Upper - _margin) : Lower + _margin - free) / _margin;
        double decay = Math.Exp(-2 * depth);
        double gap = 2 * decay / (1 + decay);
        slope = gap * (2 - gap);
        logSlope = -2 * (depth + Math.Log(0.5 * (1 + decay)));
        logSlopeDerivative = (high ? -2 : 2) * (1 - gap) / _margin;
        return high ? Upper - (_margin * gap) : Lower + (_margin * gap);
    }
}

using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>1 or 0, with the logit link.</summary>
internal readonly struct Bernoulli : IFamily
{
    public double[] Parameters => [];

    [MethodImpl(Lanes.Inline)]
    public static double Logistic(double eta) => 1 / (1 + Math.Exp(-eta));

    [MethodImpl(Lanes.Inline)]
    public Terms At(double y, double eta)
    {
        // Both probabilities keep their precision far into the tails, where separated levels end up.
        double odds = Math.Exp(-Math.Abs(eta));
        double likely = 1 / (1 + odds);
        double unlikely = odds * likely;
        double weight = likely * unlikely;
        (double p, double q) = eta >= 0 ? (likely, unlikely) : (unlikely, likely);

        // ln f = y·ln p + (1 - y)·ln q, where p = 1/(1 + e^-η) and q = 1 - p.
        return new(
            Math.Log(likely) + Math.Min(0, y > 0 ? eta : -eta),
            y > 0 ? q : -p,
            weight,
            weight * (q - p),
            weight
        );
    }

    public double Constant(double[] y) => 0;

    public (double Below, double AtMost) Probabilities(double y, double eta) =>
        y > 0 ? (Logistic(-eta), 1) : (0, Logistic(-eta));
}

/// <summary>The gamma distribution with mean e^η. Its parameters are the shape, and the dispersion, which is 1/shape.</summary>
internal readonly struct GammaFamily(double shape) : IFamily
{
    public double[] Parameters => [shape, 1 / shape];

    [MethodImpl(Lanes.Inline)]
    public Terms At(double y, double eta)
    {
        // ln f = -shape·(y/μ + ln μ) + a constant.
        double weight = shape * y * Math.Exp(-eta);
        return new(-weight - (shape * eta), weight - shape, weight, -weight, shape);
    }

    public double Constant(double[] y) =>
        (y.Length * ((shape * Math.Log(shape)) - SpecialFunctions.GammaLn(shape))) + ((shape - 1) * y.Sum(Math.Log));

    public (double Below, double AtMost) Probabilities(double y, double eta)
    {
        double below = SpecialFunctions.GammaLowerRegularized(shape, shape * y * Math.Exp(-eta));
        return (below, below);
    }
}

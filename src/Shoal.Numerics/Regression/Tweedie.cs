using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>
/// A Poisson sum of gamma variables, with mean μ = e^η and variance dispersion·μ^power, for a power between 1 and 2. Its parameters
/// are the dispersion and the power. The density is the series of Dunn and Smyth (2005).
/// </summary>
internal readonly struct Tweedie(double dispersion, double power) : IFamily
{
    /// <summary>Terms whose log is this far below the largest's are left out.</summary>
    private const double Negligible = -36;
    private const int Tabled = 2048;

    public double[] Parameters => [dispersion, power];

    /// <summary>The shape of each gamma variable.</summary>
    private double Shape => (2 - power) / (power - 1);

    [MethodImpl(Lanes.Inline)]
    public Terms At(double y, double eta)
    {
        // ln f = -y·μ^(1 - p) / (φ·(p - 1)) - μ^(2 - p) / (φ·(2 - p)) + a constant, for the dispersion φ and the power p.
        double up = 2 - power;
        double down = power - 1;
        double expected = Math.Exp(up * eta) / dispersion;
        double seen = y == 0 ? 0 : y * Math.Exp(-down * eta) / dispersion;
        return new(
            -(seen / down) - (expected / up),
            seen - expected,
            (down * seen) + (up * expected),
            (up * up * expected) - (down * down * seen),
            expected
        );
    }

    [MethodImpl(Lanes.Hot)]
    public double Constant(double[] y)
    {
        double shape = Shape;
        double offset = -(shape * Math.Log(power - 1)) - ((1 + shape) * Math.Log(dispersion)) - Math.Log(2 - power);
        double total = 0;
        var table = new double[Tabled];
        Array.Fill(table, double.NaN);
        foreach (double value in y)
        {
            if (value == 0)
            {
                continue;
            }

            double log = Math.Log(value);
            double z = (shape * log) + offset;
            double peak = Math.Max(1, Math.Round(Math.Exp((2 - power) * log) / (dispersion * (2 - power))));
            double stride = Stride(peak);
            double largest = (peak * z) - LogGammas(table, shape, peak);
            double sum = 1;
            if (!(peak < 1e12))
            {
                total += double.NegativeInfinity;
                continue;
            }

            // The constant is ln(Σ W[j] / y), where ln W[j] = j·z - ln j! - ln Γ(j·shape). The sum runs outward from its largest term.
            for (int side = -1; side <= 1; side += 2)
            {
                for (double j = peak + (side * stride), term = 0; j >= 1 && term > Negligible; j += side * stride)
                {
                    term = (j * z) - LogGammas(table, shape, j) - largest;
                    sum += Math.Exp(term);
                }
            }

            total += largest + Math.Log(stride * sum) - log;
        }

        return total;
    }

    public (double Below, double AtMost) Probabilities(double y, double eta)
    {
        double count = Math.Exp((2 - power) * eta) / (dispersion * (2 - power));
        double scaled = y / (dispersion * (power - 1) * Math.Exp((power - 1) * eta));
        double peak = Math.Max(1, Math.Round(count));
        double stride = Stride(peak);
        double below = Math.Exp(-count);
        if (!(y > 0))
        {
            return (0, below);
        }

        // P(Y ≤ y) = e^-λ + Σ Poisson(j; λ)·P(Gamma(j·shape) ≤ y / scale), where λ is the expected count of gamma variables.
        for (int side = -1; side <= 1; side += 2)
        {
            for (double j = side < 0 ? peak : peak + stride, weight = 1; j >= 1 && weight > 1e-10; j += side * stride)
            {
                weight = stride * Math.Exp((j * Math.Log(count)) - count - SpecialFunctions.GammaLn(j + 1));
                below += weight * SpecialFunctions.GammaLowerRegularized(j * Shape, scaled);
            }
        }

        return (below, below);
    }

    [MethodImpl(Lanes.Inline)]
    private static double LogGammas(double[] table, double shape, double j) =>
        j >= Tabled ? LogGammas(shape, j)
        : double.IsNaN(table[(int)j]) ? table[(int)j] = LogGammas(shape, j)
        : table[(int)j];

    private static double LogGammas(double shape, double j) =>
        SpecialFunctions.GammaLn(j + 1) + SpecialFunctions.GammaLn(j * shape);

    /// <summary>Terms form a bell about their peak. Taking two to each of its standard deviations sums it to rounding error.</summary>
    private double Stride(double peak) => peak < 100 ? 1 : Math.Max(1, Math.Floor(0.5 * Math.Sqrt(peak * (power - 1))));
}

using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Dynamics;

/// <summary>One year's dynamics in plain form, for simulation and projection. The last age is a plus group.</summary>
internal static class Cohorts
{
    /// <summary>The mean share alive over a year, (1 − exp(−Z))/Z. A series takes its place where Z is tiny.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double MeanAlive(double z) => z > 1e-4 ? (1 - Math.Exp(-z)) / z : 1 - (z * (0.5 - (z / 6)));

    /// <summary>
    /// Ages every cohort by a year, in place: N[a] = N[a − 1]·exp(−Z[a − 1]). The plus group also keeps its own survivors.
    /// The first age is set to zero, for the caller to fill with recruits.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Age(Span<double> numbers, ReadOnlySpan<double> z)
    {
        double old = numbers[^1] * Math.Exp(-z[^1]);
        for (int a = numbers.Length - 1; a > 0; a--)
        {
            numbers[a] = numbers[a - 1] * Math.Exp(-z[a - 1]);
        }

        (numbers[0], numbers[^1]) = (0, numbers[^1] + old);
    }

    /// <summary>Spawning biomass, Σ N·fecundity·exp(−time·Z), where time is the share of the year that passes before spawning.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Spawners(
        ReadOnlySpan<double> numbers,
        ReadOnlySpan<double> z,
        ReadOnlySpan<double> fecundity,
        double time
    )
    {
        double sum = 0;
        for (int a = 0; a < numbers.Length; a++)
        {
            sum += numbers[a] * fecundity[a] * (time == 0 ? 1 : Math.Exp(-time * z[a]));
        }

        return sum;
    }

    public static double Biomass(double[] numbers, double[] weights) =>
        numbers.Zip(weights, (number, weight) => number * weight).Sum();

    /// <summary>The equilibrium numbers at age for one recruit a year. The plus group is divided by 1 − exp(−Z).</summary>
    public static double[] PerRecruit(ReadOnlySpan<double> z)
    {
        double[] numbers = 1.0.Repeated(z.Length);
        for (int a = 1; a < z.Length; a++)
        {
            numbers[a] = numbers[a - 1] * Math.Exp(-z[a - 1]);
        }

        numbers[^1] /= 1 - Math.Exp(-z[^1]);
        return numbers;
    }

    /// <summary>Unfished spawning biomass per recruit, with the last year's biology.</summary>
    public static double UnfishedSpr(Biology biology) =>
        Spawners(
            PerRecruit(biology.Mortality[^1]),
            biology.Mortality[^1],
            biology.FecundityIn(biology.Mortality.Length - 1),
            biology.SpawningTime
        );
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Shoal.Numerics;

/// <summary>
/// A stream of random numbers (xoshiro256++) that depends only on a seed and an identity, such as a chain's number.
/// <see cref="Random"/> does not promise the same numbers from one .NET version to the next.
/// </summary>
internal sealed class RandomStream
{
    private ulong _a;
    private ulong _b;
    private ulong _c;
    private ulong _d;
    private double _spareNormal = double.NaN;

    public RandomStream(long seed, params ReadOnlySpan<int> identity)
    {
        ulong key = (ulong)seed;
        foreach (int part in identity)
        {
            key = SplitMix(ref key) ^ (uint)part;
        }

        _a = SplitMix(ref key);
        _b = SplitMix(ref key);
        _c = SplitMix(ref key);
        _d = SplitMix(ref key);
    }

    /// <summary>The seed of one run among many, from its name. It has 12 digits at most, so that a spreadsheet keeps it whole.</summary>
    public static long SeedOf(long seed, string identity) =>
        (long)(new RandomStream(seed, [.. identity.Select(character => (int)character)]).Uniform() * 1e12);

    /// <summary>Uniform on (0, 1), ends excluded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ((long)(Next() >> 12) + 0.5) * (1.0 / (1L << 52));

    public double Uniform(double lower, double upper) => lower + ((upper - lower) * Uniform());

    public double Normal()
    {
        double result = _spareNormal;
        _spareNormal = double.NaN;
        if (double.IsNaN(result))
        {
            (result, _spareNormal) = NormalPair();
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> values)
    {
        for (int i = 0; i + 1 < values.Length; i += 2)
        {
            (values[i], values[i + 1]) = NormalPair();
        }

        if (values.Length % 2 == 1)
        {
            values[^1] = Normal();
        }
    }

    /// <summary>Marsaglia's polar method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double, double) NormalPair()
    {
        double x;
        double y;
        double radius;
        do
        {
            x = (2 * Uniform()) - 1;
            y = (2 * Uniform()) - 1;
            radius = (x * x) + (y * y);
        } while (radius >= 1);

        double scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        return (x * scale, y * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(_a + _d, 23) + _a;
        ulong shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}

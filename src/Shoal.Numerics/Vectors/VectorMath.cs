using System.Numerics;
using System.Runtime.CompilerServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>
/// Exponentials and logarithms that inline into a kernel, within 4 ulp. .NET's own are calls that spill the kernel's
/// registers, and it has no precise e^x - 1.
/// </summary>
internal static class VectorMath
{
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>1.5·2^52. Adding it rounds to a whole number, which is then in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>e^x, with x held within ±700.</summary>
    [MethodImpl(Inline)]
    public static Doubles Exp(Doubles x)
    {
        Doubles rest = ReducedExpM1(x, out Doubles power);
        return MulAdd(power, rest, power);
    }

    /// <summary>e^x - 1, with x held within ±700.</summary>
    [MethodImpl(Inline)]
    public static Doubles ExpM1(Doubles x)
    {
        Doubles rest = ReducedExpM1(x, out Doubles power);
        return MulAdd(power, rest, power - Doubles.One);
    }

    /// <summary>ln x, for positive normal x. Infinity and NaN give about 710.</summary>
    [MethodImpl(Inline)]
    public static Doubles Log(Doubles x)
    {
        // x = 2^k·f with f in [√½, √2), and ln f = 2·atanh(s) with s = (f - 1)/(f + 1).
        const long RootHalf = 0x3FE6A09E667F3BCD;
        const long One = 0x3FF0000000000000;
        const long TwoTo52 = 0x4330000000000000;
        Vector<long> bits = Vector.AsVectorInt64(x) + Vector.Create(One - RootHalf);
        Doubles k =
            Vector.AsVectorDouble((bits >>> 52) | Vector.Create(TwoTo52)) - Vector.Create(4503599627370496.0 + 1023);
        Doubles f = Vector.AsVectorDouble((bits & Vector.Create(0x000FFFFFFFFFFFFF)) + Vector.Create(RootHalf));
        Doubles s = (f - Doubles.One) / (f + Doubles.One);
        Doubles s2 = s * s;
        Doubles s4 = s2 * s2;
        Doubles even = Vector.MultiplyAddEstimate(s4, Vector.Create(2.0 / 19), Vector.Create(2.0 / 15));
        Doubles odd = Vector.MultiplyAddEstimate(s4, Vector.Create(2.0 / 17), Vector.Create(2.0 / 13));
        even = Vector.MultiplyAddEstimate(even, s4, Vector.Create(2.0 / 11));
        odd = Vector.MultiplyAddEstimate(odd, s4, Vector.Create(2.0 / 9));
        even = Vector.MultiplyAddEstimate(even, s4, Vector.Create(2.0 / 7));
        odd = Vector.MultiplyAddEstimate(odd, s4, Vector.Create(2.0 / 5));
        even = Vector.MultiplyAddEstimate(even, s4, Vector.Create(2.0 / 3));
        Doubles logF = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, s2, even), s * s2, s + s);
        return Vector.MultiplyAddEstimate(k, Vector.Create(Ln2High + Ln2Low), logF);
    }

    /// <summary>Writes e^x as power·(1 + result), where power is a power of two. Taylor's series to degree 13.</summary>
    [MethodImpl(Inline)]
    private static Doubles ReducedExpM1(Doubles x, out Doubles power)
    {
        x = Vector.MinNative(Vector.Create(700.0), Vector.MaxNative(Vector.Create(-700.0), x));
        Doubles shifted = Vector.MultiplyAddEstimate(
            x,
            Vector.Create(1.4426950408889634),
            Vector.Create(Rounder + 1023)
        );
        power = Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << 52);
        Doubles k = shifted - Vector.Create(Rounder + 1023);
        Doubles r = Vector.MultiplyAddEstimate(
            k,
            Vector.Create(-Ln2Low),
            Vector.MultiplyAddEstimate(k, Vector.Create(-Ln2High), x)
        );
        Doubles r2 = r * r;
        Doubles even = Vector.MultiplyAddEstimate(r2, Vector.Create(1.0 / 479001600), Vector.Create(1.0 / 3628800));
        Doubles odd = Vector.MultiplyAddEstimate(r2, Vector.Create(1.0 / 6227020800), Vector.Create(1.0 / 39916800));
        even = Vector.MultiplyAddEstimate(even, r2, Vector.Create(1.0 / 40320));
        odd = Vector.MultiplyAddEstimate(odd, r2, Vector.Create(1.0 / 362880));
        even = Vector.MultiplyAddEstimate(even, r2, Vector.Create(1.0 / 720));
        odd = Vector.MultiplyAddEstimate(odd, r2, Vector.Create(1.0 / 5040));
        even = Vector.MultiplyAddEstimate(even, r2, Vector.Create(1.0 / 24));
        odd = Vector.MultiplyAddEstimate(odd, r2, Vector.Create(1.0 / 120));
        even = Vector.MultiplyAddEstimate(even, r2, Vector.Create(1.0 / 2));
        odd = Vector.MultiplyAddEstimate(odd, r2, Vector.Create(1.0 / 6));
        return Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, r, even), r2, r);
    }
}

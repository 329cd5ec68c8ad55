global using Doubles = System.Numerics.Vector<double>;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Shoal.Numerics.Vectors;

/// <summary>
/// The vocabulary of the vector kernels. They are written once on <see cref="Vector{T}"/>, whatever its width, and work on
/// arrays padded to a whole number of vectors, so that no loop needs a scalar tail.
/// </summary>
internal static class Lanes
{
    /// <summary>For small helpers of a kernel.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For kernels. A fit is over before tiered compilation would get round to optimising them.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int Width
    {
        [MethodImpl(Inline)]
        get => Doubles.Count;
    }

    /// <summary>The least whole number of vectors that holds <paramref name="length"/> values, as a count of values.</summary>
    [MethodImpl(Inline)]
    public static int Padded(int length) => (length + Width - 1) & -Width;

    /// <summary>Zeros, with room to load or store a vector at any index up to and including the padded length.</summary>
    public static double[] Buffer(int length) => new double[Padded(length) + Width];

    [MethodImpl(Inline)]
    public static Doubles All(double value) => Vector.Create(value);

    /// <summary>a·b + c, fused where the processor can.</summary>
    [MethodImpl(Inline)]
    public static Doubles MulAdd(Doubles a, Doubles b, Doubles c) => Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>The vector that starts at <paramref name="index"/>. Bounds are checked only in Debug builds, which the tests use.</summary>
    [MethodImpl(Inline)]
    public static Doubles At(this double[] values, int index)
    {
        CheckBounds(values, index, Width);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)index);
    }

    /// <inheritdoc cref="At(double[], int)"/>
    [MethodImpl(Inline)]
    public static void Put(this double[] values, int index, Doubles vector)
    {
        CheckBounds(values, index, Width);
        vector.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)index);
    }

    /// <summary>One value, for a scalar recursion. Bounds are checked only in Debug builds.</summary>
    [MethodImpl(Inline)]
    public static ref double Cell(this double[] values, int index)
    {
        CheckBounds(values, index, 1);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), (uint)index);
    }

    /// <summary>An assertion returns to its caller, and so would spill the vector registers at every load. This only throws.</summary>
    [Conditional("DEBUG"), MethodImpl(Inline)]
    private static void CheckBounds(double[] values, int index, int count) =>
        _ = new ReadOnlySpan<double>(values, index, count);
}

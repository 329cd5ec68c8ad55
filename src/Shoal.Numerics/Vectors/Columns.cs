using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>
/// Vectorised arithmetic on spans of any length, for long columns of draws. A result may be written over an argument.
/// </summary>
internal static class Columns
{
    private interface IOperation
    {
        Doubles Apply(Doubles x, Doubles y);
    }

    /// <summary>result = e^(factor·x + offset).</summary>
    public static void Exp(ReadOnlySpan<double> x, double factor, double offset, Span<double> result) =>
        Map(x, x, new AffineExp(factor, offset), result);

    /// <summary>result = ln(factor·x + offset), which must be of a positive number.</summary>
    public static void Log(ReadOnlySpan<double> x, double factor, double offset, Span<double> result) =>
        Map(x, x, new AffineLog(factor, offset), result);

    /// <summary>result = factor·x + offset.</summary>
    public static void Affine(ReadOnlySpan<double> x, double factor, double offset, Span<double> result) =>
        Map(x, x, new Linear(factor, 0, offset), result);

    /// <summary>result = a·x + b·y + offset.</summary>
    public static void Combine(
        double a,
        ReadOnlySpan<double> x,
        double b,
        ReadOnlySpan<double> y,
        double offset,
        Span<double> result
    ) => Map(x, y, new Linear(a, b, offset), result);

    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) =>
        Map(x, y, default(Product), result);

    public static void Divide(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) =>
        Map(x, y, default(Quotient), result);

    /// <summary>result = 1 where x ≤ limit, and 0 elsewhere.</summary>
    public static void AtMost(ReadOnlySpan<double> x, double limit, Span<double> result) =>
        Map(x, x, new Indicator(limit), result);

    public static double Sum(ReadOnlySpan<double> x) => Reduce(x, x, default(First));

    /// <summary>The sum of some columns, each times the weight of its place. It is written into <paramref name="sum"/> if that is given.</summary>
    public static double[] Mix(IReadOnlyList<double[]> columns, Func<int, double> weight, double[]? sum = null)
    {
        sum ??= new double[columns[0].Length];
        Array.Clear(sum);
        for (int k = 0; k < columns.Count; k++)
        {
            Combine(1, sum, weight(k), columns[k], 0, sum);
        }

        return sum;
    }

    public static double Mean(ReadOnlySpan<double> x) => Sum(x) / x.Length;

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Reduce(x, y, default(Product));

    /// <summary>The sample variance, with divisor n - 1.</summary>
    public static double Variance(ReadOnlySpan<double> x) => Reduce(x, x, new SquaredGap(Mean(x))) / (x.Length - 1);

    /// <summary>The share of the values that are at most <paramref name="limit"/>.</summary>
    public static double ShareAtMost(ReadOnlySpan<double> x, double limit) =>
        Reduce(x, x, new Indicator(limit)) / x.Length;

    [MethodImpl(Hot)]
    public static (double Min, double Max) Range(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Doubles> vectors = MemoryMarshal.Cast<double, Doubles>(x);
        Doubles low = All(x[0]);
        Doubles high = low;
        foreach (Doubles vector in vectors)
        {
            low = Vector.MinNative(low, vector);
            high = Vector.MaxNative(high, vector);
        }

        double min = x[0];
        double max = min;
        for (int lane = 0; lane < Width; lane++)
        {
            double last = x[Math.Max(0, x.Length - 1 - lane)];
            min = Math.Min(min, Math.Min(low[lane], last));
            max = Math.Max(max, Math.Max(high[lane], last));
        }

        return (min, max);
    }

    [MethodImpl(Hot)]
    private static void Map<T>(ReadOnlySpan<double> x, ReadOnlySpan<double> y, T operation, Span<double> result)
        where T : struct, IOperation
    {
        ReadOnlySpan<Doubles> xs = MemoryMarshal.Cast<double, Doubles>(x);
        ReadOnlySpan<Doubles> ys = MemoryMarshal.Cast<double, Doubles>(y);
        Span<Doubles> results = MemoryMarshal.Cast<double, Doubles>(result);
        for (int i = 0; i < xs.Length; i++)
        {
            results[i] = operation.Apply(xs[i], ys[i]);
        }

        for (int i = xs.Length * Width; i < x.Length; i++)
        {
            result[i] = ApplyToOne(operation, x[i], y[i]);
        }
    }

    [MethodImpl(Hot)]
    private static double Reduce<T>(ReadOnlySpan<double> x, ReadOnlySpan<double> y, T operation)
        where T : struct, IOperation
    {
        ReadOnlySpan<Doubles> xs = MemoryMarshal.Cast<double, Doubles>(x);
        ReadOnlySpan<Doubles> ys = MemoryMarshal.Cast<double, Doubles>(y);
        Doubles even = Doubles.Zero;
        Doubles odd = Doubles.Zero;
        int i = 0;
        for (; i + 1 < xs.Length; i += 2)
        {
            even += operation.Apply(xs[i], ys[i]);
            odd += operation.Apply(xs[i + 1], ys[i + 1]);
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Width; i < x.Length; i++)
        {
            sum += ApplyToOne(operation, x[i], y[i]);
        }

        return sum;
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static double ApplyToOne<T>(T operation, double x, double y)
        where T : struct, IOperation => operation.Apply(All(x), All(y))[0];

    private readonly struct First : IOperation
    {
        public Doubles Apply(Doubles x, Doubles y) => x;
    }

    private readonly struct Product : IOperation
    {
        public Doubles Apply(Doubles x, Doubles y) => x * y;
    }

    private readonly struct Quotient : IOperation
    {
        public Doubles Apply(Doubles x, Doubles y) => x / y;
    }

    private readonly struct Linear(double a, double b, double offset) : IOperation
    {
        [MethodImpl(Inline)]
        public Doubles Apply(Doubles x, Doubles y) => MulAdd(All(a), x, MulAdd(All(b), y, All(offset)));
    }

    private readonly struct AffineExp(double factor, double offset) : IOperation
    {
        [MethodImpl(Inline)]
        public Doubles Apply(Doubles x, Doubles y) => VectorMath.Exp(MulAdd(All(factor), x, All(offset)));
    }

    private readonly struct AffineLog(double factor, double offset) : IOperation
    {
        [MethodImpl(Inline)]
        public Doubles Apply(Doubles x, Doubles y) => VectorMath.Log(MulAdd(All(factor), x, All(offset)));
    }

    private readonly struct SquaredGap(double centre) : IOperation
    {
        [MethodImpl(Inline)]
        public Doubles Apply(Doubles x, Doubles y) => (x - All(centre)) * (x - All(centre));
    }

    private readonly struct Indicator(double limit) : IOperation
    {
        [MethodImpl(Inline)]
        public Doubles Apply(Doubles x, Doubles y) => Vector.LessThanOrEqual<double>(x, All(limit)) & Doubles.One;
    }
}

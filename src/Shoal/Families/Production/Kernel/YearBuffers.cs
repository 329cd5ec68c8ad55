using Shoal.Numerics.Vectors;

namespace Shoal.Production.Kernel;

internal static class YearBuffers
{
    /// <summary>A buffer with a value for each of <paramref name="count"/> years, padded with zeros for vector loops.</summary>
    public static double[] Of(int count, Func<int, double> value)
    {
        double[] buffer = Lanes.Buffer(count);
        Arrays.Tabulate(count, value).CopyTo(buffer, 0);
        return buffer;
    }
}

namespace Shoal.Numerics.Statistics;

/// <summary>Local quadratic regression with tricube weights over the nearest three quarters of the points: R's loess, evaluated directly.</summary>
internal static class Loess
{
    /// <summary>With fewer, a neighbourhood can have too few weighted points for a quadratic.</summary>
    public const int LeastPoints = 7;

    /// <param name="x">At least <see cref="LeastPoints"/> distinct values.</param>
    /// <param name="y">The value at each.</param>
    /// <param name="at">Where to evaluate the smooth.</param>
    public static double At(double[] x, double[] y, double at)
    {
        double[] distances = [.. x.Select(value => Math.Abs(value - at)).Order()];
        double reach = distances[(3 * x.Length / 4) - 1];

        // Weighted sums of u^k and of y·u^k, with u the distance in units of the reach.
        Span<double> s = stackalloc double[5];
        Span<double> t = stackalloc double[5];
        for (int i = 0; i < x.Length; i++)
        {
            double u = (x[i] - at) / reach;
            double term = Math.Pow(Math.Max(0, 1 - Math.Abs(u * u * u)), 3);
            for (int k = 0; k < 5; k++, term *= u)
            {
                s[k] += term;
                t[k] += term * y[i];
            }
        }

        // The intercept, by Cramer's rule.
        double first = (s[2] * s[4]) - (s[3] * s[3]);
        double second = (s[2] * s[3]) - (s[1] * s[4]);
        double third = (s[1] * s[3]) - (s[2] * s[2]);
        return ((first * t[0]) + (second * t[1]) + (third * t[2]))
            / ((first * s[0]) + (second * s[1]) + (third * s[2]));
    }
}

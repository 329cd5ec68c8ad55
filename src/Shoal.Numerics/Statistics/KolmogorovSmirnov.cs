using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>The two-sided, one-sample Kolmogorov-Smirnov test.</summary>
internal static class KolmogorovSmirnov
{
    /// <summary>The largest gap between a sample's distribution function and the given one, and its p-value for independent values.</summary>
    public static (double D, double P) Test(IEnumerable<double> sample, Func<double, double> cdf)
    {
        double[] shares = [.. sample.Order().Select(cdf)];
        int n = shares.Length;
        double d = shares.Select((share, i) => Math.Max(share - ((double)i / n), ((i + 1.0) / n) - share)).Max();
        return (d, double.IsNaN(d) ? d : Math.Clamp(n < 100 ? 1 - ExactCdf(n, d) : LimitTail(d * Math.Sqrt(n)), 0, 1));
    }

    /// <summary>Against the normal with the sample's own mean and sd. The p-value ignores that fitting, so it is too lenient.</summary>
    public static (double D, double P) TestFittedNormal(double[] sample)
    {
        double mean = Columns.Mean(sample);
        double sd = Math.Sqrt(Columns.Variance(sample));
        return Test(sample, x => Special.NormalCdf((x - mean) / sd));
    }

    private static double LimitTail(double x) =>
        x < 0.2 ? 1 : 2 * Enumerable.Range(1, 30).Sum(k => (k % 2 == 1 ? 1 : -1) * Math.Exp(-2 * k * k * x * x));

    /// <summary>Durbin's matrix formula, as given by Marsaglia, Tsang and Wang 2003: n!/n^n times the central entry of H^n.</summary>
    private static double ExactCdf(int n, double d)
    {
        int k = (int)(n * d) + 1;
        int size = (2 * k) - 1;
        double h = k - (n * d);
        Matrix step = Matrix.Tabulate(size, size, (i, j) =>
            j > i + 1 ? 0 : Entry(i - j + 1, left: j == 0, bottom: i == size - 1)
        );
        var column = new Matrix(size, 1);
        column[k - 1, 0] = 1;
        for (int i = 1; i <= n; i++)
        {
            column = step.Times(column);
            Columns.Affine(column.Column(0), (double)i / n, 0, column.Column(0));
        }

        return column[k - 1, 0];

        double Entry(int power, bool left, bool bottom)
        {
            double corner = left && bottom ? Math.Pow(Math.Max(0, (2 * h) - 1), power) : 0;
            double edges = (((left ? 1 : 0) + (bottom ? 1 : 0)) * Math.Pow(h, power)) - corner;
            return (1 - edges) / MathNet.Numerics.SpecialFunctions.Factorial(power);
        }
    }
}

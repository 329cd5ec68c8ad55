using System.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Numerics;

/// <summary>Each vector routine against its plain form.</summary>
public class VectorTests
{
    private const double FourUlp = 4 * 2.3e-16;

    [Fact]
    public void Exp_and_log_match_the_scalar_functions()
    {
        var random = new RandomStream(1);
        for (int i = 0; i < 100_000; i++)
        {
            double x = Math.Clamp(random.Normal() * Math.Pow(10, random.Uniform(-12, 2.5)), -700, 700);
            AssertClose(Math.Exp(x), VectorMath.Exp(Vector.Create(x))[0], FourUlp);
            AssertClose(Special.ExpM1(x), VectorMath.ExpM1(Vector.Create(x))[0], FourUlp);
            AssertClose(Math.Log(Math.Exp(x)), VectorMath.Log(Vector.Create(Math.Exp(x)))[0], FourUlp);
        }
    }

    [Fact]
    public void Exp_saturates_and_keeps_NaN()
    {
        Assert.InRange(VectorMath.Exp(Vector.Create(double.PositiveInfinity))[0], 1e300, double.MaxValue);
        Assert.InRange(VectorMath.Exp(Vector.Create(double.NegativeInfinity))[0], 0, 1e-300);
        Assert.True(double.IsNaN(VectorMath.Exp(Vector.Create(double.NaN))[0]));
    }

    [Theory, InlineData(1, 0), InlineData(1, 1), InlineData(9, 9), InlineData(37, 18), InlineData(3, 11)]
    public void Packed_products_equal_the_plain_sums_whatever_zeros_they_skip(int rows, int columns)
    {
        var random = new RandomStream(rows);
        var matrix = new Matrix(rows, columns);
        double[] x = [.. Enumerable.Range(0, columns).Select(_ => random.Normal())];
        double[] y = Lanes.Buffer(rows);
        double[] product = Lanes.Buffer(rows);
        double[] transposed = new double[columns];
        random.FillNormal(y.AsSpan(0, rows));
        for (int j = 0; j < Math.Min(rows, columns); j++)
        {
            random.FillNormal(matrix.Column(j)[j..]);
        }

        var packed = new PackedMatrix(matrix);
        packed.MultiplyAdd(x, y, product);
        packed.TransposeMultiply(y, transposed);
        Assert.All(Enumerable.Range(0, rows), i =>
            Assert.Equal(y[i] + x.Select((factor, j) => factor * matrix[i, j]).Sum(), product[i], 1e-12)
        );
        Assert.All(Enumerable.Range(0, columns), j =>
            Assert.Equal(y[..rows].Select((factor, i) => factor * matrix[i, j]).Sum(), transposed[j], 1e-12)
        );
    }

    [Theory]
    [InlineData(1e-20), InlineData(-3e-9), InlineData(2e-6)]
    public void Small_arguments_keep_their_precision(double x)
    {
        // Three terms of Taylor's series are exact to double precision here.
        AssertClose(x + (x * x / 2) + (x * x * x / 6), Special.ExpM1(x), FourUlp);
        AssertClose(x - (x * x / 2) + (x * x * x / 3), Special.LogP1(x), FourUlp);
    }

    [Fact]
    public void Column_arithmetic_is_right_at_every_length()
    {
        var random = new RandomStream(2);
        for (int length = 2; length < 70; length++)
        {
            double[] x = Normals(random, length);
            double[] y = Normals(random, length);
            double[] result = new double[length];
            Assert.Equal(x.Sum(), Columns.Sum(x), 1e-12);
            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), Columns.Dot(x, y), 1e-12);
            Assert.Equal(x.Sum(a => Math.Pow(a - x.Average(), 2)) / (length - 1), Columns.Variance(x), 1e-12);
            Assert.Equal((x.Min(), x.Max()), Columns.Range(x));
            Assert.Equal(x.Count(a => a <= 0.3) / (double)length, Columns.ShareAtMost(x, 0.3));
            Check(() => Columns.Combine(2, x, -3, y, 1, result), (a, b) => (2 * a) - (3 * b) + 1);
            Check(() => Columns.Mix([x, y], k => k + 2, result), (a, b) => (2 * a) + (3 * b));
            Check(() => Columns.Multiply(x, y, result), (a, b) => a * b);
            Check(() => Columns.Divide(x, y, result), (a, b) => a / b);
            Check(() => Columns.Exp(x, 2, 1, result), (a, _) => Math.Exp((2 * a) + 1));
            Check(() => Columns.Log(x, 1, 9, result), (a, _) => Math.Log(a + 9));

            void Check(Action run, Func<double, double, double> plain)
            {
                run();
                Assert.All(Enumerable.Range(0, length), i => AssertClose(plain(x[i], y[i]), result[i], 1e-14, 1e-14));
            }
        }
    }

    [Theory]
    [InlineData(1), InlineData(4), InlineData(7), InlineData(18)]
    public void Matrix_products_and_factors_are_right(int size)
    {
        var random = new RandomStream(size);
        var tall = new Matrix(size + 5, size);
        for (int j = 0; j < size; j++)
        {
            random.FillNormal(tall.Column(j));
        }

        Matrix square = tall.TransposeTimes(tall);
        Matrix lower = square.Cholesky()!;
        Matrix identity = square.Times(lower.InverseFromCholesky());
        (double[] values, Matrix vectors) = square.Eigen();
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                Assert.Equal(Enumerable.Range(0, size + 5).Sum(k => tall[k, i] * tall[k, j]), square[i, j], 1e-11);
                Assert.Equal(square[i, j], Enumerable.Range(0, size).Sum(k => lower[i, k] * lower[j, k]), 1e-11);
                Assert.Equal(
                    square[i, j],
                    Enumerable.Range(0, size).Sum(k => vectors[i, k] * values[k] * vectors[j, k]),
                    1e-4
                );
                Assert.Equal(i == j ? 1 : 0, identity[i, j], 1e-10);
            }
        }

        square[size - 1, size - 1] = -1;
        Assert.Null(square.Cholesky());
    }

    [Fact]
    public void Counting_sort_and_selection_agree_with_a_comparison_sort()
    {
        var random = new RandomStream(3);
        Func<double>[] shapes =
        [
            random.Normal,
            () => Math.Exp(12 * random.Normal()),
            () => Math.Round(2 * random.Normal()),
            () => 1 + (1e-15 * random.Normal()),
            () => 1 / random.Normal(),
            () => 7,
        ];
        foreach (
            (Func<double> shape, int length) in shapes.SelectMany(shape =>
                new[] { 1, 2, 9, 1001 }.Select(length => (shape, length))
            )
        )
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => shape())];
            double[] expected = [.. values.Order()];
            double[] sorted = new double[length];
            double[] levels = [0, 0.025, 0.5, 0.5001, 0.975, 1];
            var order = new int[length];
            Ordering.Sort(values, sorted, order);
            Assert.Equal(expected, sorted);
            Assert.Equal(expected, order.Select(i => values[i]));
            Assert.Equal(Enumerable.Range(0, length), order.Order());
            Assert.Equal(
                levels.Select(level => Ordering.QuantileOfSorted(expected, level)),
                Ordering.Quantiles(values, levels)
            );
        }
    }

    private static double[] Normals(RandomStream random, int length)
    {
        var values = new double[length];
        random.FillNormal(values);
        return values;
    }
}

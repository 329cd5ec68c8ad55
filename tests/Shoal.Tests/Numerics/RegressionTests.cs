using MathNet.Numerics.LinearAlgebra;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Spatial;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Numerics;

public sealed class RegressionTests
{
    [Theory, InlineData(1), InlineData(7), InlineData(24), InlineData(61), InlineData(300)]
    public void The_tiled_correlation_and_its_factor_match_their_plain_forms(int size)
    {
        var random = new RandomStream(size);
        double[][] axes =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(_ => Enumerable.Range(0, size + TiledCholesky.Tile).Select(_ => random.Uniform()).ToArray()),
        ];
        foreach (CorrelationShape shape in Enum.GetValues<CorrelationShape>())
        {
            var correlogram = new Correlogram(shape, 1.3, 0.8);
            axes[3] = correlogram.SeesSpread ? axes[3] : new double[axes[3].Length];
            Matrix<double> plain = CreateMatrix.Dense(size, size, (i, j) =>
                i == j
                    ? 1
                    : correlogram.At(
                        Math.Sqrt(axes[..3].Sum(axis => Math.Pow(axis[i] - axis[j], 2)) + axes[3][i] + axes[3][j])
                    )
            );
            Matrix<double> extra = CreateMatrix.Dense(3, size, (_, _) => random.Normal());
            var tiled = new TiledCholesky();
            tiled.Reset(size, 3);
            correlogram.Fill(tiled, axes[0], axes[1], axes[2], axes[3]);
            for (int j = 0; j < size; j++)
            {
                (tiled[j, j], tiled.Extra(0, j), tiled.Extra(1, j), tiled.Extra(2, j)) = (
                    1,
                    extra[0, j],
                    extra[1, j],
                    extra[2, j]
                );
            }

            Assert.True(tiled.Factor());
            Extensions.AssertClose(plain.Cholesky().DeterminantLn, tiled.LogDeterminant(0, size), 1e-10, 1e-12);
            double[] products = new double[9];
            double[] solved = extra.Row(0).ToArray();
            tiled.AddProducts(0, [0, 1, 2], products, 3);
            tiled.Solve(solved);
            Extensions.AssertClose((extra * plain.Solve(extra.Transpose()))[2, 1], products[7], 1e-9, 1e-12);
            Assert.All(plain.Solve(extra.Row(0)).Zip(solved), pair =>
                Extensions.AssertClose(pair.First, pair.Second, 1e-9, 1e-12)
            );
        }
    }

    [Fact]
    public void Each_family_s_derivatives_match_finite_differences()
    {
        const double Step = 1e-5;
        (IFamily Family, double Y)[] cases =
        [
            (default(Bernoulli), 0),
            (default(Bernoulli), 1),
            (new GammaFamily(0.7), 2.5),
            (new Tweedie(1.4, 1.6), 0),
            (new Tweedie(1.4, 1.6), 2.5),
        ];
        foreach (
            (IFamily family, double y, double eta) in cases.SelectMany(one =>
                new[] { (one.Family, one.Y, -1.2), (one.Family, one.Y, 0.8) }
            )
        )
        {
            Terms below = family.At(y, eta - Step);
            Terms at = family.At(y, eta);
            Terms above = family.At(y, eta + Step);
            Extensions.AssertClose((above.Value - below.Value) / (2 * Step), at.Score, 1e-7);
            Extensions.AssertClose((below.Score - above.Score) / (2 * Step), at.Weight, 1e-7);
            Extensions.AssertClose((above.Weight - below.Weight) / (2 * Step), at.WeightSlope, 1e-6);
        }
    }

    [Theory, InlineData(2, 1.2), InlineData(0.5, 1.5), InlineData(0.002, 1.7)]
    public void Tweedie_s_density_is_the_slope_of_its_distribution(double dispersion, double power)
    {
        var family = new Tweedie(dispersion, power);
        double slope = (family.Probabilities(2.0001, 0.7).AtMost - family.Probabilities(1.9999, 0.7).AtMost) / 0.0002;
        Extensions.AssertClose(slope, Math.Exp(family.At(2, 0.7).Value + family.Constant([2])), 1e-5);
    }

    [Fact]
    public void Moran_s_I_of_independent_values_has_the_stated_mean_and_sd()
    {
        var random = new RandomStream(1);
        Point[] places = [.. Enumerable.Range(0, 200).Select(_ => new Point(random.Normal(), random.Uniform()))];
        Assert.Equal(
            Enumerable.Range(0, 200).OrderBy(i => places[i].DistanceTo(default)).Take(9),
            new KdTree(places).Nearest(default, 9)
        );
        var pattern = new SpatialPattern(places, [.. places.Select((_, i) => i % 2)]);
        double[] scores =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(_ => pattern.MoranOf([.. places.Select(_ => random.Normal())]))
                .Select(moran => (moran.I - moran.Expected) / moran.Sd),
        ];
        Assert.InRange(scores.Average(), -0.1, 0.1);
        Assert.InRange(Columns.Variance(scores), 0.87, 1.13);
    }
}

using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Statistics;

/// <summary>Stacking of predictive distributions (Yao, Vehtari, Simpson and Gelman 2018).</summary>
internal static class Stacking
{
    /// <summary>The weights, summing to 1, whose mixture of the models best predicts the observations.</summary>
    /// <param name="logDensities">By model, each observation's leave-one-out log predictive density.</param>
    public static double[] Weights(IReadOnlyList<double[]> logDensities)
    {
        int count = logDensities[0].Length;
        double[] best = [.. Enumerable.Range(0, count).Select(i => logDensities.Max(model => model[i]))];
        double[] mixture = new double[count];
        double[][] densities =
        [
            .. logDensities.Select(model => model.Zip(best, (own, most) => Math.Exp(own - most)).ToArray()),
        ];
        double[] weights = [.. densities.Select(_ => 1.0 / densities.Length)];

        // Expectation-maximisation. The objective is concave, and is within count·(steepest - 1) of its maximum.
        double steepest = double.PositiveInfinity;
        for (int step = 0; step < 100_000 && count * (steepest - 1) > 1e-6; step++)
        {
            Columns.Mix(densities, k => weights[k], mixture);

            for (int i = 0; i < count; i++)
            {
                mixture[i] = 1 / (count * mixture[i]);
            }

            steepest = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                double slope = Columns.Dot(densities[k], mixture);

                // The floor keeps a dying weight from becoming a subnormal number, whose arithmetic is slow.
                weights[k] = Math.Max(1e-30, weights[k] * slope);
                steepest = Math.Max(steepest, slope);
            }
        }

        return weights;
    }
}

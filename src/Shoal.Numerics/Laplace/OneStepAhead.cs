namespace Shoal.Numerics.Laplace;

/// <summary>One-step-ahead residuals by Laplace's approximation (Thygesen et al. 2017), with the parameters held.</summary>
internal static class OneStepAhead
{
    /// <summary>
    /// With L(k) the objective when the first k are in, exp(L(k-1) - L(k)) is the density of the k-th given the earlier ones. Its
    /// residual is the z of the normal distribution that has that density and the same slope there. It is NaN where no mode is found.
    /// </summary>
    /// <param name="objective">Serves this thread.</param>
    /// <param name="position">The estimates.</param>
    /// <param name="order">The observations to predict, in order of time. The others stay as the position has them.</param>
    public static double[] Residuals(LaplaceObjective objective, double[] position, IReadOnlyList<Observation> order)
    {
        double[] at = [.. position];
        double[] gradient = new double[at.Length];
        double[] residuals = new double[order.Count];
        double with = objective.Evaluate(at, gradient);
        for (int k = order.Count - 1; k >= 0; k--)
        {
            double slope = -gradient[order[k].Place];
            at[order[k].WeightPlace] = 0;
            double without = objective.Evaluate(at, gradient);

            // z²·exp(z²) = (slope/density)²/2π.
            double logProduct = (2 * (Math.Log(Math.Abs(slope)) + without - with)) - Special.LogTwoPi;
            residuals[k] = double.IsFinite(with + without)
                ? Math.CopySign(Math.Sqrt(LambertOfExp(logProduct)), slope)
                : double.NaN;
            with = without;
        }

        return residuals;
    }

    /// <summary>The w for which w·e^w = e^x.</summary>
    private static double LambertOfExp(double x) =>
        Math.Exp(Special.RootOfIncreasing(logW => logW + Math.Exp(logW) - x, -80, 20, tolerance: 1e-11));
}

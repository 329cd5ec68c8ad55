using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>The prior of an estimated quantity, for setting beside its posterior.</summary>
/// <param name="Name">The quantity.</param>
/// <param name="Prior">Its prior, or that of its square.</param>
/// <param name="IsOfSquare">Whether the prior is on the variance while the quantity is the sd.</param>
internal sealed record ReportedPrior(string Name, Prior Prior, bool IsOfSquare = false)
{
    /// <summary>One for each estimated parameter. A shared one is given once.</summary>
    public static IEnumerable<ReportedPrior> AllOf(ProductionProblem problem, RecordLayout layout)
    {
        ReportedPrior[] leading =
        [
            new(QuantityNames.K, problem.K.Prior),
            new(QuantityNames.R, OfR(problem)),
            new(QuantityNames.M, problem.Growth.Form == ShapeForm.M ? problem.Shape.Prior : 0),
            new(QuantityNames.Psi, problem.Model.Psi ?? 0),
        ];
        return leading
            .Concat(
                layout
                    .Direct.DistinctBy(direct => direct.Parameter)
                    .Select(direct => new ReportedPrior(direct.Name, direct.Parameter.Prior, direct.IsVariance))
            )
            .Where(reported => !reported.Prior.IsFixed);
    }

    /// <summary>The prior of the curve's own r. One from life history depends on m, and is summarised by a lognormal.</summary>
    public static Prior OfR(ProductionProblem problem)
    {
        if (problem.Model.R is { } given)
        {
            return given;
        }

        // The part of ln r that follows m, at evenly spaced quantiles of the shape. It is independent of the rest.
        ShapeParameter growth = problem.Growth;
        double[] shifts =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i => growth.M(problem.Shape.Prior.Quantile((i + 0.5) / 200)))
                .Select(m => Math.Log(growth.CurveAt(1, m).Fmsy / SurplusCurve.FmsyPerR(growth.Curve, m))),
        ];
        Prior rate = problem.Rate.Prior;
        double median = rate.A * Math.Exp(Columns.Mean(shifts)),
            sdLog = Math.Sqrt((rate.B * rate.B) + Columns.Variance(shifts));
        return sdLog > 1e-6 ? Prior.LogNormal(median, sdLog) : median;
    }

    public double ToReported(double value) => IsOfSquare ? Math.Sqrt(value) : value;

    /// <summary>The prior density of the quantity as it is reported.</summary>
    public double Density(double x) =>
        IsOfSquare ? 2 * x * Math.Exp(PriorDistribution.LogDensity(Prior, x * x)) : Math.Exp(PriorDistribution.LogDensity(Prior, x));
}

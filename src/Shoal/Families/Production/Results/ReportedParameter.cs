using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>How a quantity follows from a parameter, which is always positive.</summary>
/// <param name="ToReported">From the parameter to the quantity.</param>
/// <param name="FromReported">The inverse.</param>
/// <param name="Jacobian">The derivative of that inverse.</param>
internal sealed record Reading(
    Func<double, double> ToReported,
    Func<double, double> FromReported,
    Func<double, double> Jacobian
)
{
    public static readonly Reading Same = new(value => value, x => x, _ => 1);

    /// <summary>An sd, from its variance.</summary>
    public static readonly Reading Root = new(Math.Sqrt, x => x * x, x => 2 * x);

    /// <summary>A coefficient, from its exponential.</summary>
    public static readonly Reading Log = new(Math.Log, Math.Exp, Math.Exp);

    /// <summary>A correlation, from 1 plus itself.</summary>
    public static readonly Reading LessOne = new(value => value - 1, x => x + 1, _ => 1);
}

/// <summary>A parameter as it is reported.</summary>
internal sealed record ReportedParameter(string Name, Parameter Parameter, Reading Reading)
{
    /// <summary>The prior on the parameter's scale. That of an r from life history is the one that its rate implies.</summary>
    public Prior Prior { get; init; } = Parameter.Prior;

    public double ToReported(double value) => Reading.ToReported(value);

    /// <summary>The prior density of the quantity as it is reported.</summary>
    public double Density(double x) =>
        Math.Exp(PriorDistribution.LogDensity(Prior, Reading.FromReported(x))) * Reading.Jacobian(x);

    /// <summary>The prior of a stock's own r. One from life history depends on m, and is summarised by a lognormal.</summary>
    public static Prior PriorOfR(StockProblem stock)
    {
        if (stock.View.R is { } given)
        {
            return given;
        }

        // The part of ln r that follows m, at evenly spaced quantiles of the shape. It is independent of the rest.
        ShapeParameter growth = stock.Growth;
        double[] shifts =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(i => growth.M(stock.Shape.Prior.Quantile((i + 0.5) / 200)))
                .Select(m => Math.Log(growth.ROf(growth.CurveAt(1, m)))),
        ];
        Prior rate = stock.Rate.Prior;
        double median = rate.A * Math.Exp(Columns.Mean(shifts));
        double sdLog = Math.Sqrt((rate.B * rate.B) + Columns.Variance(shifts));
        return sdLog > 1e-6 ? Prior.LogNormal(median, sdLog) : median;
    }
}

using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>How a quantity follows from a parameter, which is always positive.</summary>
internal enum Reading
{
    Same,

    /// <summary>An sd, from its variance.</summary>
    Root,

    /// <summary>A coefficient, from its exponential.</summary>
    Log,

    /// <summary>A correlation, from 1 plus itself.</summary>
    LessOne,
}

/// <summary>A parameter as it is reported.</summary>
internal sealed record ReportedParameter(string Name, Parameter Parameter, Reading Reading = Reading.Same)
{
    /// <summary>The prior on the parameter's scale. That of an r from life history is the one that its rate implies.</summary>
    public Prior Prior { get; init; } = Parameter.Prior;

    public double ToReported(double value) =>
        Reading switch
        {
            Reading.Root => Math.Sqrt(value),
            Reading.Log => Math.Log(value),
            Reading.LessOne => value - 1,
            _ => value,
        };

    public double FromReported(double x) =>
        Reading switch
        {
            Reading.Root => x * x,
            Reading.Log => Math.Exp(x),
            Reading.LessOne => x + 1,
            _ => x,
        };

    /// <summary>The prior density of the quantity as it is reported.</summary>
    public double Density(double x) =>
        Math.Exp(PriorDistribution.LogDensity(Prior, FromReported(x)))
        * Reading switch
        {
            Reading.Root => 2 * x,
            Reading.Log => Math.Exp(x),
            _ => 1,
        };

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
                .Select(m => Math.Log(growth.CurveAt(1, m).Fmsy / SurplusCurve.FmsyPerR(growth.Curve, m))),
        ];
        Prior rate = stock.Rate.Prior;
        double median = rate.A * Math.Exp(Numerics.Vectors.Columns.Mean(shifts)),
            sdLog = Math.Sqrt((rate.B * rate.B) + Numerics.Vectors.Columns.Variance(shifts));
        return sdLog > 1e-6 ? Prior.LogNormal(median, sdLog) : median;
    }
}

using Shoal.Numerics.Derivatives;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Numerics.Laplace;

/// <summary>The distribution of a random effect or an observation. It gives both a term of the density and a simulation.</summary>
/// <param name="parts">Its parameters. The first is its centre.</param>
internal abstract class Law(params Expr[] parts)
{
    public Expr[] Parts => parts;

    /// <summary>Minus the log density of a value, with its constant.</summary>
    public abstract Expr Cost(Expr value);

    /// <param name="values">Those of the <see cref="Parts"/>.</param>
    /// <param name="random">The stream.</param>
    public abstract double Draw(ReadOnlySpan<double> values, RandomStream random);
}

internal sealed class Normal(Expr mean, Expr sd) : Law(mean, sd)
{
    public override Expr Cost(Expr value) =>
        (Square(value - Parts[0]) * (0.5 / Square(Parts[1]))) + (Log(Parts[1]) + (0.5 * Special.LogTwoPi));

    public override double Draw(ReadOnlySpan<double> values, RandomStream random) =>
        values[0] + (values[1] * random.Normal());
}

/// <summary>A normal distribution with outliers, whose sd is a multiple of the usual one.</summary>
/// <param name="mean">Of both kinds of value.</param>
/// <param name="sd">The usual sd.</param>
/// <param name="odds">Of a usual value against an outlier.</param>
/// <param name="multiple">Above 1.</param>
internal sealed class NormalWithOutliers(Expr mean, Expr sd, Expr odds, Expr multiple) : Law(mean, sd, odds, multiple)
{
    /// <summary>The outliers' density is taken out as a factor, so that no exponent is positive.</summary>
    public override Expr Cost(Expr value)
    {
        (Expr mean, Expr sd, Expr odds, Expr multiple) = (Parts[0], Parts[1], Parts[2], Parts[3]);
        Expr usualOverOutlying =
            odds * multiple * Exp(Square(value - mean) * (0.5 * ((1 / Square(multiple)) - 1) / Square(sd)));
        return new Normal(mean, multiple * sd).Cost(value) + Log(1 + odds) - Log(1 + usualOverOutlying);
    }

    public override double Draw(ReadOnlySpan<double> values, RandomStream random) =>
        values[0] + (values[1] * (random.Uniform() * (1 + values[2]) < 1 ? values[3] : 1) * random.Normal());
}

using Shoal.Data;
using Shoal.Numerics.Vectors;

namespace Shoal.Production.Setup;

/// <summary>A term beta·x[t] in the log of r, K or q.</summary>
/// <param name="Name">The quantity under which beta is reported.</param>
/// <param name="Factor">e to beta, since parameters are positive.</param>
/// <param name="Values">x by year counted from 0; zero where it is unknown and not needed.</param>
/// <param name="Source">Null for a trend.</param>
internal sealed record Effect(string Name, Parameter Factor, double[] Values, Covariate? Source)
{
    public static string NameOf(Covariate covariate) =>
        $"beta_{ModelWords.Targets.WordFor(covariate.On)}[{covariate.Values.Name}{(covariate.Lag > 0 ? $" lag {Wording.Plain(covariate.Lag)}" : "")}{(covariate.Only is null ? "" : $" on {covariate.Only}")}]";

    /// <summary>The value of a covariate that counts as 0, and the change that counts as 1.</summary>
    public static (double Mean, double Sd) Scaling(Covariate covariate, StockData data)
    {
        double[] values = [.. data.Years.Select(year => covariate.Values[year - covariate.Lag]).Where(double.IsFinite)];
        return !covariate.Standardise ? (0, 1)
            : values.Distinct().Count() < 2 ? (0, 0)
            : (Columns.Mean(values), Math.Sqrt(Columns.Variance(values)));
    }

    /// <summary>A covariate's x for some of its values; zero where one is missing.</summary>
    public static double[] Standardised(Covariate covariate, StockData data, IEnumerable<double> values)
    {
        (double mean, double sd) = Scaling(covariate, data);
        return [.. values.Select(value => double.IsFinite(value) ? (value - mean) / sd : 0)];
    }
}

using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.Numerics.Sampling;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured.Results;

/// <summary>The rows of a fit's years.csv.</summary>
internal static class AgeYears
{
    /// <summary>The outputs: from the draws if there are any, and otherwise from the maximum.</summary>
    public static IEnumerable<YearEstimate> OfStock(Maximum maximum, SamplerRun? draws)
    {
        AgeStructuredModel model = maximum.Problem.Model;
        foreach ((int row, (string name, string? series)) in maximum.Outputs.Yearly.Index())
        {
            foreach (
                int y in name == Catchability ? model.Indices.First(index => index.Name == series).Data.Years : Enumerable.Range(0, model.YearCount)
            )
            {
                (int output, bool isSigned) = (maximum.Outputs.YearlyAt(row) + y, name == AgeNames.Deviation);
                Interval interval = maximum.IntervalOf(output, isSigned);
                yield return draws is null
                    ? new(name, series, model.FirstYear + y, interval.Estimate, maximum.Error(output, isSigned), interval.Lower, interval.Upper)
                    : YearEstimate.Of(name, series, null, model.FirstYear + y, draws.Columns[output], model.Level);
            }
        }
    }

    /// <summary>The catch, and each series' totals with the fit to them at the maximum.</summary>
    public static IEnumerable<YearEstimate> OfSeries(Maximum maximum)
    {
        (AgeStructuredModel model, ObservedSeries[] all) = (maximum.Problem.Model, maximum.Problem.Series);
        for (int y = 0; y < model.YearCount; y++)
        {
            double landed = all.Where(series => series.Kind == SeriesKind.Catch && model.Fleets[series.Place].IsDirected)
                .Sum(series => series.Data.Totals[y]);
            yield return new(Catch, null, model.FirstYear + y, landed, 0, landed, landed);
        }

        foreach (ObservedSeries series in all.Where(series => series.IsReal))
        {
            int[] years = [.. SeriesTerm.FittedYears(model, series)];
            foreach ((string name, int y) in new[] { Observed, Fitted, Residual }.SelectMany(name => years.Select(y => (name, y))))
            {
                (double observed, double fitted, double sd) = (
                    series.Data.Totals[y],
                    maximum.History.Observe(series, y).Total,
                    Math.Sqrt(Penalty.Variance(series.Data.Cvs[y]))
                );
                Interval value =
                    name == Observed
                        ? Interval.LogNormal(observed, sd, model.Level)
                        : new(name == Fitted ? fitted : Math.Log(observed / fitted), double.NaN, double.NaN);
                yield return new(
                    NameOf(series.Kind, name),
                    series.Name,
                    model.FirstYear + y,
                    value.Estimate,
                    name == Observed ? sd : double.NaN,
                    value.Lower,
                    value.Upper
                );
            }
        }
    }

    /// <summary>An index's rows are named as in a production model, and a fleet's as "catch_observed" and so on.</summary>
    public static string NameOf(SeriesKind kind, string row) => kind == SeriesKind.Index ? row : $"{kind.Word()}_{row}";
}

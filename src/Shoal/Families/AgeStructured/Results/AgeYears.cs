using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured.Results;

/// <summary>The rows of a fit's years.csv.</summary>
internal static class AgeYears
{
    /// <summary>The outputs: from the draws if there are any, and otherwise from the maximum.</summary>
    public static IEnumerable<YearEstimate> OfStock(Maximum maximum, SamplerRun? draws)
    {
        AgeStructuredModel model = maximum.Model;
        foreach ((int row, (string name, string? series)) in maximum.Outputs.Yearly.Index())
        {
            IEnumerable<int> years =
                name == Catchability
                    ? model.Indices.First(index => index.Name == series).Data.Years
                    : model.YearIndices;
            foreach (int y in years)
            {
                int output = maximum.Outputs.YearlyAt(row) + y;
                bool isSigned = name == AgeNames.Deviation;
                Interval interval = maximum.IntervalOf(output, isSigned);
                yield return draws is null
                    ? new(
                        name,
                        series,
                        model.FirstYear + y,
                        interval.Estimate,
                        maximum.Error(output, isSigned),
                        interval.Lower,
                        interval.Upper
                    )
                    : YearEstimate.Of(name, series, null, model.FirstYear + y, draws.Columns[output], model.Level);
            }
        }
    }

    /// <summary>The catch, and each series' totals with the fit to them at the maximum.</summary>
    public static IEnumerable<YearEstimate> OfSeries(Maximum maximum)
    {
        AgeStructuredModel model = maximum.Model;
        return
        [
            .. from y in model.YearIndices
            let landed = model.DirectedLandings(y)
            select new YearEstimate(Catch, null, model.FirstYear + y, landed, 0, landed, landed),
            .. from series in maximum.Problem.Series
            where series.IsReal
            from name in new[] { Observed, Fitted, Residual }
            from y in series.FittedYears
            select Row(series, name, y),
        ];

        YearEstimate Row(ObservedSeries series, string name, int y)
        {
            double observed = series.Data.Totals[y];
            double fitted = maximum.History.Observe(series, y).Total;
            double sd = name == Observed ? Prior.SdLogOfCv(series.Data.Cvs[y]) : double.NaN;
            double value =
                name == Observed ? observed
                : name == Fitted ? fitted
                : Math.Log(observed / fitted);
            Interval interval = Interval.LogNormal(value, sd, model.Level);
            return new(
                NameOf(series.Kind, name),
                series.Name,
                model.FirstYear + y,
                value,
                sd,
                interval.Lower,
                interval.Upper
            );
        }
    }

    /// <summary>An index's rows are named as in a production model, and a fleet's as "catch_observed" and so on.</summary>
    public static string NameOf(SeriesKind kind, string row) => kind == SeriesKind.Index ? row : $"{kind.Word()}_{row}";
}

using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>Turns a model into one whose indices run a year past its last catch.</summary>
internal static class LateIndex
{
    /// <summary>Each index gains a value, somewhat below its last one, and each covariate the year that this needs.</summary>
    /// <param name="model">The model.</param>
    /// <param name="timing">Of every index that has none of its own.</param>
    public static ProductionModel Of(ProductionModel model, double timing)
    {
        int late = model.Data.LastYear + 1;
        return model with
        {
            Data = new StockData(model.Data.Catches, model.Data.Indices.Select(Longer), model.Data.Auxiliary),
            Timing = timing,
            Covariates =
            [
                .. model.Covariates.Select(covariate =>
                    covariate with
                    {
                        Values = covariate.Values.Continued(late - 1, late, _ => 12.7),
                    }
                ),
            ],
        };

        Series Longer(Series index)
        {
            int last = index.ObservedYears.Last();
            Series longer = index.Continued(
                last,
                late,
                year => year == late ? 0.9 * index[last] : double.NaN,
                _ => index.StandardError(last)
            );
            IEnumerable<double> values = Enumerable
                .Range(index.FirstYear, late - index.FirstYear + 1)
                .Select(year => longer[year]);
            return index.HasCovariance ? Series.Correlated(index.Name, index.FirstYear, values, Covariance) : longer;

            // The new year's error is the last year's, and some of its own.
            double Covariance(int year, int other) =>
                index.Covariance(Math.Min(year, last), Math.Min(other, last))
                + (year == late && other == late ? 0.01 : 0);
        }
    }
}

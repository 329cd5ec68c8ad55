using Shoal.Checks;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production;

// What the checks ask of a fit about index values that it has not seen.
public sealed partial class ProductionFit : IHasPredictiveSd
{
    /// <summary>A value with this log standard error says nothing: a hundredfold error in it costs 0.001 of log-likelihood.</summary>
    private const double VoidError = 100;

    double IHasPredictiveSd.PredictiveSd(string index, int year) =>
        Problem.Indices.FirstOrDefault(used => used.Name == index) is { } series
            ? Math.Sqrt(
                Columns.Variance(LogExpected(series, year))
                    + Columns.Mean(Draws.ValuesOf(series.Variance))
                    + series.KnownVariance(year)
            )
            : double.NaN;

    /// <summary>The log of the value that a series is expected to have in a year, at each draw.</summary>
    internal double[] LogExpected(ObservedSeries series, int year)
    {
        var column = new double[Draws.Count];
        Draws.Predict(series, year - Model.Data.FirstYear, column, new double[Draws.Count]);
        Columns.Log(column, 1, 0, column);
        return column;
    }

    /// <summary>
    /// The fit without one value of an index. The value keeps its place and loses its weight, since removing a first or last one would
    /// move the start of a trend or a walk in q, or the last year that has a biomass.
    /// </summary>
    internal ProductionFit LeavingOut(string index, int year, long seed, RunOptions options)
    {
        StockData data = Model.Data;
        return Refit(
            Model with
            {
                Data = new(
                    data.Catches,
                    data.Indices.Select(one => one.Name == index ? Voided(one) : one),
                    data.Auxiliary
                ),
                Sampler = Model.Sampler with { IsRough = true },
            },
            seed,
            options,
            withYears: false
        );

        Series Voided(Series series)
        {
            int[] years = [.. Enumerable.Range(series.FirstYear, series.LastYear - series.FirstYear + 1)];
            IEnumerable<double> values = years.Select(y => series[y]);
            return series.HasCovariance ? Series.Correlated(index, series.FirstYear, values, (a, b) => a != year
                    && b != year
                        ? series.Covariance(a, b)
                    : a == b ? VoidError * VoidError
                    : 0) : new(index, series.FirstYear, values, years.Select(y => y == year ? VoidError : series.StandardError(y)));
        }
    }
}

using Shoal.Data;
using Shoal.Experiments;

namespace Shoal.Production.Simulation;

/// <summary>A production model in a simulation test.</summary>
internal static class ProductionEstimator
{
    /// <summary>The model has its series' names and its years from simulated data. Priors that depend on the data follow each data set.</summary>
    public static Estimator Of(ProductionModel model) =>
        new(
            (simulated, seed, options) =>
            {
                var data = new StockData(
                    model.Data.Catches.Select(own => new Series(
                        own.Name,
                        own.FirstYear,
                        model.Data.Years.Select(year => Same(own, simulated.Data.Catches)[year])
                    )),
                    model.Data.Indices.Select(own => own.With(year => Same(own, simulated.Data.Indices)[year])),
                    model.Data.Auxiliary.Select(own => own.With(year => Same(own, simulated.Data.Auxiliary)[year]))
                );
                return (model with { Data = data, Sampler = model.Sampler with { Seed = seed } }).Fit(options);
            }
        );

    private static Series Same(Series own, IReadOnlyList<Series> all) => all.First(series => series.Name == own.Name);
}

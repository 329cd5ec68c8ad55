using Shoal.Numerics;

namespace Shoal.Experiments;

/// <summary>Fits one model to simulated data set after data set, each with its own seed.</summary>
internal sealed class Estimator(Func<SimulatedData, long, RunOptions, IFit> fitTo)
{
    public RunResult Run(SimulatedData simulated, long seed, RunOptions options)
    {
        IFit fit = fitTo(simulated, seed, options);
        ILookup<string, YearEstimate> years = fit
            .StockYears.Where(row => row.Series is null && row.Stock is null or YearEstimates.Total)
            .ToLookup(row => row.Quantity);
        Recovered[] yearly =
        [
            .. from name in fit.Model.Family.Tracked.Concat(RunResult.Ratios)
            let truth = simulated.TruthByYear.First(series => series.Name == name)
            select Compare(
                name,
                years[name].First().Year,
                [.. years[name].Select(row => (truth[row.Year], row.Interval))]
            ),
        ];
        int last = yearly[0].FirstYear + yearly[0].Truth.Length - 1;
        Recovered msy = Compare(
            QuantityNames.Msy,
            last,
            [(simulated.Truth[QuantityNames.Msy], fit.Estimate(QuantityNames.Msy))]
        );
        var summary = new RunSummary(
            seed,
            fit.Converged,
            [],
            "",
            last,
            fit.Level,
            simulated.Data.Unit,
            [],
            [],
            [],
            [],
            []
        );
        return new(
            fit.Converged ? summary : summary.WithWarnings(fit.Warnings[0]),
            new RunDetail([], [], [], [], Recovered: [.. yearly, msy])
        );
    }

    /// <summary>An estimate with no interval is one that the data do not inform, and counts as none.</summary>
    private static Recovered Compare(string name, int firstYear, (double Truth, Interval Fitted)[] years) =>
        new(
            name,
            firstYear,
            Array.ConvertAll(years, year => (float)year.Truth),
            Array.ConvertAll(years, year => double.IsNaN(year.Fitted.Lower) ? float.NaN : (float)year.Fitted.Estimate),
            Array.ConvertAll(years, year => (float)year.Fitted.Lower),
            Array.ConvertAll(years, year => (float)year.Fitted.Upper)
        );
}

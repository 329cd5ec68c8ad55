using Shoal.AgeStructured;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.AgeStructured.Simulation;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;

namespace Shoal.Experiments;

/// <summary>Fits one model to simulated data set after data set.</summary>
internal sealed class Estimator
{
    private readonly Func<SimulatedData, long, RunOptions, IFittedModel> _fit;

    private Estimator(Func<SimulatedData, long, RunOptions, IFittedModel> fit) => _fit = fit;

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

    /// <param name="model">The model, whose own observations are not used.</param>
    /// <param name="first">The first data set. Every fit starts from the fit to that, so none depends on the order of the runs.</param>
    /// <param name="startsWarm">False to fit every data set from scratch.</param>
    public static Estimator Of(AgeStructuredModel model, SimulatedData first, bool startsWarm)
    {
        AgeProblem problem = ProblemOf(first);
        var anchor = new Lazy<Maximum>(() => AgeFitter.Maximise(problem, isFull: false));
        return new(
            (simulated, seed, options) =>
                model.Sampler.Method == SamplerMethod.Nuts
                    ? (ProblemOf(simulated).Model with { Sampler = model.Sampler with { Seed = seed } }).Fit(options)
                    : new AgeStructuredFit(
                        startsWarm
                            ? AgeFitter.Refit(ProblemOf(simulated), anchor.Value, options.Cancellation)
                            : AgeFitter.Maximise(ProblemOf(simulated), isFull: false, options.Cancellation)
                    )
        );

        AgeProblem ProblemOf(SimulatedData simulated) =>
            new(
                AgeSimulator.Adopt(
                    model,
                    simulated.Aged
                        ?? throw new InputException(
                            ["model"],
                            $"a production model has no ages to simulate, so it cannot be the truth for an age-structured one."
                        )
                )
            );
    }

    public RunResult Run(SimulatedData simulated, long seed, RunOptions options)
    {
        IFittedModel fit = _fit(simulated, seed, options);
        ILookup<string, YearEstimate> years = fit
            .StockYears.Where(row => row.Series is null && row.Stock is null or YearEstimates.Total)
            .ToLookup(row => row.Quantity);
        Recovered[] yearly =
        [
            .. from name in fit.Tracked.Concat([QuantityNames.BOverBmsy, QuantityNames.FOverFmsy])
            let truth = simulated.TruthByYear.First(series => series.Name == name)
            select Compare(name, years[name].First().Year, [.. years[name].Select(row => (truth[row.Year], row.Interval))]),
        ];
        int last = yearly[0].FirstYear + yearly[0].Truth.Length - 1;
        return new(
            new RunSummary(seed, fit.Converged, [], "", last, fit.Level, simulated.Data.Unit, [], [], [], [], []).WithWarnings(() =>
                fit.Converged ? [] : [fit.Warnings[0]]
            ),
            new(
                [],
                [],
                [],
                [],
                [.. yearly, Compare(QuantityNames.Msy, last, [(simulated.Truth[QuantityNames.Msy], fit.Estimate(QuantityNames.Msy))])]
            )
        );
    }

    private static Series Same(Series own, IReadOnlyList<Series> all) => all.First(series => series.Name == own.Name);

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

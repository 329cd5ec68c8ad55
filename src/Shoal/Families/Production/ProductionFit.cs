using Shoal.Advice;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Languages;
using Shoal.Numerics;
using Shoal.Production.Checks;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Production;

/// <summary>The posterior of a <see cref="ProductionModel"/>.</summary>
public sealed class ProductionFit : Result, IFittedModel
{
    internal ProductionFit(PosteriorDraws draws)
    {
        Draws = draws;
        Kobe = new KobeProbabilities(draws[QuantityNames.LastBOverBmsy], draws[QuantityNames.LastFOverFmsy]);
    }

    /// <summary>The model with its defaults filled in. Fitting it repeats this fit.</summary>
    public ProductionModel Model => Draws.Problem.Model;

    /// <summary>
    /// Whether every quantity has an R-hat below 1.01 and enough effective draws, at most 0.5% of transitions diverged, and no
    /// peak was left unvisited. If not, do not use the estimates; <see cref="Warnings"/> says what to try.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>What to know before trusting the fit, with any failure to converge first.</summary>
    public IReadOnlyList<string> Warnings => WordedWarnings.Value;

    /// <summary>Parameters, reference points and the last year's status, by name: "K", "MSY", "B_Bmsy_last", "q[Survey]" and so on.</summary>
    public IReadOnlyDictionary<string, PosteriorSummary> Quantities => Draws.Quantities;

    /// <summary>The quantities by year, for the stock and for each index.</summary>
    public IReadOnlyList<YearEstimate> Years { get; internal init; } = [];

    /// <summary>The probability of each Kobe quadrant in the last year.</summary>
    public KobeProbabilities Kobe { get; }

    /// <summary>DIC, WAIC and LOO over the index observations; null if there are none.</summary>
    public InformationCriteria? Criteria { get; internal init; }

    internal PosteriorDraws Draws { get; }

    internal Worded<string[]> WordedWarnings { get; init; } = new(() => []);

    internal IReadOnlyList<BoundShare> Bounds { get; init; } = [];

    IReadOnlyList<string> IFittedModel.Stocks => [.. Model.Stocks.Select(stock => stock.Name)];

    double IFittedModel.Level => Model.Level;

    string? IFittedModel.Unit => Model.Data.Unit;

    string[] IFittedModel.Tracked => [QuantityNames.B, QuantityNames.F];

    string[] IFittedModel.Scales => Model.Stocks.Count == 0 ? [QuantityNames.K, QuantityNames.R] : [QuantityNames.K];

    IReadOnlyList<Series> IFittedModel.Indices => [.. Draws.Problem.Indices.Select(index => index.Series)];

    IReadOnlyList<Series> IFittedModel.Auxiliary =>
        [.. Draws.Problem.Auxiliary.Select(used => used.Series.With(year => used.Years.Contains(year) ? used.Series[year] : double.NaN))];

    /// <summary>A peel must end before a year that has a status, so an index value after the last catch is peeled with that catch's year.</summary>
    IEnumerable<int> IFittedModel.ObservedYears =>
        Draws.Problem.Observed.SelectMany(series => series.Years).Select(year => Math.Min(year, Model.Data.LastYear)).Distinct().Order();

    /// <summary>Runs every check, which takes some tens of refits. A failed check is a finding, not an error.</summary>
    public CheckResults Check(RunOptions? options = null) => new ProductionCheckResults(this, options ?? new RunOptions());

    /// <summary>New data from one posterior draw. The same seed and number give the same data, which the self-test uses too.</summary>
    /// <param name="replicate">The data set's number, from 1.</param>
    /// <exception cref="InputException">No new history of the stock could be drawn.</exception>
    public SimulatedData Simulate(int replicate) => Simulator.Simulate(Draws, replicate);

    /// <summary>Carries the posterior forward under some policies.</summary>
    /// <param name="settings">The default is the model's own.</param>
    /// <param name="options">How to run.</param>
    /// <exception cref="InputException">The settings do not suit the model.</exception>
    public Projection Project(ProjectionSettings? settings = null, RunOptions? options = null) =>
        new(this, settings ?? Model.Projection, Model.Sampler.Seed, options);

    IFuture IFittedModel.Future(ProjectionSettings settings, int count) => new ProductionFuture(Draws, settings, count, Model.Sampler.Seed);

    Interval IFittedModel.Estimate(string quantity) => Interval.Of(Quantities[quantity], Model.Level);

    double IFittedModel.Predict(string index, int year)
    {
        if (Draws.Problem.Indices.FirstOrDefault(used => used.Name == index) is not { } series)
        {
            return double.NaN;
        }

        var column = new double[Draws.Count];
        Draws.Predict(series, year - Model.Data.FirstYear, column, new double[Draws.Count]);
        return Numerics.Statistics.Ordering.Quantiles(column, 0.5)[0];
    }

    IFittedModel IFittedModel.Peeled(int lastYear, long seed, RunOptions options) =>
        Refit(
            Model with
            {
                Data = Model.Data.WithObservations((series, year) => year > lastYear ? double.NaN : series[year]),
                Depletion = [.. Model.Depletion.Where(prior => prior.Year <= lastYear || !Model.Checks.PeelDepletion)],
            },
            seed,
            options
        );

    IFittedModel IFittedModel.Without(string index, long seed, RunOptions options) =>
        Refit(
            Model with
            {
                Data = Model.Data.WithObservations((series, year) => series.Name == index ? double.NaN : series[year]),
                Sampler = Model.Sampler with { IsRough = true },
            },
            seed,
            options
        );

    IFittedModel IFittedModel.Refit(SimulatedData simulated, long seed, RunOptions options) =>
        Refit(
            Model with
            {
                Data = simulated.Data,
                Sampler = new SamplerSettings
                {
                    Chains = 2,

                    MaxIterations = 16_000,
                    IsRough = true,
                },
            },
            seed,
            options,
            withYears: false
        );

    /// <inheritdoc cref="YearEstimates.Over"/>
    internal YearEstimate[] Over(string quantity, string? series = null) => Years.Over(quantity, series);

    /// <summary>A refit uses the method that this fit came to. Those of a model that has not converged cannot pass, so they are not run on.</summary>
    private ProductionFit Refit(ProductionModel model, long seed, RunOptions options, bool withYears = true) =>
        ProductionFitter.Refit(
            new ProductionProblem(
                model with
                {
                    Sampler = model.Sampler with
                    {
                        Seed = seed,
                        Method = Draws.Run.Islands > 0 ? SamplerMethod.Smc : SamplerMethod.Nuts,
                        MaxIterations = Math.Min(model.Sampler.MaxIterations, Converged ? int.MaxValue : 1000),
                    },
                },
                Draws.Problem
            ),
            options,
            withYears
        );
}

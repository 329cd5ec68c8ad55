using Shoal.Advice;
using Shoal.Data;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using static Shoal.Refusals;

namespace Shoal.Production.Simulation;

/// <summary>The process error and the covariates that a production model meets after its data.</summary>
internal sealed class FutureConditions
{
    private readonly ProductionProblem _problem;
    private readonly ProjectionSettings _settings;

    /// <exception cref="InputException">The settings do not suit the model.</exception>
    public FutureConditions(ProductionProblem problem, ProjectionSettings settings)
    {
        _problem = problem;
        _settings = settings;
        ProjectionChecks.Check(
            settings,
            (problem.Data.FirstYear, problem.Data.LastYear),
            [.. problem.Model.Stocks.Select(stock => stock.Name)]
        );

        bool hasError = problem.HasProcessError || settings.ProcessSd is not null;
        bool hasAutocorrelation =
            settings.Autocorrelation is not null || problem.Stocks.Any(stock => stock.Persistence is not null);
        Error = settings.ProcessError
            ?? (
                hasAutocorrelation ? FutureError.Autocorrelated
                : hasError ? FutureError.Independent
                : FutureError.Off
            );
        RequireOfError(
            hasError || Error == FutureError.Off,
            $"the model has no process error. Give the years to come one with the key process_sd."
        );
        RequireOfError(
            Error != FutureError.Autocorrelated || hasAutocorrelation || problem.HasProcessError,
            $"the model has no deviations from which to take an autocorrelation. Give one with the key autocorrelation."
        );
        foreach ((string name, YearlyValue scenario) in settings.Covariates)
        {
            string[] key = ["projection", "covariates", name];
            Covariate[] uses = [.. Acting.Where(covariate => covariate.Values.Name == name)];
            Require(
                uses.Length > 0,
                key,
                $"no covariate of that name acts on r or K. {Suggest(name, Acting.Select(covariate => covariate.Values.Name).Distinct())}"
            );
            int[] missing =
            [
                .. Enumerable
                    .Range(
                        problem.Data.LastYear + 1,
                        Math.Max(0, settings.Length - 1 - uses.Min(covariate => covariate.Lag))
                    )
                    .Where(year => !double.IsFinite(scenario[year])),
            ];
            Require(missing.Length == 0, key, $"needs a value for {Spans(missing)}.");
        }
    }

    public FutureError Error { get; }

    private IEnumerable<Covariate> Acting =>
        _problem.Model.Covariates.Where(covariate => covariate.On != CovariateTarget.Q);

    /// <summary>An effect's x in each year after the data: from the scenario, or else from its own series, or else zero.</summary>
    public double[] Values(Effect effect)
    {
        Covariate covariate = effect.Source!;
        YearlyValue? scenario = _settings.Covariates.GetValueOrDefault(covariate.Values.Name);
        int last = _problem.Data.LastYear;
        IEnumerable<int> years = Enumerable.Range(last + 1 - covariate.Lag, _settings.Length);
        return Effect.Standardised(
            covariate,
            _problem.Data,
            years.Select(year => covariate.ValueIn(year, last, scenario))
        );
    }

    /// <summary>The one autocorrelation of all a stock's draws; null if each has its own.</summary>
    public double? Autocorrelation(PosteriorDraws draws, StockProblem stock)
    {
        if (
            Error != FutureError.Autocorrelated
            || _settings.Autocorrelation is not null
            || stock.Persistence is not null
        )
        {
            return Error == FutureError.Autocorrelated ? _settings.Autocorrelation : 0;
        }

        // That of the median deviations, over the years that an index informs.
        int[] years =
        [
            .. _problem
                .Indices.SelectMany(index => index.Years)
                .Select(year => year - _problem.Data.FirstYear)
                .DefaultIfEmpty(),
        ];
        int first = Math.Max(years.Min(), _problem.Noise.FirstFull);
        double[] medians =
        [
            .. Enumerable
                .Range(first, Math.Max(0, years.Max() + 1 - first))
                .Select(t => Ordering.Median(draws.Deviation(stock, t))),
        ];
        RequireOfError(
            medians.Length >= 5,
            $"too few years have an index to estimate an autocorrelation. Give one with the key autocorrelation."
        );
        return Math.Clamp(
            ChainStatistics.Autocorrelation(medians, 1)[1],
            -ProcessNoise.MostCorrelation,
            ProcessNoise.MostCorrelation
        );
    }

    /// <summary>The conditions in sentences.</summary>
    public IEnumerable<Message> Describe(PosteriorDraws draws) =>
        Describe([.. _problem.Stocks.Select(stock => Autocorrelation(draws, stock))]);

    private static void RequireOfError(bool condition, FormattableString cause) =>
        Require(condition, ProjectionChecks.Key("process_error"), cause);

    private IEnumerable<Message> Describe(double?[] autocorrelations)
    {
        Message size = _settings.ProcessSd is double sd ? Say($"a log-sd of {Plain(sd)}") : Say("each draw's own sd");
        yield return Error switch
        {
            FutureError.Off => Say("There is no process error."),
            FutureError.Independent => Say($"Process errors are independent, with {size}."),
            _ => Say(
                $"Process errors have {size}, and an autocorrelation {List(autocorrelations.Select(given => given is double rho ? Say($"of {Decimals(rho, 2)}") : Say("from each draw")).Distinct())}."
            ),
        };
        yield return Say(
            $"A year's catch is at most {Plain(100 * (_settings.MaxHarvestRate ?? HarvestCap.UsualRate))}% of the biomass at its start, "
                + $"unless a higher rate is stated."
        );
        if (_problem.Model.Curve is not (ProductionCurve.Schaefer or ProductionCurve.FletcherSchaefer))
        {
            yield return Say(
                "Once the stock has collapsed, and is smaller than in the last year of the data, its growth per head has a ceiling."
            );
        }

        foreach (Covariate covariate in Acting.DistinctBy(covariate => covariate.Values.Name))
        {
            string name = covariate.Values.Name;
            int last = _problem.Data.LastYear;
            yield return _settings.Covariates.GetValueOrDefault(name) switch
            {
                { ByYear: null } constant => Say($"{name} is {Plain(constant[0])} after {last}."),
                not null => Say($"{name} follows the scenario after {last}."),
                _ when covariate.Standardise => Say(
                    $"{name} stays at its mean after {covariate.Values.ObservedYears.Last()}."
                ),
                _ => Say($"{name} is {0} after {covariate.Values.ObservedYears.Last()}."),
            };
        }

        if (ConnectionSummary.Assumptions(_problem) is { } assumptions)
        {
            yield return Sentences(
                assumptions,
                _problem.Flows.Any(flow => flow.ByYear is not null) ? Say("The projection has the same rates.") : null
            );
        }
    }
}

using Shoal.Data;
using Shoal.Loops;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>A production model as a closed loop fits it.</summary>
/// <param name="problem">The model, with the names and the years of the truth's data.</param>
/// <param name="ess">The effective sample size that a fit must reach.</param>
internal sealed class LoopModel(ProductionProblem problem, int ess)
{
    public const int DefaultEss = 200;

    /// <summary>The model with every input cut or carried on to the last year of the day's data.</summary>
    public ProductionModel On(Situation situation)
    {
        ProductionModel model = problem.Given;
        StockData seen = situation.Data;
        int known = model.Data.LastYear;
        int last = seen.LastYear;
        StockData data = model.Data.ContinuedBy(seen);
        return model with
        {
            Data = data,
            ProcessErrorFrom = model.ProcessErrorFrom > last ? last : model.ProcessErrorFrom,
            CatchSdLogByYear = model.CatchSdLogByYear is { } sds ? sds.Continued(known, last, _ => sds[known]) : null,
            Depletion = [.. model.Depletion.Where(prior => prior.Year <= last)],
            Reporting =
            [
                .. model
                    .Reporting.Where(period => period.From <= last)
                    .Select(period => period with { To = Math.Min(period.To, last) }),
            ],
            Flows = [.. problem.Model.Flows.Select(flow => flow with { RateByYear = Rates(flow) })],
            Stocks =
            [
                .. model.Stocks.Select(stock => stock.Share is null ? stock : stock with { Share = Shares(stock) }),
            ],
            Covariates = [.. model.Covariates.Select(covariate => covariate with { Values = Values(covariate) })],
            Projection = new(),
            Sampler = ProductionFitter.RoughSampler with
            {
                Method = model.Sampler.Method,
                Seed = situation.Seed,
                MaxIterations = Math.Min(
                    model.Sampler.MaxIterations,
                    ProductionFitter.RoughSampler.MaxIterations * Math.Max(1, ess / DefaultEss)
                ),
                RoughEss = ess,
            },
        };

        // Stocks that share the same fleets take their shares from the catches reported by stock, where the truth has those.
        Series Shares(StockSettings stock)
        {
            IReadOnlyList<string> fleets = StockViews.FleetsOf(stock, data);
            StockSettings[] sharing =
            [
                .. model.Stocks.Where(other => StockViews.FleetsOf(other, data).Intersect(fleets).Any()),
            ];
            bool isReported = sharing.All(other => StockViews.FleetsOf(other, data).ToHashSet().SetEquals(fleets));
            return new(stock.Name, data.FirstYear, data.Years.Select(Share));

            double Share(int year) =>
                year > known
                && isReported
                && Reported(stock, year) / sharing.Sum(other => Reported(other, year)) is >= 0 and double share
                    ? share
                    : stock.Share![Math.Min(year, known)];
        }

        Series? Rates(Flow flow) => flow.RateByYear?.Continued(known, last, _ => flow.ReferenceRate!.Value);

        double Reported(StockSettings stock, int year) =>
            situation.Evidence.StockCatches.FirstOrDefault(series => series.Name == stock.Name)?[year] ?? double.NaN;

        // After the data a covariate is what the truth meets: the loop's scenario, or else its own file, or else its reference value.
        Series Values(Covariate covariate)
        {
            YearlyValue? scenario = situation.Truth.Settings.Conditions.Covariates.GetValueOrDefault(
                covariate.Values.Name
            );
            Covariate first = model.Covariates.First(other => other.Values.Name == covariate.Values.Name);
            return covariate.Values.Continued(Math.Min(known, covariate.Values.ObservedYears.Last()), last, year =>
                covariate.ValueIn(year, known, scenario) is var value && double.IsFinite(value)
                    ? value
                    : Effect.Scaling(first, model.Data).Mean
            );
        }
    }
}

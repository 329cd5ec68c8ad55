using static Shoal.Refusals;

namespace Shoal.Production.Setup;

/// <summary>Refuses covariates and changing catchabilities that cannot be used.</summary>
internal static class EnvironmentChecks
{
    public static void Check(ProductionModel model)
    {
        foreach ((int i, Covariate covariate) in model.Covariates.Index())
        {
            string[] key = ["covariates", Item(i)],
                indices = [.. model.Data.Indices.Select(index => index.Name)];
            string name = covariate.Values.Name;
            Require(covariate.Lag is >= 0 and <= 100, [.. key, "lag"], $"must be from 0 to 100 years, not {covariate.Lag}.");
            if (covariate.On == CovariateTarget.Q)
            {
                Require(indices.Length > 0, [.. key, "on"], $"there is no index, and so no q.");
                Require(
                    covariate.Only is null || indices.Contains(covariate.Only),
                    [.. key, "index"],
                    $"there is no index named '{covariate.Only}'. {Wording.Suggest(covariate.Only ?? "", indices)}"
                );
            }
            else
            {
                ConnectionChecks.RequireStock(covariate.Only, [.. model.Stocks.Select(stock => stock.Name)], [.. key, "stock"]);
            }

            IEnumerable<int> needed =
                covariate.On == CovariateTarget.Q
                    ? model
                        .Data.Indices.Where(index => (covariate.Only ?? index.Name) == index.Name)
                        .SelectMany(index => index.ObservedYears)
                        .Distinct()
                : model.Data.Indices.Any(index => ObservationSetup.NeedsUnknownCatch(model, index)) ? model.Data.IndexYears
                : model.Data.Years;
            int[] missing = [.. needed.Select(year => year - covariate.Lag).Where(year => !double.IsFinite(covariate.Values[year]))];
            Require(
                missing.Length == 0,
                key,
                $"'{name}' needs a value for {Phrases.Spans(missing)}{(covariate.Lag > 0 ? ", since it has a lag" : "")}. Add them, or shorten the years with data.first_year or data.last_year."
            );
            Require(
                !covariate.Standardise || Effect.Scaling(covariate, model.Data).Sd > 0,
                key,
                $"'{name}' does not vary, so it can have no effect."
            );
            Require(
                model.Covariates.Take(i).All(other => Effect.NameOf(other) != Effect.NameOf(covariate)),
                key,
                $"an earlier covariate is the same as this one."
            );
            Require(
                model
                    .Covariates.Take(i)
                    .All(other =>
                        other.Values.Name != name
                        || other
                            .Values.ObservedYears.Select(year => (year, other.Values[year]))
                            .SequenceEqual(covariate.Values.ObservedYears.Select(year => (year, covariate.Values[year])))
                    ),
                key,
                $"an earlier covariate has other values under the name '{name}'. Rename one."
            );
        }
    }

    public static void CheckAutocorrelation(ProductionModel view)
    {
        if (view.ProcessAutocorrelation is not { IsZero: false } prior)
        {
            return;
        }

        string[] key = ["parameters", "process_autocorrelation"];
        Require(view.ProcessVariance is not { Upper: 0 }, key, $"has no effect with process_variance = 0. Remove one of them.");
        Require(
            Math.Abs(prior.Mean) <= ProcessNoise.MostCorrelation
                && prior.Lower < ProcessNoise.MostCorrelation + (prior.Sd == 0 ? 1 : 0)
                && prior.Upper > -ProcessNoise.MostCorrelation - (prior.Sd == 0 ? 1 : 0),
            key,
            $"must lie between {-ProcessNoise.MostCorrelation} and {ProcessNoise.MostCorrelation}."
        );
    }
}

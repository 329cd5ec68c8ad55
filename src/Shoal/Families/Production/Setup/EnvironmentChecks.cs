using Shoal.Data;
using static Shoal.Production.Setup.SettingChecks;
using static Shoal.Refusals;

namespace Shoal.Production.Setup;

/// <summary>Refuses covariates and changing catchabilities that cannot be used.</summary>
internal static class EnvironmentChecks
{
    public static void Check(ProductionModel model)
    {
        foreach ((int i, Covariate covariate) in model.Covariates.Index())
        {
            string[] key = ["covariates", Item(i)];
            string name = covariate.Values.Name;
            RequireLag(covariate.Lag, 100, [.. key, "lag"]);
            if (covariate.On == CovariateTarget.Q)
            {
                Require(model.Data.Indices.Count > 0, [.. key, "on"], $"there is no index, and so no q.");
                RequireIndex(model, covariate.Only, [.. key, "index"]);
            }
            else
            {
                RequireStock(model, covariate.Only, [.. key, "stock"]);
            }

            IEnumerable<int> needed =
                covariate.On == CovariateTarget.Q
                    ? model
                        .Data.Indices.Where(index => (covariate.Only ?? index.Name) == index.Name)
                        .SelectMany(index => index.ObservedYears)
                        .Distinct()
                : model.Data.Indices.Any(index => ObservationSetup.NeedsUnknownCatch(model, index))
                    ? model.Data.IndexYears
                : model.Data.Years;
            int[] missing =
            [
                .. needed.Select(year => year - covariate.Lag).Where(year => !double.IsFinite(covariate.Values[year])),
            ];
            Require(
                missing.Length == 0,
                key,
                $"'{name}' needs a value for {Phrases.Spans(missing)}{(covariate.Lag > 0 ? Say(", since it has a lag") : "")}. Add them, or shorten the years with data.first_year or data.last_year."
            );
            Require(
                !covariate.Standardise || Effect.Scaling(covariate, model.Data).Sd > 0,
                key,
                $"'{name}' does not vary, so it can have no effect."
            );
            Covariate[] earlier = [.. model.Covariates.Take(i)];
            Require(
                earlier.All(other => Effect.NameOf(other) != Effect.NameOf(covariate)),
                key,
                $"an earlier covariate is the same as this one."
            );
            Require(
                earlier.All(other =>
                    other.Values.Name != name || Points(other.Values).SequenceEqual(Points(covariate.Values))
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
        RequireProcessError(view, isGiven: true, key);
        Require(
            Math.Abs(prior.Mean) <= ProcessNoise.MostCorrelation
                && prior.Lower < ProcessNoise.MostCorrelation + (prior.Sd == 0 ? 1 : 0)
                && prior.Upper > -ProcessNoise.MostCorrelation - (prior.Sd == 0 ? 1 : 0),
            key,
            $"must lie between {-ProcessNoise.MostCorrelation} and {ProcessNoise.MostCorrelation}."
        );
    }

    private static IEnumerable<(int, double)> Points(Series series) =>
        series.ObservedYears.Select(year => (year, series[year]));
}

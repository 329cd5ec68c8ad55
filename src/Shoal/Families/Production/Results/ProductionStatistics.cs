using System.Text.Json.Nodes;
using Shoal.Experiments;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>What a production model's fit adds to an experiment's runs and to summary.json.</summary>
internal static class ProductionStatistics
{
    public static FitStatistics Of(ProductionFit fit) =>
        new(HashOf(fit.Draws.Problem), ScoresOf(fit.Criteria))
        {
            PointwiseLoo =
            [
                .. fit
                    .Draws.Problem.IndexObservations.Zip(fit.Criteria?.Pointwise ?? [])
                    .OrderBy(point => point.First.Index, StringComparer.Ordinal)
                    .Select(point => point.Second.ElpdLoo),
            ],
            Diagnostics = new()
            {
                ["n_obs"] = fit.Criteria?.Pointwise.Count ?? 0,
                [RunSummary.HighParetoK] = fit.Criteria?.HighParetoK ?? double.NaN,
                ["max_rhat"] = fit.Draws.Run.WorstRhat,
                ["min_ess"] = fit.Draws.Run.LeastEss,
                ["divergences"] = fit.Draws.Run.Divergences,
                [RunSummary.UnreliableLoo] = fit.Criteria?.UnreliableCount ?? double.NaN,
            },
        };

    public static JsonObject Summary(ProductionFit fit) =>
        new JsonObject { ["reference_points"] = ConnectionSummary.Assumptions(fit.Draws.Problem)?.English }
            .With(
                fit.Draws.Problem.IsConnected ? Stocks(fit.Draws) : null,
                fit.Criteria is { } criteria ? Summary(criteria) : null
            )
            .With("mass_at_bounds", Json.Numbers(fit.Bounds.Select(bound => (bound.Name, bound.Share))));

    private static JsonObject Stocks(PosteriorDraws draws)
    {
        return new()
        {
            ["p_closure"] = ConnectionSummary.Closure(draws),
            ["stocks"] = Json.Object(draws.Problem.Stocks, stock => stock.Name!, Of),
        };

        JsonObject Of(StockProblem stock)
        {
            // Status is against the stock's isolated reference points.
            KobeProbabilities? kobe = ProductionBasis.IsInformed(draws.Problem)
                ? new(
                    draws[stock.Isolated(QuantityNames.LastBOverBmsy)],
                    draws[stock.Isolated(QuantityNames.LastFOverFmsy)]
                )
                : null;
            return new()
            {
                ["p_closure"] = ConnectionSummary.Closure(draws, stock),
                ["kobe_isolated"] = StatusSummary.Summary(kobe),
            };
        }
    }

    private static JsonObject Summary(InformationCriteria criteria) =>
        new()
        {
            ["deviance"] = Json.Numbers(
                ("n_obs", criteria.Pointwise.Count),
                ("mean", criteria.Deviance.Mean),
                ("mcse_mean", criteria.Deviance.McseMean()),
                ("pD_plug_in", criteria.PdPlugIn),
                ("DIC_plug_in", criteria.DicPlugIn),
                ("mcse_DIC_plug_in", criteria.Mcse.DicPlugIn),
                ("pD_half_variance", criteria.PdHalfVariance),
                ("DIC_half_variance", criteria.DicHalfVariance),
                ("mcse_DIC_half_variance", criteria.Mcse.DicHalfVariance)
            ),
            ["waic"] = Json.Numbers(
                ("waic", criteria.Waic),
                ("se", criteria.WaicSe),
                ("mcse", criteria.Mcse.Waic),
                ("elpd_waic", -0.5 * criteria.Waic),
                ("p_waic", criteria.PWaic)
            ),
            ["loo"] = Json.Numbers(
                ("looic", criteria.Looic),
                ("se", criteria.LooicSe),
                ("mcse", criteria.Mcse.Looic),
                ("elpd_loo", -0.5 * criteria.Looic),
                ("p_loo", criteria.PLoo),
                ("max_pareto_k", criteria.Pointwise.Max(fit => fit.ParetoK)),
                ("n_pareto_k_above_0.7", criteria.HighParetoK),
                ("pareto_k_limit", criteria.ParetoKLimit),
                ("n_pareto_k_above_limit", criteria.UnreliableCount)
            ),
        };

    private static Dictionary<string, Score> ScoresOf(InformationCriteria? criteria) =>
        criteria is null
            ? []
            : new()
            {
                [Criteria.Dic] = new(criteria.DicPlugIn, criteria.Mcse.DicPlugIn),
                [Criteria.DicHalfVariance] = new(criteria.DicHalfVariance, criteria.Mcse.DicHalfVariance),
                [Criteria.Waic] = new(criteria.Waic, criteria.Mcse.Waic),
                [Criteria.Loo] = new(criteria.Looic, criteria.Mcse.Looic),
            };

    /// <summary>Of the catches, and of the observations that are used with their standard errors and weights.</summary>
    private static string HashOf(ProductionProblem problem)
    {
        IEnumerable<double> observations =
            from series in problem.Observed.OrderBy(series => series.Name, StringComparer.Ordinal)
            from year in series.Years
            from number in NumbersOf(series, year)
            select number;
        double[] numbers =
        [
            problem.Data.FirstYear,
            problem.YearCount,
            .. problem.Stocks.SelectMany(stock => stock.Catches),
            .. observations,
        ];
        return FitStatistics.HashOf(numbers);

        static IEnumerable<double> NumbersOf(ObservedSeries series, int year) =>
            new[]
            {
                year,
                series.Series[year],
                series.Series.StandardError(year),
                series.IsIndex ? series.Weight : -1,
            }.Concat(
                series.Correlated is null ? [] : series.Years.Select(other => series.Series.Covariance(year, other))
            );
    }
}

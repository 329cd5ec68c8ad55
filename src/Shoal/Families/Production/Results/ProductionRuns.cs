using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>Reduces a fit to what an experiment keeps of it.</summary>
internal static class ProductionRuns
{
    private const int JointDraws = 500;

    public static RunResult Of(ProductionFit fit, IEnumerable<int> biomassYears)
    {
        (PosteriorDraws draws, StockData data) = (fit.Draws, fit.Model.Data);
        var columns = new OrderedDictionary<string, double[]>(fit.Quantities.Keys.Select(name => KeyValuePair.Create(name, draws[name])));
        Array.ForEach(draws.Problem.Stocks, stock => columns[stock.Own(QuantityNames.BmsyOverK)] = draws.BmsyOverK(stock));
        foreach (int year in biomassYears.Where(data.Years.Contains))
        {
            columns[QuantityNames.BiomassIn(year)] = draws.Yearly(QuantityNames.B, null, year - data.FirstYear);
        }

        var summary = new RunSummary(
            fit.Model.Sampler.Seed,
            fit.Converged,
            Warnings: [],
            HashOf(draws.Problem),
            data.LastYear,
            fit.Model.Level,
            data.Unit,
            new(columns.Select(column => KeyValuePair.Create(column.Key, RunQuantity.Of(column.Value, fit.Model.Level)))),
            ScoresOf(fit.Criteria),
            [
                .. draws
                    .Problem.Indices.SelectMany(index => index.Years.Select(_ => index.Name))
                    .Zip(fit.Criteria?.Pointwise ?? [])
                    .OrderBy(point => point.First, StringComparer.Ordinal)
                    .Select(point => point.Second.ElpdLoo),
            ],
            [fit.Kobe.Green, fit.Kobe.Orange, fit.Kobe.Yellow, fit.Kobe.Red],
            new()
            {
                ["n_obs"] = fit.Criteria?.Pointwise.Count ?? 0,
                [RunSummary.HighParetoK] = fit.Criteria?.HighParetoK ?? double.NaN,
                ["max_rhat"] = draws.Run.WorstRhat,
                ["min_ess"] = draws.Run.LeastEss,
                ["divergences"] = draws.Run.Divergences,
                [RunSummary.UnreliableLoo] = fit.Criteria?.UnreliableCount ?? double.NaN,
            }
        )
        {
            Basis = ProductionBasis.Of(draws),
        };
        var detail = new RunDetail(
            [.. Trajectories.Names(draws.Problem).Select(named => Trajectory.Of(fit.Years.Over(named.Name, stock: named.Stock?.Name)))],
            columns.ToDictionary(column => column.Key, column => QuantileSketch.Of(column.Value)),
            new[] { QuantityNames.BOverBmsy, QuantityNames.FOverFmsy }.ToDictionary(
                name => name,
                name => Enumerable.Range(0, data.YearCount).Select(t => QuantileSketch.Of(draws.Yearly(name, null, t))).ToArray()
            ),
            [
                .. Ordering
                    .Thinned(draws.Count, JointDraws)
                    .Select(i => new[] { (float)draws[QuantityNames.LastBOverBmsy][i], (float)draws[QuantityNames.LastFOverFmsy][i] }),
            ]
        );
        return new RunResult(summary.WithWarnings(() => [.. fit.Warnings]), detail);
    }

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
        double[] numbers =
        [
            problem.Data.FirstYear,
            problem.YearCount,
            .. problem.Stocks.SelectMany(stock => stock.Catches),
            .. problem
                .Observed.OrderBy(series => series.Name, StringComparer.Ordinal)
                .SelectMany(series =>
                    series.Years.SelectMany(year =>
                        new[] { year, series.Series[year], series.Series.StandardError(year), series.IsIndex ? series.Weight : -1 }.Concat(
                            series.Correlated is null ? [] : series.Years.Select(other => series.Series.Covariance(year, other))
                        )
                    )
                ),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())), 0, 12);
    }
}

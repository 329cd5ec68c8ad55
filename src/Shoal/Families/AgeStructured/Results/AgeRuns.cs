using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using static Shoal.Production.Results.QuantityNames;

namespace Shoal.AgeStructured.Results;

/// <summary>Reduces a fit to what an experiment keeps of it.</summary>
internal static class AgeRuns
{
    public const string Objective = "objective";

    private const int JointDraws = 500;

    /// <summary>Normal scores of equal probability, which stand in for draws.</summary>
    private static readonly double[] Scores = Arrays.Tabulate(2000, i => Special.NormalQuantile((i + 0.5) / 2000));

    public static RunResult Of(AgeStructuredFit fit)
    {
        (AgeStructuredModel model, Maximum maximum) = (fit.Model, fit.Maximum);
        string[] names = [.. Outputs.Core, .. Outputs.Points[1..]];
        int observations =
            maximum.Problem.Series.Where(series => series.IsReal).Sum(series => series.Data.Years.Count())
            + fit.Compositions.Sum(one => one.Samples.Length * (one.Series.Ages.Count - 1));
        double free = (fit.Aic / 2) - fit.Objective;
        var summary = new RunSummary(
            model.Sampler.Seed,
            fit is { Converged: true, Kobe: not null },
            Warnings: [],
            HashOf(maximum),
            model.LastYear,
            model.Level,
            model.Unit,
            new(names.Select(name => KeyValuePair.Create(name, QuantityOf(name)))),
            new() { [Criteria.Aic] = new(fit.Aic, 0), [Criteria.Bic] = new((2 * fit.Objective) + (free * Math.Log(observations)), 0) },
            PointwiseLoo: [],
            fit.Kobe is { } kobe ? [kobe.Green, kobe.Orange, kobe.Yellow, kobe.Red] : double.NaN.Repeated(4),
            new()
            {
                [Objective] = fit.Objective,
                ["parameters"] = fit.ParameterCount,
                ["max_gradient"] = maximum.Tops[0].Slope,
            }
        )
        {
            Basis = AgeBasis.Of(maximum),
        };
        return new(
            summary.WithWarnings(() =>
                [.. fit is { Converged: true, Kobe: null } ? [AgeSummary.Sentence(fit)] : Array.Empty<string>(), .. fit.Warnings]
            ),
            new(
                [.. Outputs.CoreYearly.Append(BOverK).Select(name => Trajectory.Of(fit.Years.Over(name)))],
                names.ToDictionary(name => name, name => Sketch(maximum.IndexOf(name))),
                new[] { BOverBmsy, FOverFmsy }.ToDictionary(
                    name => name,
                    name => Arrays.Tabulate(model.YearCount, y => Sketch(maximum.Outputs.YearlyAt(Array.IndexOf(Outputs.CoreYearly, name)) + y))
                ),
                fit.Kobe is null
                    ? []
                    :
                    [
                        .. Ordering
                            .Thinned(fit.Status.Biomass.Length, JointDraws)
                            .Select(i => new[] { (float)fit.Status.Biomass[i], (float)fit.Status.Fishing[i] }),
                    ]
            )
        );

        RunQuantity QuantityOf(string name)
        {
            (Interval value, int output) = (fit.IntervalOf(name), maximum.IndexOf(name));
            return fit.Draws is null
                ? new(value.Estimate, maximum.Error(output), value.Lower, value.Estimate, value.Upper)
                : RunQuantity.Of(fit.Draws.Columns[output], model.Level);
        }

        QuantileSketch Sketch(int output) =>
            QuantileSketch.Of(
                fit.Draws?.Columns[output]
                    ?? Array.ConvertAll(Scores, z =>
                        maximum.Delta.Values[output]
                        * (maximum.Error(output) is > 0 and double se ? Math.Exp(z * se / maximum.Delta.Values[output]) : 1)
                    )
            );
    }

    /// <summary>Equal where objectives can be compared: the same observations with the same errors and weights, and the same constants.</summary>
    private static string HashOf(Maximum maximum)
    {
        AgeStructuredModel model = maximum.Problem.Model;
        double[] numbers =
        [
            model.FirstYear,
            (model.FollowsAsap ? 1 : 0) + (model.HasConstants ? 2 : 0),
            model.Recruitment.Deviations.Applies ? model.Recruitment.Deviations.Weight : 0,
            .. model.Recruitment.Deviations.Applies ? model.Recruitment.Cvs : [],
            .. from series in maximum.Problem.Series
            from y in series.Data.Years
            from number in (double[])
                [y, series.Data.Totals[y], series.Data.Cvs[y], series.Data.Weight, series.Data.SampleSizes[y], .. series.Shares(y) ?? []]
            select number,
        ];
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())), 0, 12);
    }
}

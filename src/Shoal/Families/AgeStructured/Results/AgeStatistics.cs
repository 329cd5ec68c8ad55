using System.Text.Json.Nodes;
using Shoal.Experiments;

namespace Shoal.AgeStructured.Results;

/// <summary>What an age-structured fit adds to an experiment's runs and to summary.json.</summary>
internal static class AgeStatistics
{
    public static FitStatistics Of(AgeStructuredFit fit)
    {
        int observations =
            fit.Maximum.Problem.Series.Where(series => series.IsReal).Sum(series => series.Data.Years.Count())
            + fit.Compositions.Sum(one => one.Samples.Length * (one.Series.Ages.Count - 1));
        double free = (fit.Aic / 2) - fit.Objective;
        double bic = (2 * fit.Objective) + (free * Math.Log(observations));
        return new(HashOf(fit.Maximum), new() { [Criteria.Aic] = new(fit.Aic, 0), [Criteria.Bic] = new(bic, 0) })
        {
            Diagnostics = new()
            {
                ["objective"] = fit.Objective,
                ["parameters"] = fit.ParameterCount,
                ["max_gradient"] = fit.Maximum.Best.Slope,
            },
        };
    }

    public static JsonObject Summary(AgeStructuredFit fit)
    {
        AgeStructuredModel model = fit.Model;
        Maximum maximum = fit.Maximum;
        return new()
        {
            ["likelihood"] = AgeNames.Likelihoods.WordFor(model.FollowsAsap),
            ["first_age"] = model.FirstAge,
            ["plus_group"] = model.LastAge,
            ["objective"] = new JsonObject
            {
                ["total"] = fit.Objective,
                ["components"] = Json.Numbers(fit.Components.Select(part => (part.Key, part.Value))),
                ["by_series"] = Json.Numbers(
                    maximum
                        .Terms.Where(term => term.Series is not null)
                        .Select(term => ($"{term.Component}[{term.Series}]", term.Value))
                ),
            },
            ["parameters"] = fit.ParameterCount,
            ["aic"] = fit.Aic,
            ["max_gradient"] = maximum.Best.Slope,
            ["hessian_positive_definite"] = maximum.Delta.IsMaximum && !maximum.Uninformed.Any(),
            ["on_bounds"] = Json.Strings(maximum.NamesOf(maximum.OnBounds)),
            ["uninformed"] = Json.Strings(maximum.NamesOf(maximum.Uninformed)),
            ["francis"] = Json.Object(fit.Compositions, NameOf, one => one.Francis),
            ["reweighting"] = fit.Reweighting is not { } done
                ? null
                : new JsonObject
                {
                    ["fits"] = done.Fits,
                    ["settled"] = done.HasSettled,
                    ["multipliers"] = Json.Object(fit.Compositions, NameOf, one => done.MultiplierOf(one)),
                },
            ["mcallister_ianelli"] = Json.Object(fit.Compositions, NameOf, one => one.McAllisterIanelli),
        };

        static string NameOf(Composition one) => $"{one.Series.Kind.Word()}[{one.Series.Name}]";
    }

    /// <summary>Equal where objectives can be compared: the same observations with the same errors and weights, and the same constants.</summary>
    private static string HashOf(Maximum maximum)
    {
        AgeStructuredModel model = maximum.Model;
        double[] numbers =
        [
            model.FirstYear,
            (model.FollowsAsap ? 1 : 0) + (model.HasConstants ? 2 : 0),
            model.Recruitment.Deviations.Applies ? model.Recruitment.Deviations.Weight : 0,
            .. model.Recruitment.Deviations.Applies ? model.Recruitment.Cvs : [],
            .. from series in maximum.Problem.Series
            from y in series.Data.Years
            from number in (double[])
                [
                    y,
                    series.Data.Totals[y],
                    series.Data.Cvs[y],
                    series.Data.Weight,
                    series.Data.SampleSizes[y],
                    .. series.Shares(y) ?? [],
                ]
            select number,
        ];
        return FitStatistics.HashOf(numbers);
    }
}

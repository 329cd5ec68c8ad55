using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;

namespace Shoal.AgeStructured.Results;

/// <summary>What to know before trusting an age-structured fit.</summary>
internal static class AgeWarnings
{
    public static IEnumerable<Message> Failures(Maximum maximum, SamplerRun? draws)
    {
        if (!(maximum.Best.Slope <= Search.GradientLimit))
        {
            yield return Say(
                $"Not converged: the gradient of {maximum.Problem.Coordinates[maximum.Best.Steepest].Name} is {Number(maximum.Best.Slope)}, and the limit is {Plain(Search.GradientLimit)}. Fix that parameter, or give it a penalty."
            );
        }

        if (!maximum.Delta.IsMaximum)
        {
            yield return Say(
                "Not converged: the Hessian is not positive definite, so this is no minimum and there are no standard errors. Fix the parameters that the data say least about."
            );
        }
        else if (!maximum.HasScale)
        {
            yield return Say(
                "Not converged: the Hessian is singular along the size of the stock, so the data do not set it. The usual causes are a natural mortality that is too high, no index, or no samples of ages."
            );
        }
        else if (maximum.Model.Sampler.Method == SamplerMethod.Nuts && draws is null)
        {
            yield return Say(
                "Not converged: the sampler found no place to start. Fix the parameters that the data say least about."
            );
        }

        if (draws is { HasMixed: false })
        {
            yield return Say(
                $"Not converged: the chains disagree about {List(Outputs.Core.Where((_, i) => !draws.HasConverged(draws.Summaries[i])), most: 6)} (largest R-hat {Decimals(draws.WorstRhat, 3)}, least effective sample size {Decimals(draws.LeastEss, 0)}). Sample for longer, or give the weakest parameters penalties."
            );
        }

        if (draws?.DivergentShare > SamplerRun.DivergenceLimit)
        {
            yield return Say(
                $"Not converged: {ChainWords.Divergences(draws)}, so part of the posterior may be missing. Give the weakest parameters penalties."
            );
        }
    }

    /// <summary>All but the failures, and the effect of ASAP's errors.</summary>
    public static IEnumerable<Message> Cautions(Maximum maximum)
    {
        AgeStructuredModel model = maximum.Model;
        if (maximum.NamesOf(maximum.Uninformed) is [_, ..] flat)
        {
            yield return Say(
                $"The Hessian is singular: the data do not inform {List(flat, most: 12)}, or only a combination of them. Whatever depends on them has no standard error. Fix one or more, or give them penalties."
            );
        }

        if (maximum.NamesOf(maximum.OnBounds) is [_, ..] bound)
        {
            yield return Say(
                $"On a bound: {List(bound, most: 16)}. The Hessian leaves {(bound.Length == 1 ? "it" : "them")} out, so the standard errors take {(bound.Length == 1 ? "it" : "them")} as known."
            );
        }

        double[] others =
        [
            .. maximum
                .Optima.Select(optimum => maximum.Best.LogDensity - optimum.LogDensity)
                .Where(gap => gap > 10 * Search.Same),
        ];
        if (others.Length > 0)
        {
            yield return Say(
                $"The objective has local minima: {Plain(others.Length)} of {Count(maximum.Optima.Length, "start")} ended higher, by {Number(others.Min())} or more. This is the lowest that was found. 'shoal check' tries many more."
            );
        }

        if (double.IsNaN(maximum[QuantityNames.Fmsy]))
        {
            yield return Say(
                "The stock cannot replace itself even with no directed fishing, so there is no MSY and no status."
            );
        }
        else if (model.Common.Points.IsMsy && maximum[QuantityNames.Fmsy] >= Fishery.MostFmsy)
        {
            yield return Say(
                $"Yield is still rising at F = {Plain(Fishery.MostFmsy)}, where the search ends, so Fmsy, Bmsy and the status are not real. Use F40% or F0.1, under [reference_points]."
            );
        }
        else if (model.Common.Points.IsMsy && maximum[QuantityNames.Steepness] >= AgeBasis.LevelSteepness)
        {
            yield return Say(
                $"Steepness is {Number(maximum[QuantityNames.Steepness])}, so recruits hardly depend on spawners, and Fmsy is about Fmax. The status assumes that no F can harm recruitment. A proxy such as F40% is usual then: set reference_points.basis = \"spr\"."
            );
        }
        else if (
            maximum[QuantityNames.Fmsy] >= Fishery.MostFmsy
            || maximum[QuantityNames.Steepness] >= AgeBasis.LevelSteepness
        )
        {
            yield return Say(
                $"The status is against {model.Common.Points.FLabel}. The results also have MSY, Bmsy and Fmsy, but the stock-recruit curve is too flat for those to be used."
            );
        }

        if (maximum.Terms[^1].Value > 0)
        {
            yield return Say(
                $"A fleet's F has reached the maximum of {Plain(model.MaxF)}, and the penalty on that shapes the fit."
            );
        }

        if (!model.Indices.Any(index => index.Data.Weight > 0))
        {
            yield return Say("No index is fitted, so the recent trend rests on the ages in the catch alone.");
        }
        else if (!AgeBasis.IsInformed(model))
        {
            yield return Say(
                "No index has values in two years. A single value only sets its catchability, and says nothing about the stock."
            );
        }

        foreach (ObservedSeries series in maximum.Problem.Series)
        {
            int[] negative = YearsOf(series, y =>
                series.Shares(y) is not null && series.Ages.Ages.Any(a => series.Data.AtAge[y][a] < 0)
            );
            int[] impossible = YearsOf(series, y =>
                series is { Kind: SeriesKind.Discard, Data.Weight: > 0 }
                && series.Data.Totals[y] > 0
                && !series.CanOccur(y)
            );
            if (negative.Length > 0)
            {
                yield return Say(
                    $"The ages of {series.Label} have negative amounts in {Spans(negative)}, which are fitted as data, as ASAP does. If they mean 'missing', set the sample size to 0."
                );
            }

            if (impossible.Length > 0)
            {
                yield return Say(
                    $"There are {series.Label} in {Spans(impossible)}, but nothing is released or none of it dies, so the model does not remove them from the stock."
                );
            }
        }

        int[] YearsOf(ObservedSeries series, Func<int, bool> test) =>
            [.. series.Data.Years.Where(test).Select(y => model.FirstYear + y)];
    }

    /// <summary>Which of ASAP's errors this fit rests on, and what correcting them does; nothing if it rests on none.</summary>
    public static Message[] AsapErrors(Maximum maximum)
    {
        AgeStructuredModel model = maximum.Model;
        bool fitsZeros = maximum.Problem.Series.Any(series =>
            series.IsReal && series.Data.Weight > 0 && series.Data.Totals.Contains(0)
        );
        bool discardsBycatch = model
            .Fleets.Where((fleet, f) => !fleet.IsDirected && maximum.Problem.Series[model.Fleets.Length + f].IsReal)
            .Any();
        Message?[] errors =
        [
            model.HasConstants && model.Recruitment.Deviations.Applies
                ? Say("its likelihood constants include the expected recruits, which are estimated, and pull them down")
                : null,
            !model.FirstNumbers.Penalty.Applies ? null
            : model.FirstNumbers.AboutEquilibrium
                ? Say(
                    "its penalty on the first year's numbers counts the recruits and adds the logarithms of estimated numbers"
                )
            : Say("its penalty on the first year's numbers counts the recruits"),
            fitsZeros
                ? Say("it fits a catch of zero as a tiny one, from which F may not be able to rise fast enough")
                : null,
            discardsBycatch ? Say("its reference points leave out the discards of bycatch fleets") : null,
            model.ReportedF.Weighting != FWeighting.None
                ? Say("it weights a reference point's reported F by the wrong numbers at age")
                : null,
        ];
        if (!model.FollowsAsap || errors.All(error => error is null))
        {
            return [];
        }

        Maximum corrected = AgeFitter.Maximise(new AgeProblem(model with { FollowsAsap = false }), isFull: false);
        return
        [
            Say(
                $"These are ASAP's estimates, and they rest on its statistical errors: {Semicolons(errors)}. {Effect()}. To correct them, set likelihood = \"corrected\" (--set likelihood=corrected)."
            ),
        ];

        Message Effect() =>
            !corrected.Converged
                ? Say("The corrected model does not converge")
                : Say(
                    $"Corrected, the last SSB is {Both(AgeNames.LastSsb)}, and F/Fmsy is {Both(QuantityNames.LastFOverFmsy)}"
                );

        Message Both(string name) =>
            Number(corrected[name]) == Number(maximum[name])
                ? Say($"still {Number(maximum[name])}")
                : Say($"{Number(corrected[name])} in place of {Number(maximum[name])}");
    }
}

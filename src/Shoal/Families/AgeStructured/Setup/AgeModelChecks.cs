using Shoal.AgeStructured.Dynamics;
using static Shoal.Refusals;

namespace Shoal.AgeStructured.Setup;

/// <summary>Sizes far above real use, past which a model is refused before it can exhaust time or memory.</summary>
internal static class AgeLimits
{
    public const int Years = 500;
    public const int Ages = 200;
    public const int Fleets = 50;
    public const int Indices = 200;
    public const int Curves = 1000;
    public const int Parameters = 4000;
    public const int Forecast = 1000;

    /// <summary>Years times ages times series.</summary>
    public const int Cells = 2_000_000;
}

/// <summary>Refuses a model whose settings contradict each other or the data. The range of each number is checked where it is read.</summary>
internal static class AgeModelChecks
{
    /// <summary>What holds for a truth as for a fit.</summary>
    public static void Check(AgeStructuredModel model)
    {
        Require(
            model.Fleets.Length > 0,
            ["data", "catch"],
            $"there is no fleet. Name a table of catches, with a column for each fleet."
        );
        Require(
            model.Fleets.Any(fleet => fleet.IsDirected),
            ["fleets"],
            $"at least one fleet must be directed, or there are no reference points."
        );
        Require(
            Cohorts.UnfishedSpr(model.Biology) > 0,
            ["biology", "maturity"],
            $"no fish spawns in the last year: maturity or weight is zero at every age."
        );
        model.Common.Check(mostPeels: 100);
        Recruitment recruitment = model.Recruitment;
        Require(
            recruitment.Steepness.IsEstimated || !double.IsNaN(recruitment.Steepness.Value),
            ["recruitment", "steepness"],
            $"there is no default, since reference points hang on it. Fix it with a number, such as 0.7, or estimate it with {{}}."
        );
        CheckGuess(recruitment.Steepness, ["recruitment", "steepness"], 0.2);
        Require(
            recruitment.Steepness is not { Value: > 1, IsEstimated: false }
                || model.FollowsAsap
                || model.Truth.Curve != RecruitmentCurve.BevertonHolt,
            ["recruitment", "steepness"],
            $"cannot be above 1."
        );
        CheckGuess(recruitment.Scaler, ["recruitment", recruitment.ScalerName]);
        ObservedSeries[] all = ObservedSeries.AllOf(model);
        foreach ((int place, Selectivity curve) in model.Curves.Index())
        {
            bool isUsed = all.Any(series => model.YearIndices.Any(year => series.CurveIn(year) == place));
            foreach ((int k, Guess guess) in curve.Parameters.Index())
            {
                string[] key =
                [
                    "selectivity",
                    curve.Name,
                    curve.Form == SelectivityForm.ByAge ? "values" : Selectivity.Limbs[k],
                ];
                Require(
                    !guess.Penalty.Applies || guess.Value > 0,
                    key,
                    $"a penalty is lognormal about the start, which must be given, and above {(curve.IsMidpoint(k) ? model.FirstAge - 1 : 0)}."
                );
                Require(
                    !isUsed
                        || guess.IsEstimated
                        || curve.IsMidpoint(k)
                        || guess.Value > 0
                        || (guess.Value == 0 && curve.Form == SelectivityForm.ByAge),
                    key,
                    $"cannot be fixed at {guess.Value}."
                );
            }

            Require(
                !isUsed
                    || curve.Form != SelectivityForm.ByAge
                    || curve.Parameters.Any(guess => guess.IsEstimated || guess.Value > 0),
                ["selectivity", curve.Name],
                $"is zero at every age."
            );
        }

        Array.ForEach(model.Fleets, fleet => CheckGuess(fleet.FirstF, ["fleets", fleet.Name, "first_f"]));
        Array.ForEach(model.Indices, index => CheckGuess(index.Q, ["indices", index.Name, "q"]));
        foreach ((int i, ForecastStep step) in model.Forecast.Index())
        {
            Require(
                step.Rule is ForecastRule.Fmsy or ForecastRule.CurrentF
                    || (step.Target >= 0 && (step.Rule != ForecastRule.Spr || step.Target <= 1)),
                ["forecast", Item(i)],
                $"the target for {model.LastYear + 1 + i} must be zero or more, and a share of spawning per recruit at most 1."
            );
        }
    }

    public static void CheckFit(AgeStructuredModel model)
    {
        Check(model);
        Require(
            !model.Truth.IsStated,
            ["simulation", "truth"],
            $"this file states a truth, and has nothing to fit. 'shoal simulate' makes data from it."
        );
        foreach (ObservedSeries series in ObservedSeries.AllOf(model).Where(series => series.IsReal))
        {
            Observations data = series.Data;
            Require(
                !data.Totals.Contains(Observations.ToCome),
                series.Key,
                $"has no values. Give it a column in data.{(series.Kind == SeriesKind.Index ? "index" : "catch")}, or use this file in a simulation test."
            );
            int gap = Array.FindIndex(data.Totals, double.IsNaN);
            int lastKnown = model.FirstYear + gap - 1;
            int unsure = data.Years.FirstOrDefault(
                year => data.Weight > 0 && data.Totals[year] > 0 && double.IsNaN(data.Cvs[year]),
                -1
            );
            Require(
                series.Kind != SeriesKind.Catch || gap < 1 || !data.Totals.Skip(gap).All(double.IsNaN),
                ["data", "catch"],
                $"'{series.Name}' has no catch in {lastKnown + 1}. If that is not known yet, set data.last_year = {lastKnown}. Zero means no fishing."
            );
            Require(
                series.Kind != SeriesKind.Catch || gap < 0,
                ["data", "catch"],
                $"'{series.Name}' has no catch in {model.FirstYear + gap}. Every year needs one; write 0 if it did not fish."
            );
            Require(
                series.Kind != SeriesKind.Index || data.Years.Any(),
                series.Key,
                $"has no observation from {model.FirstYear} to {model.LastYear}."
            );
            Require(
                unsure < 0,
                [.. series.Key, "cv"],
                $"the value for {model.FirstYear + unsure} has no CV. Give one number, or a table by year."
            );
        }

        Require(
            model.Fleets.Any(fleet => fleet.Landings.Totals.Max() > 0),
            ["data", "catch"],
            $"every catch is zero, so nothing sets the size of the stock."
        );
        FirstNumbers first = model.FirstNumbers;
        Require(
            first.Values is not null
                || (first.Penalty.IsEstimated && (first.AboutEquilibrium || !first.Penalty.Applies)),
            ["first_year", "numbers"],
            $"give them, since they are fixed or are the centre of a penalty."
        );
        Require(
            first.Values is null
                || first
                    .Values.Select(
                        (value, a) =>
                            value > 0
                            || (a == 0 ? first.AboutEquilibrium || !first.Penalty.Applies : !first.Penalty.IsEstimated)
                    )
                    .All(fine => fine),
            ["first_year", "numbers"],
            $"each must be above zero, since it is estimated as a multiple of its start."
        );
        CheckSampler(model.Sampler);
    }

    private static void CheckGuess(Guess guess, string[] key, double least = 0) =>
        Require(
            guess.Value > least || (guess.IsEstimated && !guess.Penalty.Applies && double.IsNaN(guess.Value)),
            key,
            $"must have a value above {least}{(double.IsNaN(guess.Value) ? Say(", on which its penalty is centred") : "")}."
        );
}

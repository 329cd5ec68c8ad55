using static Shoal.Wording;

namespace Shoal.Advice;

/// <summary>A projection's findings in words.</summary>
internal static class AdviceText
{
    public static string Sentence(Projection projection)
    {
        if (!projection.Converged)
        {
            return Say("The fit did not converge, so there is no catch advice. Do not use these projections.");
        }

        RiskLimit risk = projection.Settings.Risk;
        string limit = Say($"the risk of {risk.Of.Phrase()} in {Plain(projection.RiskYear)} at or below {Plain(100 * risk.Limit)}%");
        Decision safest = projection.Wholes.MinBy(RiskOf)!;
        string advice = projection.Best is { } best
            ? Say(
                $"Of the policies that keep {limit}, \"{best.Policy}\" gives the largest mean catch: {Amount(best.MeanCatch, projection)} a year, "
                    + $"starting with {Amount(best.FirstCatch, projection)} in {Plain(projection.StartYear)}, at a risk of {Probability(RiskOf(best))}."
            )
            : Say($"No policy keeps {limit}. The safest is \"{safest.Policy}\", at a risk of {Probability(RiskOf(safest))}.");
        if (projection.Settings.LargestCatch is not { } goal)
        {
            return advice;
        }

        string aim = Say($"a {Plain(100 * (1 - goal.Limit))}% probability of {goal.Of.Opposite()} in {Plain(goal.Year ?? projection.FinalYear)}");
        return projection.LargestCatch is double found
            ? Say($"{advice} The largest constant catch with {aim} is {(found < 1000 ? Plain(found) : Decimals(found, 0))}{UnitOf(projection)}.")
            : Say($"{advice} Not even a closure gives {aim}.");

        double RiskOf(Decision decision) => decision.Odds[projection.RiskYear][risk.Of];
    }

    public static IEnumerable<string> Warnings(Projection projection)
    {
        if (Cut(projection.Wholes[0], year => year < projection.StartYear))
        {
            yield return Say("The stock cannot give the whole interim catch in 1% of draws or more, whatever the policy.");
        }

        string[] cut =
        [
            .. projection
                .Wholes.Where(decision => Cut(decision, year => year >= projection.StartYear))
                .Select(decision => Say($"\"{decision.Policy}\"")),
        ];
        if (cut.Length > 0)
        {
            yield return Say(
                $"Under {List(cut, most: 6)}, the stock cannot give the whole catch in 1% of draws or more. The tables show what is taken, and the shortfall."
            );
        }

        if (projection.Best is not { } best)
        {
            yield break;
        }

        foreach (Decision row in projection.Decisions.Where(decision => decision.Policy == best.Policy))
        {
            bool isPart = row.IsolatedOdds.Count > 0;
            if ((isPart ? row.IsolatedOdds[projection.FinalYear] : row.Final).Collapse is > 0.05 and double collapse)
            {
                yield return isPart
                    ? Say(
                        $"Under the best policy, {row.Stock} is below a quarter of its isolated Bmsy in {Plain(projection.FinalYear)} with a probability of {Probability(collapse)}. The risk limit is judged on the total."
                    )
                    : Say(
                        $"Under the best policy, biomass is below a quarter of Bmsy in {Plain(projection.FinalYear)} with a probability of {Probability(collapse)}."
                    );
            }
        }

        if (best.Final.AboveBmsy < 0.5)
        {
            yield return Say(
                $"The best policy meets the risk limit, but leaves biomass below Bmsy in {Plain(projection.FinalYear)} with a probability of {Probability(1 - best.Final.AboveBmsy)}. To rule that out, set projection.risk.of = \"overfished\"."
            );
        }
    }

    public static IEnumerable<string> Assumptions(Trial trial, Projection projection)
    {
        ProjectionSettings settings = projection.Settings;
        yield return Say(
            $"The policies run from {Plain(trial.StartYear)}, and each meets the same {Count(trial.Future.Count, "future")}. Recent catch is {Amount(trial.RecentCatch, projection)}."
        );
        if (settings.Interim > 0)
        {
            yield return Say(
                $"Until then the catch is {List(Enumerable.Range(0, settings.Interim).Select(t => Say($"{Amount(trial.InterimCatch(t), projection)} in {Plain(trial.Future.FirstYear + t)}")))}."
            );
        }

        yield return settings.ImplementationSd > 0
            ? Say($"The catch that is taken varies about the one that is set, with a log-sd of {Plain(settings.ImplementationSd)}.")
            : Say("The catch that is set is taken exactly.");
        if (trial.Future.Stocks.Count > 1)
        {
            yield return Say($"A total catch is split {List(trial.Future.Stocks.Select((stock, s) => Share(stock.Name, trial.Shares[s])))}.");
        }

        if (settings.PoliciesOrDefaults.Any(policy => policy.Kind is PolicyKind.FmsyMultiple or PolicyKind.F01Multiple or >= PolicyKind.HockeyStick))
        {
            yield return Say(
                "Rules, and multiples of Fmsy or F0.1, know the true biomass and reference points of each future. Real management does not, so its risks are larger."
            );
        }
    }

    private static bool Cut(Decision decision, Func<int, bool> years) => decision.Odds.Any(year => years(year.Key) && year.Value.Shortfall >= 0.01);

    private static string Share(string? stock, double share) => $"{Percent(share)} {Sense("to", Later("going to"))} {stock}";

    private static string Amount(double value, Projection projection) => Number(value) + UnitOf(projection);

    private static string UnitOf(Projection projection) =>
        projection.Unit is { Length: > 0 } unit
            ? char.IsDigit(unit[0])
                ? $" × {unit}"
                : $" {unit}"
            : "";
}

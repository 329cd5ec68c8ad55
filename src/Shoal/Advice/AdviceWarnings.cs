namespace Shoal.Advice;

/// <summary>What to know before following a projection's advice.</summary>
internal static class AdviceWarnings
{
    /// <summary>A shortfall in a smaller share of futures is not worth a warning.</summary>
    private const double LeastShortfall = 0.01;

    public static IEnumerable<Message> Of(Trial trial, Projection projection) =>
        [
            .. Closure(trial, projection.Settings),
            .. Shortfalls(projection),
            .. projection.Best is { } best ? Risks(projection, best) : [],
        ];

    private static IEnumerable<Message> Closure(Trial trial, ProjectionSettings settings)
    {
        if (!settings.PoliciesOrDefaults.Any(policy => policy.Kind == PolicyKind.RecentCatchMultiple))
        {
            yield break;
        }

        if (trial.RecentCatch == 0)
        {
            yield return Say(
                "There was no catch in the last three years, so every multiple of recent catch is 0, and continues the closure. To try reopening the fishery, list some projection.catches."
            );
        }
        else if (trial.Future.Stocks.All(stock => !stock[FutureStock.LastCatch].ContainsAnyExcept(0)))
        {
            yield return Say(
                "There was no catch in the last year. Recent catch is the mean of the last three years, so that closure lowers it."
            );
        }
    }

    private static IEnumerable<Message> Shortfalls(Projection projection)
    {
        foreach ((int year, Odds odds) in projection.Wholes[0].Odds.Where(entry => entry.Key < projection.StartYear))
        {
            if (odds.Shortfall >= LeastShortfall)
            {
                yield return Say(
                    $"The stock cannot give the whole interim catch of {Plain(year)} in {Percent(odds.Shortfall)} of futures, whatever the policy."
                );
            }
        }

        Message[] policies =
        [
            .. from decision in projection.Wholes
            let worst = decision
                .Odds.Where(entry => entry.Key >= projection.StartYear)
                .Max(entry => entry.Value.Shortfall)
            where worst >= LeastShortfall
            orderby decision == projection.Best descending, worst descending
            select Say($"{Percent(worst)} of futures under \"{decision.Policy.Label}\""),
        ];
        if (policies.Length > 0)
        {
            yield return Say(
                $"In the worst year, the stock cannot give the whole catch in {List(policies, most: 6)}. "
                    + $"The tables show what is taken, and the shortfall."
            );
        }
    }

    private static IEnumerable<Message> Risks(Projection projection, Decision best)
    {
        foreach (Decision row in projection.Decisions.Where(decision => decision.Policy == best.Policy))
        {
            if (row.OwnFinal.Collapse is > 0.05 and double collapse)
            {
                yield return row.IsolatedOdds.Count > 0
                    ? Say(
                        $"Under the best policy, {row.Stock} is below a quarter of its isolated Bmsy in {Plain(projection.FinalYear)} "
                            + $"with a probability of {Probability(collapse)}. The risk limit is judged on the total."
                    )
                    : Say(
                        $"Under the best policy, "
                            + $"biomass is below a quarter of {projection.Points.BLabel} in {Plain(projection.FinalYear)} with a probability of {Probability(collapse)}."
                    );
            }
        }

        if (best.Final.AboveTarget < 0.5)
        {
            yield return Say(
                $"The best policy meets the risk limit, but leaves biomass below {projection.Points.BLabel} in {Plain(projection.FinalYear)} with a "
                    + $"probability of {Probability(1 - best.Final.AboveTarget)}. To rule that out, set projection.risk.of = \"overfished\"."
            );
        }
    }
}

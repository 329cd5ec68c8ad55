namespace Shoal.Advice;

/// <summary>A projection's findings in words.</summary>
internal static class AdviceText
{
    /// <summary>The catch to set comes first, then any doubt about it, and then how it was chosen.</summary>
    public static Message Sentence(Projection projection)
    {
        if (!projection.Converged)
        {
            return Say("The fit did not converge, so there is no catch advice. Do not use these projections.");
        }

        if (!projection.Basis.IsInformed)
        {
            return projection.Fit is null
                ? Say(
                    "There is no catch advice, since in one or more of the ensemble's runs neither an index nor a depletion prior informs the status."
                )
                : Say(
                    "There is no catch advice, since neither an index nor a depletion prior informs the status. Do not use these projections."
                );
        }

        RiskLimit risk = projection.Settings.Risk;
        Message limit = Say(
            $"the risk of {risk.Of.Phrase(projection.Points)} in {Plain(projection.RiskYear)} at or below {Plain(100 * risk.Limit)}%"
        );
        if (projection.Best is { } best)
        {
            Message caution = projection.Basis.Doubt is null
                ? ""
                : Say(", but beware that this rests on unreliable reference points");
            return Sentences(
                Say($"Set the catch at {CatchToSet(projection, best)}{caution}."),
                projection.Basis.DoubtSentence(projection.Points),
                Origin(best.Policy),
                Say(
                    $"Of the policies that keep {limit}, it gives the largest mean catch, at a risk of {Probability(RiskOf(best))}."
                ),
                LargestCatch(projection)
            );
        }

        Decision safest = projection.Wholes.MinBy(RiskOf)!;
        return Sentences(
            safest.Odds[projection.RiskYear].Meets(risk)
                ? Say(
                    $"The only policies that keep {limit} set a first catch that cannot be taken in most futures. Try smaller catches."
                )
                : Say(
                    $"No policy keeps {limit}. The safest is \"{safest.Policy.Label}\", at a risk of {Probability(RiskOf(safest))}."
                ),
            projection.Basis.DoubtSentence(projection.Points),
            LargestCatch(projection)
        );

        double RiskOf(Decision decision) => decision.Odds[projection.RiskYear][risk.Of];
    }

    public static IEnumerable<Message> Assumptions(Trial trial, Projection projection)
    {
        ProjectionSettings settings = projection.Settings;
        yield return Say(
            $"The policies run from {Plain(trial.StartYear)}, and each meets the same {Count(trial.Future.Count, "future")}. Recent catch is {Amount(trial.RecentCatch, projection)}."
        );
        if (!projection.Points.Definition.IsEmpty)
        {
            yield return projection.Points.Definition;
        }

        if (settings.Interim > 0)
        {
            yield return Say(
                $"Until then the catch is {List(Enumerable.Range(0, settings.Interim).Select(t => Say($"{Amount(trial.InterimCatch(t), projection)} in {Plain(trial.Future.FirstYear + t)}")))}."
            );
        }

        yield return settings.ImplementationSd > 0
            ? Say(
                $"The catch that is taken varies about the one that is set, with a log-sd of {Plain(settings.ImplementationSd)}."
            )
            : Say("The catch that is set is taken exactly.");
        if (trial.Future.Stocks.Count > 1)
        {
            yield return Say(
                $"A total catch is split {List(trial.Future.Stocks.Select((stock, s) => Share(stock.Name, trial.Shares[s])))}."
            );
        }

        if (
            settings.PoliciesOrDefaults.Any(policy =>
                policy.Kind
                    is PolicyKind.FmsyMultiple
                        or PolicyKind.F01Multiple
                        or PolicyKind.TargetMultiple
                        or >= PolicyKind.TargetSchedule
            )
        )
        {
            yield return Say(
                $"Rules, and multiples of {(projection.Points.Basis == TargetBasis.F01 ? "Fmsy" : projection.Points.FLabel)} or F0.1, know the true biomass and reference points of each future. Real management does not, so its risks are larger."
            );
        }
    }

    private static Message CatchToSet(Projection projection, Decision best)
    {
        string amount =
            best.Policy.Kind == PolicyKind.Catch
                ? best.Policy.Tonnage + UnitOf(projection)
                : AdvicePage.CatchCell(best.Policy, best.CatchLimit).Shown.English + UnitOf(projection);
        return best.Policy.IsConstantCatch
            ? Say($"{amount} a year from {Plain(projection.StartYear)}")
            : Say($"{amount} for {Plain(projection.StartYear)}");
    }

    private static Message? Origin(Policy policy) =>
        policy.Kind switch
        {
            PolicyKind.Catch => null,
            PolicyKind.RecentCatchMultiple or PolicyKind.CatchMultiple => Say(
                $"That catch comes from the policy \"{policy.Label}\"."
            ),
            _ => Say(
                $"That catch is the first year of the policy \"{policy.Label}\", which sets a new catch each year."
            ),
        };

    private static Message? LargestCatch(Projection projection)
    {
        if (projection.Settings.LargestCatch is not { } goal)
        {
            return null;
        }

        Message aim = Say(
            $"a {Plain(100 * (1 - goal.Limit))}% probability of {goal.Of.Opposite(projection.Points)} in {Plain(goal.Year ?? projection.FinalYear)}"
        );
        if (projection.LargestCatch is not double found)
        {
            return Say($"Not even a closure gives {aim}.");
        }

        return projection.Best?.Policy.Name == Projection.Solved
            ? Say($"It is the largest constant catch with {aim}.")
            : Say(
                $"For comparison, the largest constant catch with {aim} is {Policy.Catch(found).Tonnage}{UnitOf(projection)}."
            );
    }

    private static Message Share(string? stock, double share) =>
        $"{Percent(share)} " + Sense("to", "going to") + $" {stock}";

    private static string Amount(double value, Projection projection) => Wording.Amount(value, projection.Unit);

    private static string UnitOf(Projection projection) => AfterNumber(projection.Unit);
}

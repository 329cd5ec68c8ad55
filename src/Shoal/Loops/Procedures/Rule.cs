using Shoal.Advice;
using Shoal.Numerics.Statistics;

namespace Shoal.Loops.Procedures;

/// <summary>A policy of a projection, turned into one catch for the year of a decision.</summary>
/// <param name="Policy">Its own limits on change belong to the procedure.</param>
/// <param name="Percentile">Of the catches that it gives over the draws of an assessment.</param>
internal sealed record Rule(Policy Policy, double Percentile = 50)
{
    /// <summary>Those of the model to which it is applied.</summary>
    public ReferencePoints Points { get; init; } = ReferencePoints.Usual;

    /// <summary>The policy of that year. A multiple of recent catch keeps to the years before the loop, or it would compound.</summary>
    public Policy In(Situation situation) =>
        Policy.Kind switch
        {
            PolicyKind.CatchSchedule => Policy.Catch(Scheduled(situation)),
            PolicyKind.RateSchedule => Policy.HarvestRate(Scheduled(situation)),
            PolicyKind.FishingSchedule => Policy.FishingMortality(Scheduled(situation)),
            PolicyKind.TargetSchedule => Policy.FtargetMultiple(Scheduled(situation)),
            PolicyKind.RecentCatchMultiple => Policy.Catch(
                Policy.Value
                    * Enumerable
                        .Range(
                            situation.StartYear - situation.Truth.Settings.Conditions.Interim - FutureStock.RecentYears,
                            FutureStock.RecentYears
                        )
                        .Select(year => situation.CatchesSet[year])
                        .Where(double.IsFinite)
                        .Average()
            ),
            PolicyKind.HockeyStick => Policy.HockeyStick(Policy.Value, Policy.Trigger, Policy.Limit),
            _ => Policy,
        };

    /// <param name="situation">What is known on the day of the decision.</param>
    /// <param name="futureOf">The stock as it is believed to be, under some settings.</param>
    /// <param name="interim">The catches between that belief and the year of the decision.</param>
    /// <param name="boundShare">The share of the believed stock's catch that a limit binds.</param>
    public Recommendation Apply(
        Situation situation,
        Func<ProjectionSettings, IFuture> futureOf,
        double[] interim,
        double boundShare = 1
    )
    {
        Policy policy = In(situation);
        var settings = new ProjectionSettings
        {
            Years = 1,
            Policies = [policy],
            Points = Points,
            InterimCatches = Array.ConvertAll(interim, amount => amount / boundShare),
        };
        IFuture future = futureOf(settings);
        bool hasTheStocks = future.Stocks.Select(stock => stock.Name).ToHashSet().SetEquals(situation.Shares.Keys);
        var trial = new Trial(
            future,
            hasTheStocks ? settings with { Allocation = situation.Shares } : settings,
            situation.Seed
        );
        Subject[] subjects = trial.Run(policy).First(state => state.Year == trial.StartYear).Subjects;
        double[] status =
        [
            .. subjects[0].Biomass.Zip(trial.Whole[QuantityNames.Bmsy], (biomass, bmsy) => biomass / bmsy),
        ];
        double total = subjects[0].Wanted.Sum();
        bool isStated = policy.Kind == PolicyKind.Catch;
        Recommendation advice = isStated
            ? policy.Value
            : boundShare * Ordering.Quantiles(subjects[0].Wanted, Percentile / 100)[0];
        return advice with
        {
            Policy = policy,
            Status = Ordering.Quantiles(status, 0.5)[0],
            Shares =
                isStated
                || subjects.Length == 1
                || !(total > 0)
                || situation.Truth.Settings.Conditions.Allocation.Count > 0
                    ? null
                    : subjects.Skip(1).ToDictionary(stock => stock.Stock.Name!, stock => stock.Wanted.Sum() / total),
        };
    }

    private double Scheduled(Situation situation) => Policy.ValueIn(situation.Year - situation.StartYear);
}

/// <summary>A rule that sees the true stock and its true reference points, as in a projection.</summary>
internal sealed class PerfectKnowledge(Rule rule) : IProcedure
{
    public Recommendation Recommend(Situation situation) =>
        rule.Apply(situation, _ => situation.Present, []) with
        {
            Status = double.NaN,
        };
}

/// <summary>A catch that is stated in advance.</summary>
internal sealed class ConstantCatch(Rule rule) : IProcedure
{
    public Recommendation Recommend(Situation situation) => rule.In(situation).Value;
}

/// <summary>An effort that is stated in advance. The loop works out the catch that it stands for, so the advice only keeps the last.</summary>
internal sealed class ConstantEffort : IProcedure
{
    public Recommendation Recommend(Situation situation) => situation.LastCatch;
}

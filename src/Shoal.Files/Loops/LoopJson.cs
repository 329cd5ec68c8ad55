using Shoal.Files.Results;
using Shoal.Loops;

namespace Shoal.Files.Loops;

/// <summary>Writes a closed loop's summary.json.</summary>
internal static class LoopJson
{
    public static void Write(Stream stream, ClosedLoopResults results) => JsonOutput.WriteObject(stream, json =>
        {
            (LoopPlan plan, var tables) = (results.Plan, new LoopTables(results));
            SummaryJson.WriteHeading(json, "closed-loop", results.Account.Title, results.IsComplete, results.Warnings);
            json.Strings("factors", plan.Scenarios.Factors.Select(factor => factor.Name));
            json.Strings("procedures", plan.Procedures);
            json.Numbers(("replicates", plan.Replicates), ("limit", plan.Measures.Limit));
            json.ObjectOfNumbers(
                "runs",
                ("total", plan.Runs.Count),
                ("ok", plan.Runs.Count - results.Failed.Length),
                ("failed", results.Failed.Length)
            );
            json.ObjectOfNumbers(
                "decisions",
                ("total", results.Tallies.Sum(tally => tally.Decisions)),
                ("failed", results.Tallies.Sum(tally => tally.Failures))
            );
            json.Strings("assumptions", results.Account.Assumptions());
            json.Objects("tuning", results.Tuners, tuner =>
            {
                json.WriteString("procedure", tuner.Procedure);
                json.WriteString("tuned_on", tuner.Scenario);
                json.WriteString("key", tuner.Goal.Key);
                json.WriteString("measure", tuner.Goal.Measure);
                json.Numbers(("setting", tuner.Value), ("goal", tuner.Goal.Goal), ("value", tuner.Result.Value), ("mcse", tuner.Result.Mcse));
                json.WriteBoolean("met", tuner.IsMet);
            });
            json.Objects("outcomes", results.Outcomes.Index(), entry =>
            {
                json.Levels(plan.Scenarios.Factors.Zip(tables.LevelsOf(results.Cases[entry.Index / plan.Procedures.Count])));
                json.WriteString("procedure", entry.Item.Procedure);
                foreach ((string name, Estimate measure) in entry.Item.Measures)
                {
                    json.ObjectOfNumbers(name, ("value", measure.Value), ("mcse", measure.Se));
                }
            });
        });
}

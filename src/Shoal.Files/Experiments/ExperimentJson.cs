using System.Text.Json;
using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Results;
using Shoal.Production.Results;

namespace Shoal.Files.Experiments;

/// <summary>Writes an experiment's summary.json.</summary>
internal static class ExperimentJson
{
    public static void Write(Stream stream, ExperimentResults results, Projection? projection) => JsonOutput.WriteObject(stream, json =>
        {
            (int ok, int notConverged, int failed) = results.Counts;
            SummaryJson.WriteHeading(
                json,
                "experiment",
                results.Settings.Title,
                ok == results.Design.Count,
                results.Warnings.Append(results.RankingRefusal).OfType<string>()
            );
            json.Strings("factors", results.Design.Factors.Select(factor => factor.Name));
            json.ObjectOfNumbers("runs", ("total", results.Design.Count), ("ok", ok), ("not_converged", notConverged), ("failed", failed));
            json.WriteString("criterion", results.Settings.Criterion);
            json.Objects("rankings", results.Rankings, ranking =>
                json.Numbers(("data_set", ranking.Number), ("runs", ranking.Runs.Count), ("best_run", ranking.Runs[0] + 1))
            );
            json.Objects("profiles", results.Profiles, profile => WriteProfile(json, profile));
            json.Objects("ensembles", results.Ensembles, ensemble =>
            {
                WriteLevels(json, ensemble.Group);
                json.WriteNumber("runs", ensemble.Members.Count);
                WriteStatus(json, ensemble);
            });
            if (results.Ensembles is [{ Group.Runs.Length: var members } only] && members == results.Design.Count)
            {
                WriteStatus(json, only);
            }

            if (projection is not null)
            {
                AdviceJson.Write(json, projection);
            }
        });

    public static void Write(Stream stream, SimulationResults results) => JsonOutput.WriteObject(stream, json =>
        {
            ((int ok, int notConverged, int failed), int total) = (results.Counts, results.Settings.Design.Count);
            SummaryJson.WriteHeading(json, "simulation-test", results.Settings.Title, ok == total, results.Warnings);
            json.Strings("factors", results.Design.Factors.Select(factor => factor.Name));
            json.Numbers(("replicates", results.Replicates), ("level", results.Level));
            json.ObjectOfNumbers("runs", ("total", total), ("ok", ok), ("not_converged", notConverged), ("failed", failed));
            json.Objects("scenarios", results.Scenarios.Zip(results.Design.GroupsOver([])), pair =>
            {
                WriteLevels(json, pair.Second);
                WriteMeasure("convergence_rate", pair.First.Converged);
                foreach (Performance one in pair.First.Quantities)
                {
                    json.WriteStartObject(one.Quantity);
                    one.Measures.ToList().ForEach(measure => WriteMeasure(measure.Key, measure.Value));
                    json.WriteEndObject();
                }
            });

            void WriteMeasure(string name, Measured measured) => json.ObjectOfNumbers(name, ("value", measured.Value), ("mcse", measured.Mcse));
        });

    private static void WriteProfile(Utf8JsonWriter json, Profile profile)
    {
        json.WriteString("factor", profile.Factor.Name);
        WriteLevels(json, profile.Group);
        json.WriteString("refused", profile.Refusal);
        json.WriteBoolean("smoothed", profile.IsSmoothed);
        json.Numbers(("best", profile.Best));
        json.Objects("within_4", profile.Ranges, range => json.Numbers(("from", range.From), ("to", range.To)));
        json.WriteBoolean("reaches_an_end", profile.ReachesAnEnd);
    }

    private static void WriteLevels(Utf8JsonWriter json, RunGroup group) =>
        json.Levels(group.Shared.Select(shared => (shared.Factor, shared.Factor.CellOf(shared.Level))));

    private static void WriteStatus(Utf8JsonWriter json, Ensemble ensemble)
    {
        json.Numbers(("last_year", ensemble.LastYear), ("level", ensemble.Level));
        json.WriteStartObject("quantities");
        foreach ((string name, RunQuantity quantity) in ensemble.Quantities)
        {
            json.ObjectOfNumbers(
                name,
                ("mean", quantity.Mean),
                ("sd", quantity.Sd),
                ("q50", quantity.Estimate),
                ("lower", quantity.Lower),
                ("upper", quantity.Upper)
            );
        }

        json.WriteEndObject();
        json.WriteString("status", StatusSummary.Sentence(ensemble));
        SummaryJson.WriteKobe(json, ensemble.Basis.IsInformed ? ensemble.Kobe : null);
    }
}

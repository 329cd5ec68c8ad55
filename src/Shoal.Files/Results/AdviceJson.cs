using System.Text.Json;
using Shoal.Advice;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>Writes the part of summary.json that a projection adds.</summary>
internal static class AdviceJson
{
    public static void Write(Utf8JsonWriter json, Projection projection)
    {
        json.WriteStartObject("projection");
        json.WriteString("advice", projection.Sentence);
        json.Numbers(("catch_limit", projection.Best?.CatchLimit ?? double.NaN));
        json.Numbers(("start_year", projection.StartYear), ("final_year", projection.FinalYear), ("draws", projection.Settings.Draws));
        json.WriteStartObject("risk");
        json.WriteString("of", AdviceWords.Risks.WordFor(projection.Settings.Risk.Of));
        json.Numbers(("limit", projection.Settings.Risk.Limit), ("year", projection.RiskYear));
        json.WriteEndObject();
        if (projection.Best is { } best)
        {
            json.WriteStartObject("best");
            json.WriteString("policy", best.Policy.Name);
            json.Numbers(
                ("value", best.Policy.Value),
                ("first_catch", best.FirstCatch),
                ("mean_catch", best.MeanCatch),
                ("risk", best.Probability(projection.Settings.Risk.Of, projection.RiskYear))
            );
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("best");
        }

        json.Numbers(("largest_catch", projection.LargestCatch ?? double.NaN));
        json.Strings("assumptions", projection.Assumptions);
        json.Strings("warnings", projection.Warnings);
        json.WriteEndObject();
    }
}

using Shoal.Advice;
using Shoal.Files.Results;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Models;

/// <summary>Writes [projection].</summary>
internal static class ProjectionWriter
{
    public static void Write(TomlDocument file, ProjectionSettings settings) =>
        file.Section(
            "projection",
            [
                ("years", Of(settings.Years)),
                .. AdviceWords.Lists.Select(list =>
                    (list.Key, Numbers(settings.PoliciesOrDefaults.Where(policy => policy.Kind == list.Kind).Select(policy => policy.Value)))
                ),
                ("rules", List(settings.PoliciesOrDefaults.Where(policy => policy.IsRule).Select(Rule))),
                ("interim_years", Maybe(settings.InterimYears)),
                ("interim_catches", Numbers(settings.InterimCatches)),
                ("implementation_sd", Of(settings.ImplementationSd)),
                ("max_harvest_rate", Maybe(settings.MaxHarvestRate)),
                ("process_error", settings.ProcessError is { } error ? Of(AdviceWords.Errors.WordFor(error)) : null),
                ("process_sd", Maybe(settings.ProcessSd)),
                ("autocorrelation", Maybe(settings.Autocorrelation)),
                (
                    "allocation",
                    settings.Allocation.Count == 0
                        ? null
                        : Table([.. settings.Allocation.Select(entry => (Key(entry.Key), (string?)Of(entry.Value)))])
                ),
                (
                    "covariates",
                    settings.Covariates.Count == 0
                        ? null
                        : Table([.. settings.Covariates.Select((entry, i) => (Key(entry.Key), (string?)Of(entry.Value, DataFiles.Scenario(i))))])
                ),
                (
                    "risk",
                    Table(
                        ("of", Of(AdviceWords.Risks.WordFor(settings.Risk.Of))),
                        ("limit", Of(settings.Risk.Limit)),
                        ("year", Maybe(settings.Risk.Year))
                    )
                ),
                (
                    "largest_catch",
                    settings.LargestCatch is { } goal
                        ? Table(
                            ("of", Of(AdviceWords.Goals.WordFor(goal.Of))),
                            ("probability", Of(Math.Round(1 - goal.Limit, 12))),
                            ("year", Maybe(goal.Year))
                        )
                        : null
                ),
                ("draws", Of(settings.Draws)),
            ]
        );

    private static string? Numbers(IEnumerable<double> values) => values.ToArray() is [_, ..] some ? List(some.Select(Of)) : null;

    private static string Rule(Policy policy)
    {
        (string Type, (string, string?)[] Keys) rule = policy.Kind switch
        {
            PolicyKind.CatchSchedule or PolicyKind.RateSchedule => (
                "schedule",
                [(policy.Kind == PolicyKind.CatchSchedule ? "catches" : "harvest_rates", Numbers(policy.Schedule))]
            ),
            PolicyKind.HockeyStick => (
                "hockey-stick",
                [
                    ("target", Of(policy.Value)),
                    ("trigger", Of(policy.Trigger)),
                    ("limit", Of(policy.Limit)),
                    ("max_increase", Of(policy.MaxIncrease)),
                    ("max_decrease", Of(policy.MaxDecrease)),
                ]
            ),
            PolicyKind.Ices => ("ices", [("percentile", Of(policy.Value))]),
            _ => ("escapement", [(policy.Kind == PolicyKind.Escapement ? "biomass" : "B_K", Of(policy.Value)), ("max_rate", Of(policy.MaxRate))]),
        };
        return Table([("type", Of(rule.Type)), ("name", policy.Name == rule.Type ? null : Of(policy.Name)), .. rule.Keys]);
    }
}

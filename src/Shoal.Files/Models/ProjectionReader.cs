using Shoal.Advice;
using Shoal.Data;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using static Shoal.Files.Models.PriorReader;

namespace Shoal.Files.Models;

/// <summary>Reads [projection]. Only a production model has covariates, and so needs its data.</summary>
internal static class ProjectionReader
{
    public static ProjectionSettings Read(Setting table, DataReader? data)
    {
        (var defaults, var usual) = (new ProjectionSettings(), new RiskLimit());
        return new()
        {
            Years = table["years"]?.Integer() ?? defaults.Years,
            Policies =
            [
                .. from list in AdviceWords.Lists from item in table[list.Key]?.Items ?? [] select Guarded(item, () => list.Make(item.Number())),
                .. table["rules"]?.Items.Select(rule => Guarded(rule, () => Rule(rule))) ?? [],
            ],
            InterimYears = table["interim_years"]?.Integer(),
            InterimCatches = Numbers(table["interim_catches"]),
            ImplementationSd = table["implementation_sd"]?.Number() ?? 0,
            MaxHarvestRate = table["max_harvest_rate"]?.Number(),
            ProcessError = table["process_error"]?.Choice(AdviceWords.Errors),
            ProcessSd = table["process_sd"]?.Number(),
            Autocorrelation = table["autocorrelation"]?.Number(),
            Allocation = table.Section("allocation").Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Number()),
            Covariates = table.Section("covariates").Entries.ToDictionary(entry => entry.Key, entry => Scenario(entry.Value, data!)),
            Risk = table["risk"] is { } risk
                ? new()
                {
                    Of = risk["of"]?.Choice(AdviceWords.Risks) ?? usual.Of,
                    Limit = risk["limit"]?.Number() ?? usual.Limit,
                    Year = risk["year"]?.Integer(),
                }
                : defaults.Risk,
            LargestCatch = table["largest_catch"] is { } goal
                ? new()
                {
                    Of = goal["of"]?.Choice(AdviceWords.Goals) ?? Risk.NotGreen,
                    Limit = Math.Round(1 - goal.Required("probability").Number(), 12),
                    Year = goal["year"]?.Integer(),
                }
                : null,
            Draws = table["draws"]?.Integer() ?? defaults.Draws,
        };
    }

    private static double[] Numbers(Setting? list) => [.. list?.Items.Select(item => item.Number()) ?? []];

    private static YearlyValue Scenario(Setting given, DataReader data) =>
        given.AsTable is not null ? data.ReadVariable(given)
        : given.AsList is null ? given.Number()
        : new Series("scenario", data.Stock.LastYear + 1, Numbers(given));

    public static Policy Rule(Setting table)
    {
        string[] keys = ["type", "name", .. table.Required("type").Choice(ProjectionKeys.Rules)];
        string type = table.Required("type").Text().ToLowerInvariant();
        foreach ((string name, Setting entry) in table.Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            throw entry.Fault($"a rule of type {type} has no such key. {Wording.Suggest(name, keys)}");
        }

        Policy usual = Policy.HockeyStick();
        Policy rule = type switch
        {
            "schedule" => OneOf(table, "catches", "harvest_rates") == "catches"
                ? Policy.CatchSchedule(Numbers(table["catches"]))
                : Policy.RateSchedule(Numbers(table["harvest_rates"])),
            "hockey-stick" => Policy.HockeyStick(
                Or("target", usual.Value),
                Or("trigger", usual.Trigger),
                Or("limit", usual.Limit),
                Or("max_increase", usual.MaxIncrease),
                Or("max_decrease", usual.MaxDecrease)
            ),
            "escapement" => OneOf(table, "biomass", "B_K") == "biomass"
                ? Policy.Escapement(Or("biomass", 0), Or("max_rate", 1))
                : Policy.EscapementOfK(Or("B_K", 0), Or("max_rate", 1)),
            _ => Policy.Ices(Or("percentile", Policy.Ices().Value)),
        };
        return rule with { Name = table["name"]?.Scalar() ?? rule.Name };

        double Or(string key, double otherwise) => table[key]?.Number() ?? otherwise;
    }
}

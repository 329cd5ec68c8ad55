using Shoal.AgeStructured;
using Shoal.Files.Settings;
using static Shoal.Files.AgeStructured.AgeValues;
using static Shoal.Files.AgeStructured.Allowed;

namespace Shoal.Files.AgeStructured;

/// <summary>Reads [biology].</summary>
internal static class BiologyReader
{
    /// <param name="table">The table.</param>
    /// <param name="values">The model's years and ages.</param>
    /// <param name="old">The base's, which gives whatever the table does not.</param>
    public static Biology Read(Setting table, AgeValues values, Biology? old)
    {
        Setting? growth = table["growth"];
        bool bySex = (growth?["female"] ?? growth?["male"]) is not null;
        Refuse(
            growth is null ? table["length_weight"] : table["weight"],
            growth is null ? "needs biology.growth." : "give either growth or weight, not both."
        );
        Refuse(bySex ? growth!["Linf"] ?? growth["k"] ?? growth["t0"] : null, "with growth by sex, it belongs under female and male.");
        Refuse(table["fecundity"] is null ? null : table["maturity"] ?? table["spawning_weight"], "fecundity takes its place.");
        Growth? female = growth is null ? null : GrowthOf(bySex ? growth.Required("female") : growth, table.Required("length_weight")),
            male = bySex ? GrowthOf(growth!.Required("male"), table.Required("length_weight")) : female;
        double time = Maybe(table["spawning_time"], Share) ?? old?.SpawningTime ?? 0,
            share = Maybe(table["female_share"], Share) ?? (bySex ? 0.5 : 1);
        double[][]? general = Own("weight"),
            spawning = Own("fecundity") ?? Maturity(table["maturity"]),
            catches = Own("catch_weight") ?? general ?? Grown(0.5, share);
        bool isFecundity = table["fecundity"] is not null || (spawning is null && old is { SpawningWeights: null });
        Refuse(spawning is null && old is not null ? table["female_share"] : null, "give maturity too, since the base's may already allow for it.");
        return new(
            Own("natural_mortality", Mortality) ?? old?.Mortality ?? throw table.Fault("'natural_mortality' is missing."),
            spawning is null
                ? old?.Maturity ?? throw table.Fault("'maturity' is missing.")
                : Array.ConvertAll(spawning, year => Array.ConvertAll(year, value => share * value)),
            isFecundity ? null : Needed(Own("spawning_weight") ?? general ?? Grown(time, 1) ?? old?.SpawningWeights, "spawning_weight"),
            Needed(Own("january_weight") ?? general ?? Grown(0, share) ?? old?.JanuaryWeights, "january_weight"),
            Needed(catches ?? old?.CatchWeights, "catch_weight"),
            Needed(Own("discard_weight") ?? catches ?? old?.DiscardWeights, "discard_weight"),
            time
        );

        double[][]? Own(string key, Allowed? allowed = null) => values.ByAge(table[key], key, allowed ?? NotNegative);

        double[][] Needed(double[][]? weights, string key) =>
            weights ?? throw table.Fault($"there are no weights at age. Give growth and length_weight, or weight, or {key}.");

        double[][] ByAge(Func<double, double> value) => Arrays.Tabulate(values.Ages, a => value(values.FirstAge + a)).Repeated(values.Years);

        double[][]? Grown(double later, double females) =>
            female is null ? null : ByAge(age => (females * female.Weight(age + later)) + ((1 - females) * male!.Weight(age + later)));

        double[][]? Maturity(Setting? setting)
        {
            bool hasFile = setting?.AsTable?.ContainsKey("file") == true;
            Refuse(
                setting?.AsTable?.Values.FirstOrDefault(entry => hasFile == (entry.Key[^1] is "a50" or "a95" or "l50" or "l95")),
                "give either a curve or a file."
            );
            if (setting?.AsTable is null || hasFile)
            {
                return values.ByAge(setting, "maturity", Share);
            }

            bool byAge = Models.PriorReader.OneOf(setting, "a50", "l50") == "a50";
            Refuse(
                byAge ? setting["l95"] : setting["a95"] ?? (female is null ? setting : null),
                "give a50 and a95; or l50 and l95, with biology.growth."
            );
            double half = Number(setting.Required(byAge ? "a50" : "l50"), Any),
                most = Number(setting.Required(byAge ? "a95" : "l95"), new(x => x > half && x < Huge, $"more than {Wording.Plain(half)}"));
            return ByAge(age => 1 / (1 + Math.Pow(19, (half - (byAge ? age : female!.Length(age + time))) / (most - half))));
        }
    }

    private static Growth GrowthOf(Setting table, Setting weight) =>
        new(
            Number(table.Required("Linf"), new(x => x is > 0 and <= 1e6, "above zero")),
            Number(table.Required("k"), Positive),
            Maybe(table["t0"], Any) ?? 0,
            Number(weight.Required("a"), new(x => x is > 0 and <= 1e6, "above zero")),
            Number(weight.Required("b"), new(x => x is > 0 and <= 5, "a power near 3"))
        );

    private static void Refuse(Setting? setting, string cause) => _ = setting is null ? 0 : throw setting.Fault(cause);
}

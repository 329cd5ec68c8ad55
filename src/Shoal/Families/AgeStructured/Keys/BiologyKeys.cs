using Shoal.AgeStructured.Dynamics;
using static Shoal.Keys.Allowed;

namespace Shoal.AgeStructured.Keys;

/// <summary>The keys of [biology]. They are read together, since several can give one table of values.</summary>
internal static class BiologyKeys
{
    private static readonly Key[] Curve =
    [
        new("Linf", Shape.Number, "The asymptotic length.", "Required"),
        new("k", Shape.Number, "The growth rate.", "Required"),
        new("t0", Shape.Number, "The age at length zero.", "0"),
    ];

    private static readonly Key[] Ogive =
    [
        new("a50", Shape.Number, "The age at which half are mature."),
        new("a95", Shape.Number, "The age at which 95% are."),
        new("l50", Shape.Number, "The female length at which half are."),
        new("l95", Shape.Number, "The length at which 95% are."),
    ];

    public static readonly KeyTable<Biology> All = new KeyTable<Biology>()
        .ByAge("natural_mortality", b => b.Mortality)
        .Help("Natural mortality per year, by age.", "Required")
        .Usual(Say("Natural mortality"))
        .Declare("maturity", Shape.TableOf([.. Ogive, .. AgeCodecs.Values.Keys!]) | AgeCodecs.Values, (b, scope) =>
            AgeCodecs.WriteByAge(scope, "maturity", b.Maturity)
        )
        .Help(
            "The share that is mature: by age, as `{ a50, a95 }`, or as `{ l50, l95 }` in female length.",
            "This or `fecundity` is required"
        )
        .Usual(Say("Maturity"))
        .WrittenIf(b => !IsFecundity(b))
        .ByAge("fecundity", b =>
            IsFecundity(b)
                ? [.. b.Maturity.Select((year, y) => Arrays.Tabulate(year.Length, a => b.Fecundity(y, a)))]
                : null
        )
        .Help("What one fish adds to the spawning stock, by age, in place of maturity times weight.")
        .Declare("female_share", Shape.Number)
        .Help("Multiplies maturity, and mixes the sexes' weights.", "0.5 with growth by sex, and otherwise 1")
        .Declare("spawning_time", Shape.Number, (b, _) => b.SpawningTime)
        .Help("The share of the year that passes before spawning.", "0")
        .Declare(
            "growth",
            Shape.TableOf([
                .. Curve,
                new("female", Shape.TableOf(Curve), "That of females."),
                new("male", Shape.TableOf(Curve), "That of males."),
            ])
        )
        .Help(
            "Von Bertalanffy growth: `{ Linf, k, t0 }`, or that for `female` and for `male`.",
            "This or `weight` is required"
        )
        .Declare(
            "length_weight",
            Shape.TableOf(new Key("a", Shape.Number, "The factor."), new Key("b", Shape.Number, "The power."))
        )
        .Help("`{ a, b }`, where weight is a times length to the power b.")
        .Idle(IfEveryUseHasWeights)
        .Declare("weight", AgeCodecs.Values)
        .Help("The weight of one fish by age, in place of growth, for every use that has none of its own.")
        .Usual(Say("Weight at age"))
        .Idle(IfEveryUseHasWeights)
        .ByAge("spawning_weight", b => IsFecundity(b) ? null : b.SpawningWeights)
        .Help("That weight at spawning.", "From growth, that of females")
        .ByAge("january_weight", b => b.JanuaryWeights)
        .Help("That weight at the start of the year.", "From growth")
        .ByAge("catch_weight", b => b.CatchWeights)
        .Help("That weight in the landings.", "From growth, that at mid-year")
        .ByAge("discard_weight", b => b.DiscardWeights.SameAs(b.CatchWeights) ? null : b.DiscardWeights)
        .Help("That weight in the discards.", "That in the landings")
        .IdleIf(
            m => !ObservedSeries.AllOf(m).Any(series => series is { Kind: SeriesKind.Discard, IsReal: true }),
            SeriesKeys.NoDiscards
        );

    /// <param name="table">The table.</param>
    /// <param name="values">The model's years and ages.</param>
    /// <param name="old">The base's, which gives whatever the table does not.</param>
    public static Biology Read(Setting table, AgeValues values, Biology? old)
    {
        Setting? growth = table["growth"];
        bool bySex = (growth?["female"] ?? growth?["male"]) is not null;
        (growth is null ? table["length_weight"] : table["weight"])?.Refuse(
            growth is null ? Say("needs biology.growth.") : Say("give either growth or weight, not both.")
        );
        (bySex ? growth!["Linf"] ?? growth["k"] ?? growth["t0"] : null)?.Refuse(
            Say("with growth by sex, it belongs under female and male.")
        );
        (table["fecundity"] is null ? null : table["maturity"] ?? table["spawning_weight"])?.Refuse(
            Say("fecundity takes its place.")
        );
        Growth? female = growth is null
            ? null
            : GrowthOf(bySex ? growth.Required("female") : growth, table.Required("length_weight"));
        Growth? male = bySex ? GrowthOf(growth!.Required("male"), table.Required("length_weight")) : female;
        double time = Share.ReadOptional(table["spawning_time"]) ?? old?.SpawningTime ?? 0;
        double share = Share.ReadOptional(table["female_share"]) ?? (bySex ? 0.5 : 1);
        double[][]? general = Own("weight");
        double[][]? spawning = Own("fecundity") ?? Maturity(table["maturity"]);
        double[][]? catches = Own("catch_weight") ?? general ?? Grown(0.5, share);
        bool isFecundity = table["fecundity"] is not null || (spawning is null && old is { SpawningWeights: null });
        (spawning is null && old is not null ? table["female_share"] : null)?.Refuse(
            Say("give maturity too, since the base's may already allow for it.")
        );
        return new(
            Own("natural_mortality", Mortality)
                ?? old?.Mortality
                ?? throw table.Fault(Say("'natural_mortality' is missing.")),
            spawning is null
                ? old?.Maturity ?? throw table.Fault(Say("'maturity' is missing."))
                : Array.ConvertAll(spawning, year => Array.ConvertAll(year, value => share * value)),
            isFecundity
                ? null
                : Needed(
                    Own("spawning_weight") ?? general ?? Grown(time, 1) ?? old?.SpawningWeights,
                    "spawning_weight"
                ),
            Needed(Own("january_weight") ?? general ?? Grown(0, share) ?? old?.JanuaryWeights, "january_weight"),
            Needed(catches ?? old?.CatchWeights, "catch_weight"),
            Needed(Own("discard_weight") ?? catches ?? old?.DiscardWeights, "discard_weight"),
            time
        );

        double[][]? Own(string key, Allowed? allowed = null) => values.ByAge(table[key], key, allowed ?? NotNegative);

        double[][] Needed(double[][]? weights, string key) =>
            weights
            ?? throw table.Fault(
                Say($"there are no weights at age. Give growth and length_weight, or weight, or {key}.")
            );

        double[][] ByAge(Func<double, double> value) =>
            Arrays.Tabulate(values.Ages, a => value(values.FirstAge + a)).Repeated(values.Years);

        double[][]? Grown(double later, double females) =>
            female is null
                ? null
                : ByAge(age => (females * female.Weight(age + later)) + ((1 - females) * male!.Weight(age + later)));

        double[][]? Maturity(Setting? setting)
        {
            bool hasFile = setting?.AsTable?.ContainsKey("file") == true;
            (
                setting?.AsTable?.Values.FirstOrDefault(entry =>
                    hasFile == (entry.Key[^1] is "a50" or "a95" or "l50" or "l95")
                )
            )?.Refuse(Say("give either a curve or a file."));
            if (setting?.AsTable is null || hasFile)
            {
                return values.ByAge(setting, "maturity", Share);
            }

            bool byAge = setting.OneOf("a50", "l50") == "a50";
            (byAge ? setting["l95"] : setting["a95"] ?? (female is null ? setting : null))?.Refuse(
                Say("give a50 and a95; or l50 and l95, with biology.growth.")
            );
            double half = Any.Read(setting.Required(byAge ? "a50" : "l50"));
            double most = new Allowed(x => x > half && x < Huge, Say($"more than {Wording.Plain(half)}")).Read(
                setting.Required(byAge ? "a95" : "l95")
            );
            return ByAge(age =>
                1 / (1 + Math.Pow(19, (half - (byAge ? age : female!.Length(age + time))) / (most - half)))
            );
        }
    }

    private static Growth GrowthOf(Setting table, Setting weight) =>
        new(
            new Allowed(x => x is > 0 and <= 1e6, Say("above zero")).Read(table.Required("Linf")),
            Positive.Read(table.Required("k")),
            Any.ReadOptional(table["t0"]) ?? 0,
            new Allowed(x => x is > 0 and <= 1e6, Say("above zero")).Read(weight.Required("a")),
            new Allowed(x => x is > 0 and <= 5, Say("a power near 3")).Read(weight.Required("b"))
        );

    private static KeyTable<Biology> ByAge(this KeyTable<Biology> keys, string name, Func<Biology, double[][]?> get) =>
        keys.Declare(name, AgeCodecs.Values, (biology, scope) =>
            get(biology) is { } values ? AgeCodecs.WriteByAge(scope, name, values) : null
        );

    /// <summary>Maturity above 1 is a kind of fecundity.</summary>
    private static bool IsFecundity(Biology biology) =>
        biology.SpawningWeights is null || biology.Maturity.Any(year => year.Max() > 1);

    private static Message? IfEveryUseHasWeights(IModel model, Setting value, Setting table) =>
        table["catch_weight"] is not null
        && table["january_weight"] is not null
        && (table["spawning_weight"] ?? table["fecundity"]) is not null
            ? Say("every use has weights of its own")
            : null;
}

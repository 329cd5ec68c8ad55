using Shoal.Numerics;
using Shoal.Numerics.Priors;

namespace Shoal.Keys;

/// <summary>A prior as a setting: a number, or a table such as { prior = "lognormal", median = 0.2, cv = 0.5 }.</summary>
internal static class PriorCodecs
{
    public const string LifeHistory = "life-history";

    /// <summary>Each family's keys, besides lower and upper.</summary>
    private static readonly (string Word, string[] Value)[] Families =
    [
        ("lognormal", ["median", "mean", "meanlog", "cv", "sdlog", "range", "coverage"]),
        ("normal", ["mean", "sd", "cv"]),
        ("uniform", []),
        ("log-uniform", []),
        ("gamma", ["shape", "rate", "scale"]),
        ("inverse-gamma", ["shape", "scale"]),
        ("beta", ["alpha", "beta", "mean", "cv"]),
        ("resilience", ["level"]),
        (LifeHistory, []),
    ];

    /// <summary>The same, for a quantity of either sign.</summary>
    private static readonly (string Word, string[] Value)[] SignedFamilies =
    [
        ("normal", ["mean", "sd"]),
        ("uniform", []),
    ];

    /// <summary>FishBase's classes, as ranges of r that span four log-sds.</summary>
    private static readonly (string Word, (double Low, double High) Value)[] Resilience =
    [
        ("high", (0.6, 1.5)),
        ("medium", (0.2, 0.8)),
        ("low", (0.05, 0.5)),
        ("very-low", (0.015, 0.1)),
    ];

    /// <summary>For a quantity that is above zero.</summary>
    public static readonly Codec<Prior> Positive = new(
        ShapeOf("prior", Families) with
        {
            Curve = setting => IsLifeHistory(setting) ? null : PriorCurve.Of(Read(setting)),
        },
        Read,
        Write
    );

    /// <summary>For a quantity of either sign.</summary>
    public static readonly Codec<SignedPrior> Signed = new(
        ShapeOf("signed-prior", SignedFamilies) with
        {
            Curve = setting => PriorCurve.Of(ReadSigned(setting).Exponential())?.OfLogarithm(),
        },
        ReadSigned,
        Write
    );

    public static bool IsLifeHistory(Setting? setting)
    {
        bool result = setting?.AsTable is not null && setting["prior"]?.Text() == LifeHistory;
        return result && setting!.Entries.Count > 1
            ? throw setting.Fault(Say("a life-history prior takes no other keys; its values go under [life_history]."))
            : result;
    }

    public static Prior Read(Setting setting) =>
        setting.Guarded<Prior>(() =>
        {
            if (setting.IsNumber)
            {
                return setting.Number();
            }

            return Distribution(
                    setting,
                    FamilyOf(setting, Families, "{ prior = \"lognormal\", median = 0.3, cv = 0.5 }")
                )
                .Truncate(setting["lower"]?.Number() ?? 0, setting["upper"]?.Number() ?? double.PositiveInfinity);
        });

    private static SignedPrior ReadSigned(Setting setting) =>
        setting.Guarded(() =>
            setting.IsNumber ? SignedPrior.Fixed(setting.Number())
            : FamilyOf(setting, SignedFamilies, "{ prior = \"normal\", mean = 0, sd = 0.5 }") == "uniform"
                ? SignedPrior.Uniform(Number(setting, "lower"), Number(setting, "upper"))
            : SignedPrior.Normal(
                Number(setting, "mean"),
                Number(setting, "sd"),
                setting["lower"]?.Number() ?? double.NegativeInfinity,
                setting["upper"]?.Number() ?? double.PositiveInfinity
            )
        );

    private static Setting Write(Prior prior)
    {
        if (prior.IsFixed)
        {
            return prior.A;
        }

        (string, Setting?)[] form = prior.Family switch
        {
            PriorFamily.LogNormal => [("prior", "lognormal"), ("median", prior.A), ("sdlog", prior.B)],
            PriorFamily.Normal => [("prior", "normal"), ("mean", prior.A), ("sd", prior.B)],
            PriorFamily.Gamma => [("prior", "gamma"), ("shape", prior.A), ("rate", prior.B)],
            PriorFamily.InverseGamma => [("prior", "inverse-gamma"), ("shape", prior.A), ("scale", prior.B)],
            PriorFamily.Beta => [("prior", "beta"), ("alpha", prior.A), ("beta", prior.B)],
            _ => [("prior", prior.Family == PriorFamily.Uniform ? "uniform" : "log-uniform")],
        };
        return Setting.Of([
            .. form,
            ("lower", prior.Lower > 0 || form.Length == 1 ? prior.Lower : null),
            ("upper", prior.IsBounded ? IfFinite(prior.Upper) : null),
        ]);
    }

    private static Setting Write(SignedPrior prior)
    {
        (string, Setting?)[] form = double.IsInfinity(prior.Sd)
            ? [("prior", "uniform")]
            : [("prior", "normal"), ("mean", prior.Mean), ("sd", prior.Sd)];
        return prior.Sd == 0
            ? prior.Mean
            : Setting.Of([.. form, ("lower", IfFinite(prior.Lower)), ("upper", IfFinite(prior.Upper))]);
    }

    private static double? IfFinite(double bound) => double.IsFinite(bound) ? bound : null;

    /// <summary>A table that names no family changes some keys of the prior that is there.</summary>
    private static Shape ShapeOf(string name, (string Word, string[] Value)[] families)
    {
        Shape[] forms =
        [
            .. from family in families
            let keys = family.Word == LifeHistory ? family.Value : [.. family.Value, "lower", "upper"]
            select Shape.TableOf([
                new("prior", Shape.OneOf(family.Word)),
                .. keys.Select(key => new Key(key, ShapeOfKey(key))),
            ]),
        ];
        return Shape.Number with { Priors = (name, forms), Merges = table => table["prior"] is null };

        static Shape ShapeOfKey(string key) =>
            key switch
            {
                "range" => Shape.Pair,
                "level" => Shape.OneOf(Resilience),
                _ => Shape.Number,
            };
    }

    public static Prior ReadLogNormal(Setting table) =>
        table.Guarded(() =>
        {
            string centre = table.OneOf("median", "mean", "meanlog", "range");
            if (centre == "range")
            {
                (table["cv"] ?? table["sdlog"])?.Refuse(Say("does not go with range."));
                (double low, double high) = table.Required("range").Pair();
                return Prior.LogNormalFromRange(low, high, table["coverage"]?.Number() ?? 0.95);
            }

            table["coverage"]?.Refuse(Say($"does not go with {centre}."));
            double value = Number(table, centre);
            double sdLog =
                table.OneOf("cv", "sdlog") == "cv"
                    ? Prior.LogNormalFromMedianAndCv(1, Number(table, "cv")).B
                    : Number(table, "sdlog");
            return Prior.LogNormal(
                centre == "median" ? value
                    : centre == "meanlog" ? Math.Exp(value)
                    : value * Math.Exp(-0.5 * sdLog * sdLog),
                sdLog
            );
        });

    private static string FamilyOf(Setting setting, (string Word, string[] Value)[] families, string example)
    {
        Setting family = setting.AsTable?.GetValueOrDefault("prior")
            ?? throw setting.Fault(Say($"expected a number, or a prior such as {example}."));
        setting.RefuseOthers(
            ["prior", .. family.Choice(families), "lower", "upper"],
            Say($"a {family.Text()} prior has no such key")
        );

        return family.Text().ToLowerInvariant();
    }

    private static Prior Distribution(Setting table, string family)
    {
        switch (family)
        {
            case "lognormal":
                return ReadLogNormal(table);
            case "normal":
                return Prior.Normal(
                    Number(table, "mean"),
                    table.OneOf("sd", "cv") == "sd" ? Number(table, "sd") : Number(table, "cv") * Number(table, "mean")
                );
            case "uniform":
                return Prior.Uniform(Number(table, "lower"), Number(table, "upper"));
            case "log-uniform":
                return Prior.LogUniform(Number(table, "lower"), Number(table, "upper"));
            case "gamma":
                return Prior.Gamma(
                    Number(table, "shape"),
                    table.OneOf("rate", "scale") == "rate" ? Number(table, "rate") : 1 / Number(table, "scale")
                );
            case "inverse-gamma":
                return Prior.InverseGamma(Number(table, "shape"), Number(table, "scale"));
            case "beta" when table.OneOf("alpha", "mean") == "alpha":
                table["cv"]?.Refuse(Say("does not go with alpha."));
                return Prior.Beta(Number(table, "alpha"), Number(table, "beta"));
            case "beta":
                table["beta"]?.Refuse(Say("does not go with mean."));
                return Prior.BetaFromMeanAndCv(Number(table, "mean"), Number(table, "cv"));
            case "resilience" when table.Key is [.., "parameters", "r"]:
                (double low, double high) = table.Required("level").Choice(Resilience);
                return Prior.LogNormal(Math.Sqrt(low * high), Math.Log(high / low) / 4);
            default:
                throw table.Fault(
                    Say(
                        $"a {family} prior is only for {(family == LifeHistory ? Say("r and m under [parameters]") : "r")}."
                    )
                );
        }
    }

    private static double Number(Setting table, string name) => table.Required(name).Number();
}

using Shoal.Files.Settings;
using Shoal.Numerics;

namespace Shoal.Files.Models;

/// <summary>Reads a prior: a number, or a table such as { prior = "lognormal", median = 0.2, cv = 0.5 }.</summary>
internal static class PriorReader
{
    public const string LifeHistory = "life-history";

    /// <summary>Each family's keys, besides lower and upper.</summary>
    public static readonly (string Word, string[] Value)[] Families =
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
    public static readonly (string Word, string[] Value)[] SignedFamilies = [("normal", ["mean", "sd"]), ("uniform", [])];

    /// <summary>FishBase's classes, as ranges of r that span four log-sds.</summary>
    public static readonly (string Word, (double Low, double High) Value)[] Resilience =
    [
        ("high", (0.6, 1.5)),
        ("medium", (0.2, 0.8)),
        ("low", (0.05, 0.5)),
        ("very-low", (0.015, 0.1)),
    ];

    public static bool IsLifeHistory(Setting? setting)
    {
        bool result = setting?.AsTable is not null && setting["prior"]?.Text() == LifeHistory;
        return result && setting!.Entries.Count > 1
            ? throw setting.Fault("a life-history prior takes no other keys; its values go under [life_history].")
            : result;
    }

    public static Prior? ReadOptional(Setting? setting) => setting is null ? null : Read(setting);

    public static Prior Read(Setting setting) => Guarded<Prior>(setting, () =>
        {
            if (setting.IsNumber)
            {
                return setting.Number();
            }

            return Distribution(setting, FamilyOf(setting, Families, "{ prior = \"lognormal\", median = 0.3, cv = 0.5 }"))
                .Truncate(setting["lower"]?.Number() ?? 0, setting["upper"]?.Number() ?? double.PositiveInfinity);
        });

    public static SignedPrior? ReadSigned(Setting? setting) => setting is null ? null : Guarded(setting, () => setting.IsNumber
                    ? SignedPrior.Fixed(setting.Number())
                : FamilyOf(setting, SignedFamilies, "{ prior = \"normal\", mean = 0, sd = 0.5 }") == "uniform"
                    ? SignedPrior.Uniform(Number(setting, "lower"), Number(setting, "upper"))
                : SignedPrior.Normal(
                    Number(setting, "mean"),
                    Number(setting, "sd"),
                    setting["lower"]?.Number() ?? double.NegativeInfinity,
                    setting["upper"]?.Number() ?? double.PositiveInfinity
                ));

    public static Prior ReadLogNormal(Setting table) => Guarded(table, () =>
        {
            string centre = OneOf(table, "median", "mean", "meanlog", "range");
            if (centre == "range")
            {
                Forbid(table, "range", "cv", "sdlog");
                (double low, double high) = table.Required("range").Pair();
                return Prior.LogNormalFromRange(low, high, table["coverage"]?.Number() ?? 0.95);
            }

            Forbid(table, centre, "coverage");
            double value = Number(table, centre);
            double sdLog = OneOf(table, "cv", "sdlog") == "cv" ? Prior.LogNormalFromMedianAndCv(1, Number(table, "cv")).B : Number(table, "sdlog");
            return Prior.LogNormal(
                centre == "median" ? value
                    : centre == "meanlog" ? Math.Exp(value)
                    : value * Math.Exp(-0.5 * sdLog * sdLog),
                sdLog
            );
        });

    private static string FamilyOf(Setting setting, (string Word, string[] Value)[] families, string example)
    {
        Setting family = setting.AsTable?.GetValueOrDefault("prior") ?? throw setting.Fault($"expected a number, or a prior such as {example}.");
        string[] keys = ["prior", .. family.Choice(families), "lower", "upper"];
        foreach ((string name, Setting entry) in setting.Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            throw entry.Fault($"a {family.Text()} prior has no such key. {Wording.Suggest(name, keys)}");
        }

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
                    OneOf(table, "sd", "cv") == "sd" ? Number(table, "sd") : Number(table, "cv") * Number(table, "mean")
                );
            case "uniform":
                return Prior.Uniform(Number(table, "lower"), Number(table, "upper"));
            case "log-uniform":
                return Prior.LogUniform(Number(table, "lower"), Number(table, "upper"));
            case "gamma":
                return Prior.Gamma(
                    Number(table, "shape"),
                    OneOf(table, "rate", "scale") == "rate" ? Number(table, "rate") : 1 / Number(table, "scale")
                );
            case "inverse-gamma":
                return Prior.InverseGamma(Number(table, "shape"), Number(table, "scale"));
            case "beta" when OneOf(table, "alpha", "mean") == "alpha":
                Forbid(table, "alpha", "cv");
                return Prior.Beta(Number(table, "alpha"), Number(table, "beta"));
            case "beta":
                Forbid(table, "mean", "beta");
                return Prior.BetaFromMeanAndCv(Number(table, "mean"), Number(table, "cv"));
            case "resilience" when table.Key is [.., "parameters", "r"]:
                (double low, double high) = table.Required("level").Choice(Resilience);
                return Prior.LogNormal(Math.Sqrt(low * high), Math.Log(high / low) / 4);
            default:
                throw table.Fault($"a {family} prior is only for {(family == LifeHistory ? "r and m under [parameters]" : "r")}.");
        }
    }

    private static double Number(Setting table, string name) => table.Required(name).Number();

    public static string OneOf(Setting table, params string[] names) =>
        names.Where(name => table[name] is not null).ToArray() switch
        {
            [var only] => only,
            [] => throw table.Fault($"needs one of {Phrases.List(names, "or")}."),
            var several => throw table.Fault($"has {Phrases.List(several)}. Give only one of them."),
        };

    private static void Forbid(Setting table, string given, params string[] names)
    {
        foreach (string name in names.Where(name => table[name] is not null))
        {
            throw table.Required(name).Fault($"does not go with {given}.");
        }
    }

    public static T Guarded<T>(Setting setting, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException error)
        {
            throw setting.Fault($"{error.Message}.");
        }
    }
}

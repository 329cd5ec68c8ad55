using Shoal.Files.Settings;
using Shoal.Production;
using static Shoal.Files.Models.ModelKeys;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.Models;

/// <summary>The keys for connected stocks and for covariates.</summary>
internal static class ConnectionKeys
{
    public static KeySpec[] All() =>
        [
            new(
                "stocks",
                NamedTables,
                "Connected stocks, by name.",
                new("catch", Names, "The catch columns that fish it. The default is the one of its name, or all if it has a share."),
                new("share", NumberOrTable, "Its share of those catches: one number, or a column of a file.", Column()),
                new("indices", Names, "The indices that see it. One that several stocks list sees their sum."),
                new("auxiliary", Names, "The auxiliary series that see it."),
                new("parameters", KeyKind.Table, "Its own priors, in place of those under [parameters].", Parameters())
            ),
            new(
                "exchange",
                KeyKind.Table,
                "Movement between the stocks.",
                new KeySpec(
                    "flows",
                    TableList,
                    "The share of one stock's biomass that moves to another in a year.",
                    new("from", Name, "The stock that it leaves."),
                    new("to", Name, "The stock that it joins."),
                    new("rate", PriorOrTable, "A number, a prior, or a column of a file.", Column()),
                    new(
                        "reference_rate",
                        KeyKind.Number,
                        "With rates by year, the one for reference points and projections. The default is their mean."
                    )
                )
            ),
            new(
                "covariates",
                TableList,
                "Yearly variables x that multiply r, K or q by exp(beta x).",
                [
                    .. Column(),
                    new("on", Text, "What it acts on.") { Words = WordsOf(ModelWords.Targets) },
                    new("lag", Integer, "It acts this many years later."),
                    new("stock", Name, "The one stock whose r or K it acts on. The default is all."),
                    new("index", Name, "The one index whose q it acts on. The default is all."),
                    new("effect", SignedPrior, "Beta. The default is normal with mean 0 and sd 0.5."),
                    new("standardise", Flag, "Whether x is first given a mean of 0 and an sd of 1. The default is true."),
                ]
            ),
        ];
}

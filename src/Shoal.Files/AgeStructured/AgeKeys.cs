using Shoal.AgeStructured;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using static Shoal.Files.Models.ModelKeys;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.AgeStructured;

/// <summary>Every key of an age-structured model's file. The keys that choose among layouts go under [data], for all its tables.</summary>
internal static class AgeKeys
{
    /// <summary>The keys that hold a file's path if they hold text.</summary>
    private static readonly string[] Paths =
    [
        "file",
        "discards",
        "cv",
        "ages",
        "sample_size",
        "body_weight",
        "released",
        "f",
        "recruits",
        "deviations",
        "numbers",
    ];

    public static readonly KeySpec Root = new(
        "",
        KeyKind.Table,
        "A Shoal age-structured model.",
        [
            .. Heading(AgeNames.Kind),
            new("base", Text, "An ASAP 3 file that gives every setting that this file leaves out."),
            new("likelihood", Text, "Whether to correct ASAP's statistical errors, or to keep them. The default with a base is asap.")
            {
                Words = WordsOf(AgeNames.Likelihoods),
            },
            new("constants", Flag, "Whether the objective has the likelihoods' constants."),
            new("max_f", KeyKind.Number, "A fleet's F above this is penalised. The default is 5."),
            new(
                "data",
                KeyKind.Table,
                "The totals by year. Paths are relative to this file.",
                [
                    File("catch", "The landed weight of each fleet.", Form()),
                    File("discards", "The weight of each fleet's dead discards.", Form()),
                    File("index", "The indices of abundance.", Form()),
                    File("se", "The standard errors of the log indices, under the same names, in place of their CVs.", Form()),
                    new("ages", Pair, "The age of recruits, and the age of the plus group."),
                    new("indices", Names, "The indices to use. The default is all."),
                    new("first_year", Integer, "The default is the first year of catch."),
                    new("last_year", Integer, "The default is the last."),
                    new("unit", Text, "The unit of catch, for labels."),
                    new("caveats", Names, "Sentences about the data, which every result repeats among its warnings."),
                    new("stock", Name, "The stock to take from a table of many."),
                    .. Reading(),
                ]
            ),
            Biology(),
            new(
                "recruitment",
                KeyKind.Table,
                "The Beverton-Holt curve, and the deviations from it.",
                Parameter(QuantityNames.Steepness, "The share of R0 that a fifth of SSB0 gives. It has no default."),
                Parameter(AgeNames.R0, "Unfished recruits. The default is to estimate it."),
                Parameter(QuantityNames.Ssb0, "Unfished spawning biomass, in place of R0."),
                Values("cv", "Of the deviations, by year. The default is 0.5."),
                new("weight", KeyKind.Number, "Multiplies their penalty. The default is 1."),
                new("estimate", Flag, "Whether they are estimated. The default is true.")
            ),
            new(
                "first_year",
                KeyKind.Table,
                "The numbers at age in the first year.",
                Values("numbers", "Their values, or the start for estimating them."),
                new("estimate", Flag, "Whether they are estimated. The default is true."),
                new("cv", KeyKind.Number, "Of a penalty on them. The default is none."),
                new("weight", KeyKind.Number, "Multiplies that penalty."),
                new("about", Text, "Its centre. The default is the equilibrium under that year's mortality.") { Words = WordsOf(AgeNames.Centres) }
            ),
            new(
                "selectivity",
                NamedTables,
                "Curves of selectivity, by name. A fleet or an index takes the one with its own name, unless it names another.",
                new("form", Text, "The default is logistic.") { Words = WordsOf(AgeNames.Forms) },
                Parameter(Selectivity.Limbs[0], "The age at which the rising limb is a half."),
                Parameter(Selectivity.Limbs[1], "The years over which its log odds rise by 1."),
                Parameter(Selectivity.Limbs[2], "The age at which the falling limb is a half."),
                Parameter(Selectivity.Limbs[3], "The years over which its log odds fall by 1."),
                Parameter("values", "One for each age, from 0 to 1.") with
                {
                    Kind = Varying,
                }
            ),
            new(
                "fleets",
                NamedTables,
                "Settings for each fleet, by name.",
                [
                    .. Observations("landings"),
                    new("age_range", Pair, "The ages that its observations cover. The default is all."),
                    new(
                        "selectivity",
                        Anything,
                        "The name of its curve; or blocks, as a curve for each first year: { 1980 = \"early\", 1995 = \"late\" }."
                    ),
                    Values("released", "The share of its catch that it releases, by age. The default is 0."),
                    new("release_mortality", KeyKind.Number, "The share of released fish that die. The default is 1."),
                    new("discards", KeyKind.Table, "Its dead discards.", Observations("discards")),
                    Parameter("first_f", "Its F in the first year."),
                    Walk("f_walk", "Whether its F changes from year to year, or a penalty on each change. The default is true."),
                    new("directed", Flag, "False for bycatch, which reference points and projections hold at its last level."),
                ]
            ),
            new(
                "indices",
                NamedTables,
                "Settings for each index, by name.",
                [
                    .. Observations("values"),
                    new("age_range", Pair, "The ages that it covers. The default is all."),
                    new("selectivity", Name, "The name of its curve."),
                    new("fleet", Name, "The fleet whose selectivity it has, in place of a curve."),
                    new("month", NumberOrWord, "When it is taken, with 1 the start of January. The default is the mean over the year.")
                    {
                        Words = ["mean"],
                    },
                    new("units", Text, "Of its values. The default is biomass.") { Words = WordsOf(AgeNames.Units) },
                    new("age_units", Text, "Of its ages. The default is numbers.") { Words = WordsOf(AgeNames.Units) },
                    Parameter("q", "Its catchability."),
                    Walk("q_walk", "A penalty on the change in q from each observation to the next. The default is no change."),
                    new("years", Pair, "The first and last year that it has, or that are used."),
                ]
            ),
            new(
                "reported_f",
                KeyKind.Table,
                "How F at age is averaged into f_report.",
                new("ages", Pair, "The default is the older half."),
                new("weighting", Text, "The default is none.") { Words = WordsOf(AgeNames.Weightings) }
            ),
            new(
                "forecast",
                TableList,
                "A deterministic projection, as in ASAP: one step for each year after the data.",
                new("rule", Text, "How the year's F is set.") { Words = WordsOf(AgeNames.Rules) },
                new("target", KeyKind.Number, "The catch, the share of unfished spawning per recruit, or the F."),
                new("recruits", KeyKind.Number, "The default is those of the curve."),
                new("bycatch", KeyKind.Number, "Multiplies the F of bycatch fleets. The default is 1.")
            ),
            Shared(
                "sampler",
                [new("method", Text, "nuts samples the posterior too. The default, auto, finds only the maximum.") { Words = ["auto", "nuts"] }]
            ),
            Shared("checks", [new("jitters", Integer, "The number of random restarts. The default is 50.")], "peel_depletion"),
            Shared(
                "simulation",
                [
                    new("process_error", Text, "Whether every data set has the same recruits. The default is new for a stated truth.")
                    {
                        Words = WordsOf(Production.ModelWords.Histories),
                    },
                    new("truth", Text, "Whether the truth is the fit, or the values in this file.") { Words = WordsOf(AgeNames.Truths) },
                    new("f", Anything, "A stated truth's F: a table by year with a column for each fleet, or a value for each by name."),
                    Values("recruits", "A stated truth's recruits by year, in place of the curve."),
                    Values("deviations", "Its log deviations from the curve by year, in place of random ones."),
                    new("curve", Text, "Its stock-recruit curve.") { Words = WordsOf(AgeNames.Curves) },
                    new("shape", KeyKind.Number, "The power of Shepherd's curve."),
                    new("noise", Flag, "False gives every observation its expected value."),
                    new("shared_noise", Names, "The indices whose errors are the same in every data set."),
                ]
            ),
            Report(),
            Shared("projection", [], "allocation", "covariates"),
        ]
    );

    public static bool IsPath(IReadOnlyList<string> key) =>
        key is ["base"] or ["simulation", "f", _]
        || (key is ["biology", _] or [_, .., _] && (key[0] == "biology" ? key.Count == 2 || key[^1] == "file" : Paths.Contains(key[^1])));

    /// <summary>A production model's table, with some keys changed or added and some left out.</summary>
    private static KeySpec Shared(string name, KeySpec[] own, params string[] without)
    {
        KeySpec table = ModelKeys.Root.Children.First(key => key.Name == name);
        return table with { Children = [.. own.UnionBy(table.Children, key => key.Name).Where(key => !without.Contains(key.Name))] };
    }

    private static KeySpec Values(string name, string description) => new(name, Varying, description, Column(Form()));

    private static KeySpec[] Penalty() =>
        [new("cv", KeyKind.Number, "Of a lognormal penalty."), new("weight", KeyKind.Number, "Multiplies it. The default is 1.")];

    private static KeySpec Parameter(string name, string description) =>
        new(
            name,
            NumberOrTable,
            $"{description} A number fixes it, and a table estimates it.",
            [new("start", KeyKind.Number, "The start, and the centre of any penalty."), .. Penalty()]
        );

    private static KeySpec Walk(string name, string description) => new(name, FlagOrTable, description, Penalty());

    private static KeySpec[] Observations(string of) =>
        [
            Values("cv", $"Of its {of}, by year."),
            new("weight", KeyKind.Number, "Multiplies their log-likelihood, as ASAP's lambda does. The default is 1."),
            Values("ages", "A table of their amounts or shares, with a row for each year and a column for each age."),
            Values("sample_size", "The effective size of each year's sample of ages."),
            new("age_weight", KeyKind.Number, "Multiplies those sample sizes."),
            Values("body_weight", "Of one fish, by age. The default is the biology's."),
        ];

    private static KeySpec Biology()
    {
        KeySpec[] growth =
        [
            new("Linf", KeyKind.Number, "The asymptotic length."),
            new("k", KeyKind.Number, "The growth rate."),
            new("t0", KeyKind.Number, "The age at length zero."),
        ];
        KeySpec[] ogive =
        [
            new("a50", KeyKind.Number, "The age at which half are mature."),
            new("a95", KeyKind.Number, "The age at which 95% are."),
            new("l50", KeyKind.Number, "The female length at which half are."),
            new("l95", KeyKind.Number, "The length at which 95% are."),
        ];
        return new(
            "biology",
            KeyKind.Table,
            "Values by age are one number, a list with one for each age, or a table by age or by year and age.",
            Values("natural_mortality", "Per year."),
            new("maturity", Varying, "The share that is mature, by age or as a logistic curve.", [.. ogive, .. Column(Form())]),
            new("female_share", KeyKind.Number, "The share of females. The default is 0.5 with growth by sex, and otherwise 1."),
            Values("fecundity", "What one fish adds to the spawning stock, in place of maturity and spawning weight."),
            new("spawning_time", KeyKind.Number, "The share of the year that passes before spawning. The default is 0."),
            new(
                "growth",
                KeyKind.Table,
                "Von Bertalanffy growth, for all or by sex.",
                [.. growth, new("female", KeyKind.Table, "That of females.", growth), new("male", KeyKind.Table, "That of males.", growth)]
            ),
            new(
                "length_weight",
                KeyKind.Table,
                "Weight is a times length to the power b.",
                new("a", KeyKind.Number, "The factor."),
                new("b", KeyKind.Number, "The power.")
            ),
            Values("weight", "Of one fish, for every use that has none of its own, in place of growth."),
            Values("catch_weight", "In the landings. From growth, it is that at mid-year."),
            Values("discard_weight", "In the discards."),
            Values("spawning_weight", "At spawning. From growth, it is that of females."),
            Values("january_weight", "At the start of the year.")
        );
    }
}

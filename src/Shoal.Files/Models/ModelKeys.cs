using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;
using Shoal.Production;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.Models;

/// <summary>Every key of a production model's file.</summary>
internal static class ModelKeys
{
    public const int Format = 1;
    public const string Kind = "production";

    /// <summary>The keys of [data] that name files.</summary>
    private static readonly string[] Files = ["file", "catch", "index", "se", "effort", "auxiliary", "auxiliary_se", "covariance", "records", "grid"];

    public static readonly KeySpec Root = new(
        "",
        KeyKind.Table,
        "A Shoal model file.",
        [
            .. Heading(Kind),
            Data(),
            new(
                "parameters",
                KeyKind.Table,
                "A number fixes a parameter, and a table gives it a prior.",
                [
                    .. Parameters(),
                    new("shared", Names, "The parameters of which connected stocks have one between them.") { Words = WordsOf(ModelWords.Shareable) },
                ]
            ),
            Dynamics(),
            new(
                "observation",
                KeyKind.Table,
                "How the indices see the stock.",
                new("fixed_sd", KeyKind.Number, "A log-sd added to every index."),
                new("timing", KeyKind.Number, "When in the year the indices are observed, from 0 to 1."),
                new("same_q", Groups, "Groups of indices that share a catchability."),
                new("same_variance", Groups, "Groups of indices that share an estimated variance.")
            ),
            new(
                "indices",
                NamedTables,
                "Settings for single indices, by name.",
                new("q", Prior, "Its catchability."),
                new("index_variance", Prior, "The estimated part of its log variance."),
                new("fixed_sd", KeyKind.Number, "A log-sd added to its standard errors."),
                new("timing", KeyKind.Number, "When in the year it is observed, from 0 to 1."),
                new("weight", KeyKind.Number, "Multiplies its log-likelihood; 0 leaves it out."),
                new("q_trend", SignedPrior, "The yearly change in its log catchability."),
                new("q_walk_variance", Prior, "The variance of each yearly step of a random walk in its log catchability.")
            ),
            new(
                "auxiliary",
                KeyKind.Table,
                "How the auxiliary series see the stock.",
                new("type", Text, "What they measure.") { Words = WordsOf(ModelWords.AuxiliaryTypes) },
                new("lag", Integer, "They see the mean of this many previous years, or their own year if 0."),
                new("fixed_sd", KeyKind.Number, "A log-sd added to their standard errors."),
                new("variance", Prior, "An estimated log variance that they share, eta squared."),
                new("scale", Prior, "Each one's constant of proportion.")
            ),
            new(
                "life_history",
                KeyKind.Table,
                "Biology for r or m = { prior = \"life-history\" }.",
                new("natural_mortality", Prior, "Natural mortality per year."),
                new("steepness", Prior, "Beverton-Holt steepness, between 0.2 and 1."),
                new("age_at_maturity", Prior, "The age at which half are mature."),
                new("maturity_width", KeyKind.Number, "Years from half mature to 95% mature."),
                new("max_age", Integer, "The oldest age."),
                new("growth_rate", Prior, "Von Bertalanffy's k."),
                new("t0", KeyKind.Number, "Von Bertalanffy's age at length zero."),
                new("weight_exponent", KeyKind.Number, "The power of length to which weight is proportional."),
                new("Bmsy_K_sd", KeyKind.Number, "The scatter of Bmsy/K about Fowler's relation.")
            ),
            new(
                "sampler",
                KeyKind.Table,
                "How long to sample.",
                new("chains", Integer, "The number of chains."),
                new("method", Text, "The sampler. The default, auto, takes smc for a small model with no process error.")
                {
                    Words = WordsOf(ModelWords.Methods),
                },
                new("draws", Integer, "Draws kept from each chain. Left out: as many as convergence needs."),
                new("target_ess", Integer, "The bulk and tail effective sample size that every quantity must reach."),
                new("max_iterations", Integer, "The most iterations of each chain, when draws is left out."),
                new("seed", Integer, "The same seed gives the same results.")
            ),
            new(
                "checks",
                KeyKind.Table,
                "How shoal check checks the fit.",
                new("peels", Integer, "The number of retrospective peels, which the hindcasts use too."),
                new("lifespan", Text, "Sets the limits of Mohn's rho. The default is long.") { Words = WordsOf(ModelWords.Lifespans) },
                new("peel_depletion", Flag, "Whether a peel also loses the depletion priors of its removed years.")
            ),
            new(
                "simulation",
                KeyKind.Table,
                "How shoal simulate and the self-test simulate data from the fit.",
                new("replicates", Integer, "The number of data sets."),
                new("process_error", Text, "Whether each keeps the history of its posterior draw, or gets a new one.")
                {
                    Words = WordsOf(ModelWords.Histories),
                }
            ),
            Report(),
            ProjectionKeys.Table(),
            .. ConnectionKeys.All(),
        ]
    );

    /// <summary>The top level of any model file.</summary>
    public static KeySpec[] Heading(string kind) =>
        [
            new("format", Integer, "The version of the file format. The default is 1."),
            new("model", Text, "The kind of model.") { Words = [kind] },
            new("title", Text, "The heading of the report."),
        ];

    public static KeySpec Report() =>
        new(
            "report",
            KeyKind.Table,
            "How results are shown.",
            new("level", KeyKind.Number, "The probability in each interval."),
            new("figures", Names, "Formats for the figures, besides SVG.") { Words = ["svg", "png", "pdf"] }
        );

    public static KeySpec[] Parameters() =>
        [
            new("K", Prior, "Carrying capacity, in the unit of catch."),
            new("r", Prior, "The curve's growth parameter."),
            new("m", Prior, "The shape of the pella-tomlinson and fletcher-schaefer curves."),
            new("z", Prior, "The shape of the hilborn-walters curve, m - 1."),
            new("Bmsy_K", Prior, "The shape, given as Bmsy/K."),
            new("psi", Prior, "The first year's B/K."),
            new("B_first", Prior, "The first year's biomass, in the unit of catch."),
            new("q", Prior, "Each index's catchability."),
            new("process_variance", Prior, "The variance of the log process error; 0 for observation error only."),
            new("index_variance", Prior, "The estimated part of each index's log variance, tau squared."),
            new("process_autocorrelation", SignedPrior, "The correlation of each year's process error with the last. The default is 0."),
        ];

    /// <summary>The keys that name a column of a file.</summary>
    /// <param name="reading">Those for reading it. The default is all.</param>
    public static KeySpec[] Column(KeySpec[]? reading = null) =>
        [new("file", Text, "A table with a year column."), new("column", Text, "The column, if the table has several."), .. reading ?? Reading()];

    /// <summary>Whether a key that holds text holds the path of a file.</summary>
    public static bool IsPath(IReadOnlyList<string> key) =>
        key is ["dynamics" or "exchange" or "covariates" or "stocks" or "projection", .., "file"]
        || (key is ["data", var name, ..] && Files.Contains(name) && (key.Count == 2 || key[^1] == "file" || key[^1].All(char.IsAsciiDigit)));

    public static string[] WordsOf<T>((string Word, T Value)[] choices) => [.. choices.Select(choice => choice.Word)];

    public static KeySpec File(string name, string description, KeySpec[]? reading = null) =>
        new(name, KeyKind.Files, description, [new("file", Text, "The file's path."), .. reading ?? Reading()]);

    /// <summary>These go with one file, or under [data] for all.</summary>
    public static KeySpec[] Reading() => [.. Form(), .. Layout()];

    /// <summary>How a file's bytes become cells and numbers.</summary>
    public static KeySpec[] Form() =>
        [
            new("sheet", Text, "The sheet of a workbook."),
            new("encoding", Text, "The encoding of a text file, if the guess is wrong.") { Words = WordsOf(TextDecoder.Encodings) },
            new("delimiter", Text, "What parts the cells of a text file, if the guess is wrong.") { Words = WordsOf(DelimitedText.Delimiters) },
            new("decimal", Text, "The decimal mark, where the numbers do not show it.") { Words = [".", ","] },
        ];

    /// <summary>How those cells become series.</summary>
    public static KeySpec[] Layout() =>
        [
            new("dates", Text, "Whether the day or the month comes first, where the dates do not show it.") { Words = ["dmy", "mdy"] },
            new("layout", Text, "plain takes the first column as years and every other as a series, whatever its name.")
            {
                Words = ["auto", "plain"],
            },
            new("year_column", Text, "The column of years or dates."),
            new("series_column", Text, "In a long table, the column that says which series a row belongs to."),
            new("stock_column", Text, "In a table of many stocks, the column that names them."),
        ];

    private static KeySpec Data() =>
        new(
            "data",
            KeyKind.Table,
            "The data files. Paths are relative to this file.",
            [
                File("file", "One table or workbook with everything, or an ASPIC .inp file."),
                File("catch", "The catches of each fleet."),
                File("index", "The indices of abundance, or the files of CPUE models that make them."),
                File("se", "The standard errors of the log indices, under the same names."),
                File("covariance", "The covariances of a log index between years, as a CPUE model writes them. They replace its standard errors."),
                File("effort", "Effort, from which catch over effort is made an index."),
                File("auxiliary", "Series of effort, mortality or status, for the [auxiliary] table."),
                File("auxiliary_se", "The standard errors of the log auxiliary series."),
                new("stock", Name, "The stock to take from a table of many."),
                new("absent_stock", Text, "What it means if a table of indices or errors lacks that stock.") { Words = ["missing"] },
                new("fleets", Names, "The catch columns to add up. The default is all."),
                new("indices", Names, "The index columns to use. The default is all."),
                new("se_columns", NamedText, "For each index, the column of its errors, where names do not show it."),
                new("se_scale", Text, "What the errors are. The default is log, or cv for a column or file so named.")
                {
                    Words = WordsOf(DataRules.Scales),
                },
                new("unit", Text, "The unit of catch, for labels."),
                new("first_year", Integer, "Leaves out earlier years."),
                new("last_year", Integer, "Leaves out later years."),
                new("zero_index", Text, "What an index of zero means.") { Words = ["missing"] },
                new("negative_values", Text, "What a negative value means.") { Words = ["missing"] },
                new("missing_catch", Text, "What to put for a missing catch.") { Words = WordsOf(DataRules.Gaps) },
                new("missing_se", NumberOrWord, "What to put for a missing standard error.") { Words = ["mean", "max"] },
                new("repeated_years", Text, "What to do with a year that is given twice.") { Words = WordsOf(DataRules.Repeats) },
                new("incomplete_years", Text, "What to do with a year that lacks some months or quarters. The default is keep, with a warning.")
                {
                    Words = WordsOf(DataRules.Incompletes),
                },
                new("caveats", Names, "Sentences about the data, which every result repeats among its warnings."),
                .. Reading(),
            ]
        );

    private static KeySpec Dynamics() =>
        new(
            "dynamics",
            KeyKind.Table,
            "How the stock changes from year to year.",
            new("curve", Text, "The production curve.") { Words = WordsOf(ModelWords.Curves) },
            new("plim", KeyKind.Number, "The B/K below which production falls in proportion to biomass."),
            new("process_error_from", NumberOrWord, "The first year with the full process error, or \"index\" for the first with an index.")
            {
                Words = ["index"],
            },
            new("state_dependent_noise", Flag, "Whether the process variance grows as biomass falls."),
            new("catch_sdlog", NumberOrTable, "The log-sd of true catch about reported catch: one number, or a column of a file.", Column()),
            new("catch_error", Text, "Whether the catch error goes both ways, or only adds.") { Words = ["lognormal", "under-reported"] },
            new(
                "reporting",
                TableList,
                "Periods in which reported catch is a multiple of true catch.",
                new("from", Integer, "The first year. The default is the first of the data."),
                new("to", Integer, "The last year. The default is the last of the data."),
                new("factor", Prior, "Reported catch over true catch: above 1 is over-reporting.")
            ),
            new(
                "depletion",
                TableList,
                "Lognormal priors on the stock's status in given years.",
                new("year", Integer, "The year."),
                new("stock", Name, "The one of several connected stocks that it is for."),
                new("of", Text, "The ratio. The default is B_K.") { Words = WordsOf(ModelWords.Ratios) },
                new("median", KeyKind.Number, "Its median."),
                new("mean", KeyKind.Number, "Its mean, in place of the median."),
                new("sdlog", KeyKind.Number, "The sd of its logarithm."),
                new("cv", KeyKind.Number, "Its coefficient of variation, in place of sdlog."),
                new("range", Pair, "A range, in place of a centre and a spread."),
                new("coverage", KeyKind.Number, "The probability within the range. The default is 0.95.")
            ),
            new(
                "soft_bounds",
                KeyKind.Table,
                "Soft walls, as [lower, upper]. Given, it replaces all the defaults; {} is none.",
                new("B_K", Pair, "On B/K in every year."),
                new("sigma_proc", Pair, "On the process error's sd."),
                new("tau", Pair, "On each index's estimated sd."),
                new("K", Pair, "On K, in the unit of catch.")
            )
        );
}

using Shoal.Advice;
using Shoal.Files.Settings;
using static Shoal.Files.Models.ModelKeys;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.Models;

/// <summary>The keys of [projection].</summary>
internal static class ProjectionKeys
{
    /// <summary>Each type of rule, with its keys besides type and name.</summary>
    public static readonly (string Word, string[] Value)[] Rules =
    [
        ("schedule", ["catches", "harvest_rates"]),
        ("hockey-stick", ["target", "trigger", "limit", "max_increase", "max_decrease"]),
        ("escapement", ["biomass", "B_K", "max_rate"]),
        ("ices", ["percentile"]),
    ];

    public static KeySpec Table() =>
        new(
            "projection",
            KeyKind.Table,
            "How shoal project carries the fit forward.",
            new("years", Integer, "The final biomass is the one after so many years of the policy."),
            new("harvest_rates", Numbers, "Constant shares of biomass to take."),
            new("catches", Numbers, "Constant total catches."),
            new("fmsy_multiples", Numbers, "Multiples of Fmsy."),
            new("f01_multiples", Numbers, "Multiples of F0.1."),
            new("recent_catch_multiples", Numbers, "Multiples of the mean catch of the last three years."),
            new("fishing_mortalities", Numbers, "For an age-structured model, values of the fully selected F."),
            new(
                "rules",
                TableList,
                "Schedules and harvest control rules.",
                new("type", Text, "The kind of rule.") { Words = WordsOf(Rules) },
                new("name", Text, "Its name in the results."),
                new("catches", Numbers, "A schedule's total catch in each year. The last continues."),
                new("harvest_rates", Numbers, "A schedule's harvest rate in each year. The last continues."),
                new("target", KeyKind.Number, "A hockey stick's full harvest rate, as a multiple of Fmsy."),
                new("trigger", KeyKind.Number, "The B/Bmsy below which that rate falls."),
                new("limit", KeyKind.Number, "The B/Bmsy at which it reaches zero."),
                new("max_increase", KeyKind.Number, "The most by which the catch may rise in a year, as a share."),
                new("max_decrease", KeyKind.Number, "The most by which it may fall."),
                new("biomass", KeyKind.Number, "The escapement to leave, in the unit of catch."),
                new("B_K", KeyKind.Number, "The escapement to leave, as a share of K."),
                new("max_rate", KeyKind.Number, "The largest harvest rate of an escapement rule."),
                new("percentile", KeyKind.Number, "The percentile of catch that the ICES rule advises.")
            ),
            new("interim_years", Integer, "The years between the data and the policy."),
            new("interim_catches", Numbers, "Their total catches. The default is the recent catch."),
            new("implementation_sd", KeyKind.Number, "The log-sd of the catch that is taken about the one that is set."),
            new(
                "max_harvest_rate",
                KeyKind.Number,
                "The largest share of the stock that can be caught in a year, unless a policy states a higher rate."
            ),
            new("process_error", Text, "The process error of the years to come. The default is the model's kind.")
            {
                Words = WordsOf(AdviceWords.Errors),
            },
            new("process_sd", KeyKind.Number, "Its log-sd, in place of each draw's own."),
            new("autocorrelation", KeyKind.Number, "Its autocorrelation, in place of the fitted one."),
            new("allocation", NamedNumbers, "Each connected stock's share of a total catch."),
            new("covariates", NamedYearly, "Each covariate's values after the data: a number, a list, or a column of a file.", Column()),
            new(
                "risk",
                KeyKind.Table,
                "The limit under which the best policy is chosen. Left out: 60% in the Kobe green zone.",
                new("of", Text, "The outcome to avoid. The default is collapse.") { Words = WordsOf(AdviceWords.Risks) },
                new("limit", KeyKind.Number, "The most that its probability may be. The default is 0.05."),
                new("year", Integer, "The year in which it is judged. The default is the final one.")
            ),
            new(
                "largest_catch",
                KeyKind.Table,
                "Solves for the largest constant catch that meets a goal.",
                new("of", Text, "The goal. The default is green.") { Words = WordsOf(AdviceWords.Goals) },
                new("probability", KeyKind.Number, "The least that its probability may be."),
                new("year", Integer, "The year in which it is judged. The default is the final one.")
            ),
            new("draws", Integer, "The number of futures.")
        );
}

using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Loops;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.Loops;

/// <summary>The keys of a closed loop's own tables.</summary>
internal static class LoopKeys
{
    public const string Assessment = "assessment",
        Perfect = "perfect",
        Constant = "constant-catch";

    /// <summary>The one key of [loop] whose default is that of the truth's [projection].</summary>
    public const string MaxHarvestRate = "max_harvest_rate";

    /// <summary>The keys of a rule that is just one number, as the policy column of a projection names them.</summary>
    public static readonly string[] PlainRules = [.. Advice.AdviceWords.Lists.Select(list => list.Make(0).Name)];

    /// <summary>Those of a procedure that [loop] can give for all.</summary>
    public static readonly string[] Shared = ["rule", "interval", "lag", "max_increase", "max_decrease", "fallback"];

    private static readonly string[] Limits = ["max_increase", "max_decrease", "min_catch", "max_catch"],
        OfIndices = ["indices", "years", "gain", "multiplier", "interval", "lag", "fallback", .. Limits];

    /// <summary>Each type of procedure, with its keys besides type and tune.</summary>
    public static readonly (string Word, string[] Value)[] Types =
    [
        (Assessment, ["model", "set", "rule", "percentile", "ess", "interval", "lag", "fallback", .. Limits]),
        ("index-ratio", ["years_before", .. OfIndices]),
        ("index-slope", OfIndices),
        ("index-target", ["target", "reference_years", .. OfIndices]),
        ("index-rate", ["reference_years", .. OfIndices]),
        (Constant, ["catch", "catches", "recent_catch_multiple", .. Limits[..2]]),
        (Perfect, ["rule", "interval", .. Limits]),
    ];

    private static readonly KeySpec[] Projection = ProjectionKeys.Table().Children;

    public static readonly KeySpec Procedures = new(
        LoopNames.Procedures,
        NamedTables,
        "The management procedures, by name.",
        new("type", Text, "The kind of procedure. The default is assessment.") { Words = ModelKeys.WordsOf(Types) },
        new("model", Text, "The model file that it fits. The default is the base."),
        new("set", Anything, "Keys of that model to change."),
        new(
            "rule",
            Table,
            "A policy of shoal project.",
            [
                .. Projection.First(key => key.Name == "rules").Children.Where(key => key.Name != "name"),
                .. PlainRules.Select(name => new KeySpec(name, KeyKind.Number, "The one number of a plain policy.")),
            ]
        ),
        new("percentile", KeyKind.Number, "Of the rule's catch over the draws of the fit. The default is 50."),
        new("ess", Integer, "The effective sample size that a production model's fit must reach. The default is 200."),
        new("indices", Names, "Those that an index rule uses. The default is all that go on."),
        new("years", Integer, "The latest years that make its signal."),
        new("years_before", Integer, "The years before those, with which a ratio compares them."),
        new("reference_years", Pair, "The first and last of the years that a target or a rate refers to."),
        new("target", KeyKind.Number, "The target, as a multiple of the index in those years."),
        new("gain", KeyKind.Number, "The power to which the signal is raised."),
        new("multiplier", KeyKind.Number, "Multiplies the catch."),
        new("catch", KeyKind.Number, "A constant catch."),
        new("catches", Numbers, "A catch for each year. The last continues."),
        new("recent_catch_multiple", KeyKind.Number, "A constant multiple of the mean catch of the last three years of the data."),
        new("interval", Integer, "The years for which each catch stands."),
        new("lag", Integer, "The latest years whose data are not yet in."),
        new("max_increase", KeyKind.Number, "The most by which a decision may raise the catch, as a share."),
        new("max_decrease", KeyKind.Number, "The most by which it may lower it."),
        new("min_catch", KeyKind.Number, "The least catch that is set, except in a closure."),
        new("max_catch", KeyKind.Number, "The largest catch that is set."),
        new("fallback", KeyKind.Number, "After a failure, the catch is this multiple of the last."),
        new(
            "tune",
            Table,
            "Finds the value of one key at which a measure meets a goal.",
            new("key", Text, "A key of this procedure, such as rule.target."),
            new("range", Pair, "Within which to look."),
            new("measure", Text, "The default is p_green.") { Words = LoopMeasures.All },
            new("goal", KeyKind.Number, "What the measure should come to."),
            new("tolerance", KeyKind.Number, "How near. The default is 1% of the goal."),
            new("on", Text, "Whether the first scenario or weighted set tunes it for all, or each for itself.") { Words = ["first", "each"] }
        )
    );

    public static readonly KeySpec[] Tables =
    [
        new(
            LoopNames.Loop,
            Table,
            "The years of a closed loop, and what its procedures share.",
            [
                new("years", Integer, "The years that a procedure manages. The default is 30."),
                new("indices", Names, "The indices that go on. The default is those with a value in the last three years."),
                .. Projection.Where(key =>
                    key.Name
                        is "interim_years"
                            or "interim_catches"
                            or "implementation_sd"
                            or MaxHarvestRate
                            or "process_error"
                            or "process_sd"
                            or "autocorrelation"
                            or "allocation"
                            or "covariates"
                ),
                .. Procedures.Children.Where(key => Shared.Contains(key.Name)),
            ]
        ),
        new(
            LoopNames.Robustness,
            Table,
            "Changes to the truth of which no procedure is told.",
            new("from", Integer, "Their first year. The default is the one after the data."),
            new("catchability_creep", KeyKind.Number, "The share by which each index's catchability grows in a year."),
            new("hyperstability", KeyKind.Number, "The power of abundance that each index follows."),
            new("under_reporting", KeyKind.Number, "The share of the true catch that is taken on top of the limit, and not reported."),
            new("productivity", KeyKind.Number, "Multiplies r, or unfished recruitment.")
        ),
        Procedures,
    ];
}

using Shoal.Advice;
using static Shoal.Keys.Codecs;

namespace Shoal.Loops.Procedures;

/// <summary>What a procedure's keys say. Each type of procedure uses some of it.</summary>
/// <param name="Type">The value of its key "type".</param>
/// <param name="Handling">When it is asked, and what becomes of its advice. Its method is still to come.</param>
/// <param name="Index">For an index rule.</param>
internal sealed record ProcedureSettings(string Type, Procedure Handling, IndexRule Index)
{
    /// <summary>Its rule, or its constant catch.</summary>
    public Policy? Policy { get; init; }

    public double Percentile { get; init; } = 50;

    public int? Ess { get; init; }
}

/// <summary>The keys of [procedures.NAME].</summary>
internal static class ProcedureKeys
{
    public const string Assessment = "assessment";
    public const string Perfect = "perfect";
    public const string Constant = "constant-catch";
    public const string ConstantEffort = "constant-effort";

    /// <summary>The keys of a rule that is just one number, as the policy column of a projection names them.</summary>
    public static readonly (string Word, Func<double, Policy> Make)[] PlainRules =
    [
        .. AdviceWords
            .Lists.Where(list => list.Kind != PolicyKind.CatchMultiple)
            .Select(list => (list.Make(0).Name, list.Make)),
    ];

    /// <summary>Those that [loop] can give for every procedure that takes them and lacks them, except a constant catch.</summary>
    public static readonly string[] Shared =
    [
        "rule",
        "interval",
        "lag",
        "max_increase",
        "max_decrease",
        "fallback",
        "assessment_years",
        "control",
        "max_effort",
    ];

    private static readonly string[] Limits =
    [
        "max_increase",
        "max_decrease",
        "min_catch",
        "max_catch",
        "assessment_years",
        "control",
        "max_effort",
    ];
    private static readonly string[] OfIndices =
    [
        "indices",
        "years",
        "gain",
        "multiplier",
        "interval",
        "lag",
        "fallback",
        .. Limits,
    ];

    /// <summary>Each type of procedure, with its keys besides type and tune.</summary>
    public static readonly (string Word, string[] Value)[] Types =
    [
        (Assessment, ["model", "set", "rule", "percentile", "ess", "interval", "lag", "fallback", .. Limits]),
        ("index-ratio", ["years_before", .. OfIndices]),
        ("index-slope", OfIndices),
        ("index-target", ["target", "reference_years", .. OfIndices]),
        ("index-rate", ["reference_years", .. OfIndices]),
        (Constant, ["catch", "catches", "recent_catch_multiple", .. Limits[..2], "max_effort"]),
        (ConstantEffort, ["effort"]),
        (Perfect, ["rule", "interval", .. Limits]),
    ];

    public static readonly KeyTable<TuningGoal> OfTuning = new KeyTable<TuningGoal>()
        .Key("key", Text, t => t.Key, (t, v) => t with { Key = v })
        .Required("A key of this procedure, such as `rule.target`.")
        .Key("range", Pair, t => t.Range, (t, v) => t with { Range = v })
        .Required("The range within which to look.")
        .Key(
            "measure",
            Word([.. LoopMeasures.All, .. LoopMeasures.OfTargets]),
            t => t.Measure,
            (t, v) => t with { Measure = v }
        )
        .Help("The [measure](closed-loop.md#measures) that is to meet the goal.", "`p_green`")
        .Key("goal", Real, t => t.Goal, (t, v) => t with { Goal = v, Tolerance = 0.01 * Math.Abs(v) })
        .Required("What the measure should come to.")
        .Key(
            "tolerance",
            RealIn(new(x => x > 0, Say("above zero"))),
            t => t.Tolerance,
            (t, v) => t with { Tolerance = v }
        )
        .Help("How near it must come.", "1% of the goal")
        .Key("on", Choice(("first", false), ("each", true)), t => t.InEach, (t, v) => t with { InEach = v })
        .Help("Whether the first scenario or weighted set tunes it for all, or each for itself.", "`first`");

    private static readonly Codec<double> Factor = RealIn(
        new(x => x is > 0 and <= 100, Say("above 0, and at most 100"))
    );

    private static readonly KeyTable<IndexRule> OfIndexRule = new KeyTable<IndexRule>()
        .Key("indices", Name.Many(), r => r.Indices, (r, v) => r with { Indices = v })
        .Help("The indices that an index rule uses.", "All that go on")
        .Key("years", IntegerIn(1, 100), r => r.Years, (r, v) => r with { Years = v })
        .Help("The latest years, which make its signal.", "2 for a ratio, 5 for a slope, and otherwise 3")
        .Key("years_before", IntegerIn(1, 100), r => r.YearsBefore, (r, v) => r with { YearsBefore = v })
        .Help("The years before those, with which a ratio compares them.", "3")
        .Key("reference_years", Years, r => r.ReferenceYears, (r, v) => r with { ReferenceYears = v })
        .Help(
            "The first and last of the years that a target or a rate refers to.",
            "The last five that the first decision sees"
        )
        .Key("target", Factor, r => r.Target, (r, v) => r with { Target = v })
        .Help("The target, as a multiple of the index in those years.", "1")
        .Key("gain", Factor, r => r.Gain, (r, v) => r with { Gain = v })
        .Help("The power to which the signal is raised.", "1")
        .Key("multiplier", Factor, r => r.Multiplier, (r, v) => r with { Multiplier = v })
        .Help("Multiplies the catch.", "1");

    private static readonly KeyTable<Procedure> OfHandling = new KeyTable<Procedure>()
        .Key("interval", Integer, p => p.Interval, (p, v) => p with { Interval = v })
        .Help("The years for which each catch stands.", "1")
        .Key(
            "assessment_years",
            Integer.Many(writesEmpty: true),
            p => p.AssessmentYears,
            (p, v) => p with { AssessmentYears = v }
        )
        .Help(
            "The years for which a new limit is set, in place of an interval. Until the first, the last catch stands."
        )
        .Key(
            "control",
            Choice(("catch", false), ("effort", true)),
            p => p.LimitsEffort ? true : null,
            (p, v) => p with { LimitsEffort = v }
        )
        .Help(
            "What is limited. With `effort`, the advised catch becomes [a limit on effort](closed-loop.md#effort-limits).",
            "`catch`"
        )
        .Key(
            "effort",
            RealIn(new(x => x is >= 0 and <= 100, Say("a multiple from 0 to 100, such as 0.8"))),
            p => p.Effort,
            (p, v) => p with { Effort = v }
        )
        .Help("A constant effort, as a multiple of that in the last year of the data.")
        .Key("max_effort", Factor, p => p.MaxEffort, (p, v) => p with { MaxEffort = v })
        .Help(
            "The most effort that the fleet can use, on the same scale, whatever the catch that is allowed.",
            "No limit"
        )
        .Key("lag", Integer, p => p.Lag, (p, v) => p with { Lag = v })
        .Help("The latest years whose data are not in. With 1, the catch for 2030 is set from data to 2028.", "1")
        .Key("max_increase", Real, p => p.MaxIncrease, (p, v) => p with { MaxIncrease = v })
        .Help("The most by which a decision raises the catch, as a share, except from a closure.", "No limit")
        .Key("max_decrease", Real, p => p.MaxDecrease, (p, v) => p with { MaxDecrease = v })
        .Help("The most by which it lowers the catch, except to a closure.", "No limit")
        .Key("min_catch", Real, p => p.MinCatch, (p, v) => p with { MinCatch = v })
        .Help("The least catch that is set, whatever those limits. A closure stays one.", "None")
        .Key("max_catch", Real, p => p.MaxCatch, (p, v) => p with { MaxCatch = v })
        .Help("The largest catch that is set, whatever those limits.", "None")
        .Key("fallback", Real, p => p.Fallback, (p, v) => p with { Fallback = v })
        .Help(
            "After a failed fit, or with no index to go on, the catch is this multiple of the last, whatever the limits on change.",
            "1"
        );

    public static readonly KeyTable<ProcedureSettings> All = new KeyTable<ProcedureSettings>()
        .Declare("type", Shape.OneOf(Types), (p, _) => p.Type)
        .Help("The kind of procedure.", "`assessment`")
        .Usual(Say("Kind of procedure"))
        .Declare("model", Shape.Path)
        .Help("The model file that an assessment fits.", "The base")
        .Declare("set", Shape.ByName(Shape.Anything).Whole)
        .Help("Keys of that model to change.")
        .Key("rule", RuleOrPlain(), p => p.Policy, (p, v) => p with { Policy = v })
        .Help(
            "One of a projection's [rules](advice.md#policies), or a plain policy such as `{ fmsy_multiple = 0.8 }`.",
            "Required"
        )
        .Key(
            "percentile",
            RealIn(new(x => x is >= 1 and <= 99, Say("from 1 to 99"))),
            p => p.Percentile,
            (p, v) => p with { Percentile = v }
        )
        .Help("The percentile of the rule's catch, over the draws of the fit, that is advised.", "50")
        .Key("ess", Integer, p => p.Ess, (p, v) => p with { Ess = v })
        .Help("The effective sample size that a production model's fit must reach.", "200")
        .Include("", OfIndexRule, p => p.Index, (p, v) => p with { Index = v })
        .Key("catch", RuleCodec.Plain(Policy.Catch), _ => null, (p, v) => p with { Policy = v })
        .Help("A constant catch.")
        .Key("catches", Schedule(), _ => null, (p, v) => p with { Policy = v })
        .Help("A catch for each year, in place of that. The last continues.")
        .Key(
            "recent_catch_multiple",
            RuleCodec.Plain(Policy.RecentCatchMultiple),
            _ => null,
            (p, v) => p with { Policy = v }
        )
        .Help("A constant multiple of the mean catch of the last three years of the data, in place of either.")
        .Include("", OfHandling, p => p.Handling, (p, v) => p with { Handling = v })
        .Declare("tune", OfTuning.Shape.Whole)
        .Help("Finds the value of one key at which a measure meets a goal.");

    /// <summary>A procedure of some type, with every key at its default.</summary>
    public static ProcedureSettings Usual(string name, string type, IReadOnlyList<string> indices) =>
        new(
            type,
            new(name, null!) { Lag = type is Perfect or Constant or ConstantEffort ? 0 : 1 },
            type switch
            {
                "index-ratio" => new(IndexRuleKind.Ratio, indices, 2),
                "index-slope" => new(IndexRuleKind.Slope, indices, 5),
                "index-target" => new(IndexRuleKind.Target, indices, 3),
                _ => new(IndexRuleKind.HarvestRate, indices, 3),
            }
        );

    private static Codec<Policy> Schedule() =>
        new(
            Shape.Number.OneOrList,
            list => list.Guarded(() => Policy.CatchSchedule(list.Items.Select(item => item.Number()))),
            _ => null
        );

    /// <summary>A table with no type and no plain policy changes some keys of the rule that is there.</summary>
    private static Codec<Policy> RuleOrPlain()
    {
        string[] plain = [.. PlainRules.Select(rule => rule.Word)];
        Shape shape = Shape.TableOf([
            .. RuleCodec.Rule.Shape.Keys!.Where(key => key.Name != "name"),
            .. plain.Select(name => new Key(name, Shape.Number, "The one number of a plain policy.")),
        ]);
        return new(
            shape with
            {
                Merges = table => table["type"] is null && !plain.Any(table.Entries.ContainsKey),
            },
            (rule, _, scope) =>
                rule["type"] is not null ? RuleCodec.Rule.Read(rule, null, scope)
                : rule.Entries.ToArray() is [var (name, value)] && plain.Contains(name)
                    ? RuleCodec.Plain(PlainRules[Array.IndexOf(plain, name)].Make).Read(value, null, scope)
                : throw rule.Fault(Say($"a rule has a type, or else just one of {List(plain, "or")}.")),
            (policy, scope) =>
                policy.IsRule ? RuleCodec.Rule.Write(policy, scope) : Setting.Of((policy.Name, policy.Value))
        );
    }
}

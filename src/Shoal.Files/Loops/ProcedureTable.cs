using Shoal.Advice;
using Shoal.Loops;
using Shoal.Loops.Procedures;

namespace Shoal.Files.Loops;

/// <summary>One procedure's settings, with what [loop] gives for all and any value that is being tried for it.</summary>
internal sealed class ProcedureTable
{
    private readonly string _name;

    /// <param name="root">The experiment's file, with a scenario's changes.</param>
    /// <param name="name">The procedure.</param>
    /// <param name="tuned">The value of the key that is tuned, if one is.</param>
    public ProcedureTable(Setting root, string name, double? tuned)
    {
        Setting own = root.Required(LoopNames.Procedures).Required(name);
        _name = name;
        Table = own.CopyAs(own.Key);
        Type = own["type"]?.Text().ToLowerInvariant() ?? ProcedureKeys.Assessment;
        string[] keys = KeysOf(own);
        foreach ((string key, Setting shared) in root.Section(LoopNames.Loop).Entries)
        {
            if (Takes(own, key))
            {
                Table.Entries.TryAdd(key, shared.CopyAs(shared.Key));
            }
        }

        if (Table.Entries.Remove("tune", out Setting? tune) && tuned is double value)
        {
            Setting key = tune.Required("key");
            List<string> path = Overrides.PathOf(key.Text());
            string[] whole = path is ["set", _, ..] ? ["set", key.Text()["set.".Length..]] : [.. path];
            Overrides.Put(Table, whole, new([.. own.Key, .. whole], key.Origin, value), key.Origin);
            ProcedureKeys.All.Shape.Check(Table);
        }

        Table
            .Entries.FirstOrDefault(entry => entry.Key != "type" && !keys.Contains(entry.Key))
            .Value?.Refuse(Say($"a procedure of type {Type} has no such key. It takes {List(keys)}."));
    }

    public Setting Table { get; }

    public string Type { get; }

    public bool FitsBase => Type == ProcedureKeys.Assessment && Table["model"] is null;

    /// <summary>Whether a procedure that lacks a key takes it from [loop]. A constant catch takes only the fleet's most effort.</summary>
    public static bool Takes(Setting procedure, string key) =>
        ProcedureKeys.Shared.Contains(key)
        && KeysOf(procedure).Contains(key)
        && (key == "max_effort" || KeysOf(procedure).Contains("interval"))
        && !(
            key is "interval" or "assessment_years"
            && (procedure["interval"] ?? procedure["assessment_years"]) is not null
        );

    /// <summary>Null if it is not tuned.</summary>
    public static TuningGoal? Tuning(Setting procedure)
    {
        if (procedure["tune"] is not { } tune)
        {
            return null;
        }

        TuningGoal goal = ProcedureKeys.OfTuning.Read(tune, new("", default, LoopMeasures.Green, 0, 0), new());
        (double low, double high) = goal.Range;
        tune["range"]
            ?.RefuseIf(!(low < high && double.IsFinite(high - low)), Say("needs a low end, and then a higher one."));
        bool isProbability = goal.Measure.StartsWith("p_", StringComparison.Ordinal);
        tune["goal"]
            ?.RefuseIf(
                isProbability && goal.Goal is not (>= 0 and <= 1),
                Say("is a probability between 0 and 1, and not a percentage.")
            );
        bool isWhole = ProcedureKeys.All.Shape.Child(goal.Key) == Shape.Integer;
        tune["key"]?.RefuseIf(isWhole, Say("takes whole numbers, so it cannot be tuned. List its values in [vary]."));
        return goal;
    }

    /// <summary>Its settings, with the method that they describe.</summary>
    /// <param name="truth">What it will manage.</param>
    /// <param name="model">The truth's model.</param>
    /// <param name="assessment">Makes the method that fits its model and applies a rule.</param>
    public ProcedureSettings Read(ITruth truth, IAssessment model, Func<Rule, int?, IProcedure> assessment)
    {
        (int First, int Last) data = model.Years;
        ProcedureSettings own = ProcedureKeys.All.Read(Table, ProcedureKeys.Usual(_name, Type, truth.Indices), new());
        Procedure procedure = own.Handling with
        {
            Method = Type switch
            {
                ProcedureKeys.Assessment => assessment(RuleOf(own), own.Ess),
                ProcedureKeys.Perfect => new PerfectKnowledge(
                    Suited(RuleOf(own) with { Points = model.Common.Points }, model, truth)
                ),
                ProcedureKeys.ConstantEffort => new ConstantEffort(),
                ProcedureKeys.Constant => new ConstantCatch(Suited(RuleOf(own), model, truth)),
                _ => Checked(own.Index with { Reopening = own.Handling.MinCatch }, truth, data),
            },
            MaxIncrease = LimitOn("max_increase") ?? own.Handling.MaxIncrease,
            MaxDecrease = LimitOn("max_decrease") ?? own.Handling.MaxDecrease,
        };
        InputException.Moved(procedure.Check, error => (Table[error.Key[^1]] ?? Table).Fault(error.Cause));

        (Table["lag"] ?? Table).RefuseIf(
            procedure.Lag >= data.Last - data.First,
            Say("the lag leaves fewer than two years of data for the first decision.")
        );
        CheckTimingAndEffort(procedure, truth, data.Last);
        return own with { Handling = procedure };
    }

    private void CheckTimingAndEffort(Procedure procedure, ITruth truth, int lastYear)
    {
        int start = lastYear + 1 + truth.Settings.Conditions.Interim;
        int end = start + truth.Settings.Conditions.Years - 1;
        Table["assessment_years"]
            ?.RefuseIf(Table["interval"] is not null, Say("give either these years or an interval, not both."));
        Table["assessment_years"]
            ?.RefuseIf(
                procedure.AssessmentYears!.Count == 0
                    || procedure.AssessmentYears.Any(year => year < start || year > end),
                Say($"must be within {Plain(start)} to {Plain(end)}, the years that the procedures manage.")
            );
        Table.RefuseIf(
            Type == ProcedureKeys.ConstantEffort && procedure.Effort is null,
            Say("give it an effort, such as effort = 0.8.")
        );
        Setting? ofEffort = Table["effort"]
            ?? Table["max_effort"]
            ?? (procedure.LimitsEffort ? Table["control"] : null);
        ofEffort?.RefuseIf(
            !(truth.Begin(1, 1).PastCatches[lastYear] > 0),
            Say("effort is counted from the last year of the data, and there was no catch in that year.")
        );
    }

    /// <summary>Checks that a model can follow the rule through the years of the loop, and places any complaint about a projection at the rule.</summary>
    public Rule Suited(Rule rule, IAssessment model, ITruth truth)
    {
        ProjectionSettings alone = new() { Years = truth.Settings.Conditions.Years, Policies = [rule.Policy] };
        InputException.Moved(
            () => model.CheckProjection(alone),
            error =>
                error.Key[0] == "projection" ? (Table["rule"] ?? Table["catches"] ?? Table).Fault(error.Cause) : null
        );
        return rule;
    }

    private static string[] KeysOf(Setting procedure) =>
        procedure["type"]?.Choice(ProcedureKeys.Types) ?? ProcedureKeys.Types[0].Value;

    /// <summary>A hockey stick's own limit stands before the one of [loop].</summary>
    private double? LimitOn(string key)
    {
        Setting? ofRule = Table["rule"]?[key];
        ofRule?.RefuseIf(
            Table[key]?.Key[0] == LoopNames.Procedures && ofRule.Key[0] != LoopNames.Loop,
            Say("the procedure has this limit too. Keep one.")
        );
        return (Table[key]?.Key[0] == LoopNames.Procedures ? Table[key] : ofRule ?? Table[key])?.Number();
    }

    private Rule RuleOf(ProcedureSettings own)
    {
        int catches = Table.Entries.Keys.Count(key => key is "catch" or "catches" or "recent_catch_multiple");
        Table.RefuseIf(
            Type == ProcedureKeys.Constant && catches != 1,
            Say("give it just one of catch, catches or recent_catch_multiple.")
        );
        Policy policy = own.Policy
            ?? throw Table.Fault(
                Say("give it a rule, such as rule = { type = \"hockey-stick\" } or rule = { fmsy_multiple = 0.8 }.")
            );
        Table["percentile"]
            ?.RefuseIf(
                policy.Kind == PolicyKind.Ices,
                Say("the ICES rule has a percentile of its own. Give it within the rule.")
            );

        return new(policy, own.Percentile);
    }

    private IndexRule Checked(IndexRule rule, ITruth truth, (int First, int Last) data)
    {
        foreach (Setting index in Table["indices"]?.Items ?? [])
        {
            index.RefuseIf(
                !truth.Indices.Contains(index.Scalar()),
                Say($"no index of this name goes on after the data. {Suggest(index.Scalar(), truth.Indices)}")
            );
        }

        Table["years"]?.RefuseIf(rule is { Kind: IndexRuleKind.Slope, Years: < 2 }, Say("must be from 2 to 100."));
        (Table["indices"] ?? Table).RefuseIf(
            rule.Indices.Count == 0,
            Say("an index rule needs an index that goes on after the data.")
        );
        bool isOutside = rule.ReferenceYears is var (from, to) && (from < data.First || to > data.Last);
        Table["reference_years"]
            ?.RefuseIf(
                isOutside,
                Say($"must be a first and a last year within the data, {Plain(data.First)} to {Plain(data.Last)}.")
            );
        return rule;
    }
}

using Shoal.Advice;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using static Shoal.Files.Experiments.ExperimentRules;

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
        (_name, Table) = (name, own.CopyAs(own.Key));
        Type = own["type"]?.Text().ToLowerInvariant() ?? LoopKeys.Assessment;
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
            (LoopKeys.Procedures with { Kind = KeyKind.Table }).Check(Table, LoopKeys.Procedures);
        }

        foreach ((string key, Setting entry) in Table.Entries.Where(entry => entry.Key != "type" && !keys.Contains(entry.Key)))
        {
            throw entry.Fault($"a procedure of type {Type} has no such key. It takes {List(keys)}.");
        }
    }

    public Setting Table { get; }

    public string Type { get; }

    public bool FitsBase => Type == LoopKeys.Assessment && Table["model"] is null;

    /// <summary>Whether a procedure that lacks a key takes it from [loop]. A constant catch takes none.</summary>
    public static bool Takes(Setting procedure, string key) =>
        LoopKeys.Shared.Contains(key) && KeysOf(procedure).Contains(key) && KeysOf(procedure).Contains("interval");

    /// <summary>Null if it is not tuned.</summary>
    public static (TuningGoal Goal, bool InEach)? Tuning(Setting procedure)
    {
        if (procedure["tune"] is not { } tune)
        {
            return null;
        }

        ((double low, double high), double goal) = (tune.Required("range").Pair(), tune.Required("goal").Number());
        string measure = tune["measure"]?.Choice([.. LoopMeasures.All.Select(name => (name, name))]) ?? LoopMeasures.Green;
        Refuse(!(low < high && double.IsFinite(high - low)), tune.Required("range"), "needs a low end, and then a higher one.");
        Refuse(
            measure.StartsWith("p_", StringComparison.Ordinal) && goal is not (>= 0 and <= 1),
            tune.Required("goal"),
            "is a probability between 0 and 1, and not a percentage."
        );
        Refuse(tune["tolerance"]?.Number() is <= 0, tune["tolerance"], "must be above zero.");
        Refuse(
            tune.Required("key").Text() is "interval" or "lag" or "years" or "years_before" or "ess",
            tune["key"],
            "takes whole numbers, so it cannot be tuned. List its values in [vary]."
        );
        return (
            new(tune.Required("key").Text(), (low, high), measure, goal, tune["tolerance"]?.Number() ?? 0.01 * Math.Abs(goal)),
            tune["on"]?.Choice(("first", false), ("each", true)) ?? false
        );
    }

    /// <param name="truth">What it will manage.</param>
    /// <param name="data">The years of the truth's data.</param>
    /// <param name="assessment">Makes the method that fits its model and applies a rule.</param>
    public Procedure Read(ITruth truth, (int First, int Last) data, Func<Rule, IProcedure> assessment)
    {
        Procedure usual = new(
            _name,
            Type switch
            {
                LoopKeys.Assessment => assessment(ReadRule()),
                LoopKeys.Perfect => ReadPerfect(truth),
                LoopKeys.Constant => ReadConstant(truth),
                _ => ReadIndexRule(truth, data),
            }
        );
        Procedure procedure = usual with
        {
            Interval = Table["interval"]?.Integer() ?? usual.Interval,
            Lag = Table["lag"]?.Integer() ?? (Type is LoopKeys.Perfect or LoopKeys.Constant ? 0 : usual.Lag),
            MaxIncrease = LimitOn("max_increase") ?? usual.MaxIncrease,
            MaxDecrease = LimitOn("max_decrease") ?? usual.MaxDecrease,
            MinCatch = Table["min_catch"]?.Number() ?? usual.MinCatch,
            MaxCatch = Table["max_catch"]?.Number() ?? usual.MaxCatch,
            Fallback = Table["fallback"]?.Number() ?? usual.Fallback,
        };
        try
        {
            procedure.Check();
        }
        catch (InputException error)
        {
            throw (Table[error.Key[^1]] ?? Table).Fault(error.Cause);
        }

        Refuse(procedure.Lag >= data.Last - data.First, Table["lag"] ?? Table, "the lag leaves fewer than two years of data for the first decision.");
        return procedure;
    }

    /// <summary>Checks the rule against a model, and places any complaint about a projection at the rule.</summary>
    public void CheckRule(Action check)
    {
        try
        {
            check();
        }
        catch (InputException error) when (error.Key is ["projection", ..])
        {
            throw (Table["rule"] ?? Table["catches"] ?? Table).Fault(
                error
                    .Cause.Replace("projection.", "loop.", StringComparison.Ordinal)
                    .Replace("Use harvest_rates", "Use harvest_rate", StringComparison.Ordinal)
            );
        }
    }

    private static string[] KeysOf(Setting procedure) => procedure["type"]?.Choice(LoopKeys.Types) ?? LoopKeys.Types[0].Value;

    private static Policy Plain(Setting value) =>
        PriorReader.Guarded(value, () => AdviceWords.Lists[Array.IndexOf(LoopKeys.PlainRules, value.Key[^1])].Make(value.Number()));

    /// <summary>A hockey stick's own limit stands before the one of [loop].</summary>
    private double? LimitOn(string key)
    {
        Setting? ofRule = Table["rule"]?[key];
        Refuse(Table[key]?.Key[0] == LoopNames.Procedures && ofRule?.Key[0] != LoopNames.Loop, ofRule, "the procedure has this limit too. Keep one.");
        return (Table[key]?.Key[0] == LoopNames.Procedures ? Table[key] : ofRule ?? Table[key])?.Number();
    }

    private Rule ReadRule()
    {
        Setting rule = Table["rule"]
            ?? throw Table.Fault("give it a rule, such as rule = { type = \"hockey-stick\" } or rule = { fmsy_multiple = 0.8 }.");
        Policy policy =
            rule["type"] is not null ? PriorReader.Guarded(rule, () => ProjectionReader.Rule(rule))
            : rule.Entries.Values.ToArray() is [var only] && LoopKeys.PlainRules.Contains(only.Key[^1]) ? Plain(only)
            : throw rule.Fault($"a rule has a type, or else just one of {List(LoopKeys.PlainRules, "or")}.");
        Setting? percentile = Table["percentile"];
        Refuse(percentile?.Number() is not (>= 1 and <= 99), percentile, "must be from 1 to 99.");
        Refuse(policy.Kind == PolicyKind.Ices, percentile, "the ICES rule has a percentile of its own. Give it within the rule.");
        return new(policy, percentile?.Number() ?? 50);
    }

    private PerfectKnowledge ReadPerfect(ITruth truth)
    {
        Rule rule = ReadRule();
        CheckRule(() => truth.Check(rule.Policy));
        return new(rule);
    }

    private ConstantCatch ReadConstant(ITruth truth)
    {
        Setting given = Table.Entries.Values.Where(entry => entry.Key[^1] is "catch" or "catches" or "recent_catch_multiple").ToArray() is [var only]
            ? only
            : throw Table.Fault("give it just one of catch, catches or recent_catch_multiple.");
        Policy policy =
            given.Key[^1] == "catches"
                ? PriorReader.Guarded(given, () => Policy.CatchSchedule(given.Items.Select(item => item.Number())))
                : Plain(given);
        CheckRule(() => truth.Check(policy));
        return new(new(policy));
    }

    private IndexRule ReadIndexRule(ITruth truth, (int First, int Last) data)
    {
        IndexRuleKind kind = Table
            .Required("type")
            .Choice(
                ("index-ratio", IndexRuleKind.Ratio),
                ("index-slope", IndexRuleKind.Slope),
                ("index-target", IndexRuleKind.Target),
                ("index-rate", IndexRuleKind.HarvestRate)
            );
        foreach (Setting index in Table["indices"]?.Items ?? [])
        {
            Refuse(
                !truth.Indices.Contains(index.Scalar()),
                index,
                $"no index of this name goes on after the data. {Suggest(index.Scalar(), truth.Indices)}"
            );
        }

        var usual = new IndexRule(
            kind,
            [.. Table["indices"]?.Items.Select(index => index.Scalar()) ?? truth.Indices],
            Whole("years", kind == IndexRuleKind.Slope ? 2 : 1)
                ?? (
                    kind == IndexRuleKind.Slope ? 5
                    : kind == IndexRuleKind.Ratio ? 2
                    : 3
                )
        );
        Refuse(usual.Indices.Count == 0, Table["indices"] ?? Table, "an index rule needs an index that goes on after the data.");
        (double From, double To)? years = Table["reference_years"]?.Pair();
        Refuse(
            years is var (from, to) && !(double.IsInteger(from) && double.IsInteger(to) && data.First <= from && from <= to && to <= data.Last),
            Table["reference_years"],
            $"must be a first and a last year within the data, {Wording.Plain(data.First)} to {Wording.Plain(data.Last)}."
        );
        return usual with
        {
            YearsBefore = Whole("years_before", 1) ?? usual.YearsBefore,
            ReferenceYears = years is { } pair ? ((int)pair.From, (int)pair.To) : null,
            Target = Positive("target") ?? usual.Target,
            Reopening = Table["min_catch"]?.Number() ?? 0,
            Gain = Positive("gain") ?? usual.Gain,
            Multiplier = Positive("multiplier") ?? usual.Multiplier,
        };

        int? Whole(string key, int least)
        {
            Refuse(Table[key]?.Integer() is int count && (count < least || count > 100), Table[key], $"must be from {least} to 100.");
            return Table[key]?.Integer();
        }

        double? Positive(string key)
        {
            Refuse(Table[key]?.Number() is not (> 0 and <= 100), Table[key], "must be above 0, and at most 100.");
            return Table[key]?.Number();
        }
    }
}

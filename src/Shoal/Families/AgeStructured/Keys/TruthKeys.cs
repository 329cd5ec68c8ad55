using static Shoal.AgeStructured.Keys.AgeCodecs;
using static Shoal.Keys.Codecs;

namespace Shoal.AgeStructured.Keys;

/// <summary>The keys that an age-structured model adds to [simulation].</summary>
internal static class TruthKeys
{
    public static readonly KeyTable<AgeSimulation> All = new KeyTable<AgeSimulation>()
        .Key("truth", Shape.OneOf(AgeNames.Truths), Checked, (t, _) =>
            t.IsStated ? AgeNames.Truths.WordFor(true) : null
        )
        .Help("Whether the truth is the fit, or the values in this file.", "`fitted`")
        .Unread(usage => WhyUnread(usage with { HasOwnTruth = false }))
        .Key("f", Shape.Number | Shape.Path | Shape.ByName(Values), ReadFishing, (t, scope) =>
            t.Fishing.Select(one => WriteColumn(scope.Frame, "f", one.Key, one.Value)).ToArray().FirstOrDefault()
        )
        .Help(
            "A stated truth's F by year: a table with a column for each fleet, or a value for each by name.",
            "F takes `data.catch` exactly"
        )
        .Unread(WhyUnread)
        .Key(
            "recruits",
            ByYear("truth", "recruits", Allowed.Positive),
            t => t.Recruits,
            (t, v) => t with { Recruits = v }
        )
        .Help("Its recruits by year.", "From the curve")
        .Unread(WhyUnread)
        .Key(
            "deviations",
            ByYear("truth", "deviations", new(x => Math.Abs(x) <= 15, Say("a logarithm, from -15 to 15"))),
            t => t.Deviations,
            (t, v) => t with { Deviations = v }
        )
        .Help("Their log deviations from the curve, by year.", "Random with `recruitment.cv`, and centred")
        .Unread(WhyUnread)
        .Key("curve", Choice(AgeNames.Curves), t => t.IsStated ? t.Curve : null, (t, v) => t with { Curve = v })
        .Help("Its stock-recruit curve, which R0 and steepness set.", "`beverton-holt`")
        .Unread(WhyUnread)
        .Key(
            "shape",
            RealIn(new(x => x is >= 0.1 and <= 10, Say("from 0.1 to 10"))),
            t => t.Shape,
            (t, v) => t with { Shape = v }
        )
        .Help("The power of Shepherd's curve.", "Required for that curve")
        .WrittenIf(t => t.Curve == RecruitmentCurve.Shepherd)
        .Unread(WhyUnread)
        .Key("noise", Flag, t => t.HasNoise, (t, v) => t with { HasNoise = v })
        .Help("`false` gives every observation its expected value.", "`true`")
        .Key("shared_noise", Name.Many(), t => t.SharedNoise, (t, v) => t with { SharedNoise = [.. v] })
        .Help("The indices whose errors are the same in every data set.", "None")
        .IdleIf(m => !m.Truth.HasNoise, Say("there is no noise"));

    /// <summary>Refuses a name that is not one of the model's fleets or indices.</summary>
    public static string Known(Setting setting, string name, string[] names) =>
        names.Contains(name) ? name : throw setting.Fault(Say($"the model has no '{name}'. {Suggest(name, names)}"));

    private static Message? WhyUnread(Usage usage) =>
        usage.Use == ModelUse.Check
            ? Say("the self-test takes the fit as its truth")
            : CommonKeys.WhyNotSimulated(usage);

    /// <summary>Refuses the keys that do not go together.</summary>
    private static AgeSimulation Checked(Setting table, AgeSimulation truth, Scope scope)
    {
        bool isShepherd = table["curve"]?.Choice(AgeNames.Curves) == RecruitmentCurve.Shepherd;
        Setting? recruits = table["recruits"] ?? table["deviations"];
        (table["f"] ?? recruits ?? table["curve"])?.RefuseIf(!truth.IsStated, Say("this is for truth = \"stated\"."));
        (isShepherd ? table.Required("shape") : table["shape"])?.RefuseIf(
            !isShepherd,
            Say("this is for curve = \"shepherd\".")
        );
        table["deviations"]?.RefuseIf(table["recruits"] is not null, Say("give recruits or deviations, not both."));
        table["process_error"]
            ?.RefuseIf(recruits is not null, Say("the recruits are given, so they are the same in every data set."));
        return truth;
    }

    private static AgeSimulation ReadFishing(Setting table, AgeSimulation truth, Scope scope)
    {
        AgeValues frame = scope.Frame;
        IEnumerable<(string Fleet, Setting Values)> given = table["f"] switch
        {
            null => [],
            { IsNumber: true } f => frame.Fleets.Select(name => (name, f)),
            { AsTable: { } byName } when !byName.ContainsKey("file") => byName.Select(entry =>
                (entry.Key, entry.Value)
            ),
            var file => frame.Table(file).Names.Select(name => (name, file)),
        };
        var allowed = new Allowed(x => x is >= 0 and <= 20, Say("from 0 to 20"));
        return truth with
        {
            Fishing = given.ToDictionary(
                one => Known(one.Values, one.Fleet, frame.Fleets),
                one => frame.ByYear(one.Values, one.Fleet, allowed)!
            ),
        };
    }
}

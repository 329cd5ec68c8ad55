using Shoal.Data;
using static Shoal.Keys.Codecs;

namespace Shoal.Advice;

/// <summary>A way to set F over the management interval. With no multiple and no catch, it is a rule that aims at the target F.</summary>
/// <param name="Name">As results name it.</param>
internal sealed record ManagementRule(string Name)
{
    public static readonly ManagementRule Ices = new("ices")
    {
        Trigger = 0.5,
        Limit = 0.3,
        CatchPercentile = 35,
    };

    /// <summary>SPiCT's eight, under its names.</summary>
    public static readonly (ManagementRule Rule, Message Label)[] Usual =
    [
        (new("currentCatch") { CatchMultiple = 1 }, Say("Keep the current catch")),
        (new("currentF") { FMultiple = 1 }, Say("Keep the current F")),
        (new("Fmsy"), Say("Fish at the target F")),
        (new("noF") { FMultiple = 0.001 }, Say("No fishing")),
        (new("reduceF25") { FMultiple = 0.75 }, Say("Reduce F by 25%")),
        (new("increaseF25") { FMultiple = 1.25 }, Say("Increase F by 25%")),
        (new("msyHockeyStick") { Trigger = 0.5 }, Say("Hockey stick")),
        (Ices, Say("ICES advice rule")),
    ];

    public double? FMultiple { get; init; }

    public double? CatchMultiple { get; init; }

    public double? Catch { get; init; }

    public double Trigger { get; init; }

    public double RampStart { get; init; }

    public double Limit { get; init; }

    public double CatchPercentile { get; init; } = 50;

    public double BiomassPercentile { get; init; } = 50;

    public double FPercentile { get; init; } = 50;

    public bool ReadsAtEvaluation { get; init; }

    public double SafeBiomass { get; init; }

    public double SafeProbability { get; init; } = 0.95;
}

/// <summary>When management acts, and the scenarios to try besides the usual ones.</summary>
internal sealed record Management
{
    private static readonly Codec<double> Amount = RealIn(Allowed.NotNegative),
        Share = RealIn(new(x => x is >= 0 and <= 10, Say("from 0 to 10"))),
        Percentile = RealIn(new(x => x is >= 1 and <= 50, Say("a percentile from 1 to 50, such as 35")));

    private static readonly KeyTable<ManagementRule> OfRule = new KeyTable<ManagementRule>()
        .Key("name", Name, s => s.Name, (s, v) => s with { Name = v })
        .Required("Its name in the results.")
        .Key("f_multiple", Share, s => s.FMultiple, (s, v) => s with { FMultiple = v })
        .Help("A multiple of the current F.")
        .Key("catch_multiple", Share, s => s.CatchMultiple, (s, v) => s with { CatchMultiple = v })
        .Help("A multiple of the fitted catch of the last twelve months.")
        .Key("catch", Amount, s => s.Catch, (s, v) => s with { Catch = v })
        .Help("A catch. With none of these three, the scenario aims at the target F, by the keys below.")
        .Key("trigger", Share, s => s.Trigger, (s, v) => s with { Trigger = v })
        .Help("The share of the target biomass below which F falls in a line.", "0")
        .Key("ramp_start", Share, s => s.RampStart, (s, v) => s with { RampStart = v })
        .Help("The share at which that line reaches zero.", "0")
        .Key("limit", Share, s => s.Limit, (s, v) => s with { Limit = v })
        .Help("The share below which there is no fishing.", "0")
        .Key(
            "read_at",
            Choice(("start", false), ("evaluation", true)),
            s => s.ReadsAtEvaluation,
            (s, v) => s with { ReadsAtEvaluation = v }
        )
        .Help("When biomass is compared with those.", "`start`")
        .Key("biomass_percentile", Percentile, s => s.BiomassPercentile, (s, v) => s with { BiomassPercentile = v })
        .Help("The percentile of biomass that is compared.", "50")
        .Key("f_percentile", Percentile, s => s.FPercentile, (s, v) => s with { FPercentile = v })
        .Help("The probability, in percent, that F ends up above the one that is aimed at.", "50")
        .Key("catch_percentile", Percentile, s => s.CatchPercentile, (s, v) => s with { CatchPercentile = v })
        .Help("The percentile of the predicted catch that is advised.", "50")
        .Key("safe_biomass", Share, s => s.SafeBiomass, (s, v) => s with { SafeBiomass = v })
        .Help("F is lowered until biomass at the evaluation is likely to exceed this share of its target.", "0")
        .Key(
            "safe_probability",
            RealIn(new(x => x is >= 0.5 and < 1, Say("from 0.5 to below 1"))),
            s => s.SafeProbability,
            (s, v) => s with { SafeProbability = v }
        )
        .Help("How likely.", "0.95");

    public static readonly KeyTable<Management> Keys = new KeyTable<Management>()
        .Key("interval", Pair, m => m.Interval, (m, v) => m with { Interval = v })
        .Help(
            "When the advice starts and ends, such as `[2025.5, 2026.5]`.",
            "The first year of the projection's policies"
        )
        .Key("evaluation", Real, m => m.Evaluation, (m, v) => m with { Evaluation = v })
        .Help("When the outcome is judged.", "The interval's end")
        .Key("intermediate_catch", Amount, m => m.IntermediateCatch, (m, v) => m with { IntermediateCatch = v })
        .Help(
            "The catch from the end of the data to the interval's start. It is fitted like any other, so it is not met exactly.",
            "`projection.interim_catches`, or else F carries on"
        )
        .Key("scenarios", OfRule.AsValue(_ => new("")).Many(), m => m.Scenarios, (m, v) => m with { Scenarios = v })
        .Help("Further scenarios.");

    public (double, double)? Interval { get; init; }

    public double? Evaluation { get; init; }

    public double? IntermediateCatch { get; init; }

    public IReadOnlyList<ManagementRule> Scenarios { get; init; } = [];

    /// <summary>This with its interval settled, and the data with the catches that come before that.</summary>
    public (Management Settled, TimedData Data) Applied(TimedData data, double step, ProjectionSettings settings)
    {
        foreach (ManagementRule one in Scenarios)
        {
            int ways = new[] { one.FMultiple, one.CatchMultiple, one.Catch }.Count(way => way is not null);
            Refusals.Require(
                ways == 0
                    || (
                        ways == 1
                        && one with
                        {
                            FMultiple = null,
                            CatchMultiple = null,
                            Catch = null,
                        } == new ManagementRule(one.Name)
                    ),
                ["management", "scenarios"],
                $"'{one.Name}' has a multiple or a catch, so it takes no other key."
            );
            Refusals.Require(
                one.RampStart == 0 || one.RampStart < one.Trigger,
                ["management", "scenarios"],
                $"the ramp of '{one.Name}' must start below its trigger."
            );
            Refusals.Require(
                Scenarios
                    .Concat(ManagementRule.Usual.Select(usual => usual.Rule))
                    .Count(other => other.Name == one.Name) == 1,
                ["management", "scenarios"],
                $"two scenarios are named '{one.Name}'."
            );
        }

        int first = data.Years.Last + 1;
        (double start, double end) = Interval ?? (first + settings.Interim, first + settings.Interim + 1);
        double known = data.Catch.Values[^1].End;
        Refusals.Require(
            IntermediateCatch is null || start > known + step - TimedValue.Moment,
            ["management", "intermediate_catch"],
            $"the interval starts as the catches end, so there is no time for this. Give a later management.interval."
        );
        IEnumerable<TimedValue> between = IntermediateCatch is double amount
            ? [new(known, start - known, amount)]
            : settings
                .InterimCatches.Select((each, t) => new TimedValue(first + t, 1, each))
                .Where(one => one.End <= start + TimedValue.Moment);
        return (
            this with
            {
                Interval = (start, end),
            },
            data with
            {
                Catch = data.Catch with { Values = [.. data.Catch.Values, .. between] },
            }
        );
    }

    /// <param name="data">Those of the fit.</param>
    /// <param name="settings">Those of its projection.</param>
    /// <param name="stated">The catch that was stated for the time before the interval.</param>
    /// <param name="taken">What the model makes of that.</param>
    public IEnumerable<Message> Doubts(TimedData data, ProjectionSettings settings, double stated, double taken)
    {
        int first = data.Years.Last + 1 + settings.Interim;
        if (IntermediateCatch is not null || (Interval ?? (first, first + 1)) != (first, first + 1))
        {
            yield return Say(
                $"Only the management scenarios follow [management]. The policies, and the catch that they advise, start in {Plain(first)}. To move those, set projection.interim_catches."
            );
        }

        if (Math.Abs(taken - stated) > 0.1 * stated)
        {
            yield return Say(
                $"Before their interval the scenarios take a catch of {Number(taken)}, and not the {Number(stated)} that was stated. They fit it as one more uncertain catch, and it is far from what the model expects."
            );
        }
    }
}

using Shoal.Numerics;

namespace Shoal.Advice;

internal enum PolicyKind
{
    HarvestRate,
    Catch,
    FmsyMultiple,
    F01Multiple,
    RecentCatchMultiple,
    FishingMortality,
    TargetMultiple,
    CatchMultiple,
    CatchSchedule,
    RateSchedule,
    FishingSchedule,
    TargetSchedule,
    HockeyStick,
    Escapement,
    EscapementShare,
    Ices,
}

/// <summary>A way to set each year's catch. A rule sees each draw's true biomass and reference points, for the total of connected stocks.</summary>
public sealed record Policy
{
    private Policy(PolicyKind kind, string name, double value)
    {
        Kind = kind;
        Name = name;
        Value = value;
    }

    /// <summary>What stands in the policy column of results, such as "harvest_rate".</summary>
    public string Name { get; init; }

    /// <summary>Its main number, which stands in the value column. NaN for a schedule.</summary>
    public double Value { get; }

    internal PolicyKind Kind { get; }

    internal IReadOnlyList<double> Schedule { get; private init; } = [];

    /// <summary>The B/Bmsy from which a hockey stick is level.</summary>
    internal double Trigger { get; private init; }

    /// <summary>The B/Bmsy at which it reaches zero.</summary>
    internal double Limit { get; private init; }

    internal double MaxIncrease { get; private init; } = double.PositiveInfinity;

    internal double MaxDecrease { get; private init; } = 1;

    internal double MaxRate { get; private init; } = 1;

    /// <summary>What its label calls the target F, or the catch that it multiplies. A projection sets it, unless it is the usual one.</summary>
    internal string? Base { get; init; }

    /// <summary>Whether it states an F, which only a model with ages has.</summary>
    internal bool StatesF => Kind is PolicyKind.FishingMortality or PolicyKind.FishingSchedule;

    /// <summary>Whether its catch is the same in every year and every future.</summary>
    internal bool IsConstantCatch =>
        Kind is PolicyKind.Catch or PolicyKind.RecentCatchMultiple or PolicyKind.CatchMultiple;

    /// <summary>Whether a model file gives it under projection.rules.</summary>
    internal bool IsRule => Kind >= PolicyKind.CatchSchedule;

    /// <summary>A constant catch in words, never rounded up.</summary>
    internal string Tonnage => Value < 1000 ? Plain(Value) : Decimals(Math.Floor(Value), 0);

    /// <summary>The same share of each stock's biomass in every year.</summary>
    public static Policy HarvestRate(double rate) =>
        new(PolicyKind.HarvestRate, "harvest_rate", Within(rate, 0, 1, Say("a harvest rate")));

    /// <summary>The same total catch in every year.</summary>
    public static Policy Catch(double amount) => new(PolicyKind.Catch, "catch", Amount(amount, Say("a catch")));

    /// <summary>A multiple of each draw's Fmsy, which for connected stocks is that of the joint optimum.</summary>
    public static Policy FmsyMultiple(double multiple) =>
        new(PolicyKind.FmsyMultiple, "fmsy_multiple", Within(multiple, 0, 100, Say("a multiple")));

    /// <summary>A multiple of each draw's target F, which is Fmsy unless the model chose other reference points.</summary>
    public static Policy FtargetMultiple(double multiple) =>
        new(PolicyKind.TargetMultiple, "ftarget_multiple", Within(multiple, 0, 100, Say("a multiple")));

    /// <summary>A multiple of the catch of one year of the data.</summary>
    internal static Policy CatchMultiple(double multiple) =>
        new(PolicyKind.CatchMultiple, "catch_multiple", Within(multiple, 0, 100, Say("a multiple")));

    /// <summary>A fully selected F for each year of the policy. The last one continues.</summary>
    internal static Policy FishingSchedule(IEnumerable<double> values) =>
        Scheduled(PolicyKind.FishingSchedule, [.. values.Select(f => Within(f, 0, 5, Say("an F")))]);

    /// <summary>A multiple of the target F for each year of the policy. The last one continues.</summary>
    internal static Policy TargetSchedule(IEnumerable<double> multiples) =>
        Scheduled(
            PolicyKind.TargetSchedule,
            [.. multiples.Select(multiple => Within(multiple, 0, 100, Say("a multiple")))]
        );

    /// <summary>A multiple of each draw's F0.1, which for connected stocks is the isolated one.</summary>
    public static Policy F01Multiple(double multiple) =>
        new(PolicyKind.F01Multiple, "f01_multiple", Within(multiple, 0, 100, Say("a multiple")));

    /// <summary>A multiple of the mean catch of the last three years.</summary>
    public static Policy RecentCatchMultiple(double multiple) =>
        new(PolicyKind.RecentCatchMultiple, "recent_catch_multiple", Within(multiple, 0, 100, Say("a multiple")));

    /// <summary>For an age-structured model, the same fully selected F of the directed fleets in every year.</summary>
    public static Policy FishingMortality(double f) =>
        new(PolicyKind.FishingMortality, "fishing_mortality", Within(f, 0, 5, Say("an F")));

    /// <summary>A total catch for each year of the policy. The last one continues.</summary>
    public static Policy CatchSchedule(IEnumerable<double> catches) =>
        Scheduled(PolicyKind.CatchSchedule, [.. catches.Select(amount => Amount(amount, Say("a catch")))]);

    /// <summary>A harvest rate for each year of the policy. The last one continues.</summary>
    public static Policy RateSchedule(IEnumerable<double> rates) =>
        Scheduled(PolicyKind.RateSchedule, [.. rates.Select(rate => Within(rate, 0, 1, Say("a harvest rate")))]);

    /// <summary>A harvest rate that falls in a line from a target to zero as biomass falls from a trigger to a limit.</summary>
    /// <param name="target">As a multiple of the target F, which by default is Fmsy.</param>
    /// <param name="trigger">As a share of the target biomass.</param>
    /// <param name="limit">The same. At or below it there is no catch, whatever the limits on change.</param>
    /// <param name="maxIncrease">The most by which the catch may rise in a year, as a share, except from zero.</param>
    /// <param name="maxDecrease">The most by which it may fall.</param>
    public static Policy HockeyStick(
        double target = 1,
        double trigger = 1,
        double limit = 0.4,
        double maxIncrease = double.PositiveInfinity,
        double maxDecrease = 1
    ) =>
        new(PolicyKind.HockeyStick, "hockey-stick", Within(target, 0, 100, Say("the target")))
        {
            Trigger = Within(trigger, 0, 100, Say("the trigger")),
            Limit =
                limit >= 0 && limit < trigger
                    ? limit
                    : throw Complaint.Of($"the limit must be zero or more, and below the trigger"),
            MaxIncrease =
                maxIncrease >= 0
                    ? maxIncrease
                    : throw Complaint.Of($"the largest increase is a share of zero or more, such as 0.2"),
            MaxDecrease = Within(maxDecrease, 0, 1, Say("the largest decrease")),
        };

    /// <summary>Takes whatever exceeds a biomass at the start of the year, up to a harvest rate. In a model with ages, it leaves that spawning biomass for the next year.</summary>
    public static Policy Escapement(double biomass, double maxRate = 1) =>
        new(PolicyKind.Escapement, "escapement", Amount(biomass, Say("an escapement")))
        {
            MaxRate = Within(maxRate, 0, 1, Say("a harvest rate")),
        };

    /// <summary>The same, with the biomass given as a share of each draw's K.</summary>
    public static Policy EscapementOfK(double share, double maxRate = 1) =>
        new(PolicyKind.EscapementShare, "escapement", Within(share, 0, 1, Say("a share of K")))
        {
            MaxRate = Within(maxRate, 0, 1, Say("a harvest rate")),
        };

    /// <summary>The ICES rule: a percentile of the catch at Fmsy, reduced below half of Bmsy and zero below 0.3 of it.</summary>
    public static Policy Ices(double percentile = 35) =>
        new(PolicyKind.Ices, "ices", Within(percentile, 1, 99, Say("the percentile")));

    /// <summary>The policy in a few words.</summary>
    public override string ToString() => Label.English;

    internal Message Label =>
        Kind switch
        {
            PolicyKind.HarvestRate => Say($"Harvest rate {Plain(Value)}"),
            PolicyKind.Catch => Name == Projection.Solved ? Say($"Largest catch, {Tonnage}") : Say($"Catch {Tonnage}"),
            PolicyKind.FishingMortality => $"F = {Plain(Value)}",
            PolicyKind.FmsyMultiple => $"{Plain(Value)} × Fmsy",
            PolicyKind.TargetMultiple => $"{Plain(Value)} × {Base ?? "Fmsy"}",
            PolicyKind.CatchMultiple => Say($"{Plain(Value)} × catch of {Base ?? Say("the stated year")}"),
            PolicyKind.F01Multiple => $"{Plain(Value)} × F0.1",
            PolicyKind.RecentCatchMultiple => Say($"{Plain(Value)} × recent catch"),
            _ => Name switch
            {
                "ices" => Say($"ICES rule, percentile {Plain(Value)}"),
                "hockey-stick" => Say($"Hockey stick, {Plain(Value)} × {Base ?? "Fmsy"}"),
                "escapement" => Say($"Escapement {Plain(Value)}{(Kind == PolicyKind.EscapementShare ? " × K" : "")}"),
                "schedule" => Say("Schedule"),
                _ => Name,
            },
        };

    /// <summary>Its number in a year of the policy, from 0.</summary>
    internal double ValueIn(int step) => Schedule.Count > 0 ? Schedule[Math.Min(step, Schedule.Count - 1)] : Value;

    /// <summary>
    /// The harvest rate that the user stated for a year of the policy; zero if none. An escapement rule's default of 1 states none.
    /// </summary>
    internal double StatedRate(int step) =>
        Kind switch
        {
            PolicyKind.HarvestRate or PolicyKind.RateSchedule => ValueIn(step),
            PolicyKind.Escapement or PolicyKind.EscapementShare when MaxRate < 1 => MaxRate,
            _ => 0,
        };

    private static Policy Scheduled(PolicyKind kind, double[] values) =>
        values.Length > 0
            ? new(kind, "schedule", double.NaN) { Schedule = values }
            : throw Complaint.Of($"a schedule needs at least one value");

    private static double Amount(double value, Message what) =>
        value is >= 0 and <= 1e30 ? value : throw Complaint.Of($"{what} must be zero or more, not {Plain(value)}");

    private static double Within(double value, double least, double most, Message what) =>
        value >= least && value <= most
            ? value
            : throw Complaint.Of($"{what} must be from {Plain(least)} to {Plain(most)}, not {Plain(value)}");
}

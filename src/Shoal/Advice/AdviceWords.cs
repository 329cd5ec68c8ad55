namespace Shoal.Advice;

/// <summary>The words by which model files and results name each choice.</summary>
internal static class AdviceWords
{
    public static readonly (string Word, FutureError Value)[] Errors =
    [
        ("off", FutureError.Off),
        ("independent", FutureError.Independent),
        ("autocorrelated", FutureError.Autocorrelated),
    ];

    /// <summary>Each risk's word, and that of the goal that is its opposite.</summary>
    private static readonly (Risk Risk, string Word, string Goal)[] Outcomes =
    [
        (Risk.Collapse, "collapse", "no-collapse"),
        (Risk.Overfished, "overfished", "above-Bmsy"),
        (Risk.Overfishing, "overfishing", "no-overfishing"),
        (Risk.NotGreen, "not-green", "green"),
        (Risk.Decline, "decline", "above-start"),
        (Risk.BelowBLimit, "below-b-limit", "above-b-limit"),
        (Risk.AboveFLimit, "above-f-limit", "below-f-limit"),
    ];

    public static readonly (string Word, Risk Value)[] Risks =
    [
        .. Outcomes.Select(outcome => (outcome.Word, outcome.Risk)),
    ];

    /// <summary>Each is the opposite of its risk.</summary>
    public static readonly (string Word, Risk Value)[] Goals =
    [
        .. Outcomes.Select(outcome => (outcome.Goal, outcome.Risk)),
        ("above-Btarget", Risk.Overfished),
    ];

    /// <summary>The keys of [projection] that list plain policies.</summary>
    public static readonly (string Key, Message Title, PolicyKind Kind, Func<double, Policy> Make)[] Lists =
    [
        ("harvest_rates", Say("Harvest rates"), PolicyKind.HarvestRate, Policy.HarvestRate),
        ("catches", Say("Constant catches"), PolicyKind.Catch, Policy.Catch),
        ("fmsy_multiples", Say("Multiples of Fmsy"), PolicyKind.FmsyMultiple, Policy.FmsyMultiple),
        ("f01_multiples", Say("Multiples of F0.1"), PolicyKind.F01Multiple, Policy.F01Multiple),
        (
            "recent_catch_multiples",
            Say("Multiples of recent catch"),
            PolicyKind.RecentCatchMultiple,
            Policy.RecentCatchMultiple
        ),
        ("fishing_mortalities", Say("Values of F"), PolicyKind.FishingMortality, Policy.FishingMortality),
        ("ftarget_multiples", Say("Multiples of the target F"), PolicyKind.TargetMultiple, Policy.FtargetMultiple),
        ("catch_multiples", Say("Multiples of one year's catch"), PolicyKind.CatchMultiple, Policy.CatchMultiple),
    ];

    public static Message Phrase(this Risk risk, ReferencePoints points) =>
        risk switch
        {
            Risk.Collapse => Say($"collapse (B below {points.BLabel}/4)"),
            Risk.Overfished => Say($"B below {points.BLabel}"),
            Risk.Overfishing => Say($"F above {points.FLabel}"),
            Risk.NotGreen => Say("being outside the Kobe green zone"),
            Risk.BelowBLimit => Say($"B below {points.BLimitLabel}"),
            Risk.AboveFLimit => Say($"F above {points.FLimitLabel}"),
            _ => Say("B below its starting value"),
        };

    public static Message Opposite(this Risk risk, ReferencePoints points) =>
        risk switch
        {
            Risk.Collapse => Say($"B above {points.BLabel + "/4"}"),
            Risk.Overfished => Say($"B above {points.BLabel}"),
            Risk.Overfishing => Say("no overfishing"),
            Risk.NotGreen => Say("being in the Kobe green zone"),
            Risk.BelowBLimit => Say($"B above {points.BLimitLabel}"),
            Risk.AboveFLimit => Say($"F below {points.FLimitLabel}"),
            _ => Say("B above its starting value"),
        };
}

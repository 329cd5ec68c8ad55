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

    /// <summary>Each risk's word and phrase, and those of the goal that is its opposite.</summary>
    private static readonly (Risk Risk, string Word, Message Phrase, string Goal, Message Opposite)[] Outcomes =
    [
        (Risk.Collapse, "collapse", Say("collapse (B below Bmsy/4)"), "no-collapse", Say("B above Bmsy/4")),
        (Risk.Overfished, "overfished", Say("B below Bmsy"), "above-Bmsy", Say("B above Bmsy")),
        (Risk.Overfishing, "overfishing", Say("F above Fmsy"), "no-overfishing", Say("no overfishing")),
        (
            Risk.NotGreen,
            "not-green",
            Say("being outside the Kobe green zone"),
            "green",
            Say("being in the Kobe green zone")
        ),
        (Risk.Decline, "decline", Say("B below its starting value"), "above-start", Say("B above its starting value")),
    ];

    public static readonly (string Word, Risk Value)[] Risks =
    [
        .. Outcomes.Select(outcome => (outcome.Word, outcome.Risk)),
    ];

    /// <summary>Each is the opposite of its risk.</summary>
    public static readonly (string Word, Risk Value)[] Goals =
    [
        .. Outcomes.Select(outcome => (outcome.Goal, outcome.Risk)),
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
    ];

    public static Message Phrase(this Risk risk) =>
        Outcomes.FirstOrDefault(outcome => outcome.Risk == risk, Outcomes[^1]).Phrase;

    public static Message Opposite(this Risk risk) =>
        Outcomes.FirstOrDefault(outcome => outcome.Risk == risk, Outcomes[^1]).Opposite;
}

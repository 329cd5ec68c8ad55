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

    public static readonly (string Word, Risk Value)[] Risks =
    [
        ("collapse", Risk.Collapse),
        ("overfished", Risk.Overfished),
        ("overfishing", Risk.Overfishing),
        ("not-green", Risk.NotGreen),
        ("decline", Risk.Decline),
    ];

    /// <summary>Each is the opposite of its risk.</summary>
    public static readonly (string Word, Risk Value)[] Goals =
    [
        ("no-collapse", Risk.Collapse),
        ("above-Bmsy", Risk.Overfished),
        ("no-overfishing", Risk.Overfishing),
        ("green", Risk.NotGreen),
        ("above-start", Risk.Decline),
    ];

    /// <summary>The keys of [projection] that list plain policies.</summary>
    public static readonly (string Key, Message Title, PolicyKind Kind, Func<double, Policy> Make)[] Lists =
    [
        ("harvest_rates", Say("Harvest rates"), PolicyKind.HarvestRate, Policy.HarvestRate),
        ("catches", Say("Constant catches"), PolicyKind.Catch, Policy.Catch),
        ("fmsy_multiples", Say("Multiples of Fmsy"), PolicyKind.FmsyMultiple, Policy.FmsyMultiple),
        ("f01_multiples", Say("Multiples of F0.1"), PolicyKind.F01Multiple, Policy.F01Multiple),
        ("recent_catch_multiples", Say("Multiples of recent catch"), PolicyKind.RecentCatchMultiple, Policy.RecentCatchMultiple),
        ("fishing_mortalities", Say("Values of F"), PolicyKind.FishingMortality, Policy.FishingMortality),
    ];

    public static Message Phrase(this Risk risk) =>
        risk switch
        {
            Risk.Collapse => Say("collapse (B below Bmsy/4)"),
            Risk.Overfished => Say("B below Bmsy"),
            Risk.Overfishing => Say("F above Fmsy"),
            Risk.NotGreen => Say("being outside the Kobe green zone"),
            _ => Say("B below its starting value"),
        };

    public static Message Opposite(this Risk risk) =>
        risk switch
        {
            Risk.Collapse => Say("B above Bmsy/4"),
            Risk.Overfished => Say("B above Bmsy"),
            Risk.Overfishing => Say("no overfishing"),
            Risk.NotGreen => Say("being in the Kobe green zone"),
            _ => Say("B above its starting value"),
        };
}

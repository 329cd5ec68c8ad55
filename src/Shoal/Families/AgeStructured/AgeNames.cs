namespace Shoal.AgeStructured;

/// <summary>The names that an age-structured model adds to results, and the words of its model file. Users' scripts rely on them.</summary>
internal static class AgeNames
{
    public const string R0 = "R0",
        CurrentF = "F_current",
        Fmax = "Fmax",
        F30 = "F30",
        F40 = "F40",
        LastSsb = "ssb_last",
        LastF = "f_report_last";

    // By year.
    public const string Deviation = "recruit_deviation",
        Multiplier = "f_multiplier";

    public static readonly (string Word, bool Value)[] Likelihoods = [("corrected", false), ("asap", true)],
        Units = [("biomass", true), ("numbers", false)],
        Centres = [("equilibrium", true), ("numbers", false)],
        Truths = [("fitted", false), ("stated", true)];

    public static readonly (string Word, SelectivityForm Value)[] Forms = Codecs.Lowercase<SelectivityForm>();

    public static readonly (string Word, FWeighting Value)[] Weightings = Codecs.Lowercase<FWeighting>();

    public static readonly (string Word, ForecastRule Value)[] Rules = Codecs.Lowercase<ForecastRule>();

    public static readonly (string Word, RecruitmentCurve Value)[] Curves = Codecs.Lowercase<RecruitmentCurve>();

    public static Message InWords(this SelectivityForm form) =>
        form switch
        {
            SelectivityForm.ByAge => Say("by-age"),
            SelectivityForm.Logistic => Say("logistic"),
            _ => Say("double-logistic"),
        };

    public static string Word(this SeriesKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>A reference point on the scale of the reported F.</summary>
    public static string Reported(string point) => point + "_report";
}

namespace Shoal.AgeStructured;

/// <summary>The names that an age-structured model adds to results, and the words of its model file. Users' scripts rely on them.</summary>
internal static class AgeNames
{
    public const string R0 = "R0";
    public const string CurrentF = "F_current";
    public const string Fmax = "Fmax";
    public const string F30 = "F30";
    public const string F40 = "F40";
    public const string LastSsb = "ssb_last";
    public const string LastF = "f_report_last";

    // By year.
    public const string Deviation = "recruit_deviation";
    public const string Multiplier = "f_multiplier";

    public static readonly (string Word, bool Value)[] Likelihoods = [("corrected", false), ("asap", true)];
    public static readonly (string Word, bool Value)[] Units = [("biomass", true), ("numbers", false)];
    public static readonly (string Word, bool Value)[] Centres = [("equilibrium", true), ("numbers", false)];
    public static readonly (string Word, bool Value)[] Truths = [("fitted", false), ("stated", true)];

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

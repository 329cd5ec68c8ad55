namespace Shoal.Production;

/// <summary>The words by which model files, messages and reports name each choice.</summary>
internal static class ModelWords
{
    public static readonly (string Word, ProductionCurve Value)[] Curves =
    [
        ("schaefer", ProductionCurve.Schaefer),
        ("fox", ProductionCurve.Fox),
        ("pella-tomlinson", ProductionCurve.PellaTomlinson),
        ("hilborn-walters", ProductionCurve.HilbornWalters),
        ("fletcher-schaefer", ProductionCurve.FletcherSchaefer),
    ];

    public static readonly (string Word, StatusRatio Value)[] Ratios =
    [
        ("B_K", StatusRatio.BOverK),
        ("B_Bmsy", StatusRatio.BOverBmsy),
        ("F_Fmsy", StatusRatio.FOverFmsy),
    ];

    public static readonly (string Word, AuxiliaryType Value)[] AuxiliaryTypes =
    [
        ("effort", AuxiliaryType.Effort),
        ("Z", AuxiliaryType.TotalMortality),
        ("F", AuxiliaryType.FishingMortality),
        ("F_Fmsy", AuxiliaryType.FOverFmsy),
        ("B_Bmsy", AuxiliaryType.BOverBmsy),
        ("B_K", AuxiliaryType.BOverK),
    ];

    /// <summary>Whether the species is short-lived.</summary>
    public static readonly (string Word, bool Value)[] Lifespans = [("long", false), ("short", true)];

    /// <summary>Whether a simulation draws new process errors.</summary>
    public static readonly (string Word, bool Value)[] Histories = [("fitted", false), ("new", true)];

    public static string WordFor<T>(this (string Word, T Value)[] words, T value) => words.First(pair => Equals(pair.Value, value)).Word;

    /// <summary>A curve's name in a sentence, such as "Pella-Tomlinson".</summary>
    public static string Title(ProductionCurve curve) =>
        System.Globalization.CultureInfo.InvariantCulture.TextInfo.ToTitleCase(Curves.WordFor(curve));
}

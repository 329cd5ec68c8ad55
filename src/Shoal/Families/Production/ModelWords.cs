namespace Shoal.Production;

/// <summary>The words by which model files, messages and reports name each choice.</summary>
internal static class ModelWords
{
    public static readonly (string Word, ProductionCurve Value)[] Curves = Codecs.Lowercase<ProductionCurve>();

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

    public static readonly (string Word, CovariateTarget Value)[] Targets =
    [
        ("r", CovariateTarget.R),
        ("K", CovariateTarget.K),
        ("q", CovariateTarget.Q),
    ];

    /// <summary>The priors that a connected stock either gives itself or shares with the others.</summary>
    public static readonly (string Key, SharedParameters Which, Func<StockSettings, object?> Of)[] StockPriors =
    [
        ("K", SharedParameters.K, stock => stock.K),
        ("r", SharedParameters.R, stock => stock.R),
        ("m", SharedParameters.Shape, stock => stock.M),
        ("z", SharedParameters.Shape, stock => stock.Z),
        ("Bmsy_K", SharedParameters.Shape, stock => stock.BmsyOverK),
        ("psi", SharedParameters.First, stock => stock.Psi),
        ("B_first", SharedParameters.First, stock => stock.FirstBiomass),
        ("process_variance", SharedParameters.ProcessVariance, stock => stock.ProcessVariance),
        ("process_autocorrelation", SharedParameters.ProcessAutocorrelation, stock => stock.ProcessAutocorrelation),
    ];

    public static readonly (string Word, SharedParameters Value)[] Shareable =
    [
        .. StockPriors.Select(prior => (prior.Key, prior.Which)),
    ];

    public static IEnumerable<string> Words(this SharedParameters shared) =>
        Shareable.DistinctBy(pair => pair.Value).Where(pair => shared.HasFlag(pair.Value)).Select(pair => pair.Word);

    /// <summary>A curve's name in a sentence, such as "Pella-Tomlinson".</summary>
    public static string Title(ProductionCurve curve) =>
        System.Globalization.CultureInfo.InvariantCulture.TextInfo.ToTitleCase(Curves.WordFor(curve));
}

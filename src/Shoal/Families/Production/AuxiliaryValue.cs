namespace Shoal.Production;

/// <summary>What an auxiliary series sees in one year, with its derivatives by the logs of what that depends on.</summary>
internal readonly record struct AuxiliaryValue(
    double Value,
    double ByLogHarvest = 0,
    double ByLogP = 0,
    double ByLogFmsy = 0,
    double ByLogBmsyOverK = 0
)
{
    /// <param name="type">What the series measures.</param>
    /// <param name="depletion">B/K.</param>
    /// <param name="harvest">C/B.</param>
    /// <param name="fmsy">Fmsy.</param>
    /// <param name="bmsyOverK">Bmsy/K.</param>
    public static AuxiliaryValue Of(AuxiliaryType type, double depletion, double harvest, double fmsy, double bmsyOverK)
    {
        const double LeastMortality = 0.001;
        const double MostHarvest = 0.99;
        return type switch
        {
            AuxiliaryType.Effort => new(harvest, ByLogHarvest: harvest),
            AuxiliaryType.TotalMortality => 1 - ((1 - fmsy) * (1 - harvest)) is > LeastMortality and double total
                ? new(total, ByLogHarvest: (1 - fmsy) * harvest, ByLogFmsy: fmsy * (1 - harvest))
                : new(LeastMortality),
            AuxiliaryType.FishingMortality => harvest < MostHarvest
                ? new(-Numerics.Special.LogP1(-harvest), ByLogHarvest: harvest / (1 - harvest))
                : new(-Math.Log(1 - MostHarvest)),
            AuxiliaryType.FOverFmsy => new(harvest / fmsy, ByLogHarvest: harvest / fmsy, ByLogFmsy: -harvest / fmsy),
            AuxiliaryType.BOverBmsy => new(
                depletion / bmsyOverK,
                ByLogP: depletion / bmsyOverK,
                ByLogBmsyOverK: -depletion / bmsyOverK
            ),
            _ => new(depletion, ByLogP: depletion),
        };
    }
}

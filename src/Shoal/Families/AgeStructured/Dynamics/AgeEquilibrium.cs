using Shoal.Numerics;

namespace Shoal.AgeStructured.Dynamics;

/// <summary>An age-structured stock at equilibrium, from which its targets are found.</summary>
/// <param name="Fishery">The last year's fishing, and the curve.</param>
/// <param name="MeanRecruits">Of the years that the reference points name.</param>
internal sealed record AgeEquilibrium(Fishery Fishery, double MeanRecruits) : IEquilibrium
{
    public double Unfished => Fishery.Curve.Ssb0;

    public double F01 => Fishery.F01();

    /// <summary>A history's mean recruits over the years that its model's reference points name.</summary>
    public static double MeanRecruitsOf(History history)
    {
        AgeStructuredModel model = history.Model;
        return model.PlacesOf(model.Common.Points.RecruitmentYears).Average(history.Recruits);
    }

    public double BiomassAt(double fishing) => Fishery.At(fishing).Spawners * MeanRecruits;

    /// <summary>On the stock-recruit curve, as the unfished biomass is.</summary>
    public double FishingAt(double depletion) =>
        Special.RootOfFalling(f => Fishery.Equilibrium(f).Ssb - (depletion * Unfished), 0, Fishery.MostF);

    public double FishingAtSpr(double share) => Fishery.AtSpr(share);
}

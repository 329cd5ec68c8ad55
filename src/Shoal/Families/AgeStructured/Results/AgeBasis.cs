using Shoal.AgeStructured.Dynamics;

namespace Shoal.AgeStructured.Results;

/// <summary>Finds whether an index informs an age-structured model's status, and whether its reference points can be trusted.</summary>
internal static class AgeBasis
{
    /// <summary>From this steepness on, the curve is level over all but the lowest spawning biomass.</summary>
    public const double LevelSteepness = 0.99;

    public static StatusBasis Of(Maximum maximum) => new(IsInformed(maximum.Model), Doubt(maximum));

    /// <summary>A single value only sets an unknown catchability. It takes a second year, or a known catchability, to see the stock.</summary>
    public static bool IsInformed(AgeStructuredModel model) =>
        model.Indices.Any(index =>
        {
            bool hasKnownQ = !index.Q.IsEstimated || index.Q.Penalty.Applies;
            return index.Data.Weight > 0 && index.Data.Totals.Count(total => total > 0) >= (hasKnownQ ? 1 : 2);
        });

    private static Message? Doubt(Maximum maximum)
    {
        if (!maximum.Model.Common.Points.IsMsy)
        {
            return maximum[QuantityNames.Ftarget] is <= 0 or >= Fishery.MostF
                ? Say("no F from 0 to 5 meets the target")
                : null;
        }

        if (maximum[QuantityNames.Fmsy] >= Fishery.MostFmsy)
        {
            return Say("yield is still rising at the largest F that is tried");
        }

        return maximum[QuantityNames.Steepness] >= LevelSteepness
            ? Say("steepness is so high that the model lets no fishing harm recruitment")
            : null;
    }
}

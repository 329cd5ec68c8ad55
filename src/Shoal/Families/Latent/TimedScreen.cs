using Shoal.Data;
using Shoal.Numerics;
using Shoal.Screens;

namespace Shoal.Families.Latent;

/// <summary>Screens timed data, by year, and a model's priors for what cannot be right.</summary>
internal static class TimedScreen
{
    public static DataScreen Run(TimedData timed, ParameterTable parameters)
    {
        var screen = new DataScreen();
        StockData data = timed.ByYear();
        HashSet<int> doubted = screen.CheckCatches(data.Catches);
        screen.CheckIndices(
            [.. data.Indices.Select(index => new ScreenedIndex(index) { EstimatesVariance = true })],
            (_, _) => true
        );
        if (
            parameters.Priors.TryGetValue(QuantityNames.K, out (Belief? Prior, ParameterSetting Given) scale)
            && (scale.Given.IsFixed || scale.Prior is not null)
        )
        {
            screen.CheckScale(
                DataScreen.SettingOf(QuantityNames.K),
                scale.Given.IsFixed
                    ? Prior.Fixed(scale.Given.Start!.Value)
                    : Prior.LogNormal(scale.Prior!.A, scale.Prior.B),
                data.Years.Except(doubted).Select(data.TotalCatch).DefaultIfEmpty().Max(),
                data.Years.Max(data.TotalCatch)
            );
        }

        return screen;
    }
}

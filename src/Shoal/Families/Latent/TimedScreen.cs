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

        if (parameters.Priors.GetValueOrDefault(QuantityNames.Psi).Prior is { A: > 1.5 } first)
        {
            screen.Add(
                Say(
                    $"The prior puts the first B/K at {Number(first.A)}, far above an unfished stock. In SPiCT's list, its mean must be a logarithm."
                )
            );
        }

        TimedValue last = timed.Catch.Values[^1];
        double usual = timed
            .Catch.Values.Where(one =>
                one.Year < last.Year && Math.Abs(Math.IEEERemainder(last.Time - one.Time, 1)) < 1e-3
            )
            .TakeLast(3)
            .Select(one => one.Value)
            .DefaultIfEmpty()
            .Min();
        if (last is { Length: < 0.9, Value: > 0 } && last.Value < 0.2 * usual)
        {
            screen.Add(
                Say(
                    $"The last catch, {Number(last.Value)}, is under a fifth of that at the same time in each of the years before. It sets the current F, so leave it out if its reports are not all in."
                )
            );
        }

        if (
            timed.Covariate is { Values: [var start, .., var end] }
            && (start.Time > timed.Start + 1 || end.Time < timed.End - 1)
        )
        {
            screen.Add(
                Say(
                    $"The covariate runs only from {Plain(start.Year)} to {Plain(end.Year)}. Beyond that it is carried on in a straight line, which may be far from the truth."
                )
            );
        }

        return screen;
    }
}

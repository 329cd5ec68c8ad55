using static Shoal.Refusals;

namespace Shoal.Production.Setup;

/// <summary>Refusals that apply to several settings of a production model.</summary>
internal static class SettingChecks
{
    public static void RequireStock(ProductionModel model, string? name, string[] key) =>
        RequireNamed(Say("stock"), name, model.Stocks.Select(stock => stock.Name), key);

    public static void RequireIndex(ProductionModel model, string? name, string[] key) =>
        RequireNamed(Say("index"), name, model.Data.Indices.Select(index => index.Name), key);

    public static void RequireLag(int? lag, int most, string[] key) =>
        Require(lag is null || (lag >= 0 && lag <= most), key, $"must be from 0 to {most} years, not {lag}.");

    /// <summary>A setting of the process error may be given only if there is some.</summary>
    public static void RequireProcessError(ProductionModel model, bool isGiven, params string[] key) =>
        Require(
            !isGiven || model.ProcessVariance is not { Upper: 0 },
            key,
            $"has no effect with process_variance = 0. Remove one of them."
        );

    public static Message PlainOrMissing(double value) => double.IsNaN(value) ? Say("missing") : Plain(value);
}

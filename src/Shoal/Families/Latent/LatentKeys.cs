namespace Shoal.Families.Latent;

internal static class LatentKeys
{
    private static readonly string[] OfChains = ["chains", "draws", "target_ess", "max_iterations"];

    /// <summary>A family's own keys with the common ones. Those of the sampler count only if the model is sampled.</summary>
    public static KeyTable<T> Around<T>(
        string family,
        KeyTable<T> own,
        Func<T, CommonSettings> get,
        Func<T, CommonSettings, T> set
    )
        where T : class =>
        OfChains.Aggregate(
            CommonKeys
                .Around(family, own, get, set)
                .At("sampler.method")
                .Help(
                    "`nuts` samples the posterior. Otherwise the estimates are from Laplace's approximation.",
                    "`auto`"
                ),
            (keys, name) =>
                keys.At($"sampler.{name}")
                    .WrittenIf(model => LatentSampling.IsWanted(get(model)))
                    .Idle(
                        (model, _, _) => LatentSampling.IsWanted(get((T)model)) ? null : Say("the model is not sampled")
                    )
        );
}

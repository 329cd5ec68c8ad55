using Shoal.Numerics;

namespace Shoal;

/// <summary>Refuses a setting of any kind of model, by its key.</summary>
internal static class Refusals
{
    public static void Require(bool condition, string[] key, FormattableString cause)
    {
        if (!condition)
        {
            throw new InputException(key, cause);
        }
    }

    public static void RequirePositive(Prior? prior, params string[] key) =>
        Require(prior is not ({ Upper: < 1e-100 } or { Lower: > 1e100 }), key, $"must be above zero, from 1e-100 to 1e100.");

    /// <summary>Items of a list are numbered from 1 in a key.</summary>
    public static string Item(int index) => Wording.Plain(index + 1);

    public static void CheckSampler(SamplerSettings sampler)
    {
        const int LeastDraws = 10;
        Require(sampler.Chains is >= 1 and <= Limits.Chains, ["sampler", "chains"], $"must be from 1 to {Limits.Chains}, not {sampler.Chains}.");
        Require(
            sampler.Draws is null || (sampler.Draws >= LeastDraws && sampler.Draws <= Limits.Draws / sampler.Chains),
            ["sampler", "draws"],
            $"must be from {LeastDraws} to {Limits.Draws / sampler.Chains:N0} with {sampler.Chains} chains, not {sampler.Draws}."
        );
        Require(
            sampler.TargetEss is >= 400 and <= Limits.Draws / 8,
            ["sampler", "target_ess"],
            $"must be from 400 to {Limits.Draws / 8:N0}, not {sampler.TargetEss}."
        );
        Require(
            sampler.MaxIterations is >= LeastDraws and <= Limits.Iterations,
            ["sampler", "max_iterations"],
            $"must be from {LeastDraws} to {Limits.Iterations:N0}, not {sampler.MaxIterations}."
        );
    }
}

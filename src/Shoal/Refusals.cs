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

    /// <summary>The same for a fault that is in no key. The message names its place.</summary>
    public static void Require(bool condition, Message message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }

    /// <summary>A count must lie between two ends, both included.</summary>
    public static void RequireWithin(int count, int least, int most, params string[] key) =>
        Require(count >= least && count <= most, key, $"must be from {least} to {most:N0}, not {count}.");

    /// <summary>A name that is given must be one of the model's stocks, indices or other series.</summary>
    public static void RequireNamed(Message what, string? name, IEnumerable<string> names, string[] key) =>
        Require(
            name is null || names.Contains(name),
            key,
            $"there is no {what} named '{name}'. {Suggest(name ?? "", names)}"
        );

    public static void RequirePositive(Prior? prior, params string[] key) =>
        Require(
            prior is not ({ Upper: < 1e-100 } or { Lower: > 1e100 }),
            key,
            $"must be above zero, from 1e-100 to 1e100."
        );

    /// <summary>Items of a list are numbered from 1 in a key.</summary>
    public static string Item(int index) => Wording.Plain(index + 1);

    public static void CheckSampler(SamplerSettings sampler)
    {
        const int LeastDraws = 10;
        RequireWithin(sampler.Chains, 1, Limits.Chains, "sampler", "chains");
        Require(
            sampler.Draws is null || (sampler.Draws >= LeastDraws && sampler.Draws <= Limits.Draws / sampler.Chains),
            ["sampler", "draws"],
            $"must be from {LeastDraws} to {Limits.Draws / sampler.Chains:N0} with {sampler.Chains} chains, not {sampler.Draws}."
        );
        RequireWithin(sampler.TargetEss, 400, Limits.Draws / 8, "sampler", "target_ess");
        RequireWithin(sampler.MaxIterations, LeastDraws, Limits.Iterations, "sampler", "max_iterations");
    }
}

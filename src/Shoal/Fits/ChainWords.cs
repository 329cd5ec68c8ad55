using Shoal.Numerics.Sampling;

namespace Shoal.Fits;

/// <summary>What the warnings of any sampled fit say of its chains.</summary>
internal static class ChainWords
{
    public static Message Divergences(SamplerRun run) =>
        Say(
            $"{Count(run.Divergences, "transition")} ({Percent(run.DivergentShare)}) diverged, even with smaller steps"
        );
}

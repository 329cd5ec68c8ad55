using Shoal.Files.Models;
using Shoal.Loops;

namespace Shoal.Files.Experiments;

/// <summary>A truth's model, fitted once for all the scenarios of a simulation test or a closed loop that have it.</summary>
internal sealed class FittedTruth
{
    private readonly ISimulable _truth;

    public FittedTruth(Setting settings, InputFiles inputs)
    {
        Source = new ModelSource(settings, inputs, []);
        _truth = Source.Truth(inputs.Options);
    }

    public ModelSource Source { get; }

    public IReadOnlyList<Message> Warnings => (_truth as IFit)?.Warnings ?? [];

    public (int First, int Last) Years => Source.Assessment.Years;

    public SimulatedData Simulate(int replicate) => Source.Located(() => _truth.Simulate(replicate));

    /// <summary>The truth under the [loop] and [robustness] of an experiment's file.</summary>
    public ITruth Under(Setting root, long seed)
    {
        Family family = Source.Model.Family;
        root.Section(LoopNames.Loop)["covariates"]
            ?.RefuseIf(
                family.Keys.Find("covariates") is null,
                Say($"a model of kind '{family.Name}' has no covariates.")
            );
        LoopSettings settings;
        lock (Source.Inputs.Gate)
        {
            settings = LoopKeys.All.Read(root, LoopKeys.Usual with { Seed = seed }, new() { Data = Source.Data });
        }

        return Located(root, () => ProjectedTruth.Of(_truth, settings));
    }

    /// <summary>Does some work, and places any complaint about a key in the experiment's file or the truth's.</summary>
    public T Located<T>(Setting root, Func<T> work) => InputException.Moved(work, error => LoopNames.Tables.Contains(
                error.Key[0]
            )
                ? root.Locate(error)
            : error.Key is ["projection"] ? Source.Settings.Fault(Say($"this cannot be the truth: {error.Cause}"))
            : Source.Settings.Locate(error));
}

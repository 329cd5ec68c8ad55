using Shoal.Files.AgeStructured;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Loops;

namespace Shoal.Files.Loops;

/// <summary>A truth's model, fitted once for all the scenarios that have it.</summary>
internal sealed class LoopTruth
{
    private readonly ISimulable _truth;

    public LoopTruth(Setting settings, InputFiles inputs)
    {
        Source = ModelSource.Of(settings, inputs, []);
        _truth = Source.Truth(inputs.Options);
    }

    public ModelSource Source { get; }

    public IReadOnlyList<Message> Warnings => (_truth as IFit)?.Warnings ?? [];

    public (int First, int Last) Years => Source.Assessment.Years;

    /// <summary>The truth under the [loop] and [robustness] of an experiment's file.</summary>
    public ITruth Under(Setting root, long seed)
    {
        (Setting loop, Setting changes, var usual) = (root.Section(LoopNames.Loop), root.Section(LoopNames.Robustness), new Robustness());
        if (Source is AgeSource && loop["covariates"] is { } covariates)
        {
            throw covariates.Fault("an age-structured model has no covariates.");
        }

        LoopSettings settings;
        lock (Source.Inputs.Gate)
        {
            settings = new(
                ProjectionReader.Read(loop, (Source as ProductionSource)?.Data) with
                {
                    Years = loop["years"]?.Integer() ?? LoopSettings.DefaultYears,
                    Draws = 100,
                },
                loop["indices"]?.Items.Select(index => index.Scalar()).ToArray(),
                new()
                {
                    From = changes["from"]?.Integer(),
                    Creep = changes["catchability_creep"]?.Number() ?? usual.Creep,
                    Hyperstability = changes["hyperstability"]?.Number() ?? usual.Hyperstability,
                    UnderReporting = changes["under_reporting"]?.Number() ?? usual.UnderReporting,
                    Productivity = changes["productivity"]?.Number() ?? usual.Productivity,
                },
                seed
            );
        }

        return Located(root, () => ProjectedTruth.Of(_truth, settings));
    }

    /// <summary>Does some work, and places any complaint about a key in the experiment's file or the truth's.</summary>
    public T Located<T>(Setting root, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (error.Key.Count > 0)
        {
            throw LoopNames.Tables.Contains(error.Key[0]) ? root.Locate(error)
            : error.Key is ["projection"] ? Source.Settings.Fault($"this cannot be the truth: {error.Cause}")
            : Source.Settings.Locate(error);
        }
    }
}

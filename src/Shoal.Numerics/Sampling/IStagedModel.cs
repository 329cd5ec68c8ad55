namespace Shoal.Numerics.Sampling;

/// <summary>A model of few parameters whose data can be taken in a little at a time, such as year by year.</summary>
internal interface IStagedModel : ISampledModel
{
    int Stages { get; }

    /// <summary>
    /// What each stage adds to the log density, with its log-likelihood multiplied by the heat; negative infinity from the stage at which
    /// the position is impossible. The stages only guide the sampler, so they may leave terms out or add some.
    /// </summary>
    void ByStage(ReadOnlySpan<double> position, double heat, Span<double> stages);
}

/// <summary>Where sequential Monte Carlo starts.</summary>
/// <param name="Centre">The particles start from independent logistic distributions with these centres.</param>
/// <param name="Scale">And these scales.</param>
/// <param name="Held">A coordinate that each island holds at one value; -1 for none.</param>
/// <param name="Edges">The cells of that coordinate, every one of which is searched.</param>
/// <param name="Heat">The power of the likelihood while the stages come in. Below 1, it keeps alive what fits early data badly.</param>
internal sealed record IslandPlan(double[] Centre, double[] Scale, int Held, double[] Edges, double Heat);

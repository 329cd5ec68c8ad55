namespace Shoal.Files.Experiments;

/// <summary>What a command asks of an experiment, besides its runs.</summary>
/// <param name="Checks">Whether every run is checked.</param>
/// <param name="Projects">Whether its ensemble is projected.</param>
/// <param name="HasBaseCase">Whether its base is fitted and checked too. That is projected if there is no one ensemble.</param>
internal sealed record ExperimentJob(bool Checks = false, bool Projects = false, bool HasBaseCase = false)
{
    public static readonly ExperimentJob Assessment = new(Checks: true, Projects: true, HasBaseCase: true);

    /// <summary>Refuses, before any run, an experiment that does not suit.</summary>
    public void Check(ExperimentSource source, string path)
    {
        Refusals.Require(
            !Checks || (source is { Loop: null, Test: null } && source.Settings.Family.HasStatus),
            Say(
                $"{path}: only an experiment that compares assessments can be checked or assessed. Run this one with 'shoal experiment'."
            )
        );
        if (HasBaseCase)
        {
            source.BaseModel().CheckProjection();
        }

        if (Projects && (!HasBaseCase || source.HasOneEnsemble))
        {
            EnsembleProjection.Check(source, path);
        }
    }
}

using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Files.Experiments;

/// <summary>Projects an experiment's ensemble. No run keeps its draws, so each member is fitted again from its seed.</summary>
internal static class EnsembleProjection
{
    /// <summary>Refuses, before any run, an experiment that cannot be projected.</summary>
    public static void Check(ExperimentSource source, string path)
    {
        Design design = source.Settings.Design;
        Message? fault =
            source.Loop is not null ? Say("this is a closed loop. Run it with 'shoal experiment'.")
            : source.Settings.Ensemble is not { } ensemble
                ? Say("only an ensemble can be projected. Add an [ensemble] table.")
            : design.GroupsOver(ensemble.Over).Count() > 1
                ? Say(
                    "it makes several ensembles, and only one can be projected. List every factor in ensemble.over, or leave that key out."
                )
            : source.Varies("projection") ? Say("its runs share one projection, so [vary] cannot change [projection].")
            : null;
        Refusals.Require(fault is null, Say($"{path}: {fault}"));

        source.First.Model.CheckProjection();
    }

    /// <summary>Null if no ensemble could be formed.</summary>
    public static Projection? Of(ExperimentSource source, ExperimentResults results, RunOptions options)
    {
        if (results.Ensembles is not [var ensemble])
        {
            return null;
        }

        ProjectionSettings settings = source.First.Model.CheckProjection();
        KeyValuePair<int, int>[] shares =
        [
            .. Ordering
                .Systematic([.. ensemble.Members.Select(member => member.Weight)], settings.Draws, 0.5)
                .CountBy(member => ensemble.Members[member].Run),
        ];
        Attempt<IFuture>[] futures = Runner.Run(Say("Members"), shares.Length, options, (i, inner) =>
        {
            ModelSource model = source.Model(shares[i].Key);
            var fit = model.Ability<IProjectable>(model.Fit(inner), Say("be projected"));
            return fit.Converged
                ? model.Located(() => fit.Future(settings, shares[i].Value))
                : throw new InputException(fit.Warnings[0]);
        });
        var mixed = new MixedFuture(
            futures.Select(
                (future, i) =>
                    future.Result
                    ?? throw new InputException(
                        Say($"Run {Wording.Plain(shares[i].Key + 1)} cannot be projected. {future.Failure}")
                    )
            )
        );
        return source.First.Model.Located(() =>
            new Projection(mixed, settings, source.Seed, ensemble.Level, ensemble.Unit, converged: true, options)
        );
    }
}

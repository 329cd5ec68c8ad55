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

        ProjectionSettings settings = source.First.Model.CheckProjection() with { Points = ensemble.Kobe.Points };
        var mixed = new MixedFuture(
            Members(source, ensemble, settings.Draws, options, (model, fit, count, inner) =>
                    new FittedFuture(model.Ability<IProjectable>(fit, Say("be projected")), settings, count, inner)
                )
                .Select(member => (results.Design.Label(member.Run), (IFuture)member.Part))
                .ToArray()
        );
        return source.First.Model.Located(() =>
            new Projection(mixed, settings, source.Seed, ensemble.Level, ensemble.Unit, converged: true, options)
            {
                FailedChecks = results.Settings.IsChecked ? new Diagnostics(results).FailedIn(ensemble) : null,
            }
        );
    }

    /// <summary>The ensemble's joint draws, in the years and quantities that all its members have.</summary>
    public static IEnumerable<YearDraws> DrawsByYear(ExperimentSource source, Ensemble ensemble, RunOptions options)
    {
        (int Run, YearDraws[] Part)[] members = Members(source, ensemble, Ensemble.Size, options, (_, fit, count, _) =>
            ((IHasStatus)fit)
                .DrawsByYear()
                .Select(all =>
                    all with
                    {
                        Values = Arrays.Tabulate(count, i => all.Values[(long)i * all.Values.Length / count]),
                    }
                )
                .ToArray()
        );
        return from draws in members.SelectMany(member => member.Part)
            group draws by (draws.Stock, draws.Quantity, draws.Year) into same
            where same.Count() == members.Length
            select same.First() with
            {
                Values = [.. same.SelectMany(part => part.Values)],
            };
    }

    /// <summary>Shares out some draws by the members' weights, and takes each one's share from its fit.</summary>
    private static (int Run, T Part)[] Members<T>(
        ExperimentSource source,
        Ensemble ensemble,
        int draws,
        RunOptions options,
        Func<ModelSource, IFit, int, RunOptions, T> take
    )
        where T : class
    {
        KeyValuePair<int, int>[] shares =
        [
            .. Ordering
                .Systematic([.. ensemble.Members.Select(member => member.Weight)], draws, 0.5)
                .CountBy(member => ensemble.Members[member].Run),
        ];
        Attempt<T>[] taken = Runner.Run(Say("Members"), shares.Length, options, (i, inner) =>
        {
            ModelSource model = source.Model(shares[i].Key, ensemble.SeedOf(shares[i].Key));
            IFit fit = model.Fit(inner);
            return fit.Converged
                ? model.Located(() => take(model, fit, shares[i].Value, inner))
                : throw new InputException(fit.Warnings[0]);
        });
        return
        [
            .. taken.Select(
                (attempt, i) =>
                    (
                        shares[i].Key,
                        attempt.Result
                            ?? throw new InputException(
                                Say($"Run {Plain(shares[i].Key + 1)} cannot be projected. {attempt.Failure}")
                            )
                    )
            ),
        ];
    }
}

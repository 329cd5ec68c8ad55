using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Experiments;
using Shoal.Loops;
using Shoal.Loops.Procedures;

namespace Shoal.Files.Loops;

/// <summary>Refuses the settings of a closed loop that are wrong in every run, or that would have no effect.</summary>
internal static class LoopRules
{
    public static void Check(
        ModelVariants variants,
        LoopSource loop,
        IReadOnlyList<VariedKeys> factors,
        IEnumerable<Override> overrides
    )
    {
        Setting procedures = variants.Root.Section(LoopNames.Procedures);
        bool fitsBase = loop.Plan.Scenarios.Runs.Any(loop.FitsBase);
        bool isTruth =
            variants.Root[ExperimentKeys.Truth] is null
            && !factors.Any(varied =>
                varied.Changes.All(level => level.Any(change => change.Path is [ExperimentKeys.Truth]))
            );
        foreach (Change change in variants.Set)
        {
            RefuseIdle(change.Value, change.Path, isFactor: false);
        }

        foreach (Override given in overrides)
        {
            RefuseIdle(Setting.Table([], new(given.Place, "")), [.. given.Path], isFactor: false);
        }

        foreach (VariedKeys varied in factors)
        {
            Change[] changes = [.. varied.AllChanges];
            Array.ForEach(changes, change => RefuseIdle(varied.Written, change.Path, isFactor: true));
            foreach (Change change in changes.Where(change => change.Path[0] == LoopNames.Procedures))
            {
                varied.Written.RefuseIf(
                    change.Path is not [_, var name, not "tune", ..] || procedures[name] is null,
                    Say(
                        $"a factor can change a key of {Phrases.List(procedures.Entries.Keys, "or")}, but not which procedures there are, or their tuning."
                    )
                );
                varied.Written.RefuseIf(
                    procedures[change.Path[1]]!["tune"]?["key"]?.Text() == string.Join('.', change.Path[2..]),
                    Say("this key is tuned, so its levels would have no effect.")
                );
            }
        }

        // A key of [loop] that every procedure gives for itself, or has no use for, would be lost.
        IEnumerable<Setting> roots = factors
            .SelectMany(varied => varied.Changes)
            .Select(variants.Own)
            .Append(variants.Root);
        foreach (Setting shared in roots.SelectMany(root => root.Section(LoopNames.Loop).Entries.Values))
        {
            string key = shared.Key[^1];
            shared.RefuseIf(
                ProcedureKeys.Shared.Contains(key)
                    && !procedures.Entries.Values.Any(own => own[key] is null && ProcedureTable.Takes(own, key)),
                Say("no procedure of the file takes this: each has its own, or no use for it.")
            );
        }

        loop.CheckSets(variants.Root.Section("ensemble"));

        // A factor reaches only the model that procedures fit, and any other change to the base reaches a truth that is the base too.
        void RefuseIdle(Setting written, string[] path, bool isFactor)
        {
            Message ofTruth = Say("To change the truth, start the key with \"truth.\".");
            bool reachesTruth = isTruth && !isFactor;
            bool inheritsCap = variants.Root.Section(LoopNames.Loop)[ProjectionKeys.MaxHarvestRate] is null;
            Message? cause = path switch
            {
                ["projection", ProjectionKeys.MaxHarvestRate] when reachesTruth && inheritsCap => null,
                [ExperimentKeys.Truth, "projection", ProjectionKeys.MaxHarvestRate] when inheritsCap => null,
                ["projection", ..] or [ExperimentKeys.Truth, "projection", ..] => Say(
                    "a closed loop does not use [projection]. Its conditions are under [loop]."
                ),
                ["checks", ..]
                or [ExperimentKeys.Truth, "checks" or "report" or "title", ..]
                or ["simulation", "replicates"] => Say("a closed loop has no use for this key."),
                ["report" or "title", ..] or ["sampler", "seed"] => isFactor
                    ? Say("every scenario shares this key.")
                    : null,
                [var table, ..]
                    when table == ExperimentKeys.Truth || LoopNames.Tables.Contains(table) || reachesTruth => null,
                _ when !fitsBase => Say(
                    $"this changes the model that procedures fit, and none fits the base. {ofTruth}"
                ),
                ["simulation", ..] => Say($"the model that procedures fit has no use for this key. {ofTruth}"),
                ["sampler", not ("method" or "max_iterations")] when variants.Family.RefitsToEss => Say(
                    $"a procedure's ess sets the length of its fits. {ofTruth}"
                ),
                _ => null,
            };
            written.RefuseIf(cause is not null, cause!);
        }
    }
}

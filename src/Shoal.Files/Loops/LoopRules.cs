using Shoal.Files.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Loops;
using static Shoal.Files.Experiments.ExperimentRules;

namespace Shoal.Files.Loops;

/// <summary>Refuses the settings of a closed loop that are wrong in every run, or that would have no effect.</summary>
internal static class LoopRules
{
    public static LoopMeasures Measures(Setting compare)
    {
        (double limit, (double From, double To)? years) = (compare["limit"]?.Number() ?? LoopMeasures.DefaultLimit, compare["years"]?.Pair());
        Refuse(limit is not (> 0 and <= 2), compare["limit"], "is a B/Bmsy above 0 and at most 2, such as 0.4.");
        Refuse(
            years is var (from, to) && !(double.IsInteger(from) && double.IsInteger(to) && from <= to),
            compare["years"],
            "must be a first and a last year."
        );
        return new(limit, years is { } pair ? ((int)pair.From, (int)pair.To) : null);
    }

    public static void Check(ModelVariants variants, LoopSource loop, IReadOnlyList<VariedKeys> factors, IEnumerable<Override> overrides)
    {
        Setting procedures = variants.Root.Section(LoopNames.Procedures);
        bool fitsBase = loop.Plan.Scenarios.Runs.Any(loop.FitsBase),
            isTruth =
                variants.Root[ModelVariants.TruthKey] is null
                && !factors.Any(varied => varied.Changes.All(level => level.Any(change => change.Path is [ModelVariants.TruthKey])));
        foreach (Change change in Change.AllIn(variants.Root.Section("set").Entries))
        {
            RefuseIdle(WhyIdle(change.Path, isFactor: false), change.Value.Fault);
        }

        foreach (Override given in overrides)
        {
            RefuseIdle(WhyIdle([.. given.Path], isFactor: false), cause => new InputException($"{given.Place}: {cause}"));
        }

        foreach (VariedKeys varied in factors)
        {
            Change[] changes = [.. varied.Changes.SelectMany(level => level)];
            Array.ForEach(changes, change => RefuseIdle(WhyIdle(change.Path, isFactor: true), varied.Written.Fault));
            foreach (Change change in changes.Where(change => change.Path[0] == LoopNames.Procedures))
            {
                Refuse(
                    change.Path is not [_, var name, not "tune", ..] || procedures[name] is null,
                    varied.Written,
                    $"a factor can change a key of {Phrases.List(procedures.Entries.Keys, "or")}, but not which procedures there are, or their tuning."
                );
                Refuse(
                    procedures[change.Path[1]]!["tune"]?["key"]?.Text() == string.Join('.', change.Path[2..]),
                    varied.Written,
                    "this key is tuned, so its levels would have no effect."
                );
            }
        }

        // A key of [loop] that every procedure gives for itself, or has no use for, would be lost.
        foreach (
            Setting shared in factors
                .SelectMany(varied => varied.Changes)
                .SelectMany(level => variants.Own(level).Section(LoopNames.Loop).Entries.Values)
                .Concat(variants.Root.Section(LoopNames.Loop).Entries.Values)
        )
        {
            string key = shared.Key[^1];
            Refuse(
                LoopKeys.Shared.Contains(key) && !procedures.Entries.Values.Any(own => own[key] is null && ProcedureTable.Takes(own, key)),
                shared,
                "no procedure of the file takes this: each has its own, or no use for it."
            );
        }

        loop.CheckSets(variants.Root.Section("ensemble"));

        // A factor reaches only the model that procedures fit, and any other change to the base reaches a truth that is the base too.
        string? WhyIdle(string[] path, bool isFactor)
        {
            const string OfTruth = "To change the truth, start the key with \"truth.\".";
            bool reachesTruth = isTruth && !isFactor,
                inheritsCap = variants.Root.Section(LoopNames.Loop)[LoopKeys.MaxHarvestRate] is null;
            return path switch
            {
                ["projection", LoopKeys.MaxHarvestRate] when reachesTruth && inheritsCap => null,
                [ModelVariants.TruthKey, "projection", LoopKeys.MaxHarvestRate] when inheritsCap => null,
                ["projection", ..] or [ModelVariants.TruthKey, "projection", ..] =>
                    "a closed loop does not use [projection]. Its conditions are under [loop].",
                ["checks", ..] or [ModelVariants.TruthKey, "checks" or "report" or "title", ..] or ["simulation", "replicates"] =>
                    "a closed loop has no use for this key.",
                ["report" or "title", ..] or ["sampler", "seed"] => isFactor ? "every scenario shares this key." : null,
                [var table, ..] when table == ModelVariants.TruthKey || LoopNames.Tables.Contains(table) || reachesTruth => null,
                _ when !fitsBase => $"this changes the model that procedures fit, and none fits the base. {OfTruth}",
                ["simulation", ..] => $"the model that procedures fit has no use for this key. {OfTruth}",
                ["sampler", not ("method" or "max_iterations")] when ModelSource.KindOf(variants.Base).RefitsToEss =>
                    $"a procedure's ess sets the length of its fits. {OfTruth}",
                _ => null,
            };
        }
    }

    private static void RefuseIdle(string? cause, Func<string, InputException> fault)
    {
        if (cause is not null)
        {
            throw fault(cause);
        }
    }
}

using Shoal.Experiments;
using Shoal.Loops;

namespace Shoal.Files.Experiments;

internal enum ExperimentKind
{
    /// <summary>Fits that are compared with each other.</summary>
    Comparison,
    Test,
    Loop,
}

/// <summary>Refuses the settings of an experiment that are wrong in every run, or that would have no effect.</summary>
internal static class ExperimentRules
{
    public static void Check(ModelVariants variants, ExperimentKind kind, IEnumerable<Override> overrides)
    {
        (Setting root, Setting compare, Family model) = (variants.Root, variants.Root.Section("compare"), variants.Family);
        Setting? ofFits = compare["criterion"] ?? compare["biomass_years"];
        Refuse(
            kind == ExperimentKind.Test,
            root["ensemble"] ?? ofFits,
            "a simulation test compares its runs with the truth, and not with each other."
        );
        Refuse(kind == ExperimentKind.Loop, ofFits, "a closed loop compares procedures, and not fits.");
        Refuse(kind == ExperimentKind.Loop, root["warm_start"], "this is for a simulation test. Every fit of a closed loop starts from scratch.");
        Refuse(kind != ExperimentKind.Loop, compare["limit"] ?? compare["years"], "this is for a closed loop, which has [procedures].");
        Refuse(
            kind == ExperimentKind.Comparison,
            root["warm_start"] ?? variants.TruthChange,
            "this is for a simulation test, which has a truth or replicates."
        );
        Refuse(
            !model.HasStatus,
            root["ensemble"] ?? compare["biomass_years"],
            "this is for assessments. To carry several CPUE models into one, vary data.index in an experiment on the assessment."
        );
        Refuse(
            !model.CanStartWarm,
            root["warm_start"],
            $"this is for an age-structured estimator. Every fit of a {model.Name} model starts from scratch."
        );
        Refuse(
            !model.Tracked.Contains(QuantityNames.B),
            compare["biomass_years"],
            "this is for production models. The file years.csv has each run's spawning biomass."
        );
        if (kind == ExperimentKind.Comparison && overrides.FirstOrDefault(given => ModelVariants.IsOfTruth(given.Path)) is { } stray)
        {
            throw new InputException($"{stray.Place}: only a simulation test or a closed loop has a truth.");
        }
    }

    public static void CheckWeights(Setting root, ExperimentKind kind, ExperimentSettings settings)
    {
        Refuse(
            kind == ExperimentKind.Loop && settings.Ensemble is { Weighting: Weighting.Stacking or Weighting.Criterion },
            root["ensemble"],
            "the truths of a closed loop take equal or given weights. An experiment on the truth's model writes others to ensemble_weights.csv."
        );
        Refuse(
            settings is { IsSampled: false, Ensemble.Weighting: Weighting.Stacking },
            root["ensemble"],
            "stacking needs a production model. Use equal, criterion or given weights."
        );
    }

    /// <summary>A wrong key is a fault of the whole experiment. A wrong value only fails its own runs.</summary>
    public static void CheckLevels(ModelVariants variants, ExperimentKind kind, IEnumerable<VariedKeys> factors, IEnumerable<Override> overrides)
    {
        foreach (VariedKeys varied in factors)
        {
            Func<string, bool> isColumn = kind switch
            {
                ExperimentKind.Test => ResultColumns.OfTest,
                ExperimentKind.Loop => LoopTables.IsColumn,
                _ => name => ResultColumns.OfComparison(name, variants.Family),
            };
            Refuse(isColumn(varied.Factor.Name), varied.Written, "the results have a column of this name. Give the factor another.");
            if (overrides.FirstOrDefault(given => varied.Changes.All(level => level.Any(change => Replaces(change, given.Path)))) is { } lost)
            {
                throw new InputException(
                    $"{lost.Place}: the factor '{varied.Factor.Name}' sets this key in every run. To change its levels, use --set 'vary.{TomlText.Key(varied.Factor.Name)}=[...]'."
                );
            }

            // Each run has its own seed, so such levels would differ, and by chance alone.
            Change[] changes = [.. varied.Changes.SelectMany(level => level)];
            string[] unused = [.. changes.Select(change => UnusedTable(change.Path, kind)).OfType<string>()];
            Refuse(
                unused.Length > 0 && unused.Length == changes.Length,
                varied.Written,
                $"[vary] cannot change {unused.FirstOrDefault()}, which no run's fit uses.{(kind == ExperimentKind.Test && unused is ["[simulation]", ..] ? " The truth's is truth.simulation." : "")}"
            );
            foreach (Change[] level in varied.Changes)
            {
                foreach (Change change in level.Where(change => !ModelVariants.IsOfBase(change)))
                {
                    bool isOfTruth = change.Path[0] == ExperimentKeys.Truth;
                    Refuse(isOfTruth && kind == ExperimentKind.Comparison, change.Value, "only a simulation test or a closed loop has a truth.");
                    Refuse(!isOfTruth && kind != ExperimentKind.Loop, change.Value, "this is for a closed loop, which has [procedures].");
                }

                Setting changed = variants.Model(level);
                Refuse(
                    variants.Inputs.Families.Of(changed) != variants.Family,
                    varied.Written,
                    "every run must be the same kind of model as the base."
                );
                variants.CheckKeys(kind == ExperimentKind.Comparison ? changed : variants.Truth(level));
                variants.CheckKeys(changed);
                ExperimentKeys.All.Shape.Check(variants.Own(level));
            }
        }

        // A factor of truths replaces the file, and the changes to it stay.
        static bool Replaces(Change change, IReadOnlyList<string> path) =>
            change.Overlaps(path) && change.Path.Length <= path.Count && !(change.Path is [ExperimentKeys.Truth] && path.Count > 1);
    }

    /// <summary>The table of a key, if the runs do not read it. A closed loop has rules of its own.</summary>
    private static string? UnusedTable(string[] path, ExperimentKind kind) =>
        (kind, path) switch
        {
            (ExperimentKind.Loop, _) => null,
            (_, ["checks" or "projection" or "simulation", ..]) => $"[{path[0]}]",
            (_, [ExperimentKeys.Truth, "checks" or "projection", ..]) => $"the truth's [{path[1]}]",
            _ => null,
        };

    public static void Refuse(bool applies, Setting? setting, string cause) => setting?.RefuseIf(applies, cause);
}
